//! The right answers: from the engine of the `regex` crate where it does the same job, and by
//! trying every arm at every start where it does not.

use crate::backtrack::{Backtracker, Path};
use crate::naming::with_named_groups;
use crate::question::{Match, Question, has_looks, without_context};
use fsa::Step;
use fsa_compiler::Input;
use fsa_compiler::{Mode, Polarity, Ties};
use regex_automata::nfa::thompson::{self, NFA, State, pikevm::PikeVM};
use regex_automata::util::{captures::Captures, syntax};
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Hir, HirKind, Look};
use std::collections::HashSet;

pub struct Oracle {
    question: Question,
    /// All the arms, leftmost-first. In whole mode, each between `\A` and `\z`.
    together: PikeVM,
    arms: Vec<ArmOracle>,
    /// In the place of those, where `regex` cannot read the patterns.
    backtrackers: Vec<Backtracker>,
}

struct ArmOracle {
    first: PikeVM,
    longest: PikeVM,
    is_lazy: bool,
    groups: usize,
    context: Option<(PikeVM, Polarity)>,
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repeat) if !repeat.greedy && repeat.max != Some(repeat.min))
        || hir.kind().subs().iter().any(is_lazy)
}

fn engine(hirs: &[Hir], input: Input, kind: MatchKind) -> Option<PikeVM> {
    let nfa = thompson::Compiler::new()
        .configure(thompson::Config::new().utf8(input == Input::Text).nfa_size_limit(Some(1 << 22)))
        .build_many_from_hir(hirs)
        .ok()?;
    PikeVM::builder().configure(PikeVM::config().match_kind(kind)).build_from_nfa(nfa).ok()
}

fn search(
    engine: &PikeVM,
    haystack: &[u8],
    span: std::ops::Range<usize>,
    anchored: Anchored,
) -> Captures {
    let mut captures = engine.create_captures();
    engine.search(
        &mut engine.create_cache(),
        &regex_automata::Input::new(haystack).span(span).anchored(anchored),
        &mut captures,
    );
    captures
}

/// Where the matches from `start` end, in the order in which backtracking finds them.
fn ends(nfa: &NFA, haystack: &[u8], start: usize) -> Vec<usize> {
    let (mut pending, mut seen, mut ends) =
        (vec![(nfa.start_anchored(), start)], HashSet::new(), Vec::new());
    while let Some((state, at)) = pending.pop() {
        let (targets, width) = match nfa.state(state) {
            _ if !seen.insert((state, at)) => continue,
            State::ByteRange { trans } if trans.matches(haystack, at) => (vec![trans.next], 1),
            State::Sparse(edges) => (Vec::from_iter(edges.matches(haystack, at)), 1),
            State::Dense(edges) => (Vec::from_iter(edges.matches(haystack, at)), 1),
            State::Look { look, next } if nfa.look_matcher().matches(*look, haystack, at) => {
                (vec![*next], 0)
            }
            State::Union { alternates } => (alternates.to_vec(), 0),
            State::BinaryUnion { alt1, alt2 } => (vec![*alt1, *alt2], 0),
            State::Capture { next, .. } => (vec![*next], 0),
            other => {
                ends.extend(matches!(other, State::Match { .. }).then_some(at));
                continue;
            }
        };
        pending.extend(targets.into_iter().rev().map(|target| (target, at + width)));
    }
    ends
}

impl Oracle {
    /// `None` if `regex` refuses a pattern.
    pub fn new(question: &Question) -> Option<Self> {
        let (input, is_text) = (question.input, question.input == Input::Text);
        let config = syntax::Config::new().unicode(is_text).utf8(is_text);
        let is_beyond = |pattern: &String| {
            has_looks(if question.mode == Mode::Whole {
                pattern
            } else {
                without_context(pattern).0
            })
        };
        if question.patterns.iter().any(is_beyond) {
            let backtrackers =
                question.patterns.iter().map(|pattern| Backtracker::new(pattern, input));
            let together = engine(&[], input, MatchKind::LeftmostFirst)?;
            return Some(Self {
                question: question.clone(),
                together,
                arms: Vec::new(),
                backtrackers: backtrackers.collect::<Option<_>>()?,
            });
        }
        let own =
            Vec::from_iter(question.patterns.iter().map(|pattern| without_context(pattern).0));
        let hirs = syntax::parse_many_with(&own, &config).ok()?;
        let anchor = |hir: &Hir| {
            if question.mode == Mode::Whole {
                Hir::concat(vec![Hir::look(Look::Start), hir.clone(), Hir::look(Look::End)])
            } else {
                hir.clone()
            }
        };
        let arm = |(hir, pattern): (&Hir, &String)| {
            let alone = |kind| engine(std::slice::from_ref(hir), input, kind);
            let (pattern, context) = without_context(pattern);
            let context = context.map(|(text, polarity)| {
                (
                    engine(
                        &[syntax::parse_with(text, &config).unwrap()],
                        input,
                        MatchKind::LeftmostFirst,
                    )
                    .unwrap(),
                    polarity,
                )
            });
            Some(ArmOracle {
                context,
                first: alone(MatchKind::LeftmostFirst)?,
                longest: alone(MatchKind::All)?,
                is_lazy: is_lazy(hir),
                groups: with_named_groups(pattern).1.len(),
            })
        };
        let together =
            engine(&Vec::from_iter(hirs.iter().map(anchor)), input, MatchKind::LeftmostFirst)?;
        Some(Self {
            question: question.clone(),
            together,
            backtrackers: Vec::new(),
            arms: hirs.iter().zip(&question.patterns).map(arm).collect::<Option<_>>()?,
        })
    }

    /// Whether `regex` has an answer for the groups: it has none for a longest match.
    pub fn knows_groups(&self) -> bool {
        !self.backtrackers.is_empty() || (self.takes_first() && !self.is_guarded())
    }

    fn takes_first(&self) -> bool {
        self.question.mode != Mode::Lex && self.question.ties == Ties::First
    }

    fn is_guarded(&self) -> bool {
        !self.backtrackers.is_empty() || self.arms.iter().any(|arm| arm.context.is_some())
    }

    pub fn matches(&self, haystack: &[u8]) -> Vec<Match> {
        match (self.question.mode, self.question.ties) {
            (Mode::Search, Ties::First) if !self.is_guarded() => self
                .together
                .captures_iter(&mut self.together.create_cache(), haystack)
                .filter_map(|captures| self.of_captures(&captures))
                .collect(),
            (Mode::Whole | Mode::Prefix, Ties::First) if !self.is_guarded() => {
                Vec::from_iter(self.of_captures(&search(
                    &self.together,
                    haystack,
                    0..haystack.len(),
                    Anchored::Yes,
                )))
            }
            (Mode::Whole | Mode::Prefix, _) => Vec::from_iter(self.best_at(haystack, 0)),
            (Mode::Search | Mode::Lex, _) => self.best_in_turn(haystack),
        }
    }

    fn of_captures(&self, captures: &Captures) -> Option<Match> {
        let found = captures.get_match()?;
        let arm = found.pattern().as_usize();
        Some(Match {
            arm: Some(arm),
            span: found.range(),
            groups: (1..=self.arms[arm].groups)
                .map(|group| captures.get_group(group).map(|span| span.range()))
                .collect(),
        })
    }

    /// Each arm's matches from `start`, in the order of backtracking.
    fn backtracked(&self, arm: usize, haystack: &[u8], start: usize) -> Vec<Match> {
        let own = &self.backtrackers[arm];
        let found =
            |path: &Path| Match { arm: Some(arm), span: start..path.end, groups: own.groups(path) };
        own.paths(haystack, start).iter().map(found).collect()
    }

    fn best_at(&self, haystack: &[u8], start: usize) -> Option<Match> {
        if !self.backtrackers.is_empty() {
            let of_arm = |(arm, own): (usize, &Backtracker)| {
                let mut all = self.backtracked(arm, haystack, start).into_iter();
                match self.question.mode {
                    Mode::Whole => all.find(|found| found.span.end == haystack.len()),
                    _ if own.is_lazy() || self.takes_first() => all.next(),
                    _ => all.max_by_key(|found| found.span.end),
                }
            };
            let offers = self.backtrackers.iter().enumerate().filter_map(of_arm);
            return offers
                .rev()
                .max_by_key(|found| if self.takes_first() { 0 } else { found.span.end });
        }
        let end = |arm: &ArmOracle| {
            if let Some((context, polarity)) = &arm.context {
                let follows = |end: usize| !ends(context.get_nfa(), haystack, end).is_empty();
                let mut admitted = ends(arm.first.get_nfa(), haystack, start)
                    .into_iter()
                    .filter(|&end| follows(end) == (*polarity == Polarity::Required));
                return if arm.is_lazy || self.takes_first() {
                    admitted.next()
                } else {
                    admitted.max()
                };
            }
            search(
                if arm.is_lazy || self.takes_first() { &arm.first } else { &arm.longest },
                haystack,
                start..haystack.len(),
                Anchored::Yes,
            )
            .get_match()
            .map(|found| found.end())
        };
        let (arm, end) = self
            .arms
            .iter()
            .enumerate()
            .filter_map(|(index, arm)| Some((index, end(arm)?)))
            .rev()
            .max_by_key(|&(_, end)| if self.takes_first() { 0 } else { end })?;
        Some(Match { arm: Some(arm), span: start..end, groups: Vec::new() })
    }

    fn best_in_turn(&self, haystack: &[u8]) -> Vec<Match> {
        let is_lexer = self.question.mode == Mode::Lex;
        let is_inside_character = |at: &usize| {
            self.question.input == Input::Text
                && haystack.get(*at).is_some_and(|byte| byte & 0xC0 == 0x80)
        };
        let (mut matches, mut at) = (Vec::<Match>::new(), 0);
        while at + usize::from(is_lexer) <= haystack.len() {
            let next = at + 1 + (at + 1..).take_while(is_inside_character).count();
            let touches_last =
                |found: &Match| matches.last().is_some_and(|last| last.span.end == found.span.end);
            let unmatched =
                is_lexer.then(|| Match { arm: None, span: at..next, groups: Vec::new() });
            let found =
                self.best_at(haystack, at).filter(|found| !touches_last(found)).or(unmatched);
            at = found.as_ref().map_or(next, |found| found.span.end);
            matches.extend(found);
        }
        matches
    }

    /// A whole-input stream's step after each byte, then its result at the end. It never says `Dead`.
    pub fn whole_steps(&self, haystack: &[u8]) -> (Vec<Step<usize>>, Option<usize>) {
        let arm = |end: usize| self.matches(&haystack[..end]).first().and_then(|found| found.arm);
        (
            (1..=haystack.len()).map(|end| arm(end).map_or(Step::Pending, Step::Match)).collect(),
            arm(haystack.len()),
        )
    }

    /// The matches of a searching stream that binds: the one that ends first, then the leftmost, then the first arm.
    pub fn earliest_matches(&self, haystack: &[u8]) -> Vec<Match> {
        let (mut matches, mut from) = (Vec::new(), 0);
        for end in 1..=haystack.len() {
            let mut candidates = (from..end)
                .flat_map(|start| (0..self.question.patterns.len()).map(move |arm| (start, arm)));
            let found = candidates.find_map(|(start, arm)| {
                if !self.backtrackers.is_empty() {
                    return self
                        .backtracked(arm, haystack, start)
                        .into_iter()
                        .find(|found| found.span.end == end);
                }
                let captures = search(&self.arms[arm].longest, haystack, start..end, Anchored::Yes);
                let groups = (1..=self.arms[arm].groups)
                    .map(|group| captures.get_group(group).map(|span| span.range()));
                (captures.get_match()?.end() == end).then(|| Match {
                    arm: Some(arm),
                    span: start..end,
                    groups: groups.collect(),
                })
            });
            from = if found.is_some() { end } else { from };
            matches.extend(found);
        }
        matches
    }

    /// As [`Self::whole_steps`], for a searching stream.
    pub fn search_steps(&self, haystack: &[u8]) -> (Vec<Step<usize>>, Option<usize>) {
        let ends_at = |arm: &ArmOracle, text: &[u8], from: usize, end: usize| {
            search(&arm.longest, text, from..end, Anchored::No)
                .get_match()
                .is_some_and(|found| found.end() == end)
        };
        let (mut steps, mut from) = (Vec::new(), 0);
        for at in 0..haystack.len() {
            let looked_ahead = self.arms.iter().position(|arm| ends_at(arm, haystack, from, at));
            let whatever_follows = |arm: &ArmOracle| {
                ["", "a", " ", "\n", "\r"].iter().all(|next| {
                    ends_at(arm, &[&haystack[..=at], next.as_bytes()].concat(), from, at + 1)
                })
            };
            let arm = looked_ahead.or_else(|| self.arms.iter().position(whatever_follows));
            from = match (looked_ahead, arm) {
                (Some(_), _) => at,
                (None, Some(_)) => at + 1,
                (None, None) => from,
            };
            steps.push(arm.map_or(Step::Pending, Step::Match));
        }
        (steps, self.arms.iter().position(|arm| ends_at(arm, haystack, from, haystack.len())))
    }
}
