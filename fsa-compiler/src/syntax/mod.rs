//! From a pattern's text to a tree of symbol sets, assertions and operators.

mod assertion;
mod atomic;
mod case;
mod factor;
mod folding;
mod groups;
mod list;
mod look;
mod mistakes;
mod node;
mod openings;
mod parse;
mod pattern;
mod pcre;
mod relation;
mod rewrite;
mod symbols;
mod utf8;
mod work;

pub use assertion::CONTEXTS;
pub use assertion::Condition;
pub use assertion::Context;
pub use assertion::ContextSet;
pub(crate) use case::wide_fold;
pub use groups::{
    Binding, after_groups, binding, group, group_can_be_empty, group_count, group_is_repeated,
    group_names, groups_as_they_open, seems_to_capture,
};
pub use list::{List, group_list, separated_by, whole_list};
pub(crate) use look::looks;
pub use look::{Look, LookId, Side};
pub use node::Graph;
pub use node::Kind;
pub(crate) use node::LONG_LIST;
pub use node::Node;
pub use node::Repeat;
pub(crate) use pattern::Order;
pub use pattern::{
    Case, Dialect, Groups, Input, Pattern, Polarity, Syntax, WrittenEdge, decodes_bytes,
    ends_in_flags, fingerprint, followed_by, has_one_anchor, is_one_string, literal, reach_behind,
    read, reverse, seems_possessive,
};
pub(crate) use pattern::{concat, repeat, union, written};
pub use relation::Relation;
pub use relation::Step;
pub(crate) use rewrite::End;
pub(crate) use symbols::ByteSet;
pub use symbols::SymbolSet;
pub use symbols::Unit;
pub(crate) use utf8::byte_sequences;
pub use work::Work;
