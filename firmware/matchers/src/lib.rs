//! A matcher for every engine and table layout, for any target. A test of `fsa-codegen` checks
//! that none is missing.

#![no_std]
#![forbid(unsafe_code)]

mod narrow;

use core::hint::black_box;
use core::net::SocketAddr;
use core::num::NonZero;
use core::ops::Range;
use fsa::{Be, Cursor, Error, ErrorKind, Hex, Le, Spanned, Step, dfa};

#[dfa("(0|11)101*")]
const fn dense(s: &[u8]) -> bool;

#[dfa(r"AT\+(CSQ|CREG|COPS|CGATT)\?")]
fn packed(s: &[u8]) -> Result<(), Error>;

#[dfa("[01]{300}")]
fn counted(s: &[u8]) -> bool;

#[dfa("[01]{300}", optimize = speed)]
const fn wide_table(s: &[u8]) -> bool;

#[dfa("[α-ω]+")]
fn unicode_ranges(s: &str) -> bool;

#[dfa(r"\p{XID_Start}\p{XID_Continue}*", optimize = speed)]
fn unicode_code(s: &str) -> bool;

#[dfa("(0|11)101*", optimize = speed)]
fn run_of_a_byte(s: &[u8]) -> bool;

#[dfa("[a-z]+=[0-9]+", optimize = speed)]
fn runs_of_ranges(s: &[u8]) -> Result<(), Error>;

#[dfa("[0-9a-f]{8}-[0-9a-f]{8}", optimize = speed)]
fn fixed_length(s: &[u8]) -> bool;

#[dfa("[01]*1[01]{40}")]
fn bit_parallel(s: &[u8]) -> bool;

#[dfa(r"\b[a-z]+ing\b", search)]
fn reversed(s: &[u8]) -> impl Iterator<Item = Range<usize>>;

#[dfa("ERROR [0-9]+", search, optimize = speed)]
fn prefiltered(s: &str) -> Option<&str>;

#[dfa("OK|RING|BUSY", search, optimize = speed)]
fn literals(s: &[u8]) -> Option<Range<usize>>;

#[dfa("(?i)no carrier", search, optimize = speed)]
fn two_words_in_either_case(s: &[u8]) -> Option<Range<usize>>;

#[dfa("OK", search, optimize = speed)]
fn all_of_a_literal(s: &[u8]) -> impl Iterator<Item = Range<usize>>;

#[dfa("[0-9]+$", search, optimize = speed)]
fn from_the_end(s: &[u8]) -> Option<Range<usize>>;

#[dfa("[0-9]+$", search, optimize = speed)]
fn all_from_the_end(s: &[u8]) -> impl Iterator<Item = Range<usize>>;

#[dfa(r"(?u:\b)[a-z]", search)]
fn wide_boundary(s: &[u8]) -> Option<Range<usize>>;

type Setting<'a> = (&'a [u8], i16, Option<Hex<u8>>);

#[dfa("(?<name>[a-z]+)=(?<value>-?[0-9]+)(#(?<sum>[0-9A-F]+))?" => (name, value, sum))]
fn tagged(s: &[u8]) -> Result<Setting<'_>, Error>;

#[dfa("(?<whole>[0-9]+)[.](?<part>[0-9]+)" => (whole, part), search, optimize = speed)]
fn groups_as_code(s: &[u8]) -> Option<(u32, u64)>;

#[dfa("id(?<number>[0-9]+?)0*;" => number, search, engine = nfa)]
fn simulated(s: &[u8]) -> Option<u8>;

#[dfa("(?<a>[a-z]+)-(?<b>[0-9]*)(?<c>0?)[.](?<d>.*)" => [a, b, c, d], engine = nfa)]
fn four_groups(s: &[u8]) -> Option<[Range<usize>; 4]>;

#[dfa(lex, engine = nfa, " +" => continue, r"/\*(?s:.*?)\*/" => continue, "[a-z]+" => 'w', "[*/]" => 'o')]
fn tokens_by_nfa(s: &str) -> impl Iterator<Item = Result<Spanned<char>, Error>>;

#[dfa("[a-z]+[#@]", search, optimize = speed)]
fn all_prefiltered(s: &[u8]) -> impl Iterator<Item = Range<usize>>;

#[dfa("[a-z]+;", search)]
fn first(s: &[u8]) -> Option<Range<usize>>;

#[dfa("(ab)+c*(ab)+", optimize = speed)]
const fn stepped(s: &[u8]) -> bool;

#[dfa("(ab)+c*(ab)+", optimize = speed)]
fn skimmed(s: &[u8]) -> bool;

#[dfa("(ab)+c*(ab)+", optimize = speed)]
fn located(s: &[u8]) -> Result<(), Error>;

#[dfa(lex, " +" => continue, r"/\*(?s:.*?)\*/" => continue, "[a-z]+" => 'w', "[*/]" => 'o')]
fn tokens(s: &str) -> impl Iterator<Item = Result<Spanned<char>, Error>>;

#[dfa(lex, optimize = speed, " +" => continue, r"/\*(?s:.*?)\*/" => continue, "[a-z]+" => 'w', "[*/]" => 'o')]
fn tokens_as_code(s: &str) -> impl Iterator<Item = Result<Spanned<char>, Error>>;

#[dfa(lex)]
#[derive(PartialEq)]
enum Word<'a> {
    #[dfa(
        "(?i)select|from|where|group|order|having|limit|offset|insert|update|delete|create|values|between"
    )]
    Reserved,
    #[dfa("(?i)distinct")]
    Distinct,
    #[dfa("[A-Za-z]+")]
    Name(&'a str),
    #[dfa(" ")]
    Space,
}

#[dfa(lex, "[0-9]+".followed_by("px") => 'n', "[0-9a-z]" => 'o')]
fn guarded(s: &[u8]) -> impl Iterator<Item = Result<char, Error>>;

#[dfa(search, "[0-9]+".not_followed_by("[0-9]|px"))]
fn guarded_search(s: &[u8]) -> Option<Range<usize>>;

#[dfa(search, "(?<=^[^;]*(?<!x))(?<key>[a-z])(?=.*;)(?<value>[0-9]?)" => (key, value), max_stack = 2000)]
fn among_looks(s: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])>;

#[dfa(search, output = u8, "(?<=n=)(?<n>[0-9]{1,2});" => n, max_stack = 2000)]
struct AfterKey;

#[dfa(prefix, br"(?s)\xB5(?<id>..)(?<length>..)" => {
    let (Be(id), Le::<u16>(length)) = (id, length);
    (id, input.take(length.into())?)
})]
fn frame<'a>(input: &mut Cursor<'a, [u8]>) -> Result<(u16, &'a [u8]), Error>;

#[dfa(search, "[0-9]+")]
fn next_number(input: &mut Cursor<'_>) -> Option<u8>;

#[dfa(replace, "&" => "&amp;", "<(?<name>[a-z]+)>" => name)]
fn escape<'o>(s: &str, out: &'o mut [u8]) -> Result<&'o str, Error>;

fn is_escaped((text, escaped): (&str, Result<&str, ErrorKind>)) -> bool {
    escape(text, &mut [0; 8]).map_err(|error| error.kind()) == escaped
}

#[dfa(("[a-z]é".to("#") | "&".to("&amp;")).everywhere())]
fn transduced<'o>(s: &str, out: &'o mut [u8]) -> Option<&'o str>;

#[dfa("(?i)secret|password|token=[a-z]".to("***").everywhere())]
struct Redacting;

fn is_transduced((text, output): (&str, Option<&str>)) -> bool {
    transduced(text, &mut [0; 24]) == output
}

fn is_redacted((wire, mut expected): (&[u8], &[u8])) -> bool {
    let mut stream = Redacting::new();
    for &byte in wire {
        // `strip_prefix` has a panic path where it is not inlined.
        let after = |output: &[u8]| {
            expected.split_at_checked(output.len()).filter(|parts| parts.0 == output)
        };
        let Some((_, rest)) = stream.push(byte).and_then(after) else {
            return false;
        };
        expected = rest;
    }
    stream.finish() == Some(expected)
}

#[dfa(split, ", *")]
fn fields(s: &[u8]) -> impl Iterator<Item = Result<u8, Error>>;

#[dfa(each, search, "[0-9]" => 'd', "[a-z]" => 'l', "!" => '!')]
fn kinds(s: &[u8]) -> impl Iterator<Item = char>;

#[dfa(each, search, optimize = speed,
    "RSSI=(?<n>[0-9]+)" => n, "RING" => 1, "BUSY" => 2, "CARRIER" => 3,
    "[a-m][0-9]" => 4, "[n-z][0-9]" => 5, "[0-9][a-z]" => 6,
)]
fn first_rule(s: &[u8]) -> Result<u8, Error>;

#[dfa((pair @ "[0-9]+".separated_by(" +", 1..)) + ";" + (rest @ "a|ab".separated_by("bc|cc", 0..)))]
struct Listed<'a> {
    pair: [u8; 2],
    rest: fsa::Items<'a, &'a str>,
}

#[dfa(r"(\S+) (\S+) (\S+) (\S+) (\S+) (\S+) (\S+) " + (all @ "[0-9]".separated_by(",", 1..)), bytes)]
struct Converted(
    bool,
    fsa::Fixed<i32, 2>,
    fsa::Radix<u64, 36>,
    fsa::Prefixed<i16>,
    NonZero<u8>,
    SocketAddr,
    heapless::String<4>,
    heapless::Vec<u8, 2>,
);

fn is_converted(own: Result<Converted, Error>) -> bool {
    own.is_ok_and(|own| {
        (own.0, own.1.0, own.2.0, own.3.0, own.4.get()) == (true, -150, 35, 31, 7)
            && (own.5.port(), own.6.len(), own.7.last()) == (80, 2, Some(&2))
    })
}

#[dfa("[0-9]+-")]
fn explained(s: &str) -> Result<(), fsa::Explained>;

fn switched(line: &[u8]) -> u8 {
    fsa::switch!(line, bytes, "n(?<n>[0-9]+)" => n, _ => fsa::is_match!(line, "x", search, bytes).into())
}

#[dfa(lex, state = u8, " " => { *state = state.wrapping_add(1); continue })]
enum Counted {
    #[dfa("[a-z]+")]
    Any,
}

fn blanks(s: &str) -> u8 {
    let mut lexer = fsa::Lexer::<Counted>::new(s);
    while lexer.next().is_some() {}
    lexer.state
}

#[dfa("OK\r\n", search)]
struct Compact;

#[allow(deprecated, reason = "its steps are slow")]
#[dfa(search, output = u8, buffer = 4, r"\b(?<n>[0-9]+);" => n)]
struct Numbers;

#[allow(deprecated, reason = "its steps are slow")]
#[dfa(search, output = u8, buffer = 4, r"\b(?<n>[0-9]+);" => n, engine = nfa)]
struct NumbersByNfa;

#[dfa(search, output = (i8, i32, u32), buffer = 40, "<(?<a>[-0-9]+),(?<b>[-0-9]+),(?<c>[0-9]+)>" => (a, b, c))]
struct Extremes;

fn extremes(wire: &[u8]) -> Step<Option<(i8, i32, u32)>> {
    if let Step::Match(values) = Extremes::new().feed(wire).1 {
        Step::Match(values.ok())
    } else {
        Step::Pending
    }
}

#[dfa(output = u8, "v(?<n>[0-9]{1,2})" => n)]
struct Version;

#[dfa(search, "(?<a>[0-9]+)(?<b>[0-9]+);" => (a, b))]
fn undelimited(s: &[u8]) -> Option<(u8, u8)>;

#[dfa(search, r"\b(?<n>[0-9]+)\b" => n)]
fn between_boundaries(s: &[u8]) -> Option<u8>;

#[dfa(search, "#[0-9]+")]
fn all_sparse(s: &str) -> impl Iterator<Item = Range<usize>>;

/// Declares frames whose arms need two records, and a function that gives the values of a wire.
macro_rules! frames {
    ($name:ident, $($option:tt)*) => {
        fn $name(wire: &[u8]) -> [Option<Result<(u8, i8), ErrorKind>>; 4] {
            #[allow(deprecated, reason = "the NFA engine's steps are slow")]
            #[dfa(frames, $($option)*, output = (u8, i8), buffer = 4,
                "<(?<a>[0-9]+)(?<b>[0-9]);" => (a, b),
                "<[a-z]*=(?<b>-?[0-9]+);" => (0, b),
                "!" => (1, 1),
                _ => (9, 9),
            )]
            struct Frames;

            let (mut frames, mut rest) = (Frames::new(), wire);
            [(); 4].map(|()| {
                let (used, step) = frames.feed(rest);
                rest = rest.get(used..)?;
                let value = if let Step::Match(value) = step { Some(value) } else { frames.finish() };
                value.map(|value| value.map_err(|error| error.kind()))
            })
        }
    };
}

frames!(frames_after, resync_after = ";");
frames!(frames_at, resync_at = "[<!]");
frames!(frames_by_nfa, resync_after = ";", engine = nfa);

#[dfa("a+b", optimize = speed)]
struct Quick;

#[dfa("a[ab]{20}c", search)]
struct Bits;

#[dfa(r"AT\+(CSQ|CREG|COPS|CGATT)\?")]
struct Packed;

#[dfa("a{300}")]
struct Long;

#[cfg(feature = "defmt")]
const _: () = {
    const fn is_loggable<T: defmt::Format>() {}
    is_loggable::<(Error, fsa::ErrorKind, Spanned<u8>, Step<u8>, Hex<u8>, fsa::Parsed<u8>)>();
};

/// `N` copies of `filler`, of which the first and last give way to `head` and `tail`.
const fn padded<const N: usize>(head: &[u8], filler: u8, tail: &[u8]) -> [u8; N] {
    let mut bytes = [filler; N];
    bytes.split_at_mut(head.len()).0.copy_from_slice(head);
    bytes.split_at_mut(N - tail.len()).1.copy_from_slice(tail);
    bytes
}

/// Whether `tokens` are those of `"ab /* c */ ?/*x"`.
fn is_lexed(tokens: impl Iterator<Item = Result<Spanned<char>, Error>>) -> bool {
    let tokens = tokens.map(|token| {
        token.map_or_else(|error| ('!', error.offset()), |token| (token.value, token.span.start))
    });
    tokens.eq([('w', 0), ('!', 11), ('o', 12), ('o', 13), ('w', 14)])
}

/// Calls `report` with the source of each claim that does not hold.
#[inline(never)]
pub fn check(report: &mut dyn FnMut(&str)) {
    /// The optimiser must not see the inputs.
    macro_rules! claims {
        ($($($path:ident).+($input:expr) => $test:expr;)*) => {$(
            if !holds($($path).+(black_box($input)), $test) {
                report(concat!(stringify!($($path).+($input)), "\n"));
            }
        )*};
    }
    fn holds<T>(answer: T, test: impl FnOnce(T) -> bool) -> bool {
        test(answer)
    }
    let (listed, converted) = (Listed::try_from, Converted::try_from);
    let (words, mut after_key) = (Word::tokens, AfterKey::new());
    let (mut numbers, mut numbers_by_nfa, mut version) =
        (Numbers::new(), NumbersByNfa::new(), Version::new());
    let (yes, no) = (|answer: bool| answer, |answer: bool| !answer);
    let fails_at = |offset| {
        move |answer: Result<(), Error>| answer.is_err_and(|error| error.offset() == offset)
    };
    let (mut compact, mut quick, mut bits) = (Compact::new(), Quick::new(), Bits::new());
    let (mut packed_stream, mut long) = (Packed::new(), Long::new());
    claims! {
        dense(b"111011") => yes;
        dense(b"0100") => no;
        dense(b"\xFF") => no;
        packed(b"AT+CGATT?") => |answer| answer.is_ok();
        packed(b"AT+CREQ?") => fails_at(6);
        packed(b"AT+C") => fails_at(4);
        wide_table(&[b'1'; 300]) => yes;
        wide_table(&[b'1'; 299]) => no;
        counted(&[b'1'; 300]) => yes;
        counted(&[b'1'; 301]) => no;
        unicode_ranges("λογοσ") => yes;
        unicode_ranges("λя") => no;
        unicode_code("größe_名前") => yes;
        unicode_code("a€") => no;
        run_of_a_byte(b"010") => yes;
        run_of_a_byte(&const { padded::<203>(b"010", b'1', b"") }) => yes;
        run_of_a_byte(&const { padded::<203>(b"010", b'1', b"011111") }) => no;
        runs_of_ranges(&const { padded::<150>(b"", b'k', b"=1234567890123") }) => |answer| answer.is_ok();
        runs_of_ranges(&const { padded::<150>(b"k=", b'7', b":777777777") }) => fails_at(140);
        fixed_length(b"0123abcd-ef456789") => yes;
        fixed_length(b"0123abcd-ef45678g") => no;
        bit_parallel(&const { padded::<44>(b"0001", b'0', b"") }) => yes;
        bit_parallel(&const { padded::<44>(b"0010", b'0', b"") }) => no;
        reversed(b"ringing, singer, going") => |spans| spans.eq([0..7, 17..22]);
        reversed(b"ingot") => |mut spans| spans.next().is_none();
        prefiltered("ERR ERROR ERROR 42!") => |answer| answer == Some("ERROR 42");
        prefiltered("ERROR x") => |answer| answer.is_none();
        literals(b"RINSE, BUSY") => |answer| answer == Some(7..11);
        literals(b"RINSE") => |answer| answer.is_none();
        two_words_in_either_case(b"mo carrier no carriex No Carrier") => |answer| answer == Some(22..32);
        two_words_in_either_case(b"no carrie") => |answer| answer.is_none();
        all_of_a_literal(b"OOK OK") => |spans| spans.eq([1..3, 4..6]);
        from_the_end(b"1 23") => |answer| answer == Some(2..4);
        all_from_the_end(b"1 2 ") => |mut spans| spans.next().is_none();
        wide_boundary("éa b".as_bytes()) => |answer| answer == Some(4..5);
        tagged(b"t=-40#7F") => |answer| answer == Ok((b"t", -40, Some(Hex(0x7F))));
        tagged(b"t=40000") => |answer| answer.is_err_and(|error| error.span() == (2..7));
        groups_as_code(b"v 3.14159265358") => |answer| answer == Some((3, 14_159_265_358));
        groups_as_code(b"v 3.") => |answer| answer.is_none();
        simulated(b"id id1200;") => |answer| answer == Some(12);
        simulated(b"id;") => |answer| answer.is_none();
        four_groups(b"ab-100.x") => |answer| answer == Some([0..2, 3..6, 6..6, 7..8]);
        tokens_by_nfa("ab /* c */ ?/*x") => is_lexed;
        all_prefiltered(b"ab@ cd e#") => |spans| spans.eq([0..3, 7..9]);
        first(b"a bc;") => |answer| answer == Some(2..5);
        stepped(b"abccab") => yes;
        skimmed(&const { padded::<130>(b"ab", b'c', b"ab") }) => yes;
        located(&const { padded::<130>(b"ab", b'c', b"b") }) => fails_at(129);
        located(b"abcb") => fails_at(3);
        packed_stream.feed(b"AT+CSQ?") => |answer| answer == (7, Step::Match(()));
        long.feed(&[b'a'; 300]) => |answer| answer == (300, Step::Match(()));
        tokens("ab /* c */ ?/*x") => is_lexed;
        tokens_as_code("ab /* c */ ?/*x") => is_lexed;
        words("From distinct fro") => |words| words.eq([Word::Reserved, Word::Space, Word::Distinct, Word::Space, Word::Name("fro")].map(Ok));
        guarded(b"12px3") => |kinds| kinds.eq(['n', 'o', 'o', 'o'].map(Ok));
        among_looks(b"xa b1;c") => |pairs| pairs.eq([(&b"x"[..], &b""[..]), (b"b", b"1")]);
        after_key.feed(b"m=1;n=23;") => |answer| answer == (9, Step::Match(Ok(23)));
        guarded_search(b"12px 34p") => |answer| answer == Some(5..7);
        frame(&mut Cursor::new(&b"\xB5\x01\x02\x01\0ab"[..])) => |answer| answer == Ok((0x102, b"a"));
        frame(&mut Cursor::partial(&b"\xB5\x01\x02\x03\0ab"[..])) => |answer| answer.is_err_and(|error| error.kind() == ErrorKind::Incomplete);
        next_number(&mut Cursor::partial("a 12 3")) => |answer| answer == Some(12);
        is_escaped(("<é<b>&", Err(ErrorKind::Full))) => yes;
        is_escaped(("é<b>&", Ok("éb&amp;"))) => yes;
        is_transduced(("abé & €€€€", Some("a# &amp; €€€€"))) => yes;
        is_transduced(("&&&&&", None)) => yes;
        is_redacted((b"SeCRet toKen=x PaSs", b"*** *** PaSs")) => yes;
        fields(b"1, 2,3") => |numbers| numbers.eq([1, 2, 3].map(Ok));
        first_rule(b"a1 RING RSSI=21") => |rule| rule == Ok(21);
        first_rule(b"RSSI= z9") => |rule| rule == Ok(5);
        listed("1  20;abbca") => |own| own.is_ok_and(|mut own| own.pair[1] == 20 && own.rest.next() == Some(Ok("ab")));
        converted(&b"1 -1.5 z 0x1F 7 [::1]:80 ok 1,2"[..]) => is_converted;
        explained("1x") => |own| own.is_err_and(|own| own.expected().map(str::len) == Some(14));
        switched(b"n256x") => |value| value == 1;
        blanks("a b c") => |count| count == 2;
        kinds(b"a!") => |kinds| kinds.eq(['l', '!']);
        numbers.feed(b"x1; a 12;") => |answer| answer == (9, Step::Match(Ok(12)));
        numbers_by_nfa.feed(b"x1; a 12;") => |answer| answer == (9, Step::Match(Ok(12)));
        version.feed(b"v12") => |answer| answer == (3, Step::Match(Ok(12)));
        extremes(b"<1<-128,-2147483648,4294967295>") => |answer| answer == Step::Match(Some((i8::MIN, i32::MIN, u32::MAX)));
        extremes(b"<128,0,0>") => |answer| answer == Step::Match(None);
        extremes(b"<-,0,0>") => |answer| answer == Step::Match(None);
        extremes(b"<0,0,4294967296>") => |answer| answer == Step::Match(None);
        extremes(b"<0,0,5000000000>") => |answer| answer == Step::Match(None);
        undelimited(b"a123;") => |answer| answer == Some((12, 3));
        between_boundaries(b"a1 12 ") => |answer| answer == Some(12);
        all_sparse("é#12 ##3") => |spans| spans.eq([2..5, 7..9]);
        frames_after(b"<123;?<1;<t=-128;<12345;") => |values| values == [Ok((12, 3)), Ok((9, 9)), Ok((0, -128)), Err(ErrorKind::Full)].map(Some);
        frames_at(b"<t=200;<1<12;!") => |values| values == [Err(ErrorKind::Conversion), Ok((9, 9)), Ok((1, 2)), Ok((1, 1))].map(Some);
        frames_by_nfa(b"<123;?<1;<t=-128;<12345;") => |values| values == [Ok((12, 3)), Ok((9, 9)), Ok((0, -128)), Err(ErrorKind::Full)].map(Some);
        compact.feed(b"OOK\r") => |answer| answer == (4, Step::Pending);
        compact.feed(b"\nOK") => |answer| answer == (1, Step::Match(()));
        quick.feed(&const { padded::<130>(b"", b'a', b"b") }) => |answer| answer == (130, Step::Match(()));
        quick.push(b'b') => |answer| answer == Step::Dead;
        bits.feed(&const { padded::<22>(b"", b'b', b"c") }) => |answer| answer == (22, Step::Pending);
        bits.feed(&const { padded::<25>(b"ba", b'b', b"cxx") }) => |answer| answer == (23, Step::Match(()));
    }
}
