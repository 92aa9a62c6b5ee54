//! A scan that skips by vector through states that nearly every byte keeps, as those of `.*` and `[^"]*`.
//! `regex-automata` and Hyperscan call such states accelerated.

use crate::cells::u8_at;
use crate::dfa::Table;
use crate::format::table_format;
use crate::scan::Scan;
use crate::vector::Run;

table_format! {
    pub struct Accelerator<'a> {
        /// For each state that is skipped through, one more than its index in `runs`. None is idle.
        pub run_of_state: &'a [u8],
        /// With an alphabet of characters, each holds every byte outside ASCII.
        pub runs: &'a [[u8; Run::SIZE]],
    }
}

impl Accelerator<'_> {
    /// As [`Table::scan`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn scan(&self, table: &Table<'_>, input: &[u8], from: usize, pause: usize) -> Scan {
        let (mut scan, mut state) = (Scan::at(from), table.start_at(input, from));
        let mut accepted = state;
        while !state.is_dead() && scan.origin <= pause {
            let Some(mut symbol) = table.alphabet.symbol_at(input, scan.stop) else {
                match table.end_arm(state) {
                    Some(arm) => return Scan { arm: Some(arm), end: scan.stop, ..scan },
                    None => break,
                }
            };
            state = table.next(state, symbol.class);
            if state.is_dead() {
                break;
            }
            scan.stop += symbol.width;
            let run = usize::from(u8_at(self.run_of_state, state.0)).wrapping_sub(1);
            if let Some(set) = self.runs.get(run) {
                scan.stop = Run(set).skip_long(input, scan.stop);
                symbol = table.alphabet.symbol_before(input, scan.stop).unwrap_or(symbol);
            }
            if state.0 <= table.last_accepting {
                accepted = state;
                scan.end = scan.stop - if table.delayed { symbol.width } else { 0 };
            } else if state.0 <= table.last_idle {
                scan.origin = scan.stop;
            }
        }
        Scan { arm: table.arm(accepted), ..scan }
    }
}
