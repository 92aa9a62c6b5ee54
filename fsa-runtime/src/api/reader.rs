//! Running a cursor's functions over a file or a pipe.
//!
//! The buffer is lent as a partial cursor. When a function falls short, all before its token is dropped, more is
//! read, and the token is scanned again. Those scans have a budget, past which the buffer must first double, so that
//! time stays linear however small the reads.

use super::cursor::Cursor;
use super::position::{Position, Unit};
use super::source::Source;
use super::steps::USUAL_BEHIND;
use crate::alphabet::boundary_before;
use core::fmt;
use core::marker::PhantomData;
use std::io::{self, ErrorKind, Read};
use std::{format, vec::Vec};

const USUAL_LIMIT: usize = 16 << 20;
/// Bytes. Reads of this size leave the buffer in the second cache.
const READ: usize = 64 << 10;
/// Times the bytes read that tokens may be scanned again, before a chunk waits for more than one read.
const FREE_RESCANS: usize = 16;
const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// Runs functions that take a [`Cursor`] over an [`io::Read`] of any length. It needs the feature `std`.
///
/// The input comes in chunks, and values may borrow from their chunk. A token that is cut by the end of one comes
/// whole in the next, so the tokens are those of a slice, and their offsets count from the start of the input.
///
/// ```
/// #[fsa::dfa(lex, r"\s+" => continue, word @ r"\S+" => word)]
/// fn word<'a>(input: &mut fsa::Cursor<'a>) -> Option<Result<&'a str, fsa::Error>>;
///
/// let file = "a file of any length".as_bytes();
/// let (mut reader, mut longest) = (fsa::Reader::new(file), 0);
/// while let Some(mut chunk) = reader.chunk()? {
///     while let Some(word) = chunk.next(word) {
///         longest = longest.max(word?.len());
///     }
/// }
/// assert_eq!(longest, 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// `I` is what the functions read: `str` or `[u8]`. For `str`, a byte-order mark is passed over, and the input
/// must be UTF-8. The reader does its own buffering, and tries an interrupted read again.
pub struct Reader<R, I: ?Sized = str> {
    source: R,
    /// It is all initialised, and holds input up to `filled`. Up to `valid`, that is an `I`.
    buffer: Vec<u8>,
    filled: usize,
    valid: usize,
    /// Where the buffer starts in the input.
    origin: usize,
    resume: Resume,
    /// The offsets in the input at which the last chunk began and ended.
    lent: Option<(usize, usize)>,
    /// The bytes that tokens may yet be scanned again.
    credit: usize,
    limit: usize,
    ending: Option<Ending>,
    input: PhantomData<fn(&I)>,
}

/// What a chunk leaves for the next.
struct Resume {
    position: Position,
    behind: usize,
}

/// Why no more will become valid.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Reached,
    /// The last chunk has been lent too.
    Passed,
    NotUtf8,
}

/// What a [`Reader`] has read so far and not yet used.
pub struct Chunk<'a, I: ?Sized = str> {
    cursor: Cursor<'a, I>,
    resume: &'a mut Resume,
}

impl<R: Read, I: Source + ?Sized> Reader<R, I> {
    /// A reader for tokens of up to 16 MiB.
    pub fn new(source: R) -> Self {
        Self::with_limit(source, USUAL_LIMIT)
    }

    /// A reader for tokens of up to `limit` bytes, with all that must be read past one to know its end.
    ///
    /// ```
    /// #[fsa::dfa(lex, " " => continue, "[a-z]+" => ())]
    /// fn word(input: &mut fsa::Cursor<'_>) -> Option<Result<(), fsa::Error>>;
    ///
    /// let mut reader = fsa::Reader::with_limit("a verylongword".as_bytes(), 4);
    /// let error = loop {
    ///     match reader.chunk() {
    ///         Ok(Some(mut chunk)) => while chunk.next(word).is_some() {},
    ///         other => break other.unwrap_err(),
    ///     }
    /// };
    /// assert_eq!(error.to_string(), "the token at byte 2 is longer than the limit of 4 bytes");
    /// ```
    pub fn with_limit(source: R, limit: usize) -> Self {
        Self {
            source,
            buffer: Vec::new(),
            filled: 0,
            valid: 0,
            origin: 0,
            resume: Resume { position: Position::at(0), behind: USUAL_BEHIND },
            lent: None,
            credit: READ,
            limit,
            ending: None,
            input: PhantomData,
        }
    }

    /// Reads on, and gives the input from where the last chunk was left. It is `None` after the chunk that ends the input.
    ///
    /// # Errors
    /// Those of the source, after which you may try again. And [`InvalidData`](ErrorKind::InvalidData) for a token
    /// past the limit, or for text that is not UTF-8, once all before it has been given.
    pub fn chunk(&mut self) -> io::Result<Option<Chunk<'_, I>>> {
        if self.ending == Some(Ending::Passed) {
            return Ok(None);
        }
        self.drop_used()?;
        let (at, end) =
            (self.resume.position.at, self.lent.map_or(0, |lent| lent.1.wrapping_sub(self.origin)));
        let (pending, is_stuck) =
            (end - at, self.lent.is_some_and(|lent| lent.0 == self.origin.wrapping_add(at)));
        if is_stuck && pending > self.limit {
            let (at, limit) = (self.origin.wrapping_add(at), self.limit);
            return Err(invalid(format_args!(
                "the token at byte {at} is longer than the limit of {limit} bytes"
            )));
        }
        let most = at.saturating_add(self.limit).saturating_add(1);
        let wanted = if pending <= self.credit { end + 1 } else { end + pending };
        while self.valid < wanted.min(most) && self.ending.is_none() {
            self.read()?;
        }
        if self.ending == Some(Ending::NotUtf8) && self.valid <= end && (is_stuck || pending == 0) {
            return Err(self.not_utf8());
        }
        self.credit = self.credit.saturating_sub(pending);
        Ok(Some(self.lend(most)))
    }

    /// The buffer up to the symbol that ends at `most` or after it, so that a limit holds however the reads are cut.
    fn lend(&mut self, most: usize) -> Chunk<'_, I> {
        let valid = &self.buffer[..self.valid];
        let end = if most < valid.len() { I::UNIT.after(valid, most - 1) } else { valid.len() };
        let is_last = self.ending == Some(Ending::Reached) && end == self.valid;
        self.ending = if is_last { Some(Ending::Passed) } else { self.ending };
        let Resume { position, behind } = self.resume;
        self.lent = Some((self.origin.wrapping_add(position.at), self.origin.wrapping_add(end)));
        // SAFETY: the buffer starts on a boundary, `read` has checked it up to `valid`, and `end` is a boundary too.
        let cursor = Cursor::new(unsafe { I::of_valid(&valid[..end]) });
        let (start, origin) = (position.at, self.origin);
        let cursor = Cursor { start, position, is_partial: !is_last, origin, behind, ..cursor };
        Chunk { cursor, resume: &mut self.resume }
    }

    /// Keeps the token, and what a look may see before it.
    fn drop_used(&mut self) -> io::Result<()> {
        let Resume { position, behind } = &mut self.resume;
        // An arm may have assigned any other cursor.
        position.at = position.at.min(self.lent.map_or(0, |lent| lent.1.wrapping_sub(self.origin)));
        if *behind > USUAL_BEHIND && position.at.min(*behind) > self.limit {
            let limit = self.limit;
            return Err(invalid(format_args!(
                "a look behind needs more of the input than the limit of {limit} bytes"
            )));
        }
        let mut used = position.at.saturating_sub(*behind);
        if I::UNIT == Unit::Character {
            used = boundary_before(&self.buffer[..self.valid], used);
        }
        // To move few bytes at a time would take longer than to read them.
        if used >= self.filled - used {
            position.at -= used;
            self.advance(used);
        }
        Ok(())
    }

    fn advance(&mut self, used: usize) {
        self.buffer.copy_within(used..self.filled, 0);
        (self.filled, self.valid) = (self.filled - used, self.valid - used);
        self.origin = self.origin.wrapping_add(used);
    }

    fn read(&mut self) -> io::Result<()> {
        if self.buffer.len() < self.filled + READ {
            self.buffer.resize(self.filled + READ, 0);
        }
        let count = match self.source.read(&mut self.buffer[self.filled..][..READ]) {
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(()),
            count => count?.min(READ),
        };
        self.filled += count;
        self.credit = self.credit.saturating_add(FREE_RESCANS * count);
        let is_first = self.origin == 0 && self.valid == 0;
        self.valid += I::valid_head(&self.buffer[self.valid..self.filled]).as_ref().len();
        let (valid, is_broken) = match str::from_utf8(&self.buffer[self.valid..self.filled]) {
            Ok(_) => (self.filled, false),
            Err(error) => {
                (self.valid + error.valid_up_to(), error.error_len().is_some() || count == 0)
            }
        };
        self.valid = valid;
        self.ending =
            if is_broken { Some(Ending::NotUtf8) } else { (count == 0).then_some(Ending::Reached) };
        if is_first
            && I::UNIT == Unit::Character
            && self.buffer[..valid].starts_with(BYTE_ORDER_MARK)
        {
            self.advance(BYTE_ORDER_MARK.len());
        }
        Ok(())
    }

    fn not_utf8(&self) -> io::Error {
        match (self.origin.wrapping_add(self.valid), &self.buffer[self.valid..self.filled]) {
            (0, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0xFE | 0xFF]) => {
                invalid(format_args!("the input seems to be UTF-16, and not UTF-8"))
            }
            (at, rest) if str::from_utf8(rest).is_err_and(|error| error.error_len().is_none()) => {
                invalid(format_args!("the input ends inside the character at byte {at}"))
            }
            (at, _) => invalid(format_args!("the input is not UTF-8 at byte {at}")),
        }
    }
}

fn invalid(cause: fmt::Arguments<'_>) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, format!("{cause}"))
}

impl<'a, I: Source + ?Sized> Chunk<'a, I> {
    /// Runs `matcher` at the cursor. It is `None` if that gives `None`, or needs more input than this chunk has.
    ///
    /// A function with further parameters, or one that returns no `Option`, goes in a closure:
    /// `chunk.next(|input| Some(header(input, &mut state)))`.
    #[inline]
    pub fn next<T>(&mut self, matcher: impl FnOnce(&mut Cursor<'a, I>) -> Option<T>) -> Option<T> {
        let shortfalls = self.cursor.shortfalls;
        matcher(&mut self.cursor).filter(|_| self.cursor.shortfalls == shortfalls)
    }

    /// The cursor, for the span and the text of the latest match.
    #[inline]
    pub fn cursor(&self) -> &Cursor<'a, I> {
        &self.cursor
    }
}

impl<I: ?Sized> Drop for Chunk<'_, I> {
    #[inline]
    fn drop(&mut self) {
        *self.resume = Resume { position: self.cursor.position, behind: self.cursor.behind };
    }
}

impl<R, I: ?Sized> fmt::Debug for Reader<R, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.origin.wrapping_add(self.resume.position.at);
        formatter.debug_struct("Reader").field("offset", &offset).finish_non_exhaustive()
    }
}

impl<I: Source + ?Sized> fmt::Debug for Chunk<'_, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Chunk").field(&self.cursor).finish()
    }
}
