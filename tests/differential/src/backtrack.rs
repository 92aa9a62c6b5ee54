//! The oracle for look-around: Perl's meaning, as plainly as it can be written.
//!
//! A pattern gives a list of the places where it can end, in the order in which a backtracker finds them. `regex-syntax`
//! parses it, with a named group in the place of each look.

use fsa_compiler::Input;
use regex_automata::util::look::{Look, LookMatcher};
use regex_automata::util::syntax;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use std::ops::Range;

pub const OPENINGS: [(&str, &str); 5] = [
    ("(?=", "ahead"),
    ("(?!", "not_ahead"),
    ("(?<=", "behind"),
    ("(?<!", "not_behind"),
    ("(?>", "atomic"),
];

/// Where a match ends, and its groups by the numbers that `regex-syntax` gives them.
#[derive(Clone)]
pub struct Path {
    pub end: usize,
    groups: Vec<(u32, Range<usize>)>,
}

pub struct Backtracker {
    hir: Hir,
    /// The groups that are the pattern's own.
    groups: Vec<u32>,
}

/// What a group stands for, if it is none of the pattern's own.
fn role(hir: &Hir) -> Option<&str> {
    let HirKind::Capture(capture) = hir.kind() else { return None };
    Some(capture.name.as_ref()?.split_once('.')?.0)
}

fn is_look(hir: &Hir) -> bool {
    role(hir).is_some_and(|role| role != "atomic")
}

fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(Repetition { min: 0, .. }) => true,
        HirKind::Alternation(branches) => branches.iter().any(can_be_empty),
        kind => is_look(hir) || kind.subs().iter().all(can_be_empty),
    }
}

fn has_empty_loop(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repeat) if repeat.max.is_none() && can_be_empty(&repeat.sub))
        || hir.kind().subs().iter().any(has_empty_loop)
}

impl Backtracker {
    /// `None` if `regex` refuses it, or a loop's body can be empty: there Perl and `regex` differ.
    pub fn new(pattern: &str, input: Input) -> Option<Self> {
        let (mut text, mut groups, mut count) = (String::new(), Vec::new(), 0);
        for (index, part) in pattern.split('(').enumerate() {
            let part = if index == 0 { part.to_owned() } else { format!("({part}") };
            let opening = OPENINGS.iter().find(|opening| part.starts_with(opening.0));
            let is_own = index > 0 && !part.starts_with("(?");
            count += u32::from(is_own || opening.is_some());
            groups.extend(is_own.then_some(count));
            text += &opening.map_or(part.clone(), |(old, role)| {
                part.replacen(old, &format!("(?<{role}.{count}>"), 1)
            });
        }
        let is_text = input == Input::Text;
        let hir = syntax::parse_with(&text, &syntax::Config::new().unicode(is_text).utf8(is_text))
            .ok()?;
        (!has_empty_loop(&hir)).then_some(Self { hir, groups })
    }

    /// Whether it has a lazy repeat that gives a choice of matches.
    pub fn is_lazy(&self) -> bool {
        fn is_lazy(hir: &Hir) -> bool {
            matches!(hir.kind(), HirKind::Repetition(repeat) if !repeat.greedy && repeat.max != Some(repeat.min))
                || (role(hir).is_none() && hir.kind().subs().iter().any(is_lazy))
        }
        is_lazy(&self.hir)
    }

    pub fn paths(&self, haystack: &[u8], start: usize) -> Vec<Path> {
        onward(&self.hir, haystack, &Path { end: start, groups: Vec::new() })
    }

    pub fn groups(&self, path: &Path) -> Vec<Option<Range<usize>>> {
        let last = |group: &u32| Some(path.groups.iter().rfind(|own| own.0 == *group)?.1.clone());
        self.groups.iter().map(last).collect()
    }
}

/// Of two paths that end alike, the later can never win.
fn distinct(paths: impl IntoIterator<Item = Path>) -> Vec<Path> {
    let mut seen = std::collections::BTreeSet::new();
    paths.into_iter().filter(|path| seen.insert(path.end)).collect()
}

/// The ways in which `hir` can go on from `path`.
fn onward(hir: &Hir, haystack: &[u8], path: &Path) -> Vec<Path> {
    let (at, rest) = (path.end, &haystack[path.end..]);
    let taking = |width: Option<usize>| {
        Vec::from_iter(width.map(|width| Path { end: at + width, ..path.clone() }))
    };
    let provided = |holds: bool| taking(holds.then_some(0));
    match hir.kind() {
        HirKind::Empty => provided(true),
        HirKind::Literal(literal) => {
            taking(rest.starts_with(&literal.0).then_some(literal.0.len()))
        }
        HirKind::Class(Class::Bytes(class)) => {
            let is_member =
                |byte: &&u8| class.iter().any(|range| (range.start()..=range.end()).contains(byte));
            taking(rest.first().filter(is_member).map(|_| 1))
        }
        HirKind::Class(Class::Unicode(class)) => {
            let first = rest.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
            let is_member = |symbol: &char| {
                class.iter().any(|range| (range.start()..=range.end()).contains(symbol))
            };
            taking(first.filter(is_member).map(char::len_utf8))
        }
        HirKind::Look(look) => {
            let look = Look::from_repr(look.as_repr()).expect("the two crates number them alike");
            provided(LookMatcher::new().matches(look, haystack, at))
        }
        HirKind::Concat(parts) => parts.iter().fold(vec![path.clone()], |paths, part| {
            distinct(paths.iter().flat_map(|path| onward(part, haystack, path)))
        }),
        HirKind::Alternation(branches) => {
            distinct(branches.iter().flat_map(|branch| onward(branch, haystack, path)))
        }
        HirKind::Repetition(repeat) => rounds(repeat, 0, haystack, path, &mut Vec::new()),
        HirKind::Capture(capture) => {
            let from = |start| onward(&capture.sub, haystack, &Path { end: start, ..path.clone() });
            let ends_here = || (0..=at).flat_map(from).any(|inner| inner.end == at);
            match role(hir) {
                Some("ahead") => provided(!from(at).is_empty()),
                Some("not_ahead") => provided(from(at).is_empty()),
                Some("behind") => provided(ends_here()),
                Some("not_behind") => provided(!ends_here()),
                Some(_) => from(at).into_iter().take(1).collect(),
                None => {
                    let mut paths = from(at);
                    paths
                        .iter_mut()
                        .for_each(|inner| inner.groups.push((capture.index, at..inner.end)));
                    paths
                }
            }
        }
    }
}

/// After `done` rounds. What has been `tried` gives nothing new.
fn rounds(
    repeat: &Repetition,
    done: u32,
    haystack: &[u8],
    path: &Path,
    tried: &mut Vec<(u32, usize)>,
) -> Vec<Path> {
    let place = (done.min(repeat.max.unwrap_or(repeat.min)), path.end);
    if tried.contains(&place) {
        return Vec::new();
    }
    tried.push(place);
    let again =
        if Some(done) == repeat.max { Vec::new() } else { onward(&repeat.sub, haystack, path) };
    let more = Vec::from_iter(
        again.iter().flat_map(|next| rounds(repeat, done + 1, haystack, next, tried)),
    );
    let enough = Vec::from_iter((done >= repeat.min).then(|| path.clone()));
    distinct(if repeat.greedy { [more, enough] } else { [enough, more] }.concat())
}
