//! Whole jobs, by `fsa` and by its peers. Each function gives the sum of the numbers that it has found.

#![no_std]

pub mod gcode;
pub mod modem;
pub mod slip;
pub mod text;
