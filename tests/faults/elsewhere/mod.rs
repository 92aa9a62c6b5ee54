//! Macros for `macros.rs` to call from another folder.

macro_rules! from_path {
    ($path:literal) => {{
        #[fsa::dfa(include_str!($path))]
        fn matcher(s: &str) -> bool;
        matcher
    }};
}

macro_rules! named {
    ($name:ident) => {
        #[fsa::dfa(include_str!("word.txt"))]
        fn $name(s: &str) -> bool;
    };
}

pub(crate) use {from_path, named};
