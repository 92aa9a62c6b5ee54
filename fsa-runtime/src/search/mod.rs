//! Finding one match, and one after another.

mod dfa;
mod from_end;
mod guarded;
mod keywords;
mod nfa;
mod pipeline;
mod plain_tokens;
mod scratch;

pub use dfa::{DfaFinder, Start};
pub use from_end::FromEnd;
pub use guarded::Guarded;
pub use keywords::{Folding, Keywords, WIDE_FOLDS};
pub use nfa::NfaFinder;
pub use pipeline::{NEVER, Pipeline, Resume, seldom};
pub use plain_tokens::{PlainTokens, Sequel, Stride};
pub use scratch::{MatcherId, Scratch};
