//! Rewriting each leftmost-longest match, and copying the rest (Karttunen, "Directed replacement").
//!
//! The relation guesses where matches start and end, and keeps the threads of the domain's DFA that would prove a guess
//! wrong: one from each symbol that it copied, where a match would be further left, and one from each match that it ended,
//! where a match would be longer. A path dies when one of those *rivals* accepts. As in `regex`, an empty match may not
//! touch the end of the match before it.

use super::graph::{Edges, by_class};
use crate::algebra::languages_with_tests;
use crate::alphabet::{Alphabet, Class};
use crate::dfa::{Dfa, DfaState};
use crate::error::Error;
use crate::support::{Arrange, IntoVec, PushAll, vec_of};
use crate::syntax::{Context, LookId, Pattern, Polarity, Relation, Step, SymbolSet};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Guess {
    /// Inside a match: the relation's state, and the DFA's once a symbol has been read.
    inside: Option<(usize, Option<DfaState>)>,
    rivals: Vec<DfaState>,
    /// Of a match that ends here. It is a rival from the next symbol on.
    ended: Option<DfaState>,
    behind: Context,
    /// Of the looks that the DFA has asked at this offset.
    answers: Vec<(LookId, bool)>,
}

struct Referee<'a> {
    alphabet: &'a Alphabet,
    dfa: &'a Dfa,
}

impl Referee<'_> {
    fn start(&self, guess: &Guess) -> DfaState {
        self.dfa.starts[guess.behind as usize]
    }

    /// A look that the DFA asks at this offset, from its start or in another of the guess's states.
    fn open_question(&self, guess: &Guess) -> Option<LookId> {
        let own = match guess.inside {
            Some((_, Some(own))) => own,
            _ => self.start(guess),
        };
        let mut states = guess.rivals.iter().chain(&guess.ended).chain([&own]);
        states.find_map(|&state| self.dfa.settled(state, &guess.answers).err())
    }

    fn settled(&self, guess: &Guess, state: DfaState) -> DfaState {
        self.dfa.settled(state, &guess.answers).expect("no question is open")
    }

    /// Whether no rival accepts before `ahead`. Outside a match, an empty one may have been missed too.
    fn allows(&self, guess: &Guess, ahead: Context) -> bool {
        let missed = (guess.inside.is_none() && guess.ended.is_none()).then(|| self.start(guess));
        !guess
            .rivals
            .iter()
            .chain(&missed)
            .any(|&rival| self.dfa.labels[self.settled(guess, rival).0].ahead.contains(ahead))
    }

    /// `guess` after a symbol. Inside a match, the relation goes to `target`.
    fn after(&self, guess: &Guess, class: Class, target: Option<usize>) -> Option<Guess> {
        let context =
            Some(self.alphabet.contexts[class.0]).filter(|&ahead| self.allows(guess, ahead))?;
        let passed = guess.inside.is_none().then(|| self.start(guess));
        let mut rivals = vec_of(
            guess
                .rivals
                .iter()
                .chain(&guess.ended)
                .chain(&passed)
                .map(|&rival| self.dfa.next(self.settled(guess, rival), class)),
        );
        rivals.retain(|&rival| rival != DfaState::DEAD);
        rivals.arrange();
        rivals.dedup();
        let own = guess.inside.map(|(_, own)| {
            self.dfa.next(self.settled(guess, own.unwrap_or(self.start(guess))), class)
        });
        let behind = if self.alphabet.has_assertions() { context } else { Context::Edge };
        Some(Guess {
            inside: target.map(|target| (target, own)),
            rivals,
            ended: None,
            behind,
            answers: Vec::new(),
        })
    }
}

impl Relation {
    pub(super) fn everywhere(&self, domain: &Pattern) -> Result<Self, Error> {
        let (alphabet, [dfa]) = languages_with_tests([domain])?;
        let referee = Referee { alphabet: &alphabet, dfa: &dfa };
        let copy = Step::Copy(SymbolSet::new(alphabet.unit, []).into());
        let first = Guess {
            inside: None,
            rivals: Vec::new(),
            ended: None,
            behind: Context::Edge,
            answers: Vec::new(),
        };
        Self::explore(first, |guess, budget| {
            let at = |state, own| Some(Guess { inside: Some((state, own)), ..guess.clone() });
            budget.spend(3 * guess.rivals.len() * alphabet.len());
            if let Some(look) = referee.open_question(guess) {
                let answered = |matches| {
                    let answers = [&guess.answers[..], &[(look, matches)]].concat();
                    (
                        Step::Look(alphabet.looks[look.0].clone(), Polarity::of(matches)),
                        Some(Guess { answers, ..guess.clone() }),
                    )
                };
                return [false, true].map(answered).into();
            }
            let mut edges = Edges::new();
            match guess.inside {
                None => {
                    edges = by_class(
                        &copy,
                        &alphabet,
                        alphabet.classes().into_vec(),
                        budget,
                        |class| referee.after(guess, class, None),
                    );
                    edges.push((Step::Silent, at(Self::START, None)));
                    edges.push_all(
                        referee.allows(guess, Context::Edge).then_some((Step::Silent, None)),
                    );
                }
                Some((Self::END, _)) if guess.ended.is_some() => {}
                Some((Self::END, own)) => {
                    let ended = own.or(Some(referee.start(guess)));
                    edges
                        .push((Step::Silent, Some(Guess { inside: None, ended, ..guess.clone() })));
                }
                Some((state, own)) => {
                    for &(ref step, target) in &self.edges[state] {
                        match step.input() {
                            Some(set) => edges.push_all(by_class(
                                step,
                                &alphabet,
                                alphabet.classes_of(set),
                                budget,
                                |class| referee.after(guess, class, Some(target)),
                            )),
                            None => edges.push((step.clone(), at(target, own))),
                        }
                    }
                }
            }
            edges
        })
    }
}
