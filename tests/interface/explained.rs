//! Errors that say what was expected.

use fsa::{Cursor, ErrorKind, Explained, dfa};

macro_rules! message {
    ($pattern:literal, $input:expr, $source:ty) => {{
        #[dfa($pattern)]
        fn check(s: &$source) -> Result<(), Explained>;
        check($input).unwrap_err().to_string()
    }};
    ($pattern:literal, $input:expr) => {
        message!($pattern, $input, str)
    };
}

#[test]
fn says_it_in_words() {
    assert_eq!(message!(r"\d+-\d+", "2031/03"), "expected a digit or `-` at byte 4, found `/`");
    assert_eq!(
        message!("[0-9]+", "1€"),
        "expected a digit or the end of the input at byte 1, found `€`"
    );
    assert_eq!(
        message!(r"\w=", ""),
        "expected a letter, a digit or `_` at byte 0, found the end of the input"
    );
    assert_eq!(message!("#[[:xdigit:]]", "#\n"), r"expected a hex digit at byte 1, found `\n`");
    assert_eq!(
        message!(r#""[^"\\]+""#, r#""""#),
        r#"expected any character but `"` or `\` at byte 1, found `"`"#
    );
    assert_eq!(message!("[0-7é]", "8"), "expected `0` to `7` or `é` at byte 0, found `8`");
    assert_eq!(message!(r"a\xFE", b"a\xFF", [u8]), r"expected `\xFE` at byte 1, found `\xFF`");
    assert_eq!(message!("a(?!c)[a-c]", "a1"), "expected `a` to `c` at byte 1, found `1`");
    assert_eq!(message!("[01]*1[01]{30}", "2"), "unexpected input at byte 0");
}

#[test]
fn stands_wherever_an_error_does() {
    #[dfa(r"(?<year>[0-9]{4})-(?<month>[0-9]+)", error = fsa::Explained)]
    #[derive(Debug)]
    #[allow(dead_code, reason = "only its errors are read")]
    struct Month {
        year: u16,
        month: u8,
    }
    #[dfa(prefix, "on" => true, "off" => false)]
    fn switch(input: &mut Cursor<'_>) -> Result<bool, Explained>;
    #[dfa("a+")]
    const fn constant(s: &str) -> Result<(), Explained>;

    assert_eq!("203-".parse::<Month>().unwrap_err().expected(), Some("a digit"));
    let unfit = "2031-300".parse::<Month>().unwrap_err();
    assert_eq!(
        (unfit.error().kind(), unfit.to_string()),
        (ErrorKind::Conversion, unfit.error().to_string())
    );
    let mut input = Cursor::new("onox");
    assert_eq!(switch(&mut input), Ok(true));
    assert_eq!(
        switch(&mut input).unwrap_err().to_string(),
        "expected `f` or `n` at byte 3, found `x`"
    );
    assert_eq!(
        switch(&mut Cursor::partial("o")).unwrap_err().error().kind(),
        ErrorKind::Incomplete
    );
    assert_eq!(const { constant("b") }.unwrap_err().expected(), Some("`a`"));
}

#[test]
fn other_errors_are_left_alone() {
    #[derive(Debug, PartialEq)]
    struct Explained(usize);
    impl From<fsa::Error> for Explained {
        fn from(error: fsa::Error) -> Self {
            Self(error.offset())
        }
    }
    #[dfa("a+")]
    fn own(s: &str) -> Result<(), Explained>;
    #[dfa("[0-9]+")]
    fn silent(s: &str) -> Result<u8, ()>;

    assert_eq!((own("ab"), silent("x"), silent("7")), (Err(Explained(1)), Err(()), Ok(7)));
}
