//! The layers of `docs/architecture.md`: a module uses only those before it, and no circle of imports crosses a folder.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The modules of the crate, and those of `input`, from the first layer to the last.
const LAYERS: &str = "dimension settings advice error named atomic vectorized exact precise report statistics conformation special resum theory walk catalog \
    input::limits input::argument input::options input::names input::times input::columns input::text input::source input::formats input::plan input::sorting input::infer input::data \
    input::load input::companions input::read input::coefficients input::measurements input::tests input \
    simulation assess fret audit figure analysis cli";

type Module = Vec<String>;

/// The code of each module, without its comments and its tests.
fn sources(folder: &Path, module: &[String], all: &mut BTreeMap<Module, String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let own: Module = module
            .iter()
            .cloned()
            .chain((!["mod", "lib"].contains(&name)).then(|| name.to_owned()))
            .collect();
        if path.is_dir() {
            sources(&path, &own, all);
        } else if path.extension().is_some_and(|extension| extension == "rs")
            && !["main", "tests"].contains(&name)
        {
            let text = std::fs::read_to_string(&path).unwrap();
            let code = text.split("#[test]").next().unwrap().split("mod tests {").next().unwrap();
            all.insert(
                own,
                code.lines().map(|line| line.split("//").next().unwrap()).collect::<Vec<_>>().join(" "),
            );
        }
    }
}

/// Every path in the code that has a `::`, with braces multiplied out.
fn paths(code: &str) -> Vec<Module> {
    let spaced = ["::", "{", "}", ","]
        .iter()
        .fold(code.to_owned(), |code, mark| code.replace(mark, &format!(" {mark} ")));
    let spaced = spaced.replace(|c: char| !c.is_alphanumeric() && !"_:{}, ".contains(c), " ; ");
    let (mut found, mut path, mut braces, mut before) = (Vec::new(), Module::new(), Vec::<Module>::new(), "");
    for token in spaced.split_whitespace() {
        match token {
            "::" => {}
            "{" => braces.push(if before == "::" { std::mem::take(&mut path) } else { Module::new() }),
            "}" => _ = braces.pop(),
            word if before == "::" => path.push(word.to_owned()),
            word => {
                let next = [braces.last().cloned().unwrap_or_default(), vec![word.to_owned()]].concat();
                found.push(std::mem::replace(&mut path, next));
            }
        }
        before = token;
    }
    found.retain(|path| path.len() > 1 && !path.contains(&",".into()));
    found
}

/// The module that defines what a path in the module `from` names, if it is one of ours. Re-exports are followed.
fn resolve(all: &BTreeMap<Module, String>, from: &[String], path: &[String]) -> Option<Module> {
    let mut module = from.to_vec();
    for (index, name) in path.iter().enumerate() {
        let inner = [&module[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => module.clear(),
            "super" => _ = module.pop(),
            _ if all.contains_key(&inner) => module = inner,
            _ if index == 0 => return None,
            _ => {
                let uses = all[&module]
                    .split(';')
                    .filter_map(|statement| {
                        statement.split_once("pub use ").or(statement.split_once(") use "))
                    })
                    .flat_map(|(_, exported)| paths(&format!("{exported};")));
                let mut origins = uses.filter(|origin| origin.last() == Some(name));
                return Some(origins.find_map(|origin| resolve(all, &module, &origin)).unwrap_or(module));
            }
        }
    }
    Some(module)
}

fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut all = BTreeMap::new();
    sources(Path::new("src"), &[], &mut all);
    let of = |(module, code): (&Module, &String)| {
        let used = paths(code).into_iter().filter_map(|path| resolve(&all, module, &path));
        (module.clone(), used.filter(|other| other != module && !other.is_empty()).collect())
    };
    all.iter().filter(|(module, _)| !module.is_empty()).map(of).collect()
}

#[test]
fn no_module_imports_from_a_later_layer() {
    let layer = |module: &Module| {
        let name = module.join("::") + "::";
        LAYERS
            .split_whitespace()
            .position(|layer| name.starts_with(&format!("{layer}::")))
            .unwrap_or_else(|| panic!("{name} has no layer"))
    };
    let imports = imports();
    let pairs = imports.iter().flat_map(|(module, used)| used.iter().map(move |other| [module, other]));
    let backwards: Vec<_> = pairs
        .filter(|[module, other]| layer(other) > layer(module))
        .map(|pair| pair.map(|own| own.join("::")))
        .collect();
    assert!(backwards.is_empty(), "{backwards:?}");
    // `Setting` comes through a re-export of `input`, and `Error` through one of the crate.
    let name = |path: &str| path.split("::").map(str::to_owned).collect::<Module>();
    assert!(
        imports[&name("cli::flags")]
            == ["advice", "error", "input::argument", "input::options", "settings"].map(name).into()
    );
}

#[test]
fn no_circle_of_imports_crosses_a_folder() {
    let imports = imports();
    let reached = |start: &Module| {
        let (mut seen, mut open) = (BTreeSet::new(), vec![start]);
        while let Some(module) = open.pop() {
            open.extend(imports[module].iter().filter(|other| seen.insert((*other).clone())));
        }
        seen
    };
    let folder = |module: &Module| {
        let has_children =
            imports.keys().any(|other| other.len() > module.len() && other.starts_with(module));
        module[..module.len() - usize::from(!has_children)].to_vec()
    };
    let reach: BTreeMap<&Module, BTreeSet<Module>> =
        imports.keys().map(|module| (module, reached(module))).collect();
    let pairs = imports.iter().flat_map(|(module, used)| used.iter().map(move |other| [module, other]));
    let crossing =
        pairs.filter(|[module, other]| reach[other].contains(*module) && folder(module) != folder(other));
    let crossing: Vec<_> = crossing.map(|pair| pair.map(|own| own.join("::"))).collect();
    assert!(crossing.is_empty(), "{crossing:?}");
}
