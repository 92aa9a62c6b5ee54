//! Kinds of fault that a release has had, each with the right value.

mod counts;
mod cursors;
mod elsewhere;
mod exits;
mod macros;
mod names;
mod ordinary;
mod sizes;
mod small;
mod stack;
mod streams;
mod syntax;
