//! `replace`, `split` and `each`.

use fsa::{Error, ErrorKind, Spanned, dfa};
use std::borrow::Cow;
use std::fmt::Display;

#[test]
fn a_cow_borrows_when_nothing_changed() {
    #[dfa(replace, "&amp;" => continue, "&" => "&amp;", "<" => '‹', r"\$" => "$1")]
    fn escape(s: &str) -> Cow<'_, str>;

    assert_eq!(escape("a<b&c&amp;$"), "a‹b&amp;c&amp;$1");
    assert!(matches!(escape("é &amp;"), Cow::Borrowed("é &amp;")));
}

#[test]
fn values_need_not_agree_on_a_type() {
    #[dfa(replace,
        (key, value) @ "([a-z]+)=([a-z]+)" => format_args!("{}:{key}", value),
        n @ "[0-9]+" => { let n: u8 = n; if n == 0 { "zero" } else { format_args!("{:x}", u16::from(n) * 2) } },
        "<(?<inner>[A-Z]*)>" => inner,
        "!" => return Ok("stop".into()),
    )]
    fn rewrite(s: &str) -> Result<String, Error>;
    #[dfa(replace, b"\xC0" => b"\xDB\xDC", "a" => [1_u8], "b" => "text", "c" => vec![2, 3], rest @ "d+" => rest)]
    fn bytes(s: &[u8]) -> Vec<u8>;

    assert_eq!(rewrite("a=b 0 200 <X>").as_deref(), Ok("b:a zero 190 X"));
    assert_eq!(
        (rewrite("1 300").unwrap_err().span(), rewrite("1!").unwrap()),
        (2..5, "stop".into())
    );
    assert_eq!(bytes(b"\xC0abc-dd"), b"\xDB\xDC\x01text\x02\x03-dd");
}

#[test]
fn parameters_count_and_break_keeps_the_rest() {
    #[dfa(replace, "x*" => if left == 0 { break } else { left -= 1; left })]
    fn first(s: &str, mut left: usize) -> String;
    #[dfa(replace, "[0-9]" => mask)]
    fn masked(s: &str, mask: char) -> impl Display;

    assert_eq!(first("éxxbc", 3), "2é1b0c");
    let shown = masked("pin 12", '•');
    assert_eq!(format!("{shown}/{shown}"), "pin ••/pin ••");
}

#[test]
fn a_full_buffer_is_an_error() {
    #[dfa(replace, "e" => "é", "0" => 100)]
    fn accent<'o>(s: &str, out: &'o mut [u8]) -> Result<&'o str, Error>;
    #[dfa(replace, "\n" => b"\r\n")]
    fn line_ends<'o>(s: &[u8], out: &'o mut [u8]) -> Option<&'o [u8]>;

    for room in 0..9 {
        let outcome =
            accent("e€0", &mut [0; 9][..room]).map(str::to_owned).map_err(|error| error.kind());
        assert_eq!(outcome, if room < 8 { Err(ErrorKind::Full) } else { Ok("é€100".into()) });
    }
    assert_eq!(line_ends(b"a\n", &mut [0; 3]), Some(&b"a\r\n"[..]));
    assert_eq!(line_ends(b"a\n", &mut [0; 2]), None);
}

#[test]
fn the_text_between_matches() {
    #[dfa(split, " *(,|;) *")]
    fn numbers(s: &str) -> impl Iterator<Item = Result<u8, Error>>;
    #[dfa(split, "")]
    fn symbols(s: &str) -> impl Iterator<Item = Spanned<&str>> + Clone;

    assert!(numbers("1 , 2;;3").map(|n| n.map_err(|error| error.span())).eq([
        Ok(1),
        Ok(2),
        Err(6..6),
        Ok(3)
    ]));
    assert!(symbols("aé").map(|piece| (piece.value, piece.span)).eq([
        ("", 0..0),
        ("a", 0..1),
        ("é", 1..3),
        ("", 3..3)
    ]));
}

#[test]
fn every_arm_that_matches() {
    #[dfa(each, search, "[0-9]" => "digit", "[a-z]" => "letter", "^a".followed_by("1") => "a1", "" => continue)]
    fn anywhere(s: &str) -> impl Iterator<Item = &'static str>;
    #[dfa(each, "[a-z]+" => 0, "let" => 1, "le" => 2)]
    fn whole(s: &[u8]) -> impl Iterator<Item = u8>;

    assert!(anywhere("a1").eq(["digit", "letter", "a1"]) && anywhere("?").next().is_none());
    assert!(whole(b"let").eq([0, 1]));
}

#[test]
fn single_bytes_with_fixed_texts() {
    #[dfa(replace, "[<>]" => "", "'" => "’", "x" => "x")]
    fn text(s: &str) -> Cow<'_, str>;
    #[dfa(replace, "[a-c]" => "1", "[c-e]" => b"2", br"\xFF" => "é")]
    fn overlapping(s: &[u8]) -> Vec<u8>;

    assert_eq!(text(&"<é'x>".repeat(999)), "é’x".repeat(999));
    assert!(matches!(text("x é"), Cow::Borrowed("x é")));
    assert_eq!(overlapping(b"acef\xFF"), "112fé".as_bytes());
}
