//! Attributes on arms.

#![deny(warnings)]

use fsa::dfa;

#[test]
fn conditions_docs_and_lint_levels() {
    #[dfa(
        #[cfg(not(test))]
        let digit = "[",
        #[cfg(test)]
        let digit = "[0-9]",
        /// The usual reply.
        "OK" => 0,
        #[cfg(test)]
        "YES" => 1,
        #[cfg(not(test))]
        "NO" + missing => does_not_exist(),
        #[cfg(test)]
        #[cfg(target_pointer_width = "16")]
        "NO" => { 2 }
        #[allow(unused_variables)]
        digit => { let unused = 0; 3 }
        #[allow(deprecated)]
        "7" => 4,
        #[cfg(not(test))]
        search,
    )]
    fn reply(s: &str) -> Option<u8>;

    assert_eq!(["OK", "YES", "NO", "7", " OK"].map(reply), [Some(0), Some(1), None, Some(3), None]);
}

#[test]
fn conditions_in_a_macro_and_on_a_stream() {
    macro_rules! stream {
        ($($(#[$meta:meta])* $pattern:literal => $value:expr),*) => {
            #[dfa($($(#[$meta])* $pattern => $value,)* output = u8, crate = ::fsa)]
            struct Stream;
        };
    }
    stream!(#[cfg(not(test))] "a" => 1, #[cfg(test)] "[ab]" => 2);

    assert_eq!(Stream::new().push(b'a'), fsa::Step::Match(2));
}
