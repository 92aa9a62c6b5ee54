//! Streams whose arms bind.

use fsa::{Be, ErrorKind, Spanned, Step, dfa};

#[derive(Debug, PartialEq)]
enum Reply<'a> {
    Signal { rssi: u8, ber: u8 },
    Operator(&'a str),
}

#[dfa(search, output = Reply<'_>, buffer = 16, optimize = size,
    r"\+CSQ: (?<rssi>\d+),(?<ber>\d+)\r\n" => Reply::Signal { rssi, ber },
    r#"\+COPS: "(?<name>[^"]*)"\r\n"# => Reply::Operator(name),
)]
#[derive(PartialEq, Eq, Hash)]
struct Replies;

fn kind<T>(step: Step<Result<T, fsa::Error>>) -> Option<ErrorKind> {
    if let Step::Match(Err(error)) = step { Some(error.kind()) } else { None }
}

#[test]
fn the_next_good_frame_is_always_found() {
    static FRESH: Replies = Replies::new();
    let mut replies = FRESH;
    assert_eq!(replies.feed(b"much more noise than fits +CS+CSQ: 1+CSQ: 2"), (43, Step::Pending));
    assert_eq!(replies.feed(b"1,0\r\n+"), (5, Step::Match(Ok(Reply::Signal { rssi: 21, ber: 0 }))));
    assert_eq!(kind(replies.feed(b"+COPS: \"sixsix\"\r\n").1), Some(ErrorKind::Full));
    assert_eq!(kind(replies.feed(b"+CSQ: 300,0\r\n").1), Some(ErrorKind::Conversion));
    assert_eq!(replies.feed(b"+COPS: \"seven\"\r"), (15, Step::Pending));
    assert_eq!(replies.push(b'\n'), Step::Match(Ok(Reply::Operator("seven"))));
    assert_eq!(replies.feed(b""), (0, Step::Pending));
    assert_eq!(replies.finish(), None);
}

#[test]
fn a_bounded_pattern_sizes_its_own_buffer() {
    #[dfa(search, output = Be<u16>, br"(?s)\xAA(?<word>..)\x55" => word)]
    struct Words;

    assert_eq!(Words::new().feed(b"\xAA\xAA\xAA\x01\x55"), (5, Step::Match(Ok(Be(0xAA01)))));
    assert!(size_of::<Words>() <= 12);
}

#[test]
fn the_leftmost_match_gives_the_groups() {
    #[dfa(search, output = (u8, Spanned<u32>), buffer = 8, "(?<n>[0-9]+);" => (0, n), "#(?<n>[0-9]+);" => (1, n))]
    struct Numbers;

    let mut numbers = Numbers::new();
    assert_eq!(numbers.feed(b"x123;").1, Step::Match(Ok((0, Spanned { value: 123, span: 0..3 }))));
    assert_eq!(numbers.feed(b"x#45;").1, Step::Match(Ok((1, Spanned { value: 45, span: 1..3 }))));
}

#[test]
fn look_ahead_and_the_end() {
    #[dfa(search, output = &[u8], buffer = 3, word @ r"\b[a-z]+\b" => word)]
    struct Words;

    let mut words = Words::new();
    assert_eq!(words.feed(b"9no abc d"), (8, Step::Match(Ok(&b"abc"[..]))));
    assert_eq!(words.push(b'd'), Step::Pending);
    assert_eq!(words.finish(), Some(Ok(&b"d"[..])));
    assert_eq!(words.feed(b"e "), (2, Step::Match(Ok(&b"e"[..]))));
}

#[test]
fn with_no_mode_a_step_has_the_values_so_far() {
    macro_rules! with {
        ($($options:tt)*) => {{
            #[dfa(output = u32, buffer = 4, "v(?<n>[0-9]+)" => n, $($options)*)]
            struct Version;

            let mut version = Version::new();
            assert_eq!(b"v12".map(|byte| version.push(byte)), [Step::Pending, Step::Match(Ok(1)), Step::Match(Ok(12))]);
            assert_eq!(version.feed(b"3"), (1, Step::Match(Ok(123))));
            assert_eq!(kind(version.push(b'4')), Some(ErrorKind::Full));
            assert_eq!((version.feed(b"x5"), version.finish()), ((1, Step::Dead), None));
            assert_eq!((version.feed(b"v7").0, version.finish()), (2, Some(Ok(7))));
        }};
    }
    with!();
    with!(optimize = size);
    with!(engine = nfa);
}
