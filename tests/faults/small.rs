//! Small matchers stay small. Each `max_bytes` is a test: the build fails past it.

use fsa::{Cursor, ErrorKind, Step, dfa};

macro_rules! station {
    ([$($options:tt)*] $item:item) => {
        #[dfa($($options)*, optimize = size,
            r"T=(?<n>-?\d{1,7});" => (0, n),
            r"TMIN=(?<n>-?\d{1,7});" => (1, n),
            r"TMAX=(?<n>-?\d{1,7});" => (2, n),
            r"DEWPT=(?<n>-?\d{1,7});" => (3, n),
            r"RH=(?<n>\d{1,7});" => (4, n),
            r"P=(?<n>\d{1,7});" => (5, n),
            r"DP=(?<n>-?\d{1,7});" => (6, n),
            r"WIND=(?<n>\d{1,7});" => (7, n),
            r"GUST=(?<n>\d{1,7});" => (8, n),
            r"DIR=(?<n>\d{1,7});" => (9, n),
            r"RAIN=(?<n>\d{1,7});" => (10, n),
            r"LUX=(?<n>\d{1,7});" => (11, n),
            r"S(?<i>\d{1,2})=(?<n>-?\d{1,7});" => (i, n),
            r"UNIT=(?<n>\w{1,20});" => (n.len() as u8, 0),
        )]
        $item
    };
}

#[test]
fn many_arms_take_about_as_many_bytes_as_their_text() {
    station!([search, max_bytes = 400, output = (u8, i32)] struct Searching;);
    station!([frames, resync_after = ";", max_bytes = 220, output = (u8, i32)] struct Framed;);
    station!([max_bytes = 220] fn whole(s: &[u8]) -> Option<(u8, i32)>;);
    station!([search, max_bytes = 400] fn first(s: &[u8]) -> Option<(u8, i32)>;);

    assert_eq!(Searching::new().feed(b"UNIT=xTMIN=-40;").1, Step::Match(Ok((1, -40))));
    assert_eq!(Framed::new().feed(b"S12=-7;").1, Step::Match(Ok((12, -7))));
    assert_eq!((whole(b"DP=-1;"), first(b"DEWPT=DP=1;")), (Some((6, -1)), Some((6, 1))));
}

#[test]
fn an_optional_piece_before_a_group_adds_a_few_bytes() {
    #[dfa(optimize = size, max_bytes = 40, r"\+CREG: (?:\d,)?(?<n>\d{1,3})" => n)]
    fn registration(s: &[u8]) -> Option<u8>;

    assert_eq!([&b"+CREG: 2,15"[..], b"+CREG: 215"].map(registration), [Some(15), Some(215)]);
}

#[test]
fn a_partial_search_lets_go_of_noise() {
    macro_rules! with {
        ($($options:tt)*) => {{
            #[dfa(search, r"\$[A-Z]{3};|a+b?c|\bé\w", $($options)*)]
            fn first<'a>(input: &mut Cursor<'a>) -> Result<&'a str, fsa::Error>;
            first
        }};
    }
    type Search = for<'a> fn(&mut Cursor<'a>) -> Result<&'a str, fsa::Error>;
    let searches: [Search; 3] = [with!(), with!(optimize = size), with!(engine = nfa)];
    for search in searches {
        for (text, waits_at) in [
            ("noise noise noise $GG", 18),
            ("noise", 5),
            ("$GG$G", 3),
            ("aab aaab", 4),
            ("xé é", 4),
            ("$GGG.", 5),
        ] {
            let mut input = Cursor::partial(text);
            let error = search(&mut input).unwrap_err();
            assert_eq!(
                (error.kind(), error.span(), input.offset()),
                (ErrorKind::Incomplete, waits_at..text.len(), waits_at),
                "{text}"
            );
        }
    }
}
