//! Patterns from macros, files and other modules.

use fsa::dfa;

mod net {
    fsa::pattern!(OCTET = "25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9]");
    fsa::pattern! {
        /// Four octets.
        pub IPV4 = OCTET!() + (literal(".") + OCTET!()).repeat(3);
        pub(crate) PORT = ":(?<port>[0-9]+)";
        pub COLOUR = include_str!("patterns/windows.txt");
    }
}

mod other {
    fsa::pattern!(pub IPV4 = "none");
}

use net::PORT;

fsa::assert_subset!(net::IPV4!(), r"[0-9.]+");
fsa::assert_disjoint!(net::IPV4!(), other::IPV4!(), bytes);

#[test]
fn text_from_the_standard_macros() {
    #[dfa(concat!("v", 1, '-', concat!("[a-z]{", 2, "}"), env!("CARGO_PKG_NAME")) + literal(concat!("+", true)))]
    fn version(s: &str) -> bool;
    #[dfa(include_str!("patterns/windows.txt") + core::stringify!(ish))]
    fn colour(s: &str) -> bool;

    assert!(version("v1-abfsa+true") && !version("v1-afsa+true"));
    assert!(colour("redish") && colour("greenish") && !colour("red"));
}

#[test]
fn shared_pieces_stand_wherever_patterns_do() {
    struct Server(u16);

    impl Server {
        #[dfa((host @ net::IPV4!()) + PORT!() => (host, port), host @ crate::pieces::net::IPV4!() => (host, self.0))]
        fn endpoint<'a>(&self, s: &'a str) -> Option<(&'a str, u16)>;
    }
    #[dfa(search, net::COLOUR!().ignore_case() + "!")]
    struct Shouts;
    #[dfa(lex)]
    #[derive(Debug, PartialEq)]
    enum Token {
        #[dfa(PORT!())]
        Port(u16),
    }
    fsa::pattern!(HIGH = br"[\x80-\xFF]");
    #[dfa(HIGH!() | other::IPV4!())]
    fn high(s: &[u8]) -> bool;

    assert_eq!(
        ["1.2.3.4:5", "1.2.3.4", "1.2.3.256"].map(|text| Server(80).endpoint(text)),
        [Some(("1.2.3.4", 5)), Some(("1.2.3.4", 80)), None]
    );
    assert_eq!(Shouts::new().feed(b"a RED!"), (6, fsa::Step::Match(())));
    assert!(Token::tokens(":1:2").flatten().eq([Token::Port(1), Token::Port(2)]));
    assert!(high(b"\xFF") && high(b"none") && !high(b"a"));
}

#[test]
fn a_macro_may_define_and_pass_pieces() {
    macro_rules! matcher {
        ($module:ident, $piece:expr) => {
            mod $module {
                fsa::pattern!(pub PIECE = $piece + "!");
                #[fsa::dfa(PIECE!() | $piece + r"\?")]
                pub fn is_match(s: &str) -> bool;
            }
        };
    }
    matcher!(first, "a" | "b");
    matcher!(second, concat!("c", "d"));
    matcher!(third, crate::pieces::other::IPV4!());

    assert!(first::is_match("a!") && first::is_match("a?") && !first::is_match("a"));
    assert!(second::is_match("cd!") && third::is_match("none?"));
}
