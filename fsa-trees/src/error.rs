//! Mistakes and limits.

use std::fmt;

/// Why there is no answer.
///
/// ```
/// let error = "f(a,".parse::<fsa_trees::Term>().unwrap_err();
/// assert!(matches!(error, fsa_trees::Error::Syntax { line: 1, .. }));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A mistake in the text of a machine or a term.
    #[non_exhaustive]
    Syntax {
        /// From one.
        line: usize,
        /// What is wrong there.
        cause: String,
    },
    /// A construction grew too large.
    TooLarge(Limit),
    /// A construction needs a linear transducer, and this rule copies.
    Copies(String),
}

/// What a construction may not pass. Work is counted, not timed, so every machine gives the same answer.
///
/// ```
/// use fsa_trees::{Error, Limit};
///
/// let double: fsa_trees::Transducer = "
///     Transducer Double Initial States q Transitions
///     q(a) -> a
///     q(g(x)) -> f(q(x), q(x))
/// ".parse()?;
/// let deep = format!("{}a{}", "g(".repeat(40), ")".repeat(40)).parse()?;
/// assert_eq!(double.apply(&deep, 1), Err(Error::TooLarge(Limit::Symbols)));
/// # Ok::<(), fsa_trees::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// 100,000 states.
    States,
    /// 1,000,000 rules.
    Rules,
    /// 200,000,000 steps of work, each about one word of a set.
    Steps,
    /// 10,000,000 symbols in the trees of one answer.
    Symbols,
}

impl Limit {
    fn most(self) -> (usize, &'static str) {
        match self {
            Self::States => (100_000, "states"),
            Self::Rules => (1_000_000, "rules"),
            Self::Steps => (200_000_000, "steps of work"),
            Self::Symbols => (10_000_000, "symbols in its trees"),
        }
    }

    pub(crate) fn check(self, count: usize) -> Result<(), Error> {
        if count > self.most().0 { Err(Error::TooLarge(self)) } else { Ok(()) }
    }
}

/// The steps that one construction has taken.
#[derive(Default)]
pub(crate) struct Work(usize);

impl Work {
    /// What hashing and storing a small value takes.
    pub(crate) const ENTRY: usize = 30;

    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.0 = self.0.saturating_add(steps);
        Limit::Steps.check(self.0)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax { line, cause } => write!(formatter, "line {line}: {cause}"),
            Self::TooLarge(limit) => {
                let (most, what) = limit.most();
                write!(formatter, "the construction passes the limit of {most} {what}")
            }
            Self::Copies(rule) => write!(
                formatter,
                "this needs a linear transducer, and the rule `{rule}` copies a subtree"
            ),
        }
    }
}

impl std::error::Error for Error {}
