//! Worked examples with known answers. Those about states are in `fsa-automata`.

use fsa::{assert_disjoint, assert_equivalent, assert_subset, dfa};

#[test]
fn the_running_example() {
    #[dfa("(0|11)101*")]
    fn m(s: &[u8]) -> bool;

    assert!(["010", "1110", "010111"].iter().all(|text| m(text.as_bytes())));
    assert!(!["", "01", "0100", "110"].iter().any(|text| m(text.as_bytes())));
}

assert_equivalent!("((ab|aab)*a*)*", "(a|ab)*");
assert_equivalent!(
    nfa! { start: 1; accept: 4; 1 -> 2; 2 -> 3; 1 -> 3 on "b"; 2 -> 1 on "a"; 2 -> 4 on "a"; 3 -> 4 on "b"; },
    "a*(bb|b|a)"
);
assert_equivalent!(
    nfa! { start: p, q; accept: p_end, q; p -> p_end on "ab"; q -> q on "c"; },
    "ab|c*"
);

assert_equivalent!(let a = "a+b", let b = "[ab]*é?", !(a | b), !a & !b);
assert_equivalent!(let a = "a+b", let b = "[ab]*é?", !(a & b), !a | !b);
assert_equivalent!(let a = "a+b", let b = "[ab]*", let c = "b?c", (a | b) + c, a + c | b + c);

assert_disjoint!(let empty = "a" & "b", empty, "");
assert_subset!(let empty = "a" & "b", "", !empty);
assert_equivalent!(let empty = "a" & "b", "a+b" + empty, empty);
assert_equivalent!("a+b" + "", "a+b");
assert_equivalent!("a+b".repeat(0), "");
assert_equivalent!(("a" & "b").repeat(0..), "");

assert_equivalent!("(aa)+".first_half(), "a+");
assert_equivalent!("(ab)*".first_half(), "(ab)*a?");
