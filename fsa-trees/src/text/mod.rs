//! The Timbuk format, and its like for transducers. `docs/trees.md` describes both.

mod read;
mod tokens;
mod write;
