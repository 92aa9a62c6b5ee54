//! A module with a `Token` for each lexer of `../rules.rs`, if `FSA_DATA` is set.

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
