//! Random small transducers, against an enumeration of their relations.

use fsa_automata::{Automaton, Error, Input, Pattern};
use fsa_compiler::{self as compiler, Mode, Optimize, Request, Root, Ties, WrittenEdge};
use fsa_differential::oracle::Oracle;
use fsa_differential::question::Question;
use fsa_differential::random::{Random, all_strings, seeds};
use fsa_runtime::__private::Transducer;
use std::collections::BTreeSet;

const SYMBOLS: [&str; 3] = ["a", "b", "é"];
/// The enumeration has every pair of strings with up to this many symbols.
const LONGEST: usize = 4;
/// Each pair of strings with up to this many is looked up in both.
const COMPARED: usize = 3;

#[derive(Clone, Debug)]
enum Expression {
    Copy(&'static str),
    To(&'static str, &'static str),
    Concat(Box<[Self; 2]>),
    Union(Box<[Self; 2]>),
    /// The first is no longer than its input, so the enumeration misses nothing between them.
    Then(Box<[Self; 2]>),
    /// An automaton that takes the two in turn.
    InTurn(Box<[Self; 2]>),
    Repeat(Box<Self>, usize, Option<usize>),
    Inverse(Box<Self>),
    /// Of a relation that never lengthens, whose domain the enumeration therefore knows.
    Everywhere(Box<Self>),
}

type Pairs = BTreeSet<(String, String)>;

fn length(text: &str) -> usize {
    text.chars().count()
}

fn joined(left: &Pairs, right: &Pairs) -> Pairs {
    let sized = |pairs: &'_ Pairs| {
        Vec::from_iter(pairs.iter().map(|pair| (length(&pair.0), length(&pair.1), pair.clone())))
    };
    let (left, right) = (sized(left), sized(right));
    let fitting = left.iter().flat_map(|one| {
        right
            .iter()
            .filter(move |other| (one.0 + other.0).max(one.1 + other.1) <= LONGEST)
            .map(move |other| (&one.2, &other.2))
    });
    fitting.map(|(one, other)| (one.0.clone() + &other.0, one.1.clone() + &other.1)).collect()
}

fn repeated(once: &Pairs, least: usize, most: Option<usize>) -> Pairs {
    let (mut all, mut power) = (Pairs::new(), Pairs::from([Default::default()]));
    for count in 0..=most.unwrap_or(usize::MAX) {
        if count >= least {
            power.retain(|pair| all.insert(pair.clone()));
        }
        if power.is_empty() {
            break;
        }
        power = joined(&power, once);
    }
    all
}

fn outputs_of<'a>(pairs: &'a Pairs, input: &'a str) -> impl Iterator<Item = &'a String> {
    pairs
        .range((input.to_owned(), String::new())..)
        .take_while(move |pair| pair.0 == input)
        .map(|pair| &pair.1)
}

/// `is_after_match` rules out an empty match at the start.
fn rewritten(pairs: &Pairs, input: &str, is_after_match: bool) -> Vec<String> {
    let ends =
        (usize::from(is_after_match)..=input.len()).filter(|&end| input.is_char_boundary(end));
    match (
        ends.rev().find(|&end| outputs_of(pairs, &input[..end]).next().is_some()),
        input.chars().next(),
    ) {
        (Some(end), _) => {
            let rests = rewritten(pairs, &input[end..], true);
            outputs_of(pairs, &input[..end])
                .flat_map(|head| rests.iter().map(move |rest| format!("{head}{rest}")))
                .collect()
        }
        (None, Some(first)) => rewritten(pairs, &input[first.len_utf8()..], false)
            .iter()
            .map(|rest| format!("{first}{rest}"))
            .collect(),
        (None, None) => vec![String::new()],
    }
}

impl Expression {
    fn random(random: &mut Random, size: usize) -> Self {
        const PATTERNS: &[&str] =
            &["a", "b", "é", "ab", "[ab]", "[bé]", "[abé]", "a+", "b?", "", "[aé]b"];
        let two = |random: &mut Random| {
            Box::new([size / 2, size.div_ceil(2)].map(|size| Self::random(random, size)))
        };
        let shortening = |random: &mut Random| {
            let mut one = || match random.pick(&[
                ("a", "b"),
                ("a+", "é"),
                ("ab", ""),
                ("[bé]a", "aa"),
                ("b*", ""),
                ("[aé]b", "b"),
            ]) {
                (pattern, _) if random.below(5) == 0 => Self::Copy(pattern),
                (pattern, text) => Self::To(pattern, text),
            };
            Self::Union([one(), Self::Concat([one(), one()].into())].into())
        };
        match random.below(if size > 1 { 12 } else { 3 }) {
            0 => Self::Copy(random.pick(PATTERNS)),
            1 | 2 => Self::To(random.pick(PATTERNS), random.pick(&["", "a", "b", "é", "ab"])),
            3..=5 => Self::Concat(two(random)),
            6 => Self::Union(two(random)),
            7 => Self::Then(
                [Self::Everywhere(shortening(random).into()), Self::random(random, size - 1)]
                    .into(),
            ),
            8 => Self::InTurn(two(random)),
            9 => Self::Repeat(
                Self::random(random, size - 1).into(),
                random.below(2),
                random.pick(&[None, None, Some(2)]),
            ),
            10 => Self::Inverse(Self::To(random.pick(PATTERNS), "a").into()),
            _ => Self::Everywhere(shortening(random).into()),
        }
    }

    fn pattern(&self) -> Result<Pattern, Error> {
        let plain = |text| Pattern::new(text, Input::Text);
        match self {
            Self::Copy(text) => plain(text),
            Self::To(text, output) => compiler::to(&plain(text)?, output.as_bytes()),
            Self::Concat(both) => compiler::concat(&both[0].pattern()?, &both[1].pattern()?),
            Self::Union(both) => {
                compiler::union(&[both[0].pattern()?, both[1].pattern()?], Input::Text)
            }
            Self::Then(both) => compiler::then(&both[0].pattern()?, &both[1].pattern()?),
            Self::InTurn(both) => {
                let edge = |from: usize| {
                    Ok(WrittenEdge { from, to: 1 - from, label: Some(both[from].pattern()?) })
                };
                compiler::written(
                    vec!["p".into(), "q".into()],
                    vec![0],
                    vec![0],
                    &[edge(0)?, edge(1)?],
                    Input::Text,
                )
            }
            Self::Repeat(body, least, most) => compiler::repeat(&body.pattern()?, *least, *most),
            Self::Inverse(inner) => compiler::inverse(&inner.pattern()?),
            Self::Everywhere(inner) => compiler::everywhere(&inner.pattern()?),
        }
    }

    fn pairs(&self, strings: &[String]) -> Pairs {
        let matching = |text: &str| {
            let regex = regex::Regex::new(&format!("^(?:{text})$")).unwrap();
            strings.iter().filter(move |string| regex.is_match(string)).cloned()
        };
        match self {
            Self::Copy(text) => matching(text).map(|string| (string.clone(), string)).collect(),
            Self::To(text, output) => {
                matching(text).map(|string| (string, (*output).to_owned())).collect()
            }
            Self::Concat(both) => joined(&both[0].pairs(strings), &both[1].pairs(strings)),
            Self::Union(both) => &both[0].pairs(strings) | &both[1].pairs(strings),
            Self::Then(both) => {
                let (first, second) = (both[0].pairs(strings), both[1].pairs(strings));
                first
                    .iter()
                    .flat_map(|(input, between)| {
                        outputs_of(&second, between).map(|output| (input.clone(), output.clone()))
                    })
                    .collect()
            }
            Self::InTurn(both) => {
                repeated(&joined(&both[0].pairs(strings), &both[1].pairs(strings)), 0, None)
            }
            Self::Repeat(body, least, most) => repeated(&body.pairs(strings), *least, *most),
            Self::Inverse(inner) => {
                inner.pairs(strings).into_iter().map(|(input, output)| (output, input)).collect()
            }
            Self::Everywhere(inner) => {
                let pairs = inner.pairs(strings);
                strings
                    .iter()
                    .flat_map(|input| {
                        rewritten(&pairs, input, false)
                            .into_iter()
                            .map(|output| (input.clone(), output))
                    })
                    .collect()
            }
        }
    }
}

/// Runs the tables of a function, as an expansion would.
fn machine(
    transducer: &Pattern,
    optimize: Optimize,
) -> Result<impl Fn(&str) -> Option<String>, Error> {
    let plan = compiler::plan(&Request {
        optimize,
        ..Request::new([transducer.clone()], Input::Text, Mode::Whole)
    })?;
    let Root::Transducer(compiler::TransducerPlan { table: Some(table), .. }) = plan.root else {
        panic!("{plan}")
    };
    Ok(move |input: &str| {
        let mut output = String::new();
        table.tables.view::<Transducer>().run::<32, _>(input, &mut output).ok().map(|()| output)
    })
}

fn accepts(pattern: Result<Pattern, Error>) -> impl Fn(&str) -> bool {
    let automaton = Automaton::thompson(&pattern.unwrap()).unwrap();
    move |text| automaton.trace(text.as_bytes()).accepted
}

#[test]
fn every_operator_and_the_machine() {
    let (strings, short) = (all_strings(&SYMBOLS, LONGEST), all_strings(&SYMBOLS, COMPARED));
    let mut verdicts = String::new();
    for seed in seeds(100) {
        let expression = Expression::random(&mut Random(seed), 2 + seed as usize % 3);
        let (pairs, transducer) = (
            expression.pairs(&strings),
            compiler::then(
                &expression.pattern().unwrap(),
                &Pattern::new("(?s).*", Input::Text).unwrap(),
            )
            .unwrap(),
        );
        let (domain, range) =
            (accepts(compiler::domain(&transducer)), accepts(compiler::range(&transducer)));
        let (inverse, machine) =
            (compiler::inverse(&transducer).unwrap(), machine(&transducer, Optimize::Size));
        for text in &short {
            let [forward, backward] = [&transducer, &inverse]
                .map(|relation| compiler::outputs(relation, text.as_bytes(), 2).unwrap());
            let (is_output, is_input) =
                (accepts(Ok(forward.pattern)), accepts(Ok(backward.pattern)));
            for other in &short {
                let related = |input: &String, output: &String| {
                    pairs.contains(&(input.clone(), output.clone()))
                };
                assert_eq!(
                    (is_output(other), is_input(other)),
                    (related(text, other), related(other, text)),
                    "{text:?} and {other:?} in {expression:?}"
                );
            }
            assert_eq!(
                (domain(text), range(text)),
                (!forward.shortest.is_empty(), !backward.shortest.is_empty())
            );
            if let Ok(machine) = &machine {
                assert_eq!(
                    Vec::from_iter(machine(text).map(String::into_bytes)),
                    Vec::from_iter(forward.shortest.iter().map(|output| output.bytes())),
                    "{text:?} in {expression:?}"
                );
            }
        }
        match &machine {
            Ok(machine) => assert!(
                pairs.iter().all(|(input, output)| machine(input).as_ref() == Some(output)),
                "{expression:?}"
            ),
            Err(error) => assert!(
                [" becomes both ", "no left-to-right"]
                    .iter()
                    .any(|cause| error.to_string().contains(cause)),
                "{error} for {expression:?}"
            ),
        }
        verdicts += &machine.err().map_or("runs".to_owned(), |error| error.to_string());
    }
    for (verdict, least) in [("runs", 40), ("no function", 20), ("no left-to-right", 1)] {
        assert!(verdicts.matches(verdict).count() >= least, "{verdict}");
    }
}

#[test]
fn everywhere_with_assertions_agrees_with_a_longest_search() {
    let mut compared = 0;
    for seed in seeds(100) {
        let mut random = Random(seed);
        let text = random
            .pattern(Input::Text, 3)
            .replace("*?", "*")
            .replace("+?", "+")
            .replace("??", "?")
            .replace("}?", "}");
        let question = Question {
            patterns: vec![text.clone()],
            input: Input::Text,
            mode: Mode::Search,
            ties: Ties::Longest,
        };
        let transducer = Pattern::new(&text, Input::Text)
            .and_then(|pattern| compiler::everywhere(&compiler::to(&pattern, b"#")?));
        let (Some(oracle), Ok(transducer)) = (Oracle::new(&question), transducer) else { continue };
        let Ok(machine) = machine(&transducer, Optimize::Speed) else { continue };
        for _ in 0..10 {
            let input = String::from_utf8(random.haystack(Input::Text)).unwrap();
            let mut expected = input.clone();
            oracle
                .matches(input.as_bytes())
                .into_iter()
                .rev()
                .for_each(|found| expected.replace_range(found.span, "#"));
            assert_eq!(machine(&input), Some(expected), "{text:?} on {input:?}");
        }
        compared += 1;
    }
    assert!(compared > 40, "{compared}");
}
