//! Transducers (TATA 6.4).
//!
//! One kind of rule serves both directions. It makes *calls*, each a state on a child, and its output has holes for their
//! results. A bottom-up rule calls each child once, and may use a result any number of times, so its copies are equal. A
//! top-down rule uses each result once, and may call a child any number of times, so its copies can differ.

mod domain;
mod linear;
mod outputs;

pub use outputs::Outputs;

use crate::Symbol;
use crate::acceptor::{Signature, State};

/// Which way a [`Transducer`] goes over a tree.
///
/// ```
/// let up: fsa_trees::Transducer = "Transducer Up Final States q Transitions a -> q(b)".parse()?;
/// assert_eq!(up.direction(), fsa_trees::Direction::BottomUp);
/// # Ok::<(), fsa_trees::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// It rewrites the children, and then may copy or delete the results: `f(q(x), p(y)) -> r(g(x, x))`.
    BottomUp,
    /// It may copy or delete the children, and then rewrites each copy: `r(f(x, y)) -> g(q(x), q(x))`.
    TopDown,
}

/// A nondeterministic transducer, which relates each tree to any number of others.
///
/// ```
/// let mirror: fsa_trees::Transducer = "
///     Transducer Mirror
///     Initial States q
///     Transitions
///     q(f(x, y)) -> f(q(y), q(x))
///     q(a) -> a
///     q(b) -> b
/// ".parse()?;
///
/// assert_eq!(mirror.apply(&"f(a, b)".parse()?, 10)?.terms, ["f(b, a)".parse()?]);
/// # Ok::<(), fsa_trees::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transducer {
    pub(crate) signature: Signature,
    pub(crate) direction: Direction,
    pub(crate) rules: Vec<Rule>,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) state: State,
    pub(crate) symbol: Symbol,
    /// What the children are called in its text.
    pub(crate) variables: Vec<String>,
    pub(crate) calls: Vec<Call>,
    /// A tree, parents first.
    pub(crate) output: Vec<Piece>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Call {
    pub(crate) state: State,
    pub(crate) child: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Piece {
    Symbol(Symbol),
    /// For the result of the call with this number.
    Hole(usize),
}

impl Piece {
    fn arity(&self) -> usize {
        if let Self::Symbol(symbol) = self { symbol.arity } else { 0 }
    }
}

impl Transducer {
    /// Which way it goes.
    ///
    /// ```
    /// let rename: fsa_trees::Transducer = "
    ///     Transducer Rename Initial States q Transitions
    ///     q(a) -> b
    ///     q(g(x)) -> h(q(x))
    /// ".parse()?;
    /// assert_eq!(rename.direction(), fsa_trees::Direction::TopDown);
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// The symbols that its input may have.
    ///
    /// ```
    /// let rename: fsa_trees::Transducer = "
    ///     Transducer Rename Initial States q Transitions
    ///     q(a) -> b
    ///     q(g(x)) -> h(q(x))
    /// ".parse()?;
    /// assert!(rename.alphabet().iter().map(|symbol| symbol.name()).eq(["a", "g"]));
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    pub fn alphabet(&self) -> &[Symbol] {
        &self.signature.alphabet.values
    }
}
