//! `each`: every rule that matches, and the first.

use core::ops::Range;
use fsa::{ErrorKind, Spanned, dfa};

#[test]
fn the_first_rule_wins_wherever_it_matches() {
    #[dfa(each, search,
        r"OPR/(?<major>\d+)" => ("Opera", major),
        r"Chrome/(?<major>\d+)" => ("Chrome", major),
    )]
    fn browser(agent: &str) -> Option<(&'static str, u16)>;

    assert_eq!(browser("Chrome/120 Safari/537 OPR/106"), Some(("Opera", 106)));
    assert_eq!(browser("Chrome/120 Chrome/7"), Some(("Chrome", 120)));
    assert_eq!(browser("Firefox/3"), None);
    // A conversion that fails does not pass the turn on.
    assert_eq!(browser("Chrome/1 OPR/70000"), None);
}

#[test]
fn arms_bind_their_own_first_match() {
    #[dfa(each, search,
        word @ "[a-z]+" => word,
        "(?<=#)(?<digits>[0-9]+)" => digits,
        "a(?<middle>.*?)c" => middle,
        "x" => continue,
        "(?<sign>[-+])?=" => sign.unwrap_or("plain"),
    )]
    fn parts(s: &str) -> impl Iterator<Item = Spanned<&str>> + Clone;

    let found = parts("7 #42 abcxc =");
    assert!(found.clone().map(|part| part.value).eq(["abcxc", "42", "b", "plain"]));
    assert!(found.map(|part| part.span).eq([6..11, 3..5, 6..9, 12..13]));
}

#[derive(Debug, PartialEq)]
enum Route<'a> {
    Page(u8),
    User(u8),
    File(&'a str),
    Other(&'a str),
}

macro_rules! router {
    ($name:ident -> $result:ty, $($more:tt)*) => {
        #[dfa(each,
            "/" => Route::Page(0), "/about" => Route::Page(1), "/help" => Route::Page(2),
            "/login" => Route::Page(3), "/logout" => Route::Page(4), "/news" => Route::Page(5),
            "/users/me" => Route::Page(6),
            "/users/(?<id>[0-9]+)" => Route::User(id),
            "/files/(?<path>.+)" => Route::File(path),
            r"(?<path>/.*\.txt)" => Route::File(path),
            $($more)*
        )]
        fn $name(path: &str) -> $result;
    };
}

#[test]
fn a_router_in_each_form() {
    router!(whole -> Result<Route<'_>, fsa::Error>,);
    router!(small -> Result<Route<'_>, fsa::Error>, optimize = size);
    router!(lenient -> Route<'_>, rest @ _ => Route::Other(rest));
    router!(leading -> impl Iterator<Item = Result<Route<'_>, fsa::Error>>, prefix);

    for route in [whole, small] {
        assert_eq!(route("/users/7"), Ok(Route::User(7)));
        assert_eq!(route("/files/a.txt"), Ok(Route::File("a.txt")));
        assert_eq!(route("/a.txt"), Ok(Route::File("/a.txt")));
        let fault = |path| route(path).map_err(|error| (error.kind(), error.span()));
        assert_eq!(fault("/users/700"), Err((ErrorKind::Conversion, 7..10)));
        assert_eq!(fault("/users/\n"), Err((ErrorKind::UnexpectedInput, 7..8)));
        assert_eq!(fault("/log"), Err((ErrorKind::UnexpectedEnd, 4..4)));
    }
    assert_eq!([lenient("/news"), lenient("news")], [Route::Page(5), Route::Other("news")]);
    assert_eq!(lenient("/users/700"), Route::Other("/users/700"));
    assert!(leading("/users/7/a.txt?").flatten().eq([
        Route::Page(0),
        Route::User(7),
        Route::File("/users/7/a.txt")
    ]));
}

/// So many that most of them share one driver, and that no DFA holds them all.
macro_rules! many {
    ($($number:literal)*) => {
        #[dfa(each, search, $(concat!(r"\w{0,9}?key", $number, r"\W.{0,20}?(?<n>[0-9]{9})") => ($number, n),)*)]
        fn all(s: &[u8]) -> impl Iterator<Item = (u8, Range<usize>)>;

        #[dfa(search, $(concat!(r"\w{0,9}?key", $number, r"\W.{0,20}?(?<n>[0-9]{9})") => ($number, n),)*)]
        fn in_turn(s: &[u8]) -> impl Iterator<Item = (u8, Range<usize>)>;

        #[dfa(search, $(concat!(r"\w{0,9}?key", $number, r"\W.{0,20}?[0-9]{9}") => $number,)*)]
        fn leftmost(s: &[u8]) -> Option<u8>;

        #[dfa(search, $(concat!(r"\w{0,9}?key", $number, r"\W.{0,20}?[0-9]{9}"))|*)]
        fn any(s: &[u8]) -> bool;
    };
}

many!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28);

#[test]
fn many_rules_as_a_set_and_as_a_search() {
    let text = b"my_key28 = 123456789, key5 key2: 987654321, key28:000000000";
    assert!(all(text).eq([(2, 33..42), (5, 33..42), (28, 11..20)]));
    assert!(in_turn(text).eq([(28, 11..20), (5, 33..42), (28, 50..59)]));
    assert_eq!((leftmost(text), any(text)), (Some(28), true));
    assert_eq!(
        (leftmost(&text[..19]), any(&text[..19]), all(&text[..19]).count()),
        (None, false, 0)
    );
}
