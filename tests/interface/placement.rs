//! Where the attribute may stand.

use fsa::dfa;

struct Parser(u8);

impl Parser {
    #[dfa("[0-9]+")]
    pub(crate) fn is_number(s: &str) -> bool {}

    #[dfa("mine" => self.0, n @ "[0-9]+" => n)]
    fn value(&self, s: &str) -> Option<u8>;
}

trait Checked {
    #[dfa("a+")]
    fn by_default(_: &str) -> bool;
    fn required(s: &str) -> bool;
}

impl Checked for Parser {
    #[dfa("b+")]
    fn required(s: &str) -> bool;
}

#[test]
fn in_impl_blocks_and_traits() {
    assert!(Parser::is_number("12") && Parser::by_default("aa") && !Parser::required("aa"));
    assert_eq!(Parser(7).value("mine"), Some(7));
}

#[test]
fn with_generics() {
    #[dfa("[0-9]+", search)]
    fn first<'a, T: fsa::FromCapture<'a>>(s: &'a str) -> Option<T>;

    assert_eq!((first::<u8>("a 12"), first::<&str>("a 12")), (Some(12), Some("12")));
}
