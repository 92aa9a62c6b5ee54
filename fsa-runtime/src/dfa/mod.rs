//! Deterministic automata as tables.

mod compact;
mod guards;
mod inclusion;
mod minding;
mod reverse;
mod table;
mod tagged;

pub use compact::{CompactTable, Dense, Header, Packed};
pub use guards::{Guard, Guards, Tests};
pub use inclusion::Inclusions;
pub(crate) use minding::Minder;
pub use reverse::Reverse;
pub use table::Table;
pub(crate) use table::{Origin, State};
pub use tagged::Tagged;
