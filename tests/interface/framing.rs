//! Frames, and what all streams share with them.

use fsa::{ErrorKind, Step, dfa};

#[derive(Debug, PartialEq)]
enum Reply<'a> {
    Ok,
    Signal { rssi: u8, ber: u8 },
    Operator(&'a str),
    Data(u16),
    Other,
}

#[dfa(frames, resync_after = "\n", output = Reply<'_>,
    "\r\n" => continue,
    "OK\r\n" => Reply::Ok,
    r"\+CSQ: (?<rssi>\d{1,2}),(?<ber>\d{1,2})\r\n" => Reply::Signal { rssi, ber },
    r#"\+COPS: [^"\n]*"(?<name>[^"\n]{1,16})"[^\n]*\n"# => Reply::Operator(name),
    r"\+IPD,(?<length>\d{1,4}):" => Reply::Data(length),
    _ => Reply::Other,
)]
struct Replies;

#[test]
fn a_frame_matches_only_where_it_starts() {
    let mut replies = Replies::new();
    assert_eq!(replies.feed(b"\r\nNOT OK\r\nOK"), (10, Step::Match(Ok(Reply::Other))));
    assert_eq!(replies.feed(b"OK\r"), (3, Step::Pending));
    assert_eq!(replies.push(b'\n'), Step::Match(Ok(Reply::Ok)));
    assert_eq!(
        replies.feed(b"+CSQ: 21,0\r\n").1,
        Step::Match(Ok(Reply::Signal { rssi: 21, ber: 0 }))
    );
    assert_eq!(replies.feed(b"+IPD,512:data"), (9, Step::Match(Ok(Reply::Data(512)))));
    assert_eq!(replies.feed(b"+CSQ: 2").1, Step::Pending);
    assert_eq!(replies.finish(), None);
    assert_eq!(replies.feed(b"OK\r\n").1, Step::Match(Ok(Reply::Ok)));
}

#[test]
fn only_the_groups_take_room() {
    let (mut replies, filler) = (Replies::new(), "0,".repeat(50_000));
    let line = format!("+COPS: {filler}\"Far North\"{filler}\n");
    assert_eq!(
        replies.feed(line.as_bytes()),
        (line.len(), Step::Match(Ok(Reply::Operator("Far North"))))
    );
    assert!(size_of::<Replies>() <= 80);

    let line = [b"+COPS: ", filler.as_bytes(), b"\"\xFF\"\n"].concat();
    assert!(
        matches!(replies.feed(&line).1, Step::Match(Err(error)) if error.span() == (100_008..100_009))
    );
}

#[test]
fn a_read_loop_returns_what_the_value_borrows() {
    fn next<'s>(
        replies: &'s mut Replies,
        wire: &mut impl Iterator<Item = u8>,
    ) -> Option<Reply<'s>> {
        while !replies.advance(wire.next()?) {}
        replies.value()?.ok()
    }
    let (mut replies, mut wire) = (Replies::new(), b"\r\n+COPS: \"North\"\r\nOK".iter().copied());
    assert_eq!(next(&mut replies, &mut wire), Some(Reply::Operator("North")));
    assert_eq!(next(&mut replies, &mut wire), None);
    assert_eq!(replies.value(), None);
}

#[test]
fn a_start_byte_cuts_a_frame_off_and_begins_the_next() {
    #[dfa(frames, resync_at = "[$]", buffer = 4, output = (&[u8], &[u8]), r"\$(?<key>\w+)=(?<value>\w+);" => (key, value))]
    struct Pairs;

    let mut pairs = Pairs::new();
    assert_eq!(pairs.feed(b"noise$$a=$ab=cd;").1, Step::Match(Ok((&b"ab"[..], &b"cd"[..]))));
    assert!(
        matches!(pairs.feed(b"$abc=de;").1, Step::Match(Err(error)) if error.kind() == ErrorKind::Full)
    );
    assert_eq!(pairs.feed(b"\r\n$a=b;").1, Step::Match(Ok((&b"a"[..], &b"b"[..]))));
}

#[dfa(stream = Readings, frames, resync_after = ";", " " => continue)]
#[derive(Debug, PartialEq)]
pub enum Reading<'a> {
    #[dfa(r"T=(-?\d{1,3});")]
    Temperature(i8),
    #[dfa(r"U=(?<name>\w{1,8});")]
    Unit { name: &'a str },
    #[dfa("on;" => Self::Power(true), "off;" => Self::Power(false))]
    Power(bool),
    #[dfa(_)]
    Unknown,
}

#[test]
fn an_enum_makes_a_stream() {
    let mut readings = Readings::new();
    assert_eq!(readings.feed(b" T=-128;").1, Step::Match(Ok(Reading::Temperature(-128))));
    assert_eq!(readings.feed(b"U=kelvin;").1, Step::Match(Ok(Reading::Unit { name: "kelvin" })));
    assert_eq!(readings.feed(b"off;").1, Step::Match(Ok(Reading::Power(false))));
    assert_eq!(readings.feed(b"P=1;").1, Step::Match(Ok(Reading::Unknown)));

    #[dfa(stream = Words, search)]
    #[derive(Debug, PartialEq)]
    enum Word {
        #[dfa("yes")]
        Yes,
    }
    assert_eq!(Words::new().feed(b"oh, yes!"), (7, Step::Match(Word::Yes)));
}

#[derive(Debug, PartialEq)]
enum Fault {
    Text(ErrorKind),
    Odd,
}

impl From<fsa::Error> for Fault {
    fn from(error: fsa::Error) -> Self {
        Self::Text(error.kind())
    }
}

#[test]
fn arms_skip_and_fail() {
    fn half(number: u8) -> Result<u8, Fault> {
        if number.is_multiple_of(2) { Ok(number / 2) } else { Err(Fault::Odd) }
    }
    #[dfa(frames, resync_after = ",", output = u8, error = Fault, r"(?<n>\d{1,3})," => match n { 0 => continue, n => half(n)? })]
    struct Halves;

    let mut halves = Halves::new();
    assert_eq!(halves.feed(b"0,00,8,"), (7, Step::Match(Ok(4))));
    assert_eq!(halves.feed(b"7,").1, Step::Match(Err(Fault::Odd)));
    assert_eq!(halves.feed(b"256,").1, Step::Match(Err(Fault::Text(ErrorKind::Conversion))));

    #[dfa(search, output = (), error = Fault, "ok" => (), "no" => return Err(Fault::Odd), "eh" => continue)]
    struct Verdicts;
    assert_eq!(Verdicts::new().feed(b"eh no"), (5, Step::Match(Err(Fault::Odd))));

    #[dfa(search, output = &[u8], r"<(?<tag>\w{1,4})>" => if tag.len() == 1 { continue } else { tag })]
    struct Tags;
    assert_eq!(Tags::new().feed(b"<a><em>"), (7, Step::Match(Ok(&b"em"[..]))));
}

mod apart {
    #[fsa::dfa(search, output = u8, r"=(?<n>\d);" => n)]
    pub struct Digits;

    #[fsa::dfa("ab")]
    pub struct Whole;
}

#[test]
fn every_stream_has_the_two_halves() {
    let mut digits = apart::Digits::new();
    assert_eq!(b"x=7;".map(|byte| digits.advance(byte)), [false, false, false, true]);
    assert_eq!((digits.value(), digits.value()), (Some(Ok(7)), Some(Ok(7))));
    assert_eq!((digits.advance(b' '), digits.value()), (false, None));

    let mut whole = apart::Whole::new();
    assert_eq!((whole.advance(b'a'), whole.advance(b'b'), whole.value()), (false, true, Some(())));
}

#[test]
fn a_stream_keeps_its_own_methods_of_those_names() {
    #[dfa("a")]
    struct Older;

    impl Older {
        fn value(&self) -> u8 {
            7
        }
    }
    assert_eq!(Older::new().value(), 7);
}
