//! Matchers for bytes that arrive in pieces.

use fsa::Step::{Dead, Match, Pending};
use fsa::dfa;

#[dfa("OK\r\n" => true, "ERROR\r\n" => false, search, output = bool)]
struct Replies;

#[test]
fn a_search_stops_on_the_byte_that_completes_a_match() {
    let mut replies = const { Replies::new() };
    assert_eq!(replies.feed(b"AT\r\nO"), (5, Pending));
    assert_eq!(replies.feed(b"K\r\nERROR\r"), (3, Match(true)));
    assert_eq!(replies.feed(b""), (0, Pending));
    assert_eq!(replies.feed(b"ERROR\r"), (6, Pending));
    let mut copy = replies;
    assert_eq!((copy.push(b'\n'), replies.finish()), (Match(false), None));
    assert_eq!(size_of::<Replies>(), 1);
}

#[test]
fn a_whole_stream_describes_all_the_input_so_far() {
    #[dfa("(ab)+")]
    struct Pairs;

    let mut pairs = Pairs::default();
    assert_eq!(
        b"ababb".map(|byte| pairs.push(byte)),
        [Pending, Match(()), Pending, Match(()), Dead]
    );
    assert_eq!(pairs.finish(), None);
    assert_eq!(pairs.feed(&b"ab".repeat(5000)), (10_000, Match(())));
    assert_eq!(pairs.finish(), Some(()));
    assert_eq!(pairs.feed(b"abbab"), (3, Dead));
}

#[test]
fn look_ahead_completes_on_the_next_byte_or_at_the_end() {
    #[dfa(r"\bon\b", search)]
    struct On;

    let mut on = On::new();
    assert_eq!(on.feed(b"one on, on"), (7, Match(())));
    assert_eq!((on.feed(b" on"), on.finish()), ((3, Pending), Some(())));
}

#[test]
fn more_than_256_states_take_two_bytes() {
    #[dfa("a{300}")]
    struct Long;

    assert_eq!((size_of::<Long>(), Long::new().feed(&[b'a'; 300])), (2, (300, Match(()))));
}

#[test]
fn the_nfa_engine_knows_at_once_that_a_boundary_cannot_come() {
    #[dfa(r"[^ \n]\b|c*", engine = nfa)]
    struct Boundary;

    assert_eq!(Boundary::new().push(0xC3), Dead);
}
