//! Finding one match, and one after another.

mod asking;
mod branches;
mod dfa;
mod from_end;
mod keywords;
mod nfa;
mod pipeline;
mod plain_tokens;
mod rules;
mod scratch;
mod segments;

pub use asking::AskingDfa;
pub use branches::{Upcoming, early_match};
pub use dfa::{DfaFinder, Start};
pub use from_end::FromEnd;
pub use keywords::{Folding, Keywords, WIDE_FOLDS};
pub use nfa::NfaFinder;
pub use pipeline::{NEVER, Pipeline, Resume, seldom};
pub use plain_tokens::PlainTokens;
pub use rules::{LiteralScan, Possible, SharedDfa};
pub use scratch::{MatcherId, Scratch};
pub use segments::{Quotes, SegmentSets};
