//! From input bytes to symbol classes.
//!
//! A symbol is a byte, or a whole character that is decoded on the way. Reading characters keeps `\w`
//! one transition, where spelling it in bytes would take hundreds of states.

mod unicode;
mod within;

use crate::cells::{u8_at, u16_at};
use crate::format::table_format;
pub use unicode::{Trie, UnicodeMap};
pub use within::Place;

/// A set of symbols that an automaton does not tell apart.
#[derive(Clone, Copy, Debug)]
pub struct Class(pub usize);

/// What an assertion can see on one side of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Context(pub u8);

impl Context {
    /// The start or end of the input.
    pub const EDGE: Self = Self(0);
    pub const COUNT: usize = 7;

    /// The bit for this context followed by `ahead`, in the mask of an assertion.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn before(self, ahead: Self) -> u64 {
        1u64.wrapping_shl(self.0 as u32 * Self::COUNT as u32 + ahead.0 as u32)
    }
}

/// A byte or a character of the input.
#[derive(Clone, Copy, Debug)]
pub struct Symbol {
    pub class: Class,
    /// Its length in bytes.
    pub width: usize,
}

table_format! {
    /// The classes of all symbols.
    pub struct Alphabet<'a> {
        /// The byte that `window` starts at.
        pub first: u8,
        /// The classes of consecutive bytes. All other bytes are of class zero.
        pub window: &'a [u8],
        /// The context of each class; empty when there are no assertions.
        pub contexts: &'a [u8],
        /// If not empty, a byte outside ASCII has a class for each [`Place`] that it can have, and
        /// this is the context of each class as seen from after it.
        pub contexts_behind: &'a [u8],
        /// From the class of such a byte to its class in the next place.
        pub place_stride: usize,
        /// The class of each value of `unicode`, then that of a byte outside UTF-8. Empty when
        /// every byte is a symbol.
        pub wide_classes: &'a [[u8; 2]],
        /// Whether the input may hold bytes outside UTF-8.
        pub validates: bool,
        /// Depends only on how the characters outside ASCII are divided, so matchers can share it.
        pub unicode: UnicodeMap<'a>,
    }
}

impl Alphabet<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn has_characters(&self) -> bool {
        !self.wide_classes.is_empty()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn byte_class(&self, byte: u8) -> Class {
        Class(u8_at(self.window, byte.wrapping_sub(self.first) as usize) as usize)
    }

    /// The symbol that starts at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn symbol_at(&self, input: &[u8], at: usize) -> Option<Symbol> {
        if at < input.len() { Some(self.symbol_inside(input, at)) } else { None }
    }

    /// As [`Self::symbol_at`], for an offset that is known not to be the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn symbol_inside(&self, input: &[u8], at: usize) -> Symbol {
        let byte = u8_at(input, at);
        if byte >= 0x80 && self.has_characters() {
            self.character_at(input, at)
        } else {
            self.byte_at(input, at, byte)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn byte_at(&self, input: &[u8], at: usize, byte: u8) -> Symbol {
        let mut class = self.byte_class(byte);
        if byte >= 0x80 && !self.contexts_behind.is_empty() {
            class.0 += self.place_stride * Place::of(&self.unicode, input, at) as usize;
        }
        Symbol { class, width: 1 }
    }

    /// One copy of [`Self::symbol_inside`], for code with many states.
    #[inline(never)]
    pub const fn symbol_out_of_line(&self, input: &[u8], at: usize) -> Symbol {
        self.symbol_inside(input, at)
    }

    /// As [`Self::symbol_inside`], for loops that matchers share: only a byte that stands for itself is read inline.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn symbol_with_shared_decoder(&self, input: &[u8], at: usize) -> Symbol {
        let byte = u8_at(input, at);
        if byte >= 0x80 && (self.has_characters() || !self.contexts_behind.is_empty()) {
            self.symbol_out_of_line(input, at)
        } else {
            Symbol { class: self.byte_class(byte), width: 1 }
        }
    }

    /// The symbol that ends at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn symbol_before(&self, input: &[u8], at: usize) -> Option<Symbol> {
        if at == 0 || at > input.len() {
            return None;
        }
        if u8_at(input, at - 1) < 0x80 || !self.has_characters() {
            return Some(self.byte_at(input, at - 1, u8_at(input, at - 1)));
        }
        let width = width_before(input, at);
        let symbol = self.character_at(input, at - width);
        Some(if symbol.width == width { symbol } else { self.invalid() })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn character_at(&self, input: &[u8], at: usize) -> Symbol {
        // Two bytes serve most alphabets, and in a `&str` they need no checks.
        let lead = u8_at(input, at) as u32;
        let (code, width, is_valid) = if !self.validates && lead < 0xE0 {
            (append(lead & 0x1F, u8_at(input, at + 1)), 2, true)
        } else {
            decode(input, at)
        };
        if self.validates && !is_valid {
            return self.invalid();
        }
        Symbol { class: Class(u16_at(self.wide_classes, self.unicode.get(code))), width }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn invalid(&self) -> Symbol {
        let last = self.wide_classes.len().wrapping_sub(1);
        Symbol { class: Class(u16_at(self.wide_classes, last)), width: 1 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn context(&self, symbol: Option<Symbol>) -> Context {
        match symbol {
            Some(symbol) => Context(u8_at(self.contexts, symbol.class.0)),
            None => Context::EDGE,
        }
    }

    /// The context that a symbol makes for the offset after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn context_behind(&self, symbol: Option<Symbol>) -> Context {
        match symbol {
            Some(symbol) if !self.contexts_behind.is_empty() => {
                Context(u8_at(self.contexts_behind, symbol.class.0))
            }
            _ => self.context(symbol),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn context_before(&self, input: &[u8], at: usize) -> Context {
        if self.contexts.is_empty() {
            Context::EDGE
        } else {
            self.context_behind(self.symbol_before(input, at))
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn context_at(&self, input: &[u8], at: usize) -> Context {
        if self.contexts.is_empty() {
            Context::EDGE
        } else {
            self.context(self.symbol_at(input, at))
        }
    }

    /// The contexts behind and ahead of `at`. Only those of ASCII are found inline.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn contexts_around(&self, input: &[u8], at: usize) -> (Context, Context) {
        let (behind, ahead) = (input.get(at.wrapping_sub(1)), input.get(at));
        if (behind.unwrap_or(&0) | ahead.unwrap_or(&0)) >= 0x80 {
            return self.contexts_out_of_line(input, at);
        }
        let context = |byte: Option<&u8>| {
            byte.map_or(Context::EDGE, |&byte| {
                Context(u8_at(self.contexts, self.byte_class(byte).0))
            })
        };
        (context(behind), context(ahead))
    }

    /// The contexts behind and ahead of `at`, for loops that matchers share. The alphabet is no constant
    /// there, so each inlined decoder would take a kilobyte or two.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn contexts_out_of_line(&self, input: &[u8], at: usize) -> (Context, Context) {
        #[inline(never)]
        const fn both(alphabet: &Alphabet<'_>, input: &[u8], at: usize) -> (Context, Context) {
            let width = if alphabet.has_characters() { width_before(input, at) } else { 1 };
            let behind = if at > 0 && at <= input.len() {
                let symbol = alphabet.symbol_out_of_line(input, at.wrapping_sub(width));
                Some(if symbol.width == width { symbol } else { alphabet.invalid() })
            } else {
                None
            };
            let ahead =
                if at < input.len() { Some(alphabet.symbol_out_of_line(input, at)) } else { None };
            (alphabet.context_behind(behind), alphabet.context(ahead))
        }
        if self.contexts.is_empty() {
            (Context::EDGE, Context::EDGE)
        } else {
            both(self, input, at)
        }
    }
}

/// The bytes back from `at` to where a character may start.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn width_before(input: &[u8], at: usize) -> usize {
    let mut width = 1;
    while width < 4 && width < at && is_continuation(u8_at(input, at - width)) {
        width += 1;
    }
    width
}

/// The character outside ASCII that starts at `at`, its width, and whether it is UTF-8.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn decode(input: &[u8], at: usize) -> (u32, usize, bool) {
    let lead = u8_at(input, at) as u32;
    let second = u8_at(input, at + 1);
    let (code, width, least, mut continued) = if lead < 0xE0 {
        (append(lead & 0x1F, second), 2, 0x80, lead >= 0xC0)
    } else {
        let third = u8_at(input, at + 2);
        let code = append(append(lead & 0x0F, second), third);
        if lead < 0xF0 {
            (code, 3, 0x800, is_continuation(third))
        } else {
            let fourth = u8_at(input, at + 3);
            (
                append(code, fourth),
                4,
                0x1_0000,
                lead < 0xF8 && is_continuation(third) && is_continuation(fourth),
            )
        }
    };
    continued &= is_continuation(second);
    (code, width, continued && code >= least && char::from_u32(code).is_some())
}

#[cfg_attr(not(debug_assertions), inline(always))]
const fn append(code: u32, continuation: u8) -> u32 {
    code << 6 | (continuation & 0x3F) as u32
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The first character boundary at or after `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn boundary_from(input: &[u8], mut at: usize) -> usize {
    while is_continuation(u8_at(input, at)) {
        at += 1;
    }
    at
}

/// The last character boundary at or before `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn boundary_before(input: &[u8], mut at: usize) -> usize {
    while at > 0 && is_continuation(u8_at(input, at)) {
        at -= 1;
    }
    at
}
