//! The textbook's examples, files as people save them, and inputs that are too large.

use fsa_trees::{BottomUp, Error, Limit, Term, TopDown, Transducer};

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

/// `rules` has `;` between its lines.
fn machine<Machine: std::str::FromStr<Err = Error>>(
    kind: &str,
    roots: &str,
    rules: &str,
) -> Machine {
    format!("Ops\n{kind} M\n{roots}\nTransitions\n{}", rules.replace(';', "\n")).parse().unwrap()
}

fn outputs(transducer: &Transducer, input: &str) -> Vec<String> {
    transducer.apply(&term(input), 100).unwrap().terms.iter().map(Term::to_string).collect()
}

#[test]
fn no_deterministic_top_down_acceptor_has_a_swapped_pair() {
    let pair: TopDown =
        machine("Automaton", "Initial States q", "q -> f(A, B); q -> f(B, A); A -> a; B -> b");
    let answers = |acceptor: &TopDown| {
        ["f(a,b)", "f(b,a)", "f(a,a)", "f(b,b)"].map(|text| acceptor.accepts(&term(text)))
    };
    assert_eq!((answers(&pair), pair.is_deterministic()), ([true, true, false, false], false));
    assert!(BottomUp::from(pair).is_deterministic());

    // A deterministic one has one rule for the root, and all that its two states can do is accept leaves.
    for leaves in 0..16 {
        let all = ["l -> a;", "l -> b;", "r -> a;", "r -> b;"];
        let rules =
            String::from_iter((0..4).filter(|rule| leaves >> rule & 1 == 1).map(|rule| all[rule]));
        let candidate: TopDown =
            machine("Automaton", "Initial States q", &format!("q -> f(l, r);{rules}"));
        assert!(candidate.is_deterministic() && answers(&candidate) != [true, true, false, false]);
    }
}

#[test]
fn copying_before_relabelling_differs_from_copying_after() {
    let top_down: Transducer =
        machine("Transducer", "Initial States q", "q(g(x)) -> f(p(x), p(x)); p(a) -> a; p(a) -> b");
    let bottom_up: Transducer =
        machine("Transducer", "Final States q", "g(p(x)) -> q(f(x, x)); a -> p(a); a -> p(b)");
    assert_eq!(outputs(&top_down, "g(a)"), ["f(a, a)", "f(a, b)", "f(b, a)", "f(b, b)"]);
    assert_eq!(outputs(&bottom_up, "g(a)"), ["f(a, a)", "f(b, b)"]);

    let (inputs, copies) =
        (top_down.domain().unwrap(), |rule: &str| Some(Error::Copies(rule.to_owned())));
    assert_eq!(top_down.to_bottom_up().err(), copies("q(g(x)) -> f(p(x), p(x))"));
    assert_eq!(top_down.image(&inputs).err(), copies("q(g(x)) -> f(p(x), p(x))"));
    assert_eq!(bottom_up.image(&inputs).err(), copies("g(p(x)) -> q(f(x, x))"));
}

const PLAIN: &str =
    "Ops a:0 f:2\n\nAutomaton A\nStates p q\nFinal States q\nTransitions\na -> p\nf(p,p) -> q\n";

#[test]
fn files_as_people_save_them() {
    for text in [
        PLAIN.replace("a ->", "a() ->"),
        PLAIN.replace("States p q", "States p:0\n  q:0 "),
        PLAIN.replace(" a:0 f:2", ""),
        PLAIN.replace('\n', "\r\n"),
        PLAIN.replace('\n', "\r"),
        format!("\u{FEFF}{}", PLAIN.trim_end()),
        PLAIN.replace(" -> ", "->").replace("(p,p)", " ( p ,\tp )"),
        format!("# a comment\n{PLAIN}#f(p,q) -> q\na -> p\n"),
    ] {
        assert_eq!(
            text.parse::<BottomUp>().map(|acceptor| acceptor.to_string()).as_deref(),
            Ok(PLAIN),
            "{text:?}"
        );
    }
    assert!(
        PLAIN
            .replace("a:", "#:")
            .replace("a ->", "# ->")
            .parse::<BottomUp>()
            .unwrap()
            .accepts(&term("f(#, #)"))
    );
}

#[test]
fn a_mistake_has_its_line_and_cause() {
    for (right, wrong, message) in [
        ("f:2", "f", "line 1: `f` needs its arity, as in `f:2`"),
        ("f:2", "f:99999", "line 1: `99999` is no arity: write a number up to 1000"),
        (
            "Automaton",
            "Transducer",
            "line 3: expected `Automaton` and a name, and found `Transducer`",
        ),
        ("States q\n", "States r\n", "line 5: the state `r` is not in `States`"),
        ("a -> p", "b -> p", "line 7: the symbol `b` is not in `Ops`"),
        ("a -> p", "a", "line 7: expected `->`, and found `f`"),
        ("a -> p", "a ->", "line 7: the rule ends after `->`"),
        ("a -> p", "a -> \x1B", "line 7: expected a name, and found `\\u{1b}`"),
        ("(p,p)", "(p)", "line 8: `f` has arity 2, and here it has 1"),
        ("(p,p)", "(p,p", "line 8: expected `,` or `)`, and found `->`"),
        (
            "f(p,p) -> q",
            "q -> f(p,p)",
            "line 8: under `Final States`, a rule is bottom-up, as in `f(q1, q2) -> q`",
        ),
        (PLAIN, "", "line 1: expected `Automaton` and a name, and found the end"),
    ] {
        for line_end in ["\n", "\r\n"] {
            assert_eq!(
                PLAIN
                    .replace(right, wrong)
                    .replace('\n', line_end)
                    .parse::<BottomUp>()
                    .unwrap_err()
                    .to_string(),
                message
            );
        }
    }
    for (rule, cause) in [
        ("q(g(x)) -> g(g(x), x)", "the variable `x` needs a state, as in `q(x)`"),
        ("q(g(x)) -> q(y)", "the state `q` needs a variable of the left side"),
        ("q(f(x, x)) -> a", "a variable stands twice on the left side"),
    ] {
        let text = format!("Transducer T\nInitial States q\nTransitions\n{rule}");
        assert_eq!(text.parse::<Transducer>().unwrap_err().to_string(), format!("line 4: {cause}"));
    }
}

#[test]
fn a_deep_term_needs_no_stack() {
    let text = format!("{}a{}", "g(".repeat(100_000), ")".repeat(100_000));
    let identity: Transducer =
        machine("Transducer", "Initial States q", "q(g(x)) -> g(q(x)); q(a) -> a");
    assert!(identity.domain().unwrap().accepts(&term(&text)));
    assert!(outputs(&identity, &text) == [text]);
}

#[test]
fn what_explodes_stops_at_a_limit() {
    let chain = |rule: fn(usize, usize) -> String| {
        String::from_iter((0..30).map(|state| rule(state, state + 1)))
    };
    let rules = chain(|from, to| format!("g(q{from}) -> q{to}; h(q{from}) -> q{to};"))
        + "a -> p; g(p) -> p; h(p) -> p; g(p) -> q0";
    let marked: BottomUp = machine("Automaton", "Final States q30", &rules);
    assert_eq!(marked.determinize().err(), Some(Error::TooLarge(Limit::States)));

    let full: BottomUp = machine(
        "Automaton",
        "Final States q30",
        &(chain(|from, to| format!("f(q{from}, q{from}) -> q{to};")) + "a -> q0"),
    );
    assert_eq!(
        full.smallest_tree().unwrap_err().to_string(),
        "the construction passes the limit of 10000000 symbols in its trees"
    );
    let doubling: Transducer =
        machine("Transducer", "Final States q", "g(q(x)) -> q(f(x, x)); a -> q(a)");
    assert_eq!(
        doubling.apply(&term(&format!("{}a{}", "g(".repeat(99), ")".repeat(99))), 1),
        Err(Error::TooLarge(Limit::Symbols))
    );
}

#[test]
fn headings_may_share_a_line_and_otherwise_may_name_states() {
    for text in [
        "Ops a:0 Automaton A States q Final States q Transitions a -> q",
        "Automaton A\nStates Initial Final\nFinal States Initial\nTransitions\na -> Initial",
    ] {
        assert!(text.parse::<BottomUp>().unwrap().accepts(&"a".parse().unwrap()), "{text}");
    }
}

#[test]
fn long_deterministic_chains_take_linear_work() {
    const LENGTH: usize = 30_000;
    let links: [fn(usize) -> String; 4] = [
        |state| format!("g(q{state})"),
        |state| format!("g{state}(q{state})"),
        |state| format!("f(q0, q{state})"),
        |state| format!("f(q{state}, q{state})"),
    ];
    let chains = links.map(|link| {
        let rules = String::from_iter(
            (0..LENGTH).map(|state| format!("{} -> q{};", link(state), state + 1)),
        );
        machine::<BottomUp>("Automaton", &format!("Final States q{LENGTH}"), &(rules + "a -> q0"))
    });
    for chain in &chains {
        assert_eq!(chain.determinize().unwrap().states().len(), LENGTH + 1);
    }
    let nested =
        |opening: &str, depth| term(&format!("{}a{}", opening.repeat(depth), ")".repeat(depth)));
    assert!(
        chains[0].accepts(&nested("g(", LENGTH)) && !chains[0].accepts(&nested("g(", LENGTH - 1))
    );
    assert!(chains[2].accepts(&nested("f(a, ", LENGTH)));
}

#[test]
fn a_name_may_have_two_arities() {
    let text =
        "Ops\nAutomaton A\nStates\nFinal States r\nTransitions\nf -> p\nf(p) -> q\nf(p, q) -> r";
    let read: BottomUp = text.parse().unwrap();
    for acceptor in [read.to_string().parse().unwrap(), read] {
        assert!(acceptor.accepts(&term("f(f, f(f))")) && !acceptor.accepts(&term("f(f(f), f)")));
    }
}
