//! The groups of a match, by the PikeVM. Each thread carries some of the tags, and more tags take more passes.

use super::pike_vm::Asking;
use super::threads::Threads;
use super::{Label, PikeVm};
use crate::room::put;
use crate::scan::{Arm, Miss, UNSET};
use core::ops::Range;

impl PikeVm<'_> {
    /// Matches exactly `input[start..end]`. Assertions see the text around it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn groups<const ROOM: usize, const DEPTH: usize>(
        &self,
        input: &[u8],
        start: usize,
        end: usize,
        tags: &mut [usize],
    ) -> Result<Arm, Miss> {
        self.groups_recalling::<ROOM, 0, DEPTH>(input, start..end, tags, &mut [])
    }

    #[inline(never)]
    pub(crate) fn groups_recalling<const ROOM: usize, const RECALL: usize, const DEPTH: usize>(
        &self,
        input: &[u8],
        span: Range<usize>,
        tags: &mut [usize],
        recall: &mut [u8],
    ) -> Result<Arm, Miss> {
        self.groups_in(
            &mut [0; ROOM],
            input,
            span,
            tags,
            &mut self.askers::<DEPTH, RECALL>(recall).0,
        )
    }

    /// Priorities do not depend on tags, so every pass follows the same path.
    fn groups_in<const DEPTH: usize, const RECALL: usize>(
        &self,
        room: &mut [usize],
        input: &[u8],
        Range { start, end }: Range<usize>,
        tags: &mut [usize],
        asking: &mut Asking<'_, DEPTH, RECALL>,
    ) -> Result<Arm, Miss> {
        let (width, mut first_tag) = (self.tags_per_pass, 0);
        let mut threads = Threads::new(room, self.states, width);
        loop {
            let (thread, label) = self.pass(&mut threads, input, start, end, first_tag, asking)?;
            for tag in 0..width {
                let is_set = self.sets(label, first_tag + tag);
                let offset =
                    if is_set { end } else { threads.current.offset(thread * width + tag) };
                put(tags, first_tag + tag, offset);
            }
            first_tag += width;
            if first_tag >= tags.len() {
                return Ok(self.arm(label));
            }
        }
    }

    /// The thread that wins, and the move by which it accepts.
    #[inline]
    fn pass<const DEPTH: usize, const RECALL: usize>(
        &self,
        threads: &mut Threads<'_>,
        input: &[u8],
        mut at: usize,
        end: usize,
        first_tag: usize,
        asking: &mut Asking<'_, DEPTH, RECALL>,
    ) -> Result<(usize, Label), Miss> {
        let width = self.tags_per_pass;
        threads.clear();
        threads.push(0);
        (0..width).for_each(|tag| threads.next.set_offset(tag, UNSET));
        loop {
            threads.advance();
            let ((symbol, contexts), mut thread) = (self.read(input, at), 0);
            while let Some(state) = threads.current.state(thread) {
                let mut moves = self.moves(state, contexts);
                while let Some((target, label)) = moves.next() {
                    if at >= end && target == Self::ACCEPT && self.admits(asking, label, input, at)
                    {
                        return Ok((thread, label));
                    }
                    if self.consumes(label, symbol)
                        && self.admits(asking, label, input, at)
                        && let Some(next) = threads.push(target)
                    {
                        for tag in 0..width {
                            let is_set = self.sets(label, first_tag + tag);
                            let held = threads.current.offset(thread * width + tag);
                            threads
                                .next
                                .set_offset(next * width + tag, if is_set { at } else { held });
                        }
                    }
                }
                thread += 1;
            }
            match symbol {
                Some(symbol) if at < end && threads.next.len > 0 => at += symbol.width,
                _ => return Err(Miss(at)),
            }
        }
    }
}
