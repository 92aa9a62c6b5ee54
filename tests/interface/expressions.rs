//! Each operator against its definition, on every short string.

use fsa::{Step, dfa};

/// Every string of `a`, `b` and `é` with up to `length` characters.
fn strings(length: usize) -> Vec<String> {
    let longer = |shorter: &Vec<String>| {
        Some(
            shorter
                .iter()
                .flat_map(|head| ['a', 'b', 'é'].map(|last| format!("{head}{last}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(length + 1).flatten().collect()
}

fn splits(text: &str) -> impl Iterator<Item = (&str, &str)> {
    (0..=text.len()).filter_map(|at| text.split_at_checked(at))
}

/// Whether `text` is `count` strings of `language`.
fn is_power(text: &str, count: usize, language: fn(&str) -> bool) -> bool {
    match count {
        0 => text.is_empty(),
        _ => splits(text).any(|(head, tail)| language(head) && is_power(tail, count - 1, language)),
    }
}

macro_rules! operators {
    ($($name:ident: $a:literal, $b:literal;)*) => {$(
        #[test]
        fn $name() {
            #[dfa($a)]
            fn a(s: &str) -> bool;
            #[dfa($b)]
            fn b(s: &str) -> bool;

            agree!($a + $b, |s| splits(s).any(|(head, tail)| a(head) && b(tail)));
            agree!($a | $b, |s| a(s) || b(s));
            agree!($a & $b, |s| a(s) && b(s));
            agree!($a - $b, |s| a(s) && !b(s));
            agree!(!$a, |s| !a(s));
            agree!($a | $b & !$a, |s| a(s) || b(s));
            agree!($a.repeat(3), |s| is_power(s, 3, a));
            agree!($a.repeat(1..=2), |s| (1..=2).any(|count| is_power(s, count, a)));
            agree!((!$b).repeat(2..4), |s| (2..4).any(|count| is_power(s, count, |s| !b(s))));
            agree!($a.repeat(0..), |s| (0..=5).any(|count| is_power(s, count, a)));
            agree!($b.reverse(), |s| b(&String::from_iter(s.chars().rev())));
            agree!($b.first_half(), |s| {
                let length = s.chars().count();
                strings(length).iter().any(|rest| rest.chars().count() == length && b(&format!("{s}{rest}")))
            });
        }
    )*};
}

macro_rules! agree {
    ($expression:expr, $definition:expr) => {{
        #[dfa($expression)]
        fn by_dfa(s: &str) -> bool;
        #[dfa($expression, engine = nfa)]
        fn by_nfa(s: &str) -> bool;
        let definition: fn(&str) -> bool = $definition;
        for text in strings(5) {
            assert_eq!(
                [by_dfa(&text), by_nfa(&text)],
                [definition(&text); 2],
                "{} on {text:?}",
                stringify!($expression)
            );
        }
    }};
}

operators! {
    overlapping: "a+b?", "[ab]*ab|é";
    with_the_empty_string: "(é|ab|bb)?", "(a.)*b?é?";
}

#[test]
fn a_piece_keeps_its_own_flags() {
    #[dfa(let unit = "(?i)kb", "[a-z]" + literal("+.") + unit)]
    fn size(s: &str) -> bool;

    assert_eq!(["x+.KB", "X+.kb", "xx.kb"].map(size), [true, false, false]);
}

#[test]
fn operators_that_keep_order_keep_groups() {
    #[allow(deprecated, reason = "it is for the last round")]
    #[dfa(let digits = "[0-9]+?", ("(?<low>[0-9])" | "x").repeat(2) + digits => low, search)]
    fn low(s: &str) -> Option<fsa::Spanned<Option<u8>>>;

    assert_eq!(low("-1x234"), Some(fsa::Spanned { value: Some(1), span: 1..4 }));
}

#[test]
fn other_operators_match_the_longest_in_every_mode() {
    #[dfa("a|ab|abb" - "abb", search)]
    fn search(s: &str) -> impl Iterator<Item = &str>;
    #[dfa(lex, "[a-z]+" - "if" => 'n', "if" => 'k', " " => continue)]
    fn kinds(s: &str) -> impl Iterator<Item = Result<char, fsa::Error>>;
    #[dfa("<" + !"(?s).*>.*" + ">", search)]
    struct Tag;

    assert_eq!(Vec::from_iter(search("abb a")), ["ab", "a"]);
    assert_eq!(String::from_iter(kinds("if iffy").flatten()), "kn");
    assert_eq!(Tag::new().feed(b"a <b> c>"), (5, Step::Match(())));
}
