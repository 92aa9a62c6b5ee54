//! For the build scripts: which sections are to have their matchers compiled.

use std::env;
use std::path::PathBuf;

/// The folder of data, unless `FSA_SECTIONS` is set and leaves out `section`.
pub fn data_for(section: &str) -> Option<PathBuf> {
    println!("cargo::rerun-if-env-changed=FSA_DATA");
    println!("cargo::rerun-if-env-changed=FSA_SECTIONS");
    let is_left_out =
        env::var("FSA_SECTIONS").is_ok_and(|list| list.split(',').all(|name| name != section));
    env::var_os("FSA_DATA").filter(|_| !is_left_out).map(PathBuf::from)
}
