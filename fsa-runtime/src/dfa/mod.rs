//! Deterministic automata as tables.

mod compact;
mod inclusion;
mod looks;
mod minding;
mod recall;
mod reverse;
mod table;
mod tagged;

pub use compact::{CompactTable, Dense, Header, Packed};
pub use inclusion::Inclusions;
pub use looks::{Asker, Look, Looks, Tests};
pub(crate) use looks::{NO_TESTS, Testing};
pub(crate) use minding::Minder;
pub use reverse::Reverse;
pub use table::Table;
pub(crate) use table::{Origin, State};
pub use tagged::Tagged;
