//! A relation between strings: an NFA whose edges also write.

use super::{Condition, Look, Polarity, SymbolSet};
use std::sync::Arc;

/// What an edge does. One that copies stands for a whole set, however large.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Silent,
    /// On the input.
    Assert(Condition),
    Look(Look, Polarity),
    Read(Arc<SymbolSet>),
    /// Any one of these.
    Write(Arc<SymbolSet>),
    Copy(Arc<SymbolSet>),
}

#[derive(Clone, Debug)]
pub struct Relation {
    /// For each state, its steps and their targets. None enters the start, or leaves the end.
    pub edges: Vec<Vec<(Step, usize)>>,
}

impl Relation {
    pub const START: usize = 0;
    pub const END: usize = 1;
}

impl Step {
    pub fn input(&self) -> Option<&Arc<SymbolSet>> {
        if let Self::Read(set) | Self::Copy(set) = self { Some(set) } else { None }
    }

    pub fn output(&self) -> Option<&Arc<SymbolSet>> {
        if let Self::Write(set) | Self::Copy(set) = self { Some(set) } else { None }
    }

    /// The same kind of step, on other symbols.
    pub(crate) fn on(&self, set: SymbolSet) -> Self {
        match self {
            Self::Read(_) => Self::Read(set.into()),
            Self::Write(_) => Self::Write(set.into()),
            Self::Copy(_) => Self::Copy(set.into()),
            Self::Silent | Self::Assert(_) | Self::Look(..) => self.clone(),
        }
    }
}
