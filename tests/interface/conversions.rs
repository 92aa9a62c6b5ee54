//! From matched text to values.

use core::net::Ipv4Addr;
use fsa::{Error, Hex, Parsed, dfa};

macro_rules! convert {
    ($text:expr => $target:ty) => {{
        #[dfa("(?s).*")]
        fn from_text(s: &str) -> Option<$target>;
        #[dfa("(?s).*")]
        fn from_bytes(s: &[u8]) -> Option<$target>;
        assert_eq!(from_text($text), from_bytes($text.as_bytes()));
        from_text($text)
    }};
}

#[test]
fn integers_agree_with_the_standard_library() {
    let edges = [i128::MIN, -129, -128, -1, 0, 127, 128, 255, 256, u64::MAX.into(), i128::MAX];
    let odd = ["", "-", "+", "+5", "-0", "--1", "007", "1_0", " 1", "٣", "ff", "7F", "-80", "0x1"];
    for text in edges.iter().map(i128::to_string).chain(odd.map(String::from)) {
        let text = text.as_str();
        assert_eq!(convert!(text => u8), text.parse().ok(), "{text}");
        assert_eq!(convert!(text => i8), text.parse().ok(), "{text}");
        assert_eq!(convert!(text => u64), text.parse().ok(), "{text}");
        assert_eq!(convert!(text => i128), text.parse().ok(), "{text}");
        assert_eq!(convert!(text => Hex<u8>), u8::from_str_radix(text, 16).ok().map(Hex), "{text}");
        assert_eq!(convert!(text => Hex<i8>), i8::from_str_radix(text, 16).ok().map(Hex), "{text}");
    }
}

#[test]
fn other_types() {
    assert_eq!((convert!("€" => char), convert!("ab" => char)), (Some('€'), None));
    assert_eq!((convert!("-1.5e3" => f64), convert!("1,5" => f32)), (Some(-1500.0), None));
    assert_eq!(convert!("127.0.0.1" => Parsed<Ipv4Addr>), Some(Parsed(Ipv4Addr::LOCALHOST)));
    assert_eq!(convert!("5" => Option<u8>), Some(Some(5)));
}

#[test]
fn text_from_bytes_is_checked() {
    #[dfa("[^ ]+", search)]
    fn words(s: &[u8]) -> impl Iterator<Item = Result<&str, Error>>;

    let words = words(b"a \xFF\xFE b").map(|word| word.map_err(|error| error.span()));
    assert_eq!(Vec::from_iter(words), [Ok("a"), Err(2..4), Ok("b")]);
}
