//! Deterministic automata as tables.

mod compact;
mod reverse;
mod table;
mod tagged;

pub use compact::{CompactTable, Dense, Header, Packed};
pub use reverse::Reverse;
pub use table::Table;
pub(crate) use table::{Origin, State};
pub use tagged::Tagged;
