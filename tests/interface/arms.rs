//! Arms and their variables.

use fsa::{Error, ErrorKind, dfa};

#[derive(Debug, PartialEq)]
enum Reply {
    Ok,
    Signal { rssi: u8, ber: u8 },
    Failed(Option<u16>),
}

macro_rules! replies {
    ($($name:ident: $($option:ident = $value:ident),*;)*) => {$(
        #[test]
        fn $name() {
            #[dfa(
                "OK" => Reply::Ok,
                r"\+CSQ: (?<rssi>\d+),(?<ber>\d+)" => Reply::Signal { rssi, ber },
                r"\+CME ERROR(?:: (?<code>\d+))?" => Reply::Failed(code),
                $($option = $value),*
            )]
            fn reply(line: &[u8]) -> Result<Reply, Error>;

            assert_eq!(reply(b"OK"), Ok(Reply::Ok));
            assert_eq!(reply(b"+CSQ: 21,0"), Ok(Reply::Signal { rssi: 21, ber: 0 }));
            assert_eq!(reply(b"+CME ERROR"), Ok(Reply::Failed(None)));
            assert_eq!(reply(b"+CME ERROR: 515"), Ok(Reply::Failed(Some(515))));
            let error = reply(b"+CSQ: 1,300").unwrap_err();
            assert_eq!((error.kind(), error.span()), (ErrorKind::Conversion, 8..11));
            assert_eq!(reply(b"+CSQ: 1;").unwrap_err().offset(), 7);
        }
    )*};
}

replies! {
    replies_as_code: ;
    replies_as_tables: optimize = size;
    replies_by_nfa: engine = nfa;
}

#[test]
fn the_first_arm_wins_and_only_it_converts() {
    #[dfa("999" => 0, n @ "[0-9]+" => n)]
    fn number(s: &str) -> Option<u8>;

    assert_eq!((number("999"), number("99"), number("998")), (Some(0), Some(99), None));
}

#[test]
fn a_group_keeps_its_value_from_an_earlier_iteration() {
    #[allow(deprecated, reason = "it is for the last round")]
    #[dfa("(?:(?<pair>..)|(?<single>.))*" => (pair, single))]
    fn parts(s: &str) -> Option<(Option<&str>, Option<&str>)>;

    assert_eq!(parts("abc"), Some((Some("ab"), Some("c"))));
}

#[test]
fn a_receiver_or_format_argument_is_a_slice() {
    #[dfa(r"(?<key>\w+)=(?<value>\w+)" => format!("{value}:{}", key.len()))]
    fn describe(s: &str) -> Option<String>;

    assert_eq!(describe("baud=fast").as_deref(), Some("fast:4"));
}

#[test]
fn an_arm_sees_the_parameter_and_none_of_our_variables() {
    #[dfa("(?<start>a+)(?<found>b+)" => [start, found, input], search)]
    fn parts(input: &str) -> Option<[&str; 3]>;

    assert_eq!(parts("xaab"), Some(["aa", "b", "xaab"]));
}

#[test]
fn leaving_an_arm_early_gives_that_item() {
    #[dfa(n @ "[0-9]+" => digit(n)?, search)]
    fn digits(s: &str) -> impl Iterator<Item = Result<u8, Error>>;
    #[dfa("[0-9]")]
    fn digit(s: &str) -> Result<u8, Error>;

    assert_eq!(Vec::from_iter(digits("1 22 3").map(Result::ok)), [Some(1), None, Some(3)]);
}
