//! An error that says what could have come in the place of the unexpected input.

use super::{Error, ErrorKind};
use crate::cells::{Cells, tail, u32_at};
use crate::dfa::Table;
use crate::format::table_format;
use core::fmt;

/// An [`Error`], and what the pattern allowed at that place.
///
/// Write it in the place of `Error` in a matcher of the whole input or of a `prefix`. Only such a matcher has the table
/// that this needs. Where it has nothing to add, as after a conversion that fails, it prints as its `Error`.
///
/// ```
/// #[fsa::dfa("[0-9]+-[0-9]+")]
/// fn month(s: &str) -> Result<(), fsa::Explained>;
///
/// let error = month("2031/03").unwrap_err();
/// assert_eq!(error.to_string(), "expected a digit or `-` at byte 4, found `/`");
/// assert_eq!(error.error().span(), 4..5);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Explained {
    error: Error,
    /// UTF-8, and empty if nothing is known.
    expected: &'static [u8],
    /// The bytes of the error's span.
    found: [u8; 4],
}

impl Explained {
    /// What went wrong, and where.
    #[must_use]
    pub const fn error(&self) -> Error {
        self.error
    }

    /// What could have come there, in words, if that is known.
    ///
    /// ```
    /// #[fsa::dfa("on|off")]
    /// fn switch(s: &str) -> Result<(), fsa::Explained>;
    ///
    /// assert_eq!(switch("o").unwrap_err().expected(), Some("`f` or `n`"));
    /// ```
    #[must_use]
    pub fn expected(&self) -> Option<&'static str> {
        str::from_utf8(self.expected).ok().filter(|words| !words.is_empty())
    }
}

impl From<Error> for Explained {
    #[inline]
    fn from(error: Error) -> Self {
        Self { error, expected: &[], found: [0; 4] }
    }
}

impl From<Explained> for Error {
    #[inline]
    fn from(explained: Explained) -> Self {
        explained.error
    }
}

impl From<Explained> for () {
    #[inline]
    fn from(_: Explained) {}
}

impl fmt::Display for Explained {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(expected) = self.expected() else { return self.error.fmt(formatter) };
        write!(formatter, "expected {expected} at byte {}, found ", self.error.offset())?;
        match self.found.get(..self.error.span().len()).map(str::from_utf8) {
            Some(Ok("")) => formatter.write_str("the end of the input"),
            Some(Ok(symbol @ ("\"" | "'" | "\\"))) => write!(formatter, "`{symbol}`"),
            Some(Ok(symbol)) => write!(formatter, "`{}`", symbol.escape_debug()),
            _ => write!(formatter, r"`\x{:02X}`", self.found[0]),
        }
    }
}

impl fmt::Debug for Explained {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Explained");
        fields.field("error", &self.error).field("expected", &self.expected()).finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Explained {
    fn format(&self, formatter: defmt::Formatter<'_>) {
        defmt::write!(
            formatter,
            "Explained {{ error: {}, expected: {} }}",
            self.error,
            self.expected()
        );
    }
}

impl core::error::Error for Explained {}

table_format! {
    /// A DFA of the patterns, and for each of its states the words for what may come next.
    pub struct Expectations<'a> {
        pub table: Table<'a>,
        /// The number of each state's words, where each of those starts in `words`, and where the last ends.
        pub numbers: Cells<'a>,
        pub bounds: &'a [[u8; 4]],
        pub words: &'a [u8],
    }
}

impl Expectations<'static> {
    /// `error` is of a match from `start`, in an input that starts at `origin` of a longer one.
    #[inline(never)]
    pub const fn explain(
        &self,
        input: &[u8],
        start: usize,
        error: Error,
        origin: usize,
    ) -> Explained {
        let (table, mut at) = (&self.table, start);
        let mut explained = Explained { error: error.moved(origin), expected: &[], found: [0; 4] };
        let mut state = table.start_out_of_line(input, start);
        while at < input.len() {
            let symbol = table.alphabet.symbol_out_of_line(input, at);
            let next = table.next(state, symbol.class);
            if next.is_dead() {
                break;
            }
            (state, at) = (next, at + symbol.width);
        }
        // A look may have failed elsewhere than this automaton does.
        if at != error.offset()
            || !matches!(error.kind(), ErrorKind::UnexpectedInput | ErrorKind::UnexpectedEnd)
        {
            return explained;
        }
        let number = self.numbers.get(state.0);
        let (first, end) = (u32_at(self.bounds, number), u32_at(self.bounds, number + 1));
        if let Some((head, _)) = self.words.split_at_checked(end as usize) {
            explained.expected = tail(head, first as usize);
        }
        let mut byte = 0;
        while byte < explained.found.len() && at + byte < error.span().end {
            explained.found[byte] = crate::cells::u8_at(input, at + byte);
            byte += 1;
        }
        explained
    }
}
