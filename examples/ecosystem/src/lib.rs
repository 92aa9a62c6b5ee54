//! Runs the code of the manual's page that uses other crates, so that the main tests need none of them.
#![cfg_attr(doctest, doc = include_str!("../../../docs/migrating.md"))]
