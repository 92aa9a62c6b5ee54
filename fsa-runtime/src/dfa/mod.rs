//! Deterministic automata as tables.

mod compact;
mod reverse;
mod table;
mod tagged;

pub use compact::{CompactTable, Dense, Header, Packed};
pub use reverse::Reverse;
pub(crate) use table::State;
pub use table::Table;
pub use tagged::Tagged;
