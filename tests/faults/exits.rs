//! Leaving an arm early, also where the macro cannot see it.

#![forbid(unreachable_code)]
#![deny(warnings)]

use fsa::dfa;

#[derive(Debug, PartialEq)]
enum Fault {
    Syntax,
    Odd,
}

impl From<fsa::Error> for Fault {
    fn from(_: fsa::Error) -> Self {
        Self::Syntax
    }
}

fn half(number: u8) -> Result<u8, Fault> {
    if number.is_multiple_of(2) { Ok(number / 2) } else { Err(Fault::Odd) }
}

macro_rules! attempt {
    ($result:expr) => {
        $result?
    };
}

macro_rules! leave {
    ($item:expr) => {
        return $item
    };
}

macro_rules! skip {
    () => {
        continue
    };
}

#[test]
fn a_hidden_exit_gives_one_item() {
    #[dfa(lex, n @ "[0-9]" => attempt!(half(n)), "x" => leave!(Err(Fault::Odd)), "y" => leave!(Ok(9)), " " => skip!())]
    fn halves(s: &str) -> impl Iterator<Item = Result<u8, Fault>>;
    #[dfa(n @ "[0-9]" => Some(attempt!(half(n.as_bytes()[0] - b'0').ok())), search)]
    fn optional(s: &str) -> impl Iterator<Item = Option<u8>>;

    assert!(halves("43 x y?2 ").eq([
        Ok(2),
        Err(Fault::Odd),
        Err(Fault::Odd),
        Ok(9),
        Err(Fault::Syntax),
        Ok(1)
    ]));
    assert!(optional("432").eq([Some(2), None, Some(1)]));
}

#[test]
fn skipping_and_failing_in_one_arm() {
    #[dfa(search, n @ "[0-9]" => { let half = half(n)?; if half == 0 { continue } half })]
    fn halves(s: &str) -> impl Iterator<Item = Result<u8, Fault>> + Clone;

    assert!(halves("03040").clone().eq([Err(Fault::Odd), Ok(2)]));
}

#[test]
fn arms_that_diverge_leave_no_unreachable_code() {
    #[dfa("a" => return Some(1), "b" => unreachable!(), n @ "[0-9]" => half(n).ok()?, "c" => { 3 })]
    fn single(s: &str) -> Option<u8>;
    #[dfa("a" => return 1, "b" => panic!(), output = u8)]
    struct Stream;

    assert_eq!(["a", "8", "7", "c"].map(single), [Some(1), Some(4), None, Some(3)]);
    assert_eq!(Stream::new().push(b'a'), fsa::Step::Match(1));
}

#[test]
fn arms_change_self_and_coerce_to_the_item() {
    struct Counter(usize);

    impl Counter {
        #[dfa(search, "a" => { self.0 += 1; b"one" }, "b" => b"three")]
        fn words(&mut self, s: &str) -> impl Iterator<Item = &'static [u8]>;
    }

    let mut counter = Counter(0);
    assert_eq!(counter.words("aba").map(<[u8]>::len).sum::<usize>(), 11);
    assert_eq!(counter.0, 2);
}
