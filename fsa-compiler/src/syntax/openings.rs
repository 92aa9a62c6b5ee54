//! Looks and atomic groups, which `regex-syntax` does not parse.
//!
//! Each opening, such as `(?<=`, is overwritten by that of a plain group with as many bytes, so every offset stays true.
//! In the syntax tree, the groups that start at those offsets then get numbers that no pattern's own groups have.

use super::{Polarity, Side};
use crate::limits;
use regex_syntax::ast::{self, Ast, GroupKind};
use std::collections::BTreeMap;

/// No pattern has as many groups of its own, and the classes of `folding` start later.
const FIRST_NUMBER: u32 = 1 << 28;

#[derive(Clone, Copy)]
pub(super) enum Opening {
    Look(Side, Polarity),
    Atomic,
}

const SPELLINGS: [(&str, &str, Opening); 5] = [
    ("(?=", "(?:", Opening::Look(Side::Ahead, Polarity::Required)),
    ("(?!", "(?:", Opening::Look(Side::Ahead, Polarity::Forbidden)),
    ("(?<=", "(?s:", Opening::Look(Side::Behind, Polarity::Required)),
    ("(?<!", "(?s:", Opening::Look(Side::Behind, Polarity::Forbidden)),
    ("(?>", "(?:", Opening::Atomic),
];

#[derive(Default)]
pub(super) struct Openings(Vec<(Opening, ast::Span)>);

impl Openings {
    /// What the group of this number stands for, if it is one of ours.
    pub(super) fn get(&self, group: u32) -> Option<(Opening, ast::Span)> {
        self.0.get(group.checked_sub(FIRST_NUMBER)? as usize).copied()
    }

    pub(super) fn of(&self, group: &ast::Group) -> Option<Opening> {
        Some(self.get(group.capture_index()?)?.0)
    }

    /// Numbers the groups that start at one of the `places`, and takes those places out.
    fn claim(&mut self, ast: &mut Ast, places: &mut BTreeMap<usize, usize>) {
        match ast {
            Ast::Group(group) => {
                if let Some(spelling) = places.remove(&group.span.start.offset) {
                    group.kind = GroupKind::CaptureIndex(FIRST_NUMBER + self.0.len() as u32);
                    self.0.push((SPELLINGS[spelling].2, group.span));
                }
                self.claim(&mut group.ast, places);
            }
            Ast::Repetition(repetition) => self.claim(&mut repetition.ast, places),
            Ast::Alternation(choice) => {
                choice.asts.iter_mut().for_each(|branch| self.claim(branch, places))
            }
            Ast::Concat(concat) => concat.asts.iter_mut().for_each(|part| self.claim(part, places)),
            _ => {}
        }
    }
}

pub(super) fn parse(text: &str) -> Result<(Ast, Openings), Box<ast::Error>> {
    let spelling_at =
        |(at, _)| Some((at, SPELLINGS.iter().position(|own| text[at..].starts_with(own.0))?));
    let mut places = BTreeMap::from_iter(text.match_indices("(?").filter_map(spelling_at));
    loop {
        let mut patched = text.to_owned();
        for (&at, &spelling) in &places {
            patched.replace_range(at..at + SPELLINGS[spelling].1.len(), SPELLINGS[spelling].1);
        }
        // What looks like an opening may be none: it can follow a backslash, or stand in a class or a comment.
        let mut false_places = places.clone();
        match ast::parse::ParserBuilder::new()
            .nest_limit(limits::NESTING as u32)
            .build()
            .parse(&patched)
        {
            Ok(mut ast) => {
                let mut openings = Openings::default();
                openings.claim(&mut ast, &mut false_places);
                if false_places.is_empty() {
                    return Ok((ast, openings));
                }
            }
            Err(error) => {
                let (start, end) = (error.span().start.offset, error.span().end.offset);
                let is_range = *error.kind() == ast::ErrorKind::ClassRangeInvalid;
                false_places.retain(|&at, _| is_range && at < end && start < at + "(?<=".len());
                if false_places.is_empty() {
                    return Err(error.into());
                }
            }
        }
        places.retain(|at, _| !false_places.contains_key(at));
    }
}
