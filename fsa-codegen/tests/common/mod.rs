//! What the tests of expansions and of plans share.

use fsa_codegen::{Platform, matcher};

pub fn expand(attribute: &str, item: &str, platform: Platform) -> String {
    let tokens = matcher(attribute.parse().unwrap(), item.parse().unwrap(), platform);
    prettyplease::unparse(&syn::parse2(tokens).unwrap())
}

/// One of a list of words that share few beginnings.
pub fn word(number: usize) -> String {
    let letter = |at| char::from(b'a' + ((number * 7919 + at) * (at * at + 31) % 9973 % 26) as u8);
    (0..4 + number % 6).map(letter).collect()
}
