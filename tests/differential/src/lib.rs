//! The oracle, the generators, and a way to run a plan without the macro.

pub mod backtrack;
pub mod check;
mod convert;
pub mod corpus;
pub mod cuts;
pub mod frames;
mod interpret;
pub mod keeping;
pub mod kernels;
mod loops;
pub mod naming;
pub mod oracle;
#[cfg(unix)]
pub mod pages;
pub mod question;
pub mod random;
pub mod run;
mod sets;
pub mod shapes;
