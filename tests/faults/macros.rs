//! std's macros, which ours must read as the compiler does.

use crate::elsewhere::{from_path, named};
use fsa::dfa;

#[test]
fn a_file_is_found_from_the_outermost_call() {
    named!(by_name);
    for matcher in [by_name as fn(&str) -> bool, from_path!("word.txt")] {
        assert_eq!(["outer", "inner"].map(matcher), [true, false]);
    }
    assert!(from_path!("only_here.txt")("only"));
}

#[test]
fn numbers_are_joined_as_in_std() {
    macro_rules! check {
        ($($number:expr),*) => {$({
            #[dfa(literal(concat!($number)))]
            fn matcher(s: &str) -> bool;
            assert!(matcher(concat!($number)), concat!($number));
        })*};
    }
    check!(
        1e+3, 1E3, 1e-3, 1_0.5_0, 2.50f32, 1e+3_f64, 3f32, -1.0e+2, 0x1F, 0b11u8, 1_000, 007, 1.
    );
}
