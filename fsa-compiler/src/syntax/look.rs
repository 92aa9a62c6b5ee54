//! Look-around in the tree.
//!
//! A look is a leaf, like an assertion: whether it holds depends on the offset alone. Its body is a language, with no
//! groups and no priorities, and the passes over a tree do not enter it.

use super::{Condition, Kind, Node, Polarity, SymbolSet, Unit};
use crate::error::Excerpt;
use crate::support::{Interner, IntoVec, index_type};
use std::hash::{Hash, Hasher};

/// Bytes. A prefilter looks no further behind a match.
const MOST_PAST: usize = 255;

index_type! {
    /// A look's place among the distinct looks of some patterns.
    pub LookId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Ahead,
    Behind,
}

/// Whether `body` matches from an offset, or up to it.
#[derive(Clone, Debug)]
pub struct Look {
    pub(crate) side: Side,
    pub(crate) body: Node,
    /// Where it was written. Equal looks may stand in several places.
    pub(crate) source: Option<Excerpt>,
}

impl PartialEq for Look {
    fn eq(&self, other: &Self) -> bool {
        (self.side, &self.body) == (other.side, &other.body)
    }
}

impl Eq for Look {}

impl Hash for Look {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.side, &self.body).hash(hasher);
    }
}

impl Look {
    /// The set, if all that it asks is whether the nearest symbol is in one.
    pub(crate) fn one_symbol(&self) -> Option<SymbolSet> {
        let nearest = match self.side {
            Side::Ahead => self.body.with_open_tail(),
            Side::Behind => self.body.with_open_head(),
        };
        let sets = match &*nearest.kind {
            Kind::Alternate(branches) => &branches[..],
            _ => std::slice::from_ref(&nearest),
        };
        let is_set = |node: &Node| matches!(*node.kind, Kind::Set(_));
        sets.iter().all(is_set).then(|| nearest.first_symbols())?
    }

    /// How many looks stand one inside another here.
    pub(crate) fn depth(&self) -> usize {
        let mut inner = 0;
        self.body.visit(&mut |kind| {
            if let Kind::Look(look, _) = kind {
                inner = inner.max(look.depth());
            }
        });
        1 + inner
    }

    /// For the reversed strings.
    pub(super) fn mirrored(&self) -> Self {
        let side = if self.side == Side::Ahead { Side::Behind } else { Side::Ahead };
        Self { side, body: self.body.mirrored(), source: self.source.clone() }
    }
}

impl Polarity {
    pub(crate) fn of(must_match: bool) -> Self {
        if must_match { Self::Required } else { Self::Forbidden }
    }

    pub(crate) fn admits(self, matches: bool) -> bool {
        self == Self::of(matches)
    }
}

/// The distinct looks in `nodes`, each after those inside it.
pub(crate) fn looks<'a>(nodes: impl IntoIterator<Item = &'a Node>) -> Vec<Look> {
    fn gather<'a>(node: &'a Node, found: &mut Interner<&'a Look>) {
        node.visit(&mut |kind| {
            if let Kind::Look(look, _) = kind {
                gather(&look.body, found);
                found.intern(look);
            }
        });
    }
    let mut found = Interner::new();
    nodes.into_iter().filter(|node| node.has_looks).for_each(|node| gather(node, &mut found));
    found.into_values().into_iter().cloned().into_vec()
}

impl Node {
    pub(crate) fn look(
        side: Side,
        polarity: Polarity,
        body: &Self,
        source: Option<Excerpt>,
    ) -> Self {
        // `(?=a(?=b))` is `(?=ab)`.
        let onward = |inner: &Look, own| {
            (side == Side::Ahead && inner.side == side && own == Polarity::Required)
                .then(|| inner.body.clone())
        };
        let body = body.with_groups(&[]).with_last_looks(&onward);
        let condition = match &*body.kind {
            Kind::Assert(condition) => *condition,
            Kind::Concat(parts) if parts.is_empty() => Condition::ALWAYS,
            _ => return Kind::Look(Look { side, body, source }, polarity).into(),
        };
        Self::assert(Condition::of(|behind, ahead| polarity.admits(condition.holds(behind, ahead))))
    }

    /// It matches all that this does, and has no looks.
    pub(crate) fn without_looks(&self) -> Self {
        match &*self.kind {
            _ if !self.has_looks => self.clone(),
            Kind::Look(..) => Self::empty(),
            _ => self.map_children(Self::without_looks),
        }
    }

    /// For a prefilter: it has no looks, and matches from every offset that this does. A last look ahead is text like any other,
    /// if it is short. A factor far past a match would be found again for each match.
    pub(crate) fn as_far_as_seen(&self) -> Self {
        let body = |look: &Look, polarity| {
            let is_text = look.side == Side::Ahead && polarity == Polarity::Required;
            (is_text && look.body.longest.is_some()).then(|| look.body.clone())
        };
        self.with_last_looks(&body).without_looks()
    }

    /// The text that a look behind puts just before every match, as far back as its length is bounded. It has no looks.
    pub(crate) fn required_past(&self) -> Option<Self> {
        let mut opening = self.parts().iter().take_while(|part| part.longest == Some(0));
        let body = opening.find_map(|part| match &*part.kind {
            Kind::Look(Look { side: Side::Behind, body, .. }, Polarity::Required) => {
                Some(body.without_looks())
            }
            _ => None,
        })?;
        let unbounded = body
            .parts()
            .iter()
            .rposition(|part| part.longest.is_none_or(|longest| longest > MOST_PAST));
        let past =
            Self::concat(body.parts()[unbounded.map_or(0, |last| last + 1)..].iter().cloned());
        (1..=MOST_PAST)
            .contains(&past.shortest)
            .then_some(past)
            .filter(|past| past.longest <= Some(MOST_PAST))
    }

    /// The line break that `(?m)^` puts just before every match, except one at the start of the input.
    pub(crate) fn required_line_break(&self) -> Option<Self> {
        let mut opening = self.parts().iter().take_while(|part| part.longest == Some(0));
        opening.find_map(|part| {
            let Kind::Assert(condition) = &*part.kind else { return None };
            let breaks =
                condition.line_breaks_behind()?.iter().map(|&byte| (byte.into(), byte.into()));
            Some(Self::set(SymbolSet::new(Unit::Byte, breaks)))
        })
    }

    /// Replaces each look after which a match must end by what `change` gives for it, if anything. `change` also sees what
    /// it has given.
    pub(crate) fn with_last_looks(
        &self,
        change: &impl Fn(&Look, Polarity) -> Option<Self>,
    ) -> Self {
        match &*self.kind {
            _ if !self.has_looks => self.clone(),
            Kind::Look(look, polarity) => {
                change(look, *polarity).map_or(self.clone(), |new| new.with_last_looks(change))
            }
            Kind::Alternate(_) => self.map_children(|child| child.with_last_looks(change)),
            Kind::Concat(parts) => {
                let (last, front) = parts.split_last().expect("one of them is a look");
                match last.with_last_looks(change) {
                    gone if gone.parts().is_empty() => {
                        Self::concat(front.iter().cloned()).with_last_looks(change)
                    }
                    last => Self::concat(front.iter().cloned().chain([last])),
                }
            }
            _ => self.clone(),
        }
    }

    /// Without the looks that open and end it. Within a span that it is known to match, they hold.
    pub(crate) fn without_outer_looks(&self) -> Self {
        let takes_nothing = |part: &&Self| matches!(*part.kind, Kind::Look(..) | Kind::Assert(_));
        let parts = self.parts();
        let first = parts.iter().take_while(takes_nothing).count();
        let end = parts.len() - parts[first..].iter().rev().take_while(takes_nothing).count();
        let kept = parts.iter().enumerate().filter_map(|(index, part)| match &*part.kind {
            Kind::Look(..) if !(first..end).contains(&index) => None,
            Kind::Group(..) if end == first + 1 && index == first => {
                Some(part.map_children(Self::without_outer_looks))
            }
            _ => Some(part.clone()),
        });
        if self.has_looks { Self::concat(kept) } else { self.clone() }
    }

    /// Whether it matches the empty string at the end of any input. Errs towards `false`.
    pub(crate) fn matches_at_end(&self) -> bool {
        match &*self.kind {
            Kind::Assert(condition) => condition.or(Condition::at_end()) == *condition,
            Kind::Concat(parts) => parts.iter().all(Self::matches_at_end),
            Kind::Alternate(branches) => branches.iter().any(Self::matches_at_end),
            Kind::Repeat(body, repeat) => repeat.least == 0 || body.matches_at_end(),
            _ => false,
        }
    }

    /// A set that holds the first symbol of every match. `None` if a match may be empty, or has both bytes and characters.
    pub(crate) fn first_symbols(&self) -> Option<SymbolSet> {
        self.first_symbols_before_end().filter(|_| self.shortest > 0)
    }

    /// The same, where a match may be empty at the end of the input.
    pub(crate) fn first_symbols_before_end(&self) -> Option<SymbolSet> {
        /// Gives whether it can be passed with no symbol, anywhere but at the end.
        fn gather<'a>(node: &'a Node, sets: &mut Vec<&'a SymbolSet>) -> bool {
            match &*node.kind {
                Kind::Set(set) => {
                    sets.push(set);
                    false
                }
                Kind::Assert(condition) => *condition != Condition::at_end(),
                Kind::Concat(parts) => parts.iter().all(|part| gather(part, sets)),
                Kind::Alternate(branches) => {
                    branches.iter().filter(|branch| gather(branch, sets)).count() > 0
                }
                Kind::Repeat(body, repeat) => gather(body, sets) || repeat.least == 0,
                Kind::Group(body, _) => gather(body, sets),
                Kind::Look(..) | Kind::Graph(_) => {
                    node.kind.children().into_iter().for_each(|label| _ = gather(label, sets));
                    node.shortest == 0
                }
            }
        }
        let mut sets = Vec::new();
        let can_be_empty = gather(self, &mut sets);
        let mut units = sets.iter().filter(|set| !set.is_ascii()).map(|set| set.unit);
        let unit = units.next().unwrap_or(Unit::Character);
        (!can_be_empty && units.all(|other| other == unit))
            .then(|| SymbolSet::new(unit, sets.iter().flat_map(|set| set.ranges.iter().copied())))
    }
}
