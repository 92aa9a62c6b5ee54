//! Every construction on seeded random machines, against the definitions on all small trees.

use fastrand::Rng;
use fsa_trees::{BottomUp, Direction, Error, Term, TopDown, Transducer};
use std::collections::BTreeSet;
use std::fmt;

const SYMBOLS: [(char, usize); 4] = [('a', 0), ('b', 0), ('g', 1), ('f', 2)];
const STATES: usize = 3;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Tree {
    Node(char, Vec<Tree>),
    /// In a rule's output: a state, if it is top-down, and a child.
    Hole(Option<usize>, usize),
}

fn applied(name: impl fmt::Display, parts: impl Iterator<Item: fmt::Display>) -> String {
    format!("{name}({})", Vec::from_iter(parts.map(|part| part.to_string())).join(","))
}

impl fmt::Display for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Node(symbol, children) => formatter.write_str(&applied(symbol, children.iter())),
            Self::Hole(Some(state), child) => write!(formatter, "q{state}(x{child})"),
            Self::Hole(None, child) => write!(formatter, "x{child}"),
        }
    }
}

impl Tree {
    fn term(&self) -> Term {
        self.to_string().parse().unwrap()
    }

    /// Every way to put one of its `choices` in each hole.
    fn filled(&self, choices: &dyn Fn(Option<usize>, usize) -> Vec<Self>) -> Vec<Self> {
        match self {
            Self::Hole(state, child) => choices(*state, *child),
            Self::Node(symbol, children) => {
                product(children.iter().map(|child| child.filled(choices)))
                    .into_iter()
                    .map(|children| Self::Node(*symbol, children))
                    .collect()
            }
        }
    }
}

fn product<T: Clone>(lists: impl Iterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    lists.fold(vec![Vec::new()], |heads, list| {
        heads
            .iter()
            .flat_map(|head| {
                list.iter().map(|last| [&head[..], std::slice::from_ref(last)].concat())
            })
            .collect()
    })
}

fn trees_of(size: usize) -> Vec<Tree> {
    let of_symbol = |(symbol, arity): (char, usize)| {
        let sizes = product((0..arity).map(|_| (1..size).collect()))
            .into_iter()
            .filter(|sizes| sizes.iter().sum::<usize>() + 1 == size);
        Vec::from_iter(
            sizes
                .flat_map(|sizes| product(sizes.into_iter().map(trees_of)))
                .map(|children| Tree::Node(symbol, children)),
        )
    };
    SYMBOLS.into_iter().flat_map(of_symbol).collect()
}

/// The smallest first.
fn trees(most: usize) -> Vec<(Tree, Term)> {
    (1..=most).flat_map(trees_of).map(|tree| (tree.clone(), tree.term())).collect()
}

struct Rule {
    state: usize,
    symbol: char,
    /// Unless it is a top-down transducer's.
    children: Vec<usize>,
    output: Tree,
}

struct Machine {
    direction: Direction,
    roots: Vec<usize>,
    rules: Vec<Rule>,
}

#[derive(Clone, Copy, PartialEq)]
enum Outputs {
    Any,
    Linear,
    /// Linear, with every child and a symbol of their own, so that no input is larger than its output.
    Growing,
}

impl Machine {
    fn random(random: &mut Rng, direction: Direction, outputs: Outputs) -> Self {
        let rule = |_| {
            let (symbol, arity) = SYMBOLS[random.usize(..4)];
            let mut children = Vec::from_iter(0..arity);
            random.shuffle(&mut children);
            match outputs {
                Outputs::Any if arity > 0 => {
                    children = (0..random.usize(..3)).map(|_| random.usize(..arity)).collect()
                }
                Outputs::Linear => children.truncate(random.usize(..3)),
                _ => {}
            }
            let mut holes = Vec::from_iter(children.into_iter().map(|child| {
                Tree::Hole((direction == Direction::TopDown).then(|| random.usize(..STATES)), child)
            }));
            let output = match holes.len() {
                0 => Tree::Node(SYMBOLS[random.usize(..2)].0, holes),
                1 if outputs != Outputs::Growing && random.bool() => holes.remove(0),
                count => Tree::Node(SYMBOLS[count + 1].0, holes),
            };
            let output =
                if random.usize(..5) == 0 { Tree::Node('g', vec![output]) } else { output };
            Rule {
                state: random.usize(..STATES),
                symbol,
                children: (0..arity).map(|_| random.usize(..STATES)).collect(),
                output,
            }
        };
        let rules = (0..10).map(rule).collect();
        Self {
            direction,
            rules,
            roots: (0..STATES).filter(|&state| state == 0 || random.usize(..4) == 0).collect(),
        }
    }

    fn text(&self, kind: &str, rule: impl Fn(&Rule) -> String) -> String {
        let heading = if self.direction == Direction::BottomUp { "Final" } else { "Initial" };
        let roots = String::from_iter(self.roots.iter().map(|root| format!(" q{root}")));
        let rules = Vec::from_iter(self.rules.iter().map(rule)).join("\n");
        format!(
            "Ops a:0 b:0 g:1 f:2\n{kind} M\nStates q0 q1 q2\n{heading} States{roots}\nTransitions\n{rules}"
        )
    }

    fn acceptor(&self) -> BottomUp {
        let text = self.text("Automaton", |rule| {
            let (node, state) = (
                applied(rule.symbol, rule.children.iter().map(|child| format!("q{child}"))),
                rule.state,
            );
            if self.direction == Direction::BottomUp {
                format!("{node} -> q{state}")
            } else {
                format!("q{state} -> {node}")
            }
        });
        text.parse::<TopDown>().unwrap().into()
    }

    fn transducer(&self) -> Transducer {
        let text = self.text("Transducer", |Rule { state, symbol, children, output }| {
            let is_bottom_up = self.direction == Direction::BottomUp;
            let node = applied(
                symbol,
                children
                    .iter()
                    .enumerate()
                    .map(|(child, &state)| Tree::Hole(is_bottom_up.then_some(state), child)),
            );
            if is_bottom_up {
                format!("{node} -> q{state}({output})")
            } else {
                format!("q{state}({node}) -> {output}")
            }
        });
        text.parse().unwrap()
    }

    fn rules_for<'a>(
        &'a self,
        state: usize,
        tree: &'a Tree,
    ) -> impl Iterator<Item = (&'a Rule, &'a [Tree])> {
        let Tree::Node(symbol, children) = tree else { unreachable!() };
        self.rules
            .iter()
            .filter(move |rule| (rule.state, rule.symbol) == (state, *symbol))
            .map(|rule| (rule, &children[..]))
    }

    fn accepts_in(&self, state: usize, tree: &Tree) -> bool {
        self.rules_for(state, tree).any(|(rule, children)| {
            rule.children.iter().zip(children).all(|(&state, child)| self.accepts_in(state, child))
        })
    }

    fn accepts(&self, tree: &Tree) -> bool {
        self.roots.iter().any(|&root| self.accepts_in(root, tree))
    }

    fn outputs_in(&self, state: usize, tree: &Tree) -> Vec<Tree> {
        let of_rule = |(rule, children): (&Rule, &[Tree])| match self.direction {
            Direction::TopDown => rule
                .output
                .filled(&|state, child| self.outputs_in(state.unwrap(), &children[child])),
            Direction::BottomUp => {
                let results = product(
                    rule.children
                        .iter()
                        .zip(children)
                        .map(|(&state, child)| self.outputs_in(state, child)),
                );
                results
                    .iter()
                    .flat_map(|results| {
                        rule.output.filled(&|_, child| vec![results[child].clone()])
                    })
                    .collect()
            }
        };
        BTreeSet::from_iter(self.rules_for(state, tree).flat_map(of_rule)).into_iter().collect()
    }

    fn outputs(&self, tree: &Tree) -> BTreeSet<Term> {
        self.roots
            .iter()
            .flat_map(|&root| self.outputs_in(root, tree))
            .map(|output| output.term())
            .collect()
    }
}

fn direction(seed: u64) -> Direction {
    if seed.is_multiple_of(2) { Direction::BottomUp } else { Direction::TopDown }
}

#[test]
fn acceptors() {
    let (trees, mut inclusions) = (trees(5), 0);
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let [one, other] =
            [(); 2].map(|()| Machine::random(&mut random, direction(seed), Outputs::Any));
        let (first, second) = (one.acceptor(), other.acceptor());
        let built = [
            first.determinize(),
            first.complement(),
            first.union(&second),
            first.intersection(&second),
        ];
        let [deterministic, complement, union, intersection] =
            built.map(|built| built.unwrap().to_string().parse::<BottomUp>().unwrap());
        assert!(deterministic.is_deterministic(), "{first}");
        for (tree, term) in &trees {
            let (a, b) = (one.accepts(tree), other.accepts(tree));
            let found = [&first, &deterministic, &complement, &union, &intersection]
                .map(|acceptor| acceptor.accepts(term));
            assert_eq!(found, [a, a, !a, a || b, a && b], "{term} in\n{first}\n{second}");
            assert_eq!(TopDown::from(first.clone()).accepts(term), a);
        }

        let smallest = intersection.smallest_tree().unwrap();
        assert!(smallest.iter().all(|term| intersection.accepts(term)));
        let expected = trees
            .iter()
            .find(|tree| intersection.accepts(&tree.1))
            .map(|tree| tree.1.symbols().len());
        assert_eq!(
            smallest.map(|term| term.symbols().len()).filter(|&size| size <= 5),
            expected,
            "{intersection}"
        );

        let difference =
            first.intersection(&second.complement().unwrap()).unwrap().smallest_tree().unwrap();
        let outside = first.tree_outside(&second).unwrap();
        assert_eq!(outside.is_some(), difference.is_some(), "{first}\n{second}");
        assert!(outside.iter().all(|term| first.accepts(term) && !second.accepts(term)));
        assert_eq!(
            (first.tree_outside(&union), deterministic.tree_outside(&first)),
            (Ok(None), Ok(None))
        );
        inclusions += usize::from(outside.is_none());
    }
    assert!((10..190).contains(&inclusions), "{inclusions}");
}

#[test]
fn outputs_and_domains() {
    let (trees, mut cut_short, mut converted) = (trees(4), 0, 0);
    for seed in 0..200 {
        let machine = Machine::random(
            &mut Rng::with_seed(seed),
            direction(seed),
            if seed % 4 == 1 { Outputs::Linear } else { Outputs::Any },
        );
        let transducer: Transducer = machine.transducer().to_string().parse().unwrap();
        let domain: BottomUp = transducer.domain().unwrap().to_string().parse().unwrap();
        let bottom_up = transducer
            .to_bottom_up()
            .map(|bottom_up| bottom_up.to_string().parse::<Transducer>().unwrap());
        assert!(bottom_up.is_ok() || (seed % 4 == 3 && matches!(bottom_up, Err(Error::Copies(_)))));
        converted += usize::from(
            bottom_up
                .as_ref()
                .is_ok_and(|bottom_up| bottom_up.direction() != transducer.direction()),
        );
        for (tree, term) in &trees {
            let expected = Vec::from_iter(machine.outputs(tree));
            for transducer in bottom_up.iter().chain([&transducer]) {
                assert_eq!(
                    transducer.apply(term, usize::MAX).unwrap().terms,
                    expected,
                    "{term} by\n{transducer}"
                );
            }
            let few = transducer.apply(term, 2).unwrap();
            assert_eq!(
                (few.terms.len(), few.has_more),
                (expected.len().min(2), expected.len() > 2)
            );
            assert!(few.terms.iter().all(|term| expected.contains(term)));
            assert_eq!(domain.accepts(term), !expected.is_empty(), "{term} by\n{transducer}");
            cut_short += usize::from(few.has_more);
        }
    }
    assert!(cut_short > 100 && converted >= 50, "{cut_short}, {converted}");
}

/// A rule that deletes can make a small output of any input, so there the small trees must have larger ones for inputs.
#[test]
fn images() {
    let (inputs, small, mut found) = (trees(8), trees(4), 0);
    for seed in 0..60 {
        let (mut random, kind) =
            (Rng::with_seed(seed), if seed % 4 < 2 { Outputs::Growing } else { Outputs::Linear });
        let [machine, acceptor] =
            [(); 2].map(|()| Machine::random(&mut random, direction(seed), kind));
        let image: BottomUp =
            machine.transducer().image(&acceptor.acceptor()).unwrap().to_string().parse().unwrap();
        let (inputs, small) = if kind == Outputs::Growing {
            (&small[..], &small[..])
        } else {
            (&inputs[..], &small[..4])
        };
        let outputs = BTreeSet::from_iter(
            inputs
                .iter()
                .filter(|tree| acceptor.accepts(&tree.0))
                .flat_map(|tree| machine.outputs(&tree.0)),
        );
        assert!(outputs.iter().all(|output| image.accepts(output)), "{image}");
        for (_, term) in small {
            assert_eq!(image.accepts(term), outputs.contains(term), "{term} in\n{image}");
        }
        found += outputs.len();
    }
    assert!(found > 200, "{found}");
}
