//! Holds the modules to the order of the table in `docs/architecture.md`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The row of each module.
fn rows() -> BTreeMap<String, usize> {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let table = page.lines().skip_while(|line| !line.starts_with("| Module")).skip(2);
    let cells = table.map_while(|line| line.split('|').nth(1)).enumerate();
    cells
        .flat_map(|(row, cell)| {
            cell.split('`').skip(1).step_by(2).map(move |name| (name.into(), row))
        })
        .collect()
}

/// The source files at or under a path, apart from unit tests, which may build their inputs with any module.
fn sources(path: PathBuf) -> Vec<PathBuf> {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        Vec::new()
    } else if path.is_dir() {
        fs::read_dir(path).unwrap().flat_map(|entry| sources(entry.unwrap().path())).collect()
    } else {
        Vec::from_iter(path.extension().is_some_and(|extension| extension == "rs").then_some(path))
    }
}

/// What the code names at the crate's root, from a module that lies `depth` levels below that.
fn imports(source: &str, depth: usize) -> Vec<String> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap_or_default();
    let code = String::from_iter(code.lines().filter(|line| !line.trim_start().starts_with("//")));
    let code = code.replace(&"super::".repeat(depth), "crate::");
    let word = |text: &str| {
        String::from_iter(
            text.trim_start().chars().take_while(|&c| c.is_alphanumeric() || c == '_'),
        )
    };
    let mut found = Vec::new();
    for path in code.split("crate::").skip(1) {
        let mut nesting = 0;
        found.push(word(path));
        for (at, character) in path.char_indices() {
            nesting += i32::from(character == '{') - i32::from(character == '}');
            match (nesting, character) {
                (..=0, _) => break,
                (1, '{' | ',') => found.push(word(&path[at + 1..])),
                _ => {}
            }
        }
    }
    found.retain(|name| !name.is_empty());
    found
}

#[test]
fn imports_are_found_however_they_are_written() {
    let source = "use crate::{a, b::{x, y},\n c};\n/// [`crate::z`]\nfn f() { super::super::d::g(super::h) }";
    assert_eq!(imports(source, 2), ["a", "b", "c", "d"]);
}

#[test]
fn a_module_imports_only_from_rows_above_its_own() {
    let (rows, folder) = (rows(), Path::new(ROOT).join("src"));
    let (mut seen, mut wrong) = (0, Vec::new());
    for file in sources(folder.clone()) {
        let path = file.strip_prefix(&folder).unwrap().with_extension("");
        let steps = Vec::from_iter(
            path.iter().filter_map(|step| step.to_str()).filter(|&step| step != "mod"),
        );
        let module = steps[0];
        // The command is a crate of its own, which can reach only the public API.
        if ["lib", "bin"].contains(&module) {
            continue;
        }
        let row = rows.get(module).unwrap_or_else(|| panic!("`{module}` is not in the table"));
        for import in imports(&fs::read_to_string(&file).unwrap(), steps.len()) {
            seen += 1;
            if import != module && rows.get(&import).is_none_or(|other| other >= row) {
                wrong.push(format!("{} imports `{import}`", path.display()));
            }
        }
    }
    assert!(seen > 0 && wrong.is_empty(), "{wrong:#?}");
}
