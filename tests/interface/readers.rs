//! A cursor's functions over `io::Read`.

use core::ops::Range;
use fsa::{Cursor, Reader, Spanned, dfa};
use std::io::{self, ErrorKind, Read};

/// Gives so many bytes a read, and is interrupted before each.
struct Pipe<'a>(&'a [u8], usize, bool);

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.2 = !self.2;
        if self.2 {
            return Err(ErrorKind::Interrupted.into());
        }
        let count = self.1.min(buffer.len());
        self.0.read(&mut buffer[..count])
    }
}

#[dfa(lex,
    "[ \r\n]" => continue,
    word @ r"\b\pL+" => { let word: Spanned<&str> = word; format!("{word:?}") },
    "(?<length>[0-9]):" => input.take(length)?.to_owned(),
    all @ "[0-9]+".separated_by(",", 2..) => format!("{:?}", Vec::<Result<u8, _>>::from_iter(all.into_iter())),
    r"\A!" => "first".to_owned(),
    "(?<=a)!" => format!("{:?}", input.span()),
)]
fn token(input: &mut Cursor<'_>) -> Option<Result<Spanned<String>, fsa::Error>>;

/// All that `matcher` gives, and then any error.
fn read<T>(
    mut reader: Reader<impl Read>,
    mut matcher: impl FnMut(&mut Cursor<'_>) -> Option<T>,
) -> (Vec<T>, Option<String>) {
    let mut all = Vec::new();
    loop {
        match reader.chunk() {
            Ok(Some(mut chunk)) => all.extend(core::iter::from_fn(|| chunk.next(&mut matcher))),
            Ok(None) => return (all, None),
            Err(error) => return (all, Some(error.to_string())),
        }
    }
}

fn of_slice<T>(text: &str, mut matcher: impl FnMut(&mut Cursor<'_>) -> Option<T>) -> Vec<T> {
    let mut cursor = Cursor::new(text);
    core::iter::from_fn(|| matcher(&mut cursor)).collect()
}

#[test]
fn gives_what_a_slice_does_however_it_is_cut() {
    #[dfa(search, r"(?m)^[a-z]*$|€[0-9,]+")]
    fn found(input: &mut Cursor<'_>) -> Option<Range<usize>>;

    let text = "!naïve\r\n3:a b€1,300 a! ?! 名前\n\nend".repeat(40) + " 9:short";
    for size in [1, 2, 3, 7, 1000, usize::MAX] {
        let reader = || Reader::new(Pipe(text.as_bytes(), size, false));
        assert_eq!(read(reader(), token), (of_slice(&text, token), None));
        assert_eq!(read(reader(), found), (of_slice(&text, found), None));
    }
    assert_eq!(read(Reader::new(io::empty()), token), (vec![], None));
}

#[test]
fn a_byte_order_mark_is_passed_over_and_counted() {
    for size in [1, 2, 100] {
        let (tokens, error) =
            read(Reader::new(Pipe("\u{FEFF}!\u{FEFF}".as_bytes(), size, false)), token);
        assert_eq!((&tokens[0], error), (&Ok(Spanned { value: "first".into(), span: 3..4 }), None));
        assert_eq!(tokens[1].as_ref().unwrap_err().span(), 4..7);
    }
}

#[test]
fn bad_input_is_named_after_all_before_it() {
    let cases: [(&[u8], usize, &str); 5] = [
        (b"a b \xFF c", 2, "the input is not UTF-8 at byte 4"),
        (b"a b\xFF", 1, "the input is not UTF-8 at byte 3"),
        (b"a \xE2\x82", 1, "the input ends inside the character at byte 2"),
        (b"\xFF\xFEa\0", 0, "the input seems to be UTF-16, and not UTF-8"),
        (b"abcde abcde abcdef a", 2, "the token at byte 12 is longer than the limit of 5 bytes"),
    ];
    for (input, count, message) in cases {
        for size in [1, 2, 100] {
            let (tokens, error) = read(Reader::with_limit(Pipe(input, size, false), 5), token);
            assert_eq!((tokens.len(), error.as_deref()), (count, Some(message)));
        }
    }
}

#[test]
fn a_failed_read_can_be_tried_again() {
    struct Stalling<'a>(&'a [u8], bool);
    impl Read for Stalling<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.1 = !self.1;
            if self.1 { Err(ErrorKind::WouldBlock.into()) } else { self.0.read(&mut buffer[..1]) }
        }
    }
    #[dfa(lex, " " => continue, word @ r"[a-z\xFF]+" => word)]
    fn word<'a>(input: &mut Cursor<'a, [u8]>) -> Option<Result<&'a [u8], fsa::Error>>;

    let (mut reader, mut words) = (Reader::new(Stalling(b"ab \xFFc", false)), Vec::new());
    while let Some(chunk) = reader.chunk().transpose() {
        let Ok(mut chunk) = chunk else { continue };
        words.extend(core::iter::from_fn(|| Some(chunk.next(word)?.unwrap().to_vec())));
    }
    assert_eq!(words, [&b"ab"[..], b"\xFFc"]);
}

#[test]
fn a_look_behind_sees_all_that_it_needs() {
    #[dfa(search, "(?<=a[ ]{0,900})b")]
    fn bounded(input: &mut Cursor<'_>) -> Option<Range<usize>>;
    #[dfa(search, "(?<=a *)b")]
    fn unbounded(input: &mut Cursor<'_>) -> Option<Range<usize>>;

    let text = format!("a{}b b", " ".repeat(800));
    let reader = |limit| Reader::with_limit(Pipe(text.as_bytes(), 10, false), limit);
    for matcher in [bounded, unbounded] {
        assert_eq!(read(reader(1000), matcher), (of_slice(&text, matcher), None));
        assert!(read(reader(500), matcher).1.unwrap().starts_with("a look behind needs more"));
    }
}

#[test]
fn time_is_linear_and_memory_is_bounded() {
    let (long, mut scanned) = ("a".repeat(200_000), 0);
    let counting = |input: &mut Cursor<'_>| {
        scanned += input.remainder().len();
        token(input)
    };
    assert_eq!(read(Reader::new(Pipe(long.as_bytes(), 1, false)), counting).0.len(), 1);
    assert!(scanned < 25 * long.len(), "{scanned} bytes were scanned");

    #[dfa(search, "needle")]
    fn needle(input: &mut Cursor<'_>) -> Option<Range<usize>>;
    let (noise, mut largest) = (io::repeat(b'x').take(2 << 20).chain(&b"needle"[..]), 0);
    let measuring = |input: &mut Cursor<'_>| {
        largest = input.source().len().max(largest);
        needle(input)
    };
    assert_eq!(read(Reader::new(noise), measuring).0.pop(), Some(2 << 20..(2 << 20) + 6));
    assert!(largest < 1 << 18, "the buffer held {largest} bytes");
}
