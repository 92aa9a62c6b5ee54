//! The literals of a set's rules: for each rule a few, of which every match holds one.
//!
//! The rules are the best sample that there is of the text. `cannot open '.*' for writing` is better known by its
//! end if a dozen other rules begin with `cannot open`. So text counts as common if other rules have it too.

use super::cube::{Cube, words};
use super::frequency;
use super::prefixes::{Bounds, Prefix, blurred, prefixes};
use super::probes;
use super::shift_or::{self, Buckets, Folded};
use crate::arm::Arm;
use crate::plan::tuning::{self, CORRELATION};
use crate::plan::{Lookup, Note, Way};
use crate::support::{PushAll, vec_of};
use crate::syntax::{Kind, Node, Repeat};
use crate::tables::Tables;
use fsa_runtime::__private::{self as runtime, Literals, MaskedWord};
use std::collections::HashMap;

const BOUNDS: Bounds = Bounds { count: 4, length: 64 };
const WINDOW: usize = MaskedWord::BYTES;
/// Each takes the unoptimised macro about a millisecond.
const MOST_CUTS: usize = 16;

/// How many rules have each window of folded text, and the last of them.
pub(in crate::plan) struct Sample {
    windows: HashMap<u64, (usize, Arm)>,
    rules: usize,
}

/// What every match of a rule holds one of.
pub(in crate::plan) struct Required {
    literals: Vec<Literal>,
    /// The hits for each byte of text.
    pub(in crate::plan) rate: f64,
    /// Whether each of them is a match.
    pub(in crate::plan) is_exact: bool,
}

struct Literal {
    text: Prefix,
    /// Where the scan's part of it starts.
    window: usize,
}

/// The folded value of a set of one ASCII letter or sign, whatever other characters fold to it.
fn folded_symbol(node: &Node) -> Option<u8> {
    let Kind::Set(set) = &*node.kind else { return None };
    let mut ascii = set.ranges.iter().filter(|range| range.0 < 0x80);
    let fold = |&(first, last): &(u32, u32)| {
        (first == last).then_some(first as u8 & runtime::ShiftOr::FOLD)
    };
    let first = fold(ascii.next()?)?;
    ascii.all(|range| fold(range) == Some(first)).then_some(first)
}

fn is_few_symbols(node: &Node) -> bool {
    let size = |range: &(u32, u32)| range.1 - range.0 + 1;
    matches!(&*node.kind, Kind::Set(set) if set.ranges.iter().map(size).sum::<u32>() <= 4)
}

fn key(window: &[Option<u8>]) -> Option<u64> {
    window.iter().try_fold(0, |key, value| Some(key << 8 | u64::from((*value)?)))
}

impl Sample {
    pub(in crate::plan) fn new<'a>(rules: impl Iterator<Item = &'a Node>) -> Self {
        let mut sample = Self { windows: HashMap::new(), rules: 0 };
        for node in rules {
            let rule = Arm(sample.rules);
            node.visit(&mut |kind| {
                let Kind::Concat(parts) = kind else { return };
                let text = vec_of(parts.iter().map(folded_symbol));
                for key in text.windows(WINDOW).filter_map(key) {
                    let (count, last) = sample.windows.entry(key).or_insert((1, rule));
                    *count += usize::from(std::mem::replace(last, rule) != rule);
                }
            });
            sample.rules += 1;
        }
        sample
    }

    /// `None` if the rule has none that are rare enough. It has no groups and no looks.
    pub(in crate::plan) fn required(&self, rule: &Node) -> Option<Required> {
        let whole = prefixes(rule.parts(), BOUNDS);
        let is_exact =
            |own: &Prefix| own.is_exact && own.sets.iter().all(|&set| Cube::is_exact(set));
        let exact = whole.iter().all(is_exact).then(|| self.rated(whole)).flatten();
        let is_rare = |required: &Required| required.rate <= tuning::COMMONEST_LITERAL;
        let exact = exact.filter(is_rare).map(|own| Required { is_exact: true, ..own });
        exact.or_else(|| self.within(rule.parts(), &[]).filter(is_rare))
    }

    /// The rarest among `parts`, which `after` follows.
    fn within(&self, parts: &[Node], after: &[Node]) -> Option<Required> {
        let is_cut = |&at: &usize| {
            let is_class = |part: &Node| match &*part.kind {
                Kind::Repeat(body, _) => {
                    matches!(*body.kind, Kind::Set(_)) && !is_few_symbols(body)
                }
                _ => false,
            };
            (1..usize::MAX).contains(&parts[at].shortest)
                && !is_class(&parts[at])
                && (at == 0
                    || !is_few_symbols(&parts[at - 1])
                    || !matches!(*parts[at].kind, Kind::Set(_)))
        };
        let mut options = Vec::new();
        for at in (0..parts.len()).filter(is_cut).take(MOST_CUTS) {
            let rest = vec_of(parts[at..].iter().chain(after).take(BOUNDS.length).cloned());
            match &*parts[at].kind {
                Kind::Alternate(branches) => {
                    let each =
                        branches.iter().map(|branch| self.within(branch.parts(), &rest[1..]));
                    options.push(
                        each.collect::<Option<Vec<_>>>()
                            .and_then(|each| each.into_iter().reduce(Required::or)),
                    );
                }
                Kind::Repeat(body, Repeat { least: 1.., .. }) => {
                    options.push(self.within(body.parts(), &[]))
                }
                _ => {}
            }
            // A large part's own prefixes are no better than what is inside it.
            let small = rest.iter().take_while(|part| part.size <= tuning::SLOW_TO_DETERMINIZE);
            let all = prefixes(&rest[..small.count()], BOUNDS);
            options.push((all.len() > 1).then(|| self.rated(vec![blurred(&all)])).flatten());
            options.push(self.rated(all));
        }
        options.into_iter().flatten().min_by(|one, other| one.rate.total_cmp(&other.rate))
    }

    fn rated(&self, texts: Vec<Prefix>) -> Option<Required> {
        let each = texts.into_iter().map(|text| {
            let (window, rate) = self.best_window(&text)?;
            Some(Required { literals: vec![Literal { text, window }], rate, is_exact: false })
        });
        each.collect::<Option<Vec<_>>>()?.into_iter().reduce(Required::or)
    }

    fn best_window(&self, text: &Prefix) -> Option<(usize, f64)> {
        let folded = vec_of(text.sets.iter().map(|&set| Folded::of(set)));
        let values = vec_of(folded.iter().map(|set| set.only()));
        // The scan compares a class by the cube around it.
        let share = |&set| (CORRELATION * frequency::of(Cube::around(set).members())).min(1.0);
        let known = values.iter().rposition(Option::is_some)? + WINDOW;
        let shares = vec_of(text.sets.iter().take(known).map(share));
        let rate = |start: usize| {
            let window = start..(start + WINDOW).min(values.len());
            let others = key(&values[window.clone()]).and_then(|key| self.windows.get(&key));
            let others = others.filter(|_| window.len() == WINDOW).map_or(0, |own| own.0 - 1);
            shares[window.clone()].iter().product::<f64>()
                + shift_or::collisions(&folded[window])
                + others as f64 / (self.rules as f64 * tuning::LINE)
                + tuning::LITERAL
        };
        let starts = (0..values.len()).filter(|&start| values[start].is_some());
        starts.map(|start| (start, rate(start))).min_by(|one, other| one.1.total_cmp(&other.1))
    }
}

impl Required {
    fn or(mut self, other: Self) -> Self {
        self.literals.push_all(other.literals);
        Self { rate: self.rate + other.rate, ..self }
    }
}

/// The runtime's `Literals`, unless they are too many or no finder is allowed.
pub(in crate::plan) fn scan_for(
    rules: &[(Arm, Required)],
    may: &dyn Fn(Way) -> bool,
) -> Option<Lookup> {
    let all = vec_of(
        rules
            .iter()
            .flat_map(|(rule, own)| own.literals.iter().map(move |literal| (*rule, literal))),
    );
    let window = |Literal { text, window }: &Literal| {
        Prefix::inner(&text.sets[*window..text.sets.len().min(window + WINDOW)])
    };
    let windows = vec_of(all.iter().map(|own| window(own.1)));
    let buckets = (all.len() <= shift_or::MOST_STRINGS).then(|| Buckets::new(&windows))?;
    let (directory, order) = buckets.directory();
    let few =
        if all.len() <= tuning::MOST_BUCKETED { probes::candidates(&windows) } else { Vec::new() };
    let candidates = few.into_iter().chain([buckets.candidate(&directory)]);
    let finder = candidates
        .filter(|candidate| candidate.is_allowed(may))
        .min_by(|one, other| one.total().total_cmp(&other.total()))?;
    let (mut records, mut texts) = (Vec::new(), Vec::new());
    for (rule, Literal { text, window }) in order.into_iter().map(|place| all[place]) {
        let (owner, first_word) = (runtime::Arm(rule.0 as u16), texts.len() as u32);
        let (before, length) = (*window as u8, text.sets.len() as u8);
        records.push(runtime::Literal { owner, before, length, first_word }.to_bytes());
        texts.push_all(words(&text.sets));
    }
    let literals = Literals {
        finder: finder.tables.view(),
        directory: directory.view(),
        records: &records,
        words: &texts,
    };
    let what =
        format!("one scan for the literals of {} arms: {}", rules.len(), finder.method.name());
    Some(Lookup { tables: Tables::of(&literals), note: Note::new(what, "") })
}
