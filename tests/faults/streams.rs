//! A byte that served only as look-ahead also begins the next search.

use fsa::Step::{Match, Pending};
use fsa::dfa;

macro_rules! with_each_engine {
    ($($name:ident: $($option:ident = $value:ident),*;)*) => {$(
        #[test]
        fn $name() {
            #[dfa(r"(?m)\nOK$", search, $($option = $value),*)]
            struct Lines;
            #[dfa(r"a\b" => 'a', "-" => '-', search, output = char, $($option = $value),*)]
            struct Marks;

            let mut lines = Lines::new();
            assert_eq!(lines.feed(b"\nOK\nOK\n"), (4, Match(())));
            assert_eq!(lines.feed(b"OK\n"), (3, Match(())));

            // The match that such a byte completes comes at the next call.
            let mut marks = Marks::new();
            assert_eq!(b"a--x-a-".map(|byte| marks.push(byte)), [Pending, Match('a'), Match('-'), Match('-'), Match('-'), Pending, Match('a')]);
            assert_eq!(marks.finish(), Some('-'));
        }
    )*};
}

with_each_engine! {
    for_speed: ;
    for_size: optimize = size;
    by_nfa: engine = nfa;
}

#[test]
fn a_derive_below_the_attribute_compares_states() {
    #[dfa("ab")]
    #[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
    struct Derived;
    #[dfa("ab", engine = nfa)]
    #[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
    struct Bits;

    let (mut derived, mut bits) = (Derived::new(), Bits::new());
    assert_eq!((derived, bits), Default::default());
    assert_eq!((derived.push(b'a'), bits.push(b'a')), (Pending, Pending));
    assert!(derived != Derived::new() && bits != Bits::new());
}

#[test]
fn deriving_what_a_stream_has_changes_nothing() {
    #[dfa("ab")]
    #[derive(Debug, Clone, Copy, PartialEq, core::default::Default)]
    struct Habit;

    let mut stream = Habit::default();
    assert_eq!(stream, Habit::new());
    assert_eq!(stream.feed(b"ab"), (2, Match(())));
    assert_ne!(stream, Habit::new());
}

#[test]
fn a_comparison_may_be_written_out() {
    #[dfa("ab")]
    struct Written;

    impl PartialEq for Written {
        fn eq(&self, other: &Self) -> bool {
            self.clone().finish() == other.clone().finish()
        }
    }

    let mut written = Written::new();
    assert_eq!(written.feed(b"ab"), (2, Match(())));
    assert!(written != Written::new());
}
