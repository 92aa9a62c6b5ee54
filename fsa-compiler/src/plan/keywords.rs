//! Taking a lexer's keywords out of its DFA.
//!
//! A keyword adds a state for each of its letters, and a branch that cannot be predicted. If a later arm,
//! such as that for names, matches every spelling of it, then the longest match is as long without it. So
//! the other arms find the token, and a lookup says whether it is a keyword of an earlier arm.
//!
//! One table has one way to fold case and one pair of assertions, such as `\b` at both ends. The commonest
//! are taken, and other keywords stay in the DFA.

use super::{Lookup, Note, Optimize, Planner, Platform, Strategy};
use crate::alphabet::Alphabet;
use crate::arm::Arm;
use crate::dfa::{Anchor, Dfa, DfaState, Report, Rules, determinize};
use crate::error::Error;
use crate::limits::Budget;
use crate::nfa::Nfa;
use crate::support::{Arrange, Interner, IntoVec, PushAll, group_by_key, vec_of};
use crate::syntax::{self, Condition, Kind, Node, SymbolSet, Unit};
use crate::tables;
use fsa_runtime::__private::{Folding, Keywords};

/// Fewer letters take fewer bytes as states than the lookup takes as code.
const FEWEST_LETTERS: usize = 48;
/// An arm such as `(?:a|bc){20}` is finite, but no list of keywords.
const MOST_WORDS_IN_AN_ARM: usize = 5000;

/// A string of sets, between two assertions.
struct Word<'a> {
    sets: Vec<&'a SymbolSet>,
    around: [Condition; 2],
}

/// Every path through `node`, unless it has a loop or too many.
fn paths(node: &Node) -> Option<Vec<Vec<&Kind>>> {
    let all = match &*node.kind {
        kind @ (Kind::Set(_) | Kind::Assert(_)) => vec![vec![kind]],
        Kind::Group(body, _) => paths(body)?,
        Kind::Alternate(branches) => {
            branches.iter().map(paths).collect::<Option<Vec<_>>>()?.concat()
        }
        Kind::Concat(parts) => {
            let mut heads = vec![Vec::new()];
            for part in parts {
                match &paths(part)?[..] {
                    [only] => heads.iter_mut().for_each(|head| head.extend(only)),
                    tails if heads.len() * tails.len() > MOST_WORDS_IN_AN_ARM => return None,
                    tails => {
                        heads = heads
                            .iter()
                            .flat_map(|head| tails.iter().map(|tail| [&head[..], tail].concat()))
                            .into_vec()
                    }
                }
            }
            heads
        }
        Kind::Repeat(..) | Kind::Look(..) | Kind::Graph(_) => return None,
    };
    (all.len() <= MOST_WORDS_IN_AN_ARM).then_some(all)
}

impl<'a> Word<'a> {
    fn new(mut path: &[&'a Kind]) -> Option<Self> {
        let mut around = [Condition::ALWAYS; 2];
        if let [Kind::Assert(condition), rest @ ..] = path {
            (around[0], path) = (*condition, rest);
        }
        if let [rest @ .., Kind::Assert(condition)] = path {
            (around[1], path) = (*condition, rest);
        }
        let sets = path.iter().map(|kind| if let Kind::Set(set) = kind { Some(set) } else { None });
        Some(Self { sets: sets.collect::<Option<_>>()?, around })
    }

    /// The bytes that stand for it, if `folding` gives just its spellings.
    fn text(&self, folding: Folding) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        for set in &self.sets {
            let is_single = |range: &(u32, u32)| range.0 == range.1;
            match (&set.ranges[..], folding) {
                (ranges, _) if !ranges.iter().all(is_single) => return None,
                (&[(symbol, _)], Folding::None) if set.unit == Unit::Character => {
                    text.push_all(char::from_u32(symbol)?.encode_utf8(&mut [0; 4]).bytes())
                }
                (&[(byte, _)], Folding::None) => text.push(byte as u8),
                // The lookup takes all that lies above for lower-case letters.
                (&[(byte @ ..0x60, _)], _) if !(byte as u8).is_ascii_uppercase() => {
                    text.push(byte as u8)
                }
                (
                    &[(upper @ 0x41..=0x5A, _), (lower, _), ref wide @ ..],
                    Folding::Ascii | Folding::Unicode,
                ) if lower == upper + 0x20 => {
                    let fold = syntax::wide_fold(lower).filter(|_| folding == Folding::Unicode);
                    let is_all = wide.iter().map(|range| range.0).eq(fold);
                    text.push((is_all && set.unit == Unit::Character).then_some(lower as u8)?);
                }
                _ => return None,
            }
        }
        (text.len() <= u8::MAX.into()).then_some(text)
    }
}

/// The arms that match whatever stands around them, as a DFA that gives the first of them.
struct Hosts {
    alphabet: Alphabet,
    dfa: Dfa,
}

impl Hosts {
    /// Whether later arms match every ASCII spelling, and something matches all before a letter that has a wide one.
    fn cover(&self, word: &Word<'_>, arm: Arm) -> bool {
        let winner = |state: &DfaState| self.dfa.labels[state.0].at_end;
        let mut states = vec![self.dfa.start()];
        for (index, set) in word.sets.iter().enumerate() {
            if set.ranges.len() > 2
                && index > 0
                && !states.iter().all(|state| winner(state).is_some())
            {
                return false;
            }
            let classes = set.ranges.iter().take(2).map(|range| self.alphabet.class_of(range.0));
            states = classes
                .flat_map(|class| states.iter().map(move |&state| self.dfa.next(state, class)))
                .into_vec();
            states.arrange();
            states.dedup();
        }
        states.iter().all(|state| winner(state) > Some(arm))
    }
}

/// Errs towards `true`.
fn may_start_with(node: &Node, symbols: &SymbolSet) -> bool {
    match &*node.kind {
        Kind::Set(set) => set.may_overlap(symbols),
        Kind::Concat(parts) => {
            let optional = parts.iter().take_while(|part| part.shortest == 0).count();
            parts.iter().take(optional + 1).any(|part| may_start_with(part, symbols))
        }
        kind => kind.children().into_iter().any(|child| may_start_with(child, symbols)),
    }
}

impl Planner<'_> {
    pub(super) fn lexer(&mut self) -> Result<Strategy, Error> {
        let Some(Split { taken, losers, hosts, table }) =
            self.may(super::Way::Keywords).then(|| self.split_keywords()).flatten()
        else {
            return self.pipeline();
        };
        let mut request = self.request.clone();
        for arm in &taken {
            request.arms[arm.0].pattern = syntax::union(&[], request.input)?;
        }
        // Such a token may turn out to be a keyword.
        request.skipped.retain(|arm| !hosts.contains(arm));
        let rest = self.with(&request, Planner::pipeline)?;
        self.findings.losers.retain(|arm| !taken.contains(arm) || losers.contains(arm));
        Ok(Strategy::Keywords { rest: rest.into(), hosts, table })
    }

    fn split_keywords(&self) -> Option<Split> {
        let request = self.request;
        let nodes = vec_of(
            request
                .arms
                .iter()
                .map(|arm| arm.pattern.language().ok().filter(|node| !node.has_looks)),
        );
        fn words_of(node: &Option<Node>) -> Option<Vec<Word<'_>>> {
            paths(node.as_ref()?)?.iter().map(|path| Word::new(path)).collect()
        }
        let words = vec_of(nodes.iter().map(|node| words_of(node).unwrap_or_default()));
        let (folding, around, candidates) = commonest(&words)?;
        let hosts = self.hosts(&nodes, &candidates)?;

        let by_words = request.optimize == Optimize::Speed && request.platform == Platform::Hosted;
        let (mut taken, mut losers, mut entries) =
            (Vec::new(), Vec::new(), Vec::<(Vec<u8>, Arm)>::new());
        let mut heads = Interner::new();
        for (arm, texts) in candidates {
            if !words[arm.0].iter().all(|word| hosts.cover(word, arm)) {
                continue;
            }
            // The hash sees only the length and the head, or else may fold what is no letter.
            let (known, mut fits) = (entries.len(), true);
            for text in texts {
                let seen = text.iter().take(if by_words { Keywords::HEAD } else { usize::MAX });
                let head = heads.intern((
                    text.len(),
                    vec_of(seen.map(|byte| byte | u8::from(folding != Folding::None) << 5)),
                ));
                match entries.get(head) {
                    Some(entry) => fits &= entry.0 == text,
                    None => entries.push((text, arm)),
                }
            }
            taken.push_all(fits.then_some(arm));
            losers.push_all((entries.len() == known).then_some(arm));
        }
        if entries.iter().map(|entry| entry.0.len()).sum::<usize>() < FEWEST_LETTERS {
            return None;
        }

        let has_assertions = around != [Condition::ALWAYS; 2];
        let contexts = has_assertions
            .then(|| self.encode(around.map(Node::assert).into(), &[]))
            .transpose()
            .ok()?;
        let blank = Keywords {
            folding,
            by_words,
            seed: 0,
            displacements: &[],
            slots: &[],
            text: &[],
            alphabet: contexts.as_ref().map(|encoded| encoded.classes.view()),
            conditions: &around.map(|condition| condition.0.to_le_bytes()),
            neighbours: &[],
        };
        let note = Note::new(
            format!("perfect hash of {} keywords", entries.len()),
            "a later arm matches them all",
        );
        let table = Lookup { tables: tables::keywords(blank, &entries)?, note };

        let firsts = entries
            .iter()
            .flat_map(|entry| &words[entry.1.0])
            .flat_map(|word| &word.sets[0].ranges);
        let firsts = SymbolSet::new(request.input.unit(), firsts.copied());
        let is_host = |arm: &Arm| {
            !taken.contains(arm) && may_start_with(&request.arms[arm.0].pattern.node, &firsts)
        };
        Some(Split {
            hosts: (0..nodes.len()).map(Arm).filter(is_host).into_vec(),
            taken,
            losers,
            table,
        })
    }

    fn hosts(&self, nodes: &[Option<Node>], candidates: &[Candidate]) -> Option<Hosts> {
        let is_plain =
            |node: &Node| !node.is_lazy() && !node.any(|kind| matches!(kind, Kind::Assert(_)));
        let never = Node::alternate([]);
        let mut nodes =
            vec_of(nodes.iter().map(|node| node.clone().filter(is_plain).unwrap_or(never.clone())));
        candidates.iter().for_each(|(arm, _)| nodes[arm.0] = never.clone());
        Node::from(Kind::Alternate(nodes.clone())).within_nfa_limit().ok()?;
        let alphabet = Alphabet::new(self.request.input.unit(), &nodes).ok()?;
        let (nfa, rules) = (Nfa::new(&nodes, &alphabet), Rules::new(Anchor::Input, Report::AtEnd));
        let dfa = determinize(&nfa, &alphabet, &rules, Budget::modest(nfa.states.len())).ok()?.dfa;
        Some(Hosts { alphabet, dfa })
    }
}

struct Split {
    /// The arms that leave the DFA.
    taken: Vec<Arm>,
    /// Those whose every word an earlier arm has.
    losers: Vec<Arm>,
    hosts: Vec<Arm>,
    table: Lookup,
}

/// An arm, and the text of each of its words.
type Candidate = (Arm, Vec<Vec<u8>>);

/// The folding and the assertions that suit the most letters, and the arms that they suit.
fn commonest(words: &[Vec<Word<'_>>]) -> Option<(Folding, [Condition; 2], Vec<Candidate>)> {
    let choices =
        [Folding::Unicode, Folding::Ascii, Folding::None].into_iter().flat_map(|folding| {
            let suited = words.iter().enumerate().filter_map(|(arm, words)| {
                let around = words.first()?.around;
                let texts =
                    words.iter().map(|word| word.text(folding).filter(|_| word.around == around));
                Some((around, (Arm(arm), texts.collect::<Option<Vec<_>>>()?)))
            });
            group_by_key(suited).into_iter().map(move |(around, arms)| (folding, around, arms))
        });
    let letters = |arms: &[Candidate]| {
        arms.iter()
            .flat_map(|arm| &arm.1)
            .flatten()
            .filter(|byte| !byte.is_ascii_punctuation())
            .count()
    };
    choices
        .filter(|choice| letters(&choice.2) >= FEWEST_LETTERS / 2)
        .max_by_key(|choice| letters(&choice.2))
}
