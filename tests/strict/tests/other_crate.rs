//! A piece that one crate defines and another uses.

use fsa_strict_2021::DIGITS;

renamed::pattern!(PIXELS = fsa_strict_2021::DIGITS!() + "px");
renamed::assert_subset!(DIGITS!(), r"\d+");

#[renamed::dfa(PIXELS!() | DIGITS!(), crate = renamed)]
fn is_length(s: &str) -> bool;

#[test]
fn a_public_piece_crosses_crates() {
    assert!(is_length("12px") && is_length("0") && !is_length("px"));
}
