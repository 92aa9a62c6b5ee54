//! Types and arms as people write them out of habit.

use fsa::dfa;

#[test]
fn a_variant_for_all_the_rest() {
    #[dfa]
    #[derive(Debug, PartialEq)]
    enum Verb<'a> {
        #[dfa("PUT")]
        Put,
        #[dfa(_)]
        Other(&'a str),
    }
    #[dfa]
    #[derive(Debug, PartialEq)]
    enum Level {
        #[dfa(_)]
        Numeric { value: u8 },
        #[dfa("max")]
        Most,
    }

    assert_eq!(["PUT", "put"].map(Verb::try_from), [Ok(Verb::Put), Ok(Verb::Other("put"))]);
    assert_eq!(["max", "3"].map(str::parse), [Ok(Level::Most), Ok(Level::Numeric { value: 3 })]);
    assert_eq!("min".parse::<Level>().unwrap_err().span(), 0..3);
}

#[test]
fn a_type_parameter_may_borrow() {
    #[dfa(r"(\w+):(\w+)")]
    #[derive(Debug, PartialEq)]
    struct Pair<A, B>(A, B);

    assert_eq!(Pair::try_from(&*String::from("a:1")), Ok(Pair("a", 1_u8)));
    assert_eq!("a:1".parse(), Ok(Pair('a', 1_u8)));
}

#[test]
fn fields_under_conditions() {
    #[dfa]
    #[derive(Debug, PartialEq)]
    enum Entry {
        #[dfa("(?<id>[0-9])(?<note>[a-z]*)(?<mark>!?)")]
        Full {
            #[cfg(test)]
            id: u8,
            #[cfg(not(test))]
            note: Missing,
            #[cfg(test)]
            #[cfg(not(test))]
            mark: Missing,
        },
    }

    assert_eq!("7a!".parse(), Ok(Entry::Full { id: 7 }));
}

#[test]
fn a_variable_that_is_indexed_or_compared_is_a_slice() {
    #[dfa(all @ "#[a-z]+" => &all[1..], "(?<word>[a-z]+)" => if "no" != word { "yes" } else { "no" })]
    fn text(s: &str) -> Option<&str>;
    #[dfa(all @ "[a-z]+" => all[0] == b'a' || all == b"z")]
    fn bytes(s: &[u8]) -> Option<bool>;
    #[dfa(all @ "[a-z]+" => if all == "none" { None } else { Some(all) })]
    fn owned(s: &str) -> Option<Option<String>>;

    assert_eq!(["#ab", "no", "on"].map(text), ["ab", "no", "yes"].map(Some));
    assert_eq!([bytes(b"ab"), bytes(b"z"), bytes(b"b")], [true, true, false].map(Some));
    assert_eq!([owned("none"), owned("a")], [Some(None), Some(Some("a".to_owned()))]);
}

#[test]
fn the_span_after_the_last_token_is_at_the_end() {
    #[dfa(lex, " " => continue, "a" => ())]
    fn token(input: &mut fsa::Cursor<'_>) -> Option<Result<(), fsa::Error>>;

    for text in ["a  ", "a", ""] {
        let mut input = fsa::Cursor::new(text);
        while token(&mut input).is_some() {}
        assert_eq!((input.span(), input.slice()), (text.len()..text.len(), ""));
    }
}
