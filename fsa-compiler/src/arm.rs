//! The number that tells the patterns of one matcher apart, from errors to tables.

crate::support::index_type! {
    /// A pattern's place among those of one matcher.
    pub Arm
}
