//! The public haystacks, from the folder that `FSA_DATA` names.

use std::path::PathBuf;

pub fn haystack(name: &str) -> Option<&'static str> {
    text(&format!("haystacks/{name}"))
}

pub fn path(name: &str) -> Option<PathBuf> {
    Some(PathBuf::from(std::env::var_os("FSA_DATA")?).join(name))
}

/// `None`, with a notice, if the variable is unset.
pub fn text(name: &str) -> Option<&'static str> {
    let Some(path) = path(name) else {
        eprintln!("skipped the rows that read {name}, because FSA_DATA is not set");
        return None;
    };
    Some(
        std::fs::read_to_string(&path)
            .unwrap_or_else(|error| panic!("{}: {error}", path.display()))
            .leak(),
    )
}

/// Says so if the build had no patterns of a workload to compile.
pub fn expect_compiled(workload: &str, patterns: usize) {
    if patterns == 0 {
        eprintln!("skipped the {workload} rows, because FSA_DATA was not set when they were built");
    }
}
