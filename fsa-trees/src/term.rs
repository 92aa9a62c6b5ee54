//! Ranked trees.

use crate::support::Numbering;
use crate::{Error, Limit};
use std::fmt;
use std::sync::Arc;

/// A name and a number of children. It displays as `f:2`.
///
/// ```
/// let term: fsa_trees::Term = "f(g(a),b)".parse()?;
/// assert_eq!(term.symbols()[0].to_string(), "f:2");
/// # Ok::<(), fsa_trees::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol {
    pub(crate) name: Arc<str>,
    pub(crate) arity: usize,
}

impl Symbol {
    /// As it is written.
    ///
    /// ```
    /// let term: fsa_trees::Term = "f(g(a),b)".parse()?;
    /// assert_eq!(term.symbols()[0].name(), "f");
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many children it has.
    ///
    /// ```
    /// let term: fsa_trees::Term = "f(g(a),b)".parse()?;
    /// assert_eq!(term.symbols()[0].arity(), 2);
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    pub fn arity(&self) -> usize {
        self.arity
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.name, self.arity)
    }
}

/// A tree, read and written as in `f(g(a), b)`.
///
/// ```
/// let term: fsa_trees::Term = "f(g(a),b)".parse()?;
/// assert_eq!(term.to_string(), "f(g(a), b)");
/// # Ok::<(), fsa_trees::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub(crate) Vec<Symbol>);

impl Term {
    /// The symbol of each node, parents first. With their arities, that is all of the tree.
    ///
    /// ```
    /// let term: fsa_trees::Term = "f(g(a),b)".parse()?;
    /// assert!(term.symbols().iter().map(|symbol| symbol.name()).eq(["f", "g", "a", "b"]));
    /// # Ok::<(), fsa_trees::Error>(())
    /// ```
    pub fn symbols(&self) -> &[Symbol] {
        &self.0
    }
}

/// The value of the root of a tree, from the leaves up. `nodes` has parents first.
pub(crate) fn fold<'a, Node, Value, Failure>(
    nodes: &'a [Node],
    arity: impl Fn(&Node) -> usize,
    mut value: impl FnMut(&'a Node, Vec<Value>) -> Result<Value, Failure>,
) -> Result<Value, Failure> {
    let mut values = Vec::new();
    for node in nodes.iter().rev() {
        let children = values.drain(values.len() - arity(node)..).rev().collect();
        values.push(value(node, children)?);
    }
    Ok(values.pop().expect("a tree has a root"))
}

impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // For each open bracket, the children that are not yet finished.
        let mut open = Vec::new();
        for symbol in &self.0 {
            formatter.write_str(&symbol.name)?;
            if symbol.arity > 0 {
                formatter.write_str("(")?;
                open.push(symbol.arity);
                continue;
            }
            while open.pop_if(|left| *left == 1).is_some() {
                formatter.write_str(")")?;
            }
            if let Some(left) = open.last_mut() {
                *left -= 1;
                formatter.write_str(", ")?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// A tree in a [`Forest`]. Equal trees have one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Tree(usize);

/// Trees that share their subtrees, since a tree can be exponentially larger than the machine that makes it.
#[derive(Default)]
pub(crate) struct Forest<'a> {
    nodes: Numbering<(&'a Symbol, Vec<Tree>)>,
    sizes: Vec<usize>,
}

impl<'a> Forest<'a> {
    pub(crate) fn tree(&mut self, symbol: &'a Symbol, children: Vec<Tree>) -> Tree {
        let size =
            children.iter().fold(1, |size: usize, &child| size.saturating_add(self.size(child)));
        let number = self.nodes.number((symbol, children));
        self.sizes.resize(self.nodes.values.len(), size);
        Tree(number)
    }

    pub(crate) fn size(&self, tree: Tree) -> usize {
        self.sizes[tree.0]
    }

    pub(crate) fn term(&self, tree: Tree) -> Result<Term, Error> {
        Limit::Symbols.check(self.size(tree))?;
        let (mut symbols, mut pending) = (Vec::new(), vec![tree]);
        while let Some((symbol, children)) = pending.pop().map(|tree| &self.nodes.values[tree.0]) {
            symbols.push((*symbol).clone());
            pending.extend(children.iter().rev());
        }
        Ok(Term(symbols))
    }
}
