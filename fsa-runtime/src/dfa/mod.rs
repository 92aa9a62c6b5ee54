//! Deterministic automata as tables.

mod compact;
mod table;
mod tagged;

pub use compact::Compact;
pub(crate) use table::State;
pub use table::Table;
pub use tagged::Tagged;
