//! What users write, one module for each part of the reference.

mod arms;
mod conversions;
mod cursors;
mod expressions;
mod frames;
mod framing;
mod groups;
mod large;
mod lexers;
mod looks;
mod pasted;
mod pieces;
mod pitfalls;
mod placement;
mod resources;
mod results;
mod rewriting;
mod rule_sets;
mod streams;
mod textbook;
mod transducers;
mod types;
