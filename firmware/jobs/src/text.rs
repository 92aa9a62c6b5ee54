//! A search, and groups.

use core::ops::Range;
use fsa::dfa;

macro_rules! jobs {
    ($module:ident, $($option:tt)*) => {
        pub mod $module {
            use super::*;

            pub fn search(input: &[u8]) -> u32 {
                #[dfa(search, "ERROR [0-9]+", $($option)*)]
                fn first(s: &[u8]) -> Option<Range<usize>>;
                first(input).map_or(0, |span| (span.start + span.end) as u32)
            }

            pub fn two_searches(input: &[u8]) -> u32 {
                #[dfa(search, "link (up|down)", $($option)*)]
                fn link(s: &[u8]) -> Option<Range<usize>>;
                search(input) + link(input).map_or(0, |span| span.end as u32)
            }

            pub fn prefixes(input: &[u8]) -> u32 {
                #[dfa(prefix, "[a-z]+[ ,]+", $($option)*)]
                fn word(input: &mut fsa::Cursor<'_, [u8]>) -> bool;
                let mut input = fsa::Cursor::new(input);
                while word(&mut input) {}
                input.offset() as u32
            }

            pub fn groups(input: &[u8]) -> u32 {
                #[dfa("([0-9]{4})-([0-9]{2}) [a-z]+=([0-9]+)", $($option)*)]
                fn fields(s: &[u8]) -> Option<(u32, u32, u32)>;
                fields(input).map_or(0, |(year, month, value)| year + month + value)
            }
        }
    };
}

jobs!(small, optimize = size);
jobs!(quick, optimize = speed);
