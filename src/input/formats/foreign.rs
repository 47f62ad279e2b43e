//! Formats that are known and not read. The Python package reads the trajectories among them, through MDAnalysis.

use std::path::Path;

use super::format::{Format, unpacked};

pub(super) const FORMAT: Format = Format::Foreign(advice);

pub const HOW_TO_READ_TRAJECTORIES: &str = "this is a trajectory or a topology. To measure it, run pip install '.[trajectories]' in \
    eedf's source: the eedf command that this installs reads such files, and eedf.compare takes an MDAnalysis Universe";

fn advice(head: &[u8]) -> Option<&'static str> {
    Some(match head {
        _ if opens_trajectory(head) => HOW_TO_READ_TRAJECTORIES,
        [0x89, b'H', b'D', b'F', ..] => {
            "this is an HDF5 file; read its array with h5py and give that to eedf.compare, or save it with numpy.save. \
             If it is H5MD, give eedf.compare an MDAnalysis Universe"
        }
        _ if opens_oxdna(head) => {
            "this is an oxDNA configuration or trajectory; write the distance between the end nucleotides with \
             oxDNA's observable 'distance', with PBC = false, or with 'oat distance', and give that file"
        }
        _ if head.starts_with(b"{") && String::from_utf8_lossy(head).contains("eedf") => {
            "this is a run file of eedf sample, which holds sums and not samples; give it to eedf validate"
        }
        _ if opens_vtf(head) => {
            "this is a VTF file, which MDAnalysis cannot read; save the positions with numpy.save, as frames, beads and components"
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "the file is a spreadsheet; save it as CSV",
        [0x1f, 0x8b, ..] => "the file is gzipped twice; unpack it once",
        [b'B', b'Z', b'h', _, 0x31, 0x41, ..]
        | [0xfd, b'7', b'z', b'X', b'Z', 0, ..]
        | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
            "the file is compressed, and not by gzip; unpack it into a pipe, and give - as the file"
        }
        _ => return None,
    })
}

/// VTF declares its atoms in lines such as `atom 0:19 radius 0.5`.
fn opens_vtf(head: &[u8]) -> bool {
    let is_atoms = |line: &str| {
        line.strip_prefix("atom ")
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()) && rest.contains(" radius "))
    };
    String::from_utf8_lossy(head).lines().any(is_atoms)
}

/// Each configuration opens with its time, its box and its energies.
fn opens_oxdna(head: &[u8]) -> bool {
    let mut lines = head.split(|&byte| byte == b'\n');
    [b"t =", b"b =", b"E ="].iter().all(|start| lines.next().is_some_and(|line| line.starts_with(*start)))
}

/// Whether a file is for MDAnalysis. A pipe is not looked into, since that would use it up.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line hands files on"))]
pub fn is_trajectory(path: &Path) -> bool {
    let head = || unpacked(Box::new(std::fs::File::open(path).ok()?)).ok();
    path.is_file() && head().is_some_and(|(head, _)| opens_trajectory(&head))
}

/// Whether the lines begin as XYZ does, with the number of atoms, a remark and a row of four fields; or as GRO does, with
/// a title, that number and a row that opens with a residue such as `1ALA`.
fn counts_its_atoms(lines: &[&str]) -> bool {
    let [first, second, third, ..] = lines else { return false };
    let is_count = |line: &str| line.parse::<u32>().is_ok_and(|count| count > 1);
    let fields: Vec<&str> = third.split_whitespace().collect();
    let ends_in_position =
        fields.len() >= 4 && fields[fields.len() - 3..].iter().all(|field| field.parse::<f64>().is_ok());
    let is_residue =
        |field: &str| field.starts_with(|c: char| c.is_ascii_digit()) && field.parse::<f64>().is_err();
    let is_remark =
        |line: &str| !line.split_whitespace().all(|field| field.parse::<f64>().is_ok()) || line.is_empty();
    ends_in_position
        && ((is_count(first) && is_remark(second)) || (is_count(second) && is_residue(fields[0])))
}

/// Whether a file that begins so is in one of the common formats.
fn opens_trajectory(head: &[u8]) -> bool {
    let holds = |at: usize, magic: &[u8]| head.get(at..).is_some_and(|rest| rest.starts_with(magic));
    let is_binary = [1993_u32, 1995, 2023].iter().any(|of_gromacs| holds(0, &of_gromacs.to_be_bytes()))
        || holds(4, b"CORD")
        || holds(8, b"VERSION")
        || [b"CDF\x01", b"CDF\x02", b"\xdf\x65\xdf\x65"].iter().any(|magic| holds(0, *magic));
    let text = String::from_utf8_lossy(head);
    let openings =
        ["ITEM: TIME", "ITEM: UNITS", "%VERSION  VERSION_STAMP", "PSF\n", "PSF ", "LAMMPS data file"];
    let records = ["ATOM   ", "HETATM ", "CRYST1 ", "REMARK   ", "SEQRES "];
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let has_line = |test: fn(&str) -> bool| lines.iter().any(|line| test(line));
    // The title of a LAMMPS data file is free, but its counts and its box are not.
    let is_lammps_data =
        has_line(|line| line.ends_with(" atoms")) && has_line(|line| line.ends_with("xlo xhi"));
    is_binary
        || is_lammps_data
        || counts_its_atoms(&lines)
        || openings.iter().any(|opening| text.starts_with(opening))
        || text.lines().any(|line| records.iter().any(|record| line.starts_with(record)))
}
