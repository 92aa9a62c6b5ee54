//! Kinds of fault that a release has had, each with the right value.

mod cursors;
mod exits;
mod names;
mod stack;
mod streams;
mod syntax;
