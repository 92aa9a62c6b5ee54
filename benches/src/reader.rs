//! A gigabyte through `fsa::Reader`, beside the same text as a slice.

use crate::lexers::{json, json_document};
use fsa::{Cursor, Reader};
use std::hint::black_box;
use std::io::{self, Read};
use std::time::{Duration, Instant};

const GIGABYTE: usize = 1 << 30;

/// Gives `text` a number of times. After each time, it lexes the slice, so that a slow moment of the machine falls on both.
struct Repeated<'a> {
    text: &'a str,
    rest: &'a [u8],
    rounds: usize,
    by_slice: &'a mut (Duration, usize),
}

impl Read for Repeated<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() && self.rounds > 0 {
            (self.rest, self.rounds) = (self.text.as_bytes(), self.rounds - 1);
            let (start, mut input) = (Instant::now(), Cursor::new(black_box(self.text)));
            let kinds = std::iter::from_fn(|| json::token(&mut input)).flatten();
            self.by_slice.1 += kinds.map(usize::from).sum::<usize>();
            self.by_slice.0 += start.elapsed();
        }
        self.rest.read(out)
    }
}

pub fn print() -> io::Result<()> {
    let (text, mut by_slice) = (json_document(), (Duration::ZERO, 0));
    let (rounds, start) = (GIGABYTE.div_ceil(text.len()), Instant::now());
    let mut reader =
        Reader::<_>::new(Repeated { text: &text, rest: &[], rounds, by_slice: &mut by_slice });
    let (mut sum, mut largest) = (0, 0);
    while let Some(mut chunk) = reader.chunk()? {
        largest = largest.max(chunk.cursor().source().len());
        while let Some(kind) = chunk.next(json::token) {
            sum += usize::from(kind.map_err(io::Error::other)?);
        }
    }
    let by_reader = start.elapsed() - by_slice.0;
    assert_eq!(sum, by_slice.1, "the reader and the slice disagree");
    let [reader, slice] =
        [by_reader, by_slice.0].map(|time| (rounds * text.len()) as f64 / time.as_secs_f64() / 1e9);
    println!(
        "| a gigabyte of JSON | by a reader, GB/s | as a slice, GB/s | over the slice | largest buffer, bytes |"
    );
    println!(
        "|---|--:|--:|--:|--:|\n| tokens | {reader:.3} | {slice:.3} | {:.2}× | {largest} |\n",
        reader / slice
    );
    Ok(())
}
