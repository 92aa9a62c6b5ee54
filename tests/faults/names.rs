//! The user's names and ours do not meet.

#![deny(warnings, clippy::pedantic)]

use fsa::dfa;

#[allow(non_upper_case_globals, dead_code)]
mod crowded {
    macro_rules! constants {
        ($($name:ident)*) => { $(pub const $name: () = ();)* };
    }
    constants!(start end found groups memory bytes at arm text matched entry symbol cursor error miss);
    constants!(outcome value markers places all is_match byte chunk progress tags register_0);
    pub static input: u8 = 7;

    #[fsa::dfa(lex, r"(?<key>\w+)=(?<n>\d+)" => (key, n), r"/\*(?s:.*?)\*/" => ("", input))]
    pub fn settings(s: &str) -> impl Iterator<Item = Result<(&str, u8), fsa::Error>>;
    #[fsa::dfa("[a-z]+(-[a-z]+)*@[a-z]+\\.(com|org|net)")]
    pub fn address(s: &str) -> Result<&str, fsa::Error>;
    #[fsa::dfa("a" => input, "b" => 2, output = u8)]
    pub struct Stream;
}

#[test]
fn constants_and_statics_in_scope() {
    assert!(crowded::settings("a=1/**/").eq([Ok(("a", 1)), Ok(("", 7))]));
    assert_eq!(crowded::address("a@b.org"), Ok("a@b.org"));
    assert_eq!(crowded::Stream::new().feed(b"a"), (1, fsa::Step::Match(7)));
}

#[test]
fn a_parameter_that_looks_unused() {
    #[dfa("a+")]
    fn plain(_s: &str) -> bool;

    assert!(plain("aa"));
}

mod ast {
    pub use fsa::Spanned as Located;

    #[derive(Debug, PartialEq)]
    pub struct Spanned<T>(pub T);

    pub mod prelude {
        pub use fsa::Spanned;
    }
}

#[test]
fn a_path_to_spanned_is_ours_only_if_it_leads_there() {
    #[dfa(n @ "[0-9]+" => ast::Spanned(n), search)]
    fn own(s: &str) -> Option<ast::Spanned<u8>>;
    #[dfa("[0-9]+", search)]
    fn exported(s: &str) -> Option<ast::prelude::Spanned<u8>>;
    #[dfa("a" => 1, search)]
    const fn in_constant(s: &str) -> Option<ast::prelude::Spanned<u8>>;

    assert_eq!(own("x7"), Some(ast::Spanned(7)));
    assert_eq!(exported("x7"), Some(ast::Located { value: 7, span: 1..2 }));
    assert_eq!(in_constant("xa"), Some(ast::Located { value: 1, span: 1..2 }));
}

/// Each arm must give 5 on `"3"`.
macro_rules! check_arms {
    ($($body:expr;)*) => {$({
        #[dfa("(?<n>[0-9])" => $body)]
        fn five(s: &str) -> Option<u8>;
        assert_eq!(five("3"), Some(5), "{}", stringify!($body));
    })*};
}

#[test]
#[allow(clippy::pedantic, clippy::style, clippy::complexity)]
fn a_local_variable_with_the_name_of_a_group() {
    struct Named {
        n: u8,
    }
    check_arms! {
        { let n = 5; n };
        { let mut n: u8 = 4; n += 1; n };
        { let (_, n) = (0, 5); n };
        { let Named { n } = Named { n: 5 }; n };
        { let mut sum = 0; for n in 2..4 { sum += n; } sum };
        Some(4).map(|n| n + 1)?;
        [4].iter().fold(1, |sum, &n| { sum + n });
        if let Some(n) = Some(5) && n > 1 { n } else { 0 };
        match Some(5) { Some(n) if n > 1 => { n } Some(n) => n + 1, None => 0 };
        5 * u8::from(matches!(Some(2), Some(n) if n > 1));
        { fn next(n: u8) -> u8 { n + 1 } next(4) };
        format!("{n}", n = 5).parse().ok()?;
    }
    // In these the group is used too.
    check_arms! {
        { let n: u8 = n; n + 2 };
        { let two = { let n = 2; n }; u8::wrapping_add(n, two) };
        { let Named { n: two } = Named { n: 2 }; u8::wrapping_add(n, two) };
        u8::wrapping_add(Some(1).map(|n| n + 1)?, n);
        if let Some(n) = None::<u8> { n } else { u8::wrapping_add(n, 2) };
        match None::<u8> { Some(n) => n, None => u8::wrapping_add(n, 2) };
        { let mut sum = 2; for n in 0..n { sum += u8::min(n, 1) * n; } sum };
        { let low: u8 = 4; u8::min(low | u8::wrapping_add(n, 1) | 1, 9) };
    }
}
