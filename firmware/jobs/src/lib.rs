//! Whole jobs, by `fsa` and by its peers. Each gives the sum of the values that it has found.

#![no_std]
#![allow(deprecated, reason = "the searching streams are here to show what they cost")]

pub mod at;
pub mod gcode;
pub mod http;
pub mod meter;
pub mod modem;
pub mod nmea;
pub mod slip;
pub mod station;
pub mod text;

/// A parser of bytes as they arrive.
pub trait Receiver {
    fn start() -> Self;
    /// Gives what this byte adds to the sum.
    fn take(&mut self, byte: u8) -> u32;
}

#[inline(always)]
pub fn receive<R: Receiver>(input: &[u8]) -> u32 {
    let mut receiver = R::start();
    input.iter().fold(0, |sum: u32, &byte| sum.wrapping_add(receiver.take(byte)))
}

/// Makes a stream a [`Receiver`], with a function from its output to a number.
macro_rules! receiver {
    ($stream:ty, $value:expr) => {
        impl $crate::Receiver for $stream {
            fn start() -> Self {
                Self::new()
            }

            #[inline(always)]
            fn take(&mut self, byte: u8) -> u32 {
                if let fsa::Step::Match(Ok(output)) = self.push(byte) { $value(output) } else { 0 }
            }
        }
    };
}
pub(crate) use receiver;

/// The line so far. Bytes that do not fit are lost.
pub struct Line<const ROOM: usize> {
    length: usize,
    bytes: [u8; ROOM],
}

impl<const ROOM: usize> Line<ROOM> {
    const EMPTY: Self = Self { length: 0, bytes: [0; ROOM] };

    #[inline(always)]
    fn push(&mut self, byte: u8) {
        if let Some(place) = self.bytes.get_mut(self.length) {
            (*place, self.length) = (byte, self.length + 1);
        }
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.bytes.get(..self.length).unwrap_or_default()
    }

    /// Gives the line, and begins the next.
    #[inline(always)]
    fn end(&mut self) -> &[u8] {
        self.bytes.get(..core::mem::take(&mut self.length)).unwrap_or_default()
    }
}
