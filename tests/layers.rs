//! In each crate, a module imports only from those that ARCHITECTURE.md puts below it.

use std::fs;
use std::path::{Path, PathBuf};

/// From the lowest to the highest.
const LAYERS: [(&str, &str); 3] = [
    (
        "fsa-compiler",
        "support arm error limits syntax alphabet nfa dfa algebra transducer tables plan",
    ),
    ("fsa-codegen", "diagnostic editor parse definition proof validate plan expand invocation"),
    (
        "fsa-runtime",
        "target tuning instrument cells format room scan budget alphabet vector failures dfa nfa \
         prefilter whole search sparse api stream transducer loops",
    ),
];

fn files(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

/// The modules that `source` names after `crate::`, outside its comments and tests.
fn imports(source: &str) -> impl Iterator<Item = &str> {
    let code = source.lines().take_while(|line| *line != "#[cfg(test)]");
    code.filter(|line| !line.trim_start().starts_with("//"))
        .flat_map(|line| line.split("crate::").skip(1))
        .flat_map(|path| {
            let names = path.split(|symbol: char| !symbol.is_ascii_lowercase());
            names.take(if path.starts_with('{') { usize::MAX } else { 1 })
        })
}

#[test]
fn imports_go_downwards() {
    for (name, layers) in LAYERS {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(name).join("src");
        let height = |module: &str| layers.split_whitespace().position(|layer| layer == module);
        for file in files(root.clone()).into_iter().filter(|file| !file.ends_with("lib.rs")) {
            let top = file.strip_prefix(&root).unwrap().iter().next().unwrap().to_str().unwrap();
            let own = height(top.trim_end_matches(".rs"));
            assert!(own.is_some(), "{} has no layer", file.display());
            for import in imports(&fs::read_to_string(&file).unwrap()) {
                assert!(height(import) <= own, "{} imports {import}", file.display());
            }
        }
    }
}
