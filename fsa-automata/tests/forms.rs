//! The four forms of a regular language, on worked examples and on random automata.

use fsa_automata::{Automaton, Input, Pattern};
use fsa_compiler::{WrittenEdge, difference, shortest_matches, written};
use std::collections::BTreeSet;

fn pattern(text: &str) -> Pattern {
    Pattern::new(text, Input::Text).unwrap()
}

fn minimal(pattern: &Pattern) -> Automaton {
    Automaton::thompson(pattern).unwrap().determinize().unwrap().minimize().unwrap()
}

/// States are named by their numbers, and an empty label is an ε-move.
fn automaton(
    states: usize,
    start: usize,
    accepts: &[usize],
    edges: &[(usize, &str, usize)],
) -> Pattern {
    let edge = |&(from, label, to): &(usize, &str, usize)| WrittenEdge {
        from,
        to,
        label: (!label.is_empty()).then(|| pattern(label)),
    };
    let names = (0..states).map(|state| state.to_string()).collect();
    written(
        names,
        vec![start],
        accepts.to_vec(),
        &Vec::from_iter(edges.iter().map(edge)),
        Input::Text,
    )
    .unwrap()
}

fn subsets(pattern: &Pattern) -> BTreeSet<String> {
    let nfa = Automaton::thompson(pattern).unwrap();
    nfa.determinize()
        .unwrap()
        .states()
        .iter()
        .map(|state| names(&nfa, state.subset.iter().copied()))
        .collect()
}

fn names(nfa: &Automaton, states: impl Iterator<Item = usize>) -> String {
    String::from_iter(BTreeSet::from_iter(states.map(|state| nfa.states()[state].name.as_str())))
}

fn assert_same_language(one: &Pattern, other: &Pattern, remark: &str) {
    for (left, right) in [(one, other), (other, one)] {
        assert_eq!(shortest_matches(&difference(left, right).unwrap(), 1).unwrap(), [], "{remark}");
    }
}

#[test]
fn sizes_of_minimal_automata() {
    assert_eq!(minimal(&pattern("(0|11)101*")).states().len(), 5);
    assert_eq!(minimal(&pattern("((ab|aab)*a*)*")).states().len(), 2);
}

#[test]
fn a_consonant_near_the_end_takes_exponentially_many_states() {
    let nfa_states =
        |k| Automaton::thompson(&pattern(&format!("[CV]*C[CV]{{{k}}}"))).unwrap().states().len();
    for k in 2..9 {
        assert_eq!(minimal(&pattern(&format!("[CV]*C[CV]{{{k}}}"))).states().len(), 1 << (k + 1));
        assert_eq!(nfa_states(k + 1) - nfa_states(k), nfa_states(3) - nfa_states(2));
    }
}

#[test]
fn subsets_with_epsilon_moves() {
    let nfa = automaton(
        5,
        1,
        &[4],
        &[(1, "", 2), (2, "", 3), (1, "b", 3), (2, "a", 1), (2, "a", 4), (3, "b", 4)],
    );
    assert_eq!(subsets(&nfa), ["123", "1234", "34", "4"].map(String::from).into());
    assert_same_language(&nfa, &pattern("a*(bb|b|a)"), "");
    assert_eq!(minimal(&nfa).trace(b"bbb").steps.last().unwrap().states, []);
}

#[test]
fn subsets_without_epsilon_moves() {
    let nfa = automaton(
        3,
        0,
        &[2],
        &[(0, "0", 0), (0, "0", 1), (0, "1", 2), (1, "0", 2), (2, "1", 1), (2, "1", 2)],
    );
    assert_eq!(subsets(&nfa), ["0", "01", "2", "12", "012"].map(String::from).into());
}

#[test]
fn removing_epsilon_moves() {
    let edges =
        [(0, "0", 0), (0, "", 1), (1, "1", 1), (1, "", 3), (1, "1", 2), (3, "0", 2), (2, "0", 2)];
    let nfa = Automaton::thompson(&automaton(4, 0, &[2], &edges))
        .unwrap()
        .without_epsilon_moves()
        .unwrap();
    let targets = |from: &str, symbol: char| {
        let edges = nfa.transitions().iter().filter(|edge| {
            nfa.states()[edge.from].name == from && edge.label.as_ref().unwrap().contains(symbol)
        });
        names(&nfa, edges.map(|edge| edge.to))
    };
    let rows = ["0", "1", "2", "3"].map(|state| ['0', '1'].map(|symbol| targets(state, symbol)));
    assert_eq!(rows, [["0123", "123"], ["2", "123"], ["2", ""], ["2", ""]]);
}

#[test]
fn random_automata_survive_a_trip_through_a_regex() {
    let mut seed = 1_u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % bound
    };
    let labels = ["", "a", "a", "b", "b", "[ab]", r"\*", "[^a]", "é", "ab|", r"[\]\-^\\]"];
    for _ in 0..400 {
        let states = 1 + below(5);
        let edges = Vec::from_iter(
            (0..below(10)).map(|_| (below(states), labels[below(labels.len())], below(states))),
        );
        let source = automaton(states, 0, &[below(states), below(states)], &edges);
        let nfa = Automaton::thompson(&source).unwrap();
        let forms = [nfa.without_epsilon_moves().unwrap(), minimal(&source), nfa];
        for text in forms
            .iter()
            .filter(|form| form.states().len() < 12)
            .map(|form| form.to_regex().unwrap())
        {
            assert_same_language(&source, &pattern(&text), &format!("{edges:?} as {text}"));
        }
        for input in ["", "a", "ab", "ba", "aab", "é*", "bbb"] {
            let verdicts = forms.each_ref().map(|form| form.trace(input.as_bytes()).accepted);
            assert_eq!(verdicts, [verdicts[0]; 3], "{edges:?} on {input}");
        }
    }
}
