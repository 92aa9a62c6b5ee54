//! From a pattern's text to a tree of symbol sets, assertions and operators.

mod assertion;
mod factor;
mod node;
mod parse;
mod pattern;
mod rewrite;
mod symbols;
mod utf8;

pub(crate) use assertion::{CONTEXTS, Condition, Context, ContextSet};
pub(crate) use node::{Graph, Kind, Node, Repeat};
pub(crate) use pattern::Order;
pub use pattern::{
    Binding, Input, Pattern, WrittenEdge, binding, concat, ends_in_flags, group_names, literal,
    repeat, reverse, union, written,
};
pub(crate) use rewrite::End;
pub(crate) use symbols::{ByteSet, SymbolSet, Unit};
pub(crate) use utf8::byte_sequences;
