//! A plan in words, for the rustdoc and `fsa explain`.

use super::{Extraction, Extractor, Plan, Root, SetPlan, Strategy, Tracker, Wanted};
use crate::support::{IntoVec, PushAll};
use std::fmt;

/// A decision, the reason for it, and the decisions under it. It holds none of the user's text.
#[derive(Clone, Debug)]
pub struct Note {
    what: String,
    why: &'static str,
    parts: Vec<Note>,
}

impl Note {
    pub(super) fn new(what: impl Into<String>, why: &'static str) -> Self {
        Self { what: what.into(), why, parts: Vec::new() }
    }

    /// For an automaton with this many live states.
    pub(super) fn sized(what: &str, states: usize, why: &'static str) -> Self {
        Self::new(format!("{what}, {states} state{}", if states == 1 { "" } else { "s" }), why)
    }

    pub(super) fn with(mut self, parts: impl IntoIterator<Item = Self>) -> Self {
        self.parts.push_all(parts);
        self
    }

    pub(super) fn when(self, case: &str) -> Self {
        Self { what: format!("{case}: {}", self.what), ..self }
    }

    fn write(&self, formatter: &mut fmt::Formatter<'_>, depth: usize) -> fmt::Result {
        write!(formatter, "{}- {}", "  ".repeat(depth), self.what)?;
        if self.why.is_empty() {
            writeln!(formatter)?
        } else {
            writeln!(formatter, " ({})", self.why)?
        }
        self.parts.iter().try_for_each(|part| part.write(formatter, depth + 1))
    }
}

impl Strategy {
    /// The cases in the order in which they are tried.
    fn notes(&self) -> Vec<Note> {
        let case = |case: &str, strategy: &Self| match &strategy.notes()[..] {
            [only] => only.clone().when(case),
            several => Note::new(format!("{case}:"), "").with(several.to_vec()),
        };
        let or_else = |first: Note, otherwise: &Self| match otherwise {
            Self::ByLength { .. } | Self::Markers { .. } => {
                [vec![first], otherwise.notes()].concat()
            }
            _ => vec![first, case("otherwise", otherwise)],
        };
        match self {
            Self::Call(call) => vec![call.note.clone()],
            Self::Pipeline(pipeline) => {
                let groups = pipeline
                    .extractors
                    .iter()
                    .flatten()
                    .map(|extractor| extractor.note().when("groups"));
                let plain = pipeline.plain.as_ref().map(|plain| plain.note.clone().with(groups));
                pipeline.notes.iter().cloned().chain(plain).into_vec()
            }
            Self::Branches(branches) => {
                let what = format!("{} branches, as a set of rules", branches.arms.len());
                let note = Note::new(what, "one engine for them all would be slow");
                let note = note.with(branches.set.notes("branch"));
                let when = match branches.wanted {
                    Wanted::All => "for an early match, and after long overlaps",
                    Wanted::Any | Wanted::Leftmost => "for an early match",
                };
                vec![note, case(when, &branches.engine)]
            }
            Self::WholeCode(code) | Self::PrefixCode(code) => vec![code.note.clone()],
            Self::Token { code, table } => {
                vec![code.note.clone(), table.note.clone().when("after long overruns")]
            }
            Self::Groups(extractor) => vec![extractor.note()],
            Self::ThenGroups { find, extractors } => {
                let groups = extractors.iter().flatten().map(|own| own.note().when("groups"));
                find.notes().into_iter().chain(groups).into_vec()
            }
            Self::Keywords { rest, table, .. } => [rest.notes(), vec![table.note.clone()]].concat(),
            Self::PlainTokens { table, rest } => {
                vec![table.note.clone(), case("other tokens", rest)]
            }
            Self::ByCursor { complete, partial } => {
                vec![case("a complete input", complete), case("a partial input", partial)]
            }
            Self::ByLength { within, otherwise, .. } if matches!(**otherwise, Self::Fail) => {
                [vec![Note::new("refuses input that is too short or too long", "")], within.notes()]
                    .concat()
            }
            Self::ByLength { lengths, within, otherwise } => {
                let lengths = match (*lengths.start(), *lengths.end()) {
                    (least, usize::MAX) => format!("{least} bytes or more"),
                    (0, most) => format!("up to {most} bytes"),
                    (least, most) => format!("{least} to {most} bytes"),
                };
                or_else(case(&lengths, within), otherwise)
            }
            Self::Markers { otherwise, .. } => or_else(
                Note::new("short ASCII input: bit streams", "the pattern is a few sets and runs"),
                otherwise,
            ),
            Self::Locate { quick, exact } => {
                [quick.notes(), vec![case("after a miss", exact)]].concat()
            }
            Self::OutOfLine(inner) | Self::AtStart(inner) => inner.notes(),
            Self::Fail => vec![Note::new("no match", "")],
        }
    }
}

impl SetPlan {
    fn notes(&self, member: &str) -> Vec<Note> {
        let members = self.members.iter().zip(1..).filter_map(|(own, number)| {
            Some(Note::new(format!("{member} {number}:"), "").with(own.as_ref()?.notes()))
        });
        self.filters().map(|filter| filter.note.clone()).chain(members).into_vec()
    }
}

impl Extractor {
    fn note(&self) -> Note {
        match &self.engine {
            Extraction::Call(call) => call.note.clone(),
            Extraction::Code(code) => code.note.clone(),
        }
    }
}

/// A nested list, which is also Markdown.
impl fmt::Display for Plan {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let notes = match &self.root {
            Root::Function(strategy) => strategy.notes(),
            Root::Set(set) => set.notes("arm"),
            Root::Stream(stream) => vec![stream.call.note.clone()],
            Root::Transducer(plan) => vec![plan.note.clone()],
            Root::Frames(frames) => {
                let table = frames.recognizer.table();
                let kept = Note::new(
                    format!("keeps up to {} bytes of groups", frames.bytes),
                    "an arm binds",
                );
                vec![frames.framing.note.clone().with(
                    [table.note.clone()].into_iter().chain((frames.groups > 0).then_some(kept)),
                )]
            }
            Root::Keeping(keeping) => {
                let tracker = match &keeping.tracker {
                    Tracker::Whole(stream) | Tracker::Ends { stream, .. } => {
                        stream.call.note.clone()
                    }
                    Tracker::Starts { table, .. } | Tracker::Threads(table) => table.note.clone(),
                };
                vec![
                    tracker,
                    Note::new(
                        format!("keeps a match of up to {} bytes", keeping.most),
                        "an arm binds",
                    ),
                ]
            }
        };
        let groups = self.extractors.iter().zip(1..).filter_map(|(extractor, arm)| {
            let case =
                if self.extractors.len() > 1 { &format!("groups of arm {arm}") } else { "groups" };
            Some(extractor.as_ref()?.note().when(case))
        });
        let groups = match self.shared_extractor() {
            Some(shared) => vec![shared.note().when("groups")],
            None => groups.into_vec(),
        };
        let unfinished = self.unfinished.iter().map(|strategy| {
            Note::new("where a partial input ends too early:", "").with(strategy.notes())
        });
        notes
            .into_iter()
            .chain(groups)
            .chain(unfinished)
            .try_for_each(|note| note.write(formatter, 0))
    }
}
