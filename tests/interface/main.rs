//! What users write, one module for each part of the reference.

mod arms;
mod conversions;
mod expressions;
mod large;
mod lexers;
mod pitfalls;
mod placement;
mod resources;
mod results;
mod streams;
mod textbook;
