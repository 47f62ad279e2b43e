//! Finds out whether the GMP that is linked has its assembly, and says so if it has not.

/// `.cargo/gmp.site` adds this to the flags of a GMP in plain C, and GMP records its flags in `gmp.h`.
const MARK: &str = "-DEEDF_WITHOUT_ASSEMBLY";
const ADVICE: &str = "GMP was built without its assembly, so long digits take several times as long. \
    To get it, install m4, run `cargo clean` in the source, and build again.";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // A GMP of the system has no header here, and is taken to be a full one.
    let directory = std::env::var("DEP_GMP_INCLUDE_DIR").unwrap_or_default();
    let header = std::fs::read_to_string(format!("{directory}/gmp.h")).unwrap_or_default();
    let is_plain = header.contains(MARK);
    if is_plain {
        println!("cargo::warning={ADVICE}");
    }
    println!(
        "cargo::rustc-env=EEDF_BUILD_ADVICE={}",
        if is_plain { format!(" ({ADVICE})") } else { String::new() }
    );
}
