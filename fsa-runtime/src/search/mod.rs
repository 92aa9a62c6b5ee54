//! Finding one match, and one after another.

mod accelerator;
mod attempts;
mod audited;
mod dfa;
mod failures;
mod from_end;
mod guarded;
mod keywords;
mod lookahead;
mod memory;
mod nfa;
mod plain_tokens;
mod position;
mod state_set;

pub use accelerator::Accelerator;
pub use attempts::{Attempts, Trial, Trust};
pub use dfa::{DfaFinder, FilteredFinder, Start};
pub(crate) use failures::{Audit, Failures};
pub use from_end::FromEnd;
pub use guarded::Guarded;
pub use keywords::{Folding, Keywords, WIDE_FOLDS};
pub use lookahead::{Guard, Lookahead};
pub use memory::{Caller, Memory};
pub use nfa::NfaFinder;
pub use plain_tokens::{PlainTokens, Sequel, Stride};
pub use position::{Position, Unit};
pub use state_set::StateSet;
