//! The coarsest partition of symbols that no pattern or assertion splits.
//!
//! For `[a-z]+ing` the *classes* are `i`, `n`, `g`, the other letters and everything else. Automata
//! have a column for each class, not for each of a million characters. This is partition refinement
//! (Paige and Tarjan) over the intervals between the sets' bounds.

use crate::error::Error;
use crate::limits;
use crate::support::{Arrange, Interner, IntoVec, PushAll, index_type, vec_of};
use crate::syntax::CONTEXTS;
use crate::syntax::{
    ByteSet, Condition, Context, Kind, Look, LookId, Node, SymbolSet, Unit, looks,
};
use fsa_runtime::__private::Place;

index_type! {
    /// Classes are numbered by their first symbol, so those with ASCII members fit in a byte.
    pub Class
}

#[derive(Clone, Debug)]
pub struct Alphabet {
    pub(crate) unit: Unit,
    /// Where each run of symbols of one class starts.
    pub(crate) intervals: Vec<(u32, Class)>,
    /// The context that each class's symbols make.
    pub contexts: Vec<Context>,
    /// The same, as seen from after the symbol. It differs only where there are places.
    pub(crate) contexts_behind: Vec<Context>,
    /// Not zero if bytes are read beside a Unicode word boundary. Each of the last this many classes
    /// of bytes then has a class for each place in a character, one such stride after another.
    pub(crate) place_stride: usize,
    /// Every distinct assertion.
    conditions: Vec<Condition>,
    /// The looks that its automata may ask, by their numbers.
    pub(crate) looks: Vec<Look>,
}

impl Alphabet {
    pub fn new<'a>(unit: Unit, nodes: impl IntoIterator<Item = &'a Node>) -> Result<Self, Error> {
        let (mut sets, mut conditions) = (Interner::new(), Interner::new());
        let nodes = vec_of(nodes);
        for node in &nodes {
            node.visit(&mut |kind| match kind {
                Kind::Set(set) => _ = sets.intern(set),
                Kind::Assert(condition) => _ = conditions.intern(*condition),
                _ => {}
            });
        }
        let conditions = conditions.into_values();
        let noticed =
            |context: &Context| conditions.iter().any(|condition| condition.notices(*context));
        let context_sets: Vec<_> = Context::ALL
            .into_iter()
            .filter(noticed)
            .map(|context| (context, context_members(context, unit)))
            .into_vec();
        let all_sets: Vec<&SymbolSet> = sets
            .into_values()
            .into_iter()
            .chain(context_sets.iter().map(|(_, set)| set))
            .into_vec();

        let mut alphabet = Self {
            unit,
            intervals: partition(unit, &all_sets)?,
            contexts: Vec::new(),
            contexts_behind: Vec::new(),
            place_stride: 0,
            conditions,
            looks: looks(nodes),
        };
        for &(first, class) in &alphabet.intervals {
            if class.0 == alphabet.contexts.len() {
                let context = context_sets.iter().find(|(_, set)| set.contains(first));
                alphabet.contexts.push(context.map_or(Context::Other, |(context, _)| *context));
            }
        }
        alphabet.contexts_behind = alphabet.contexts.clone();
        if unit == Unit::Byte && alphabet.contexts.contains(&Context::UnicodeWord) {
            alphabet.split_by_place();
        }
        Ok(alphabet)
    }

    /// One that also serves the bodies of the looks. `nodes` are in its unit already.
    pub(crate) fn with_bodies(unit: Unit, nodes: &[Node]) -> Result<Self, Error> {
        let looks = looks(nodes);
        let bodies = vec_of(looks.iter().map(|look| look.body.in_unit(unit)));
        Ok(Self { looks, ..Self::new(unit, nodes.iter().chain(&bodies))? })
    }

    pub(crate) fn with_looks(self, looks: Vec<Look>) -> Self {
        Self { looks, ..self }
    }

    pub(crate) fn number_of(&self, look: &Look) -> LookId {
        LookId(
            self.looks.iter().position(|known| known == look).expect("the alphabet has every look"),
        )
    }

    fn split_by_place(&mut self) {
        self.place_stride =
            self.contexts.iter().filter(|&&context| context == Context::UnicodeWord).count();
        let ascii = self.len() - self.place_stride;
        self.contexts.truncate(ascii);
        self.contexts_behind.truncate(ascii);
        for place in Place::ALL {
            let (ahead, behind) = match place {
                Place::Inside => (Context::Invalid, Context::Invalid),
                Place::StartsOther => (Context::Other, Context::Invalid),
                Place::StartsWord => (Context::UnicodeWord, Context::Invalid),
                Place::EndsOther => (Context::Invalid, Context::Other),
                Place::EndsWord => (Context::Invalid, Context::UnicodeWord),
            };
            self.contexts.push_all(vec![ahead; self.place_stride]);
            self.contexts_behind.push_all(vec![behind; self.place_stride]);
        }
    }

    /// How many of the contexts, in order, can occur.
    pub(crate) fn context_count(&self) -> usize {
        if self.place_stride > 0 { CONTEXTS } else { Context::Invalid as usize }
    }

    /// The given class for each byte, with no assertions. Classes must first appear in order.
    pub(crate) fn of_bytes(classes: &[Class]) -> Self {
        let mut intervals: Vec<(u32, Class)> = (0..).zip(classes.iter().copied()).into_vec();
        intervals.dedup_by_key(|interval| interval.1);
        let count = classes.iter().max().map_or(0, |last| last.0 + 1);
        Self {
            unit: Unit::Byte,
            intervals,
            contexts: vec![Context::Other; count],
            contexts_behind: vec![Context::Other; count],
            place_stride: 0,
            conditions: Vec::new(),
            looks: Vec::new(),
        }
    }

    /// For the reversed patterns.
    pub(crate) fn mirrored(&self) -> Self {
        Self {
            conditions: self.conditions.iter().map(|condition| condition.mirrored()).into_vec(),
            contexts: self.contexts_behind.clone(),
            contexts_behind: self.contexts.clone(),
            ..self.clone()
        }
    }

    /// Adds a last class, of no symbols, for bytes that are not UTF-8.
    pub(crate) fn with_invalid_class(mut self) -> Self {
        self.contexts.push(Context::Other);
        self.contexts_behind.push(Context::Other);
        self
    }

    pub fn len(&self) -> usize {
        self.contexts.len()
    }

    pub fn classes(&self) -> impl Iterator<Item = Class> + use<> {
        (0..self.len()).map(Class)
    }

    fn interval_of(&self, symbol: u32) -> usize {
        self.intervals.partition_point(|&(first, _)| first <= symbol) - 1
    }

    pub(crate) fn class_of(&self, symbol: u32) -> Class {
        self.intervals[self.interval_of(symbol)].1
    }

    /// The bytes, or the ASCII characters, of each class.
    pub(crate) fn byte_members(&self) -> Vec<ByteSet> {
        let mut members = vec![ByteSet::default(); self.len()];
        for (byte, class) in (0..=u8::MAX).zip(self.byte_classes()) {
            members[class.0] = members[class.0].union(ByteSet::of([byte]));
        }
        members
    }

    /// The class of each byte, or of each ASCII character.
    pub(crate) fn byte_classes(&self) -> Vec<Class> {
        let end = if self.unit == Unit::Byte { 0x100 } else { 0x80 };
        let mut classes = Vec::new();
        for (range, class) in self.ranges().take_while(|(range, _)| range.0 < end) {
            classes.resize((range.1 + 1).min(end) as usize, class);
        }
        classes
    }

    /// The classes that make up `set`, in order.
    pub fn classes_of(&self, set: &SymbolSet) -> Vec<Class> {
        let mut member = vec![false; self.len()];
        for &(first, last) in &set.ranges {
            let covered = self.intervals[self.interval_of(first)..]
                .iter()
                .take_while(|interval| interval.0 <= last);
            covered.for_each(|interval| member[interval.1.0] = true);
        }
        for class in self.len() - (Place::ALL.len() - 1) * self.place_stride..self.len() {
            member[class] = member[class - self.place_stride];
        }
        self.classes().filter(|class| member[class.0]).into_vec()
    }

    pub(crate) fn ranges(&self) -> impl Iterator<Item = ((u32, u32), Class)> {
        let lasts = self.intervals[1..].iter().map(|next| next.0 - 1).chain([self.unit.last()]);
        self.intervals.iter().zip(lasts).map(|(&(first, class), last)| ((first, last), class))
    }

    pub fn symbols_of(&self, classes: &[Class]) -> SymbolSet {
        SymbolSet::new(
            self.unit,
            self.ranges().filter(|(_, class)| classes.contains(class)).map(|(range, _)| range),
        )
    }

    /// The runs of characters outside ASCII; none for an alphabet of bytes.
    pub(crate) fn wide_intervals(&self) -> Vec<(u32, Class)> {
        let wide =
            self.ranges().filter(|(range, _)| self.unit == Unit::Character && range.1 >= 0x80);
        wide.map(|(range, class)| (range.0.max(0x80), class)).into_vec()
    }

    /// The classes that no single byte gives: those of characters outside ASCII, and of bytes that are not UTF-8.
    pub(crate) fn wide_classes(&self) -> Vec<Class> {
        let ascii = self.byte_classes();
        let others =
            self.classes().filter(|class| self.unit == Unit::Character && !ascii.contains(class));
        let mut wide =
            vec_of(self.wide_intervals().into_iter().map(|interval| interval.1).chain(others));
        wide.arrange();
        wide.dedup();
        wide
    }

    pub(crate) fn has_assertions(&self) -> bool {
        !self.conditions.is_empty()
    }

    /// For each context, the canonical one: the first that the assertions take for the same when it lies behind.
    pub fn canonical_behind(&self) -> [Context; CONTEXTS] {
        self.canonical(Condition::tells_apart_behind)
    }

    pub(crate) fn canonical_ahead(&self) -> [Context; CONTEXTS] {
        self.canonical(Condition::tells_apart_ahead)
    }

    fn canonical(
        &self,
        tells_apart: fn(Condition, Context, Context) -> bool,
    ) -> [Context; CONTEXTS] {
        Context::ALL.map(|context| {
            let alike = |&other: &Context| {
                self.conditions.iter().all(|&condition| !tells_apart(condition, context, other))
            };
            Context::ALL.into_iter().find(alike).unwrap_or(context)
        })
    }

    pub(crate) fn looks_ahead(&self) -> bool {
        self.canonical_ahead() != [Context::Edge; CONTEXTS]
    }
}

/// The sets are tried in the order of `Context::ALL`, and the first that has a symbol decides.
fn context_members(context: Context, unit: Unit) -> SymbolSet {
    let ascii = |ranges: &[(u8, u8)]| {
        SymbolSet::new(
            Unit::Character,
            ranges.iter().map(|&(first, last)| (first.into(), last.into())),
        )
    };
    match context {
        Context::Edge | Context::Other | Context::Invalid => ascii(&[]),
        Context::LineFeed => ascii(&[(b'\n', b'\n')]),
        Context::CarriageReturn => ascii(&[(b'\r', b'\r')]),
        Context::AsciiWord => ascii(&[(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')]),
        // Their places then say more.
        Context::UnicodeWord if unit == Unit::Byte => SymbolSet::new(unit, [(0x80, 0xFF)]),
        Context::UnicodeWord => SymbolSet::named(r"\w"),
    }
}

/// Starts from one class, and lets each set split every class that it partly covers.
fn partition(unit: Unit, sets: &[&SymbolSet]) -> Result<Vec<(u32, Class)>, Error> {
    let too_many = || {
        Error::new(
            format!("the pattern passes the limit of {} symbol classes", limits::CLASSES),
            "split it into several matchers",
        )
    };
    let bounds =
        sets.iter().flat_map(|set| &set.ranges).flat_map(|&(first, last)| [first, last + 1]);
    let mut firsts: Vec<u32> = bounds.chain([0]).filter(|&first| first <= unit.last()).into_vec();
    firsts.arrange();
    firsts.dedup();

    let mut blocks = vec![0; firsts.len()];
    // For each block, the last set that split it and the block that took its covered part.
    let mut splits = vec![(usize::MAX, 0)];
    for (index, set) in sets.iter().enumerate() {
        let mut at = 0;
        for &(first, last) in &set.ranges {
            at += firsts[at..].partition_point(|&other| other < first);
            while at < firsts.len() && firsts[at] <= last {
                if splits[blocks[at]].0 != index {
                    splits[blocks[at]] = (index, splits.len());
                    splits.push((usize::MAX, 0));
                }
                blocks[at] = splits[blocks[at]].1;
                at += 1;
            }
        }
        if splits.len() > limits::CLASSES * limits::CLASSES {
            return Err(too_many());
        }
    }

    let mut classes = Interner::new();
    let mut intervals: Vec<_> = firsts
        .into_iter()
        .zip(blocks)
        .map(|(first, block)| (first, Class(classes.intern(block))))
        .into_vec();
    intervals.dedup_by_key(|interval| interval.1);
    if classes.len() > limits::CLASSES { Err(too_many()) } else { Ok(intervals) }
}
