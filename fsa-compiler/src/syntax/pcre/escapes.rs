//! What follows a backslash.

use super::{Input, LAST_LINE_END, Reader};
use crate::error::Error;

/// An escape that may also stand in a class.
pub(super) enum Member {
    /// A byte or a character, as the input has them.
    One(String),
    Many(String),
}

/// A character of the text, which no flag can give another meaning.
pub(super) fn literal(symbol: char) -> String {
    if symbol.is_ascii_alphanumeric() || !symbol.is_ascii() {
        symbol.to_string()
    } else {
        numbered(symbol.into())
    }
}

fn numbered(code: u32) -> String {
    if code <= 0xFF { format!(r"\x{code:02X}") } else { format!(r"\x{{{code:X}}}") }
}

impl Reader {
    /// Outside a class.
    pub(super) fn escape(&mut self) -> Result<(), Error> {
        let digits = self.rest().bytes().take_while(u8::is_ascii_digit).count();
        let number =
            self.rest()[..digits].parse::<usize>().ok().filter(|_| !self.rest().starts_with('0'));
        if number.is_some_and(|number| {
            number < 10 || number <= self.groups || self.rest().starts_with(['8', '9'])
        }) {
            self.at += digits;
            return Err(self.back_reference());
        }
        let pattern = self.pattern.clone();
        let text = match &pattern.as_bytes()[self.at..] {
            [b'g', b'<' | b'\'', ..] => return Err(self.past_two(Self::recursion)),
            [b'g', b'{' | b'+' | b'-' | b'0'..=b'9', ..] | [b'k', b'<' | b'\'' | b'{', ..] => {
                return Err(self.past_two(Self::back_reference));
            }
            [b'A' | b'z' | b'b' | b'B', ..] => format!(r"\{}", self.take_while(1, |_| true)),
            [b'G', ..] => {
                self.at += 1;
                // `parse` knows this group by the text that it stands for.
                r"(?>\A)".to_owned()
            }
            [letter @ (b'K' | b'X' | b'C'), ..] => {
                let help = match letter {
                    b'K' => "put what stands before it in `(?<=…)`, which may have any length here",
                    b'X' => r"write `\P{M}\p{M}*` for a character with its marks",
                    _ => "take `&[u8]`, and write `(?s:.)`",
                };
                self.at += 1;
                return Err(self.error("this escape is not supported", help));
            }
            _ if self.take("Z") => LAST_LINE_END.to_owned(),
            _ if self.take("R") => format!(r"(?>\r\n|[{}])", self.vertical_space()),
            _ if !self.rest().starts_with("N{U+") && self.take("N") => r"[^\n]".to_owned(),
            _ if self.take("Q") => {
                while let Some(symbol) = self.quoted() {
                    self.push_atom(literal(symbol));
                }
                return Ok(());
            }
            _ => match self.member()? {
                Member::One(text) | Member::Many(text) => text,
            },
        };
        self.push_atom(text);
        Ok(())
    }

    fn past_two(&mut self, error: fn(&Self) -> Error) -> Error {
        self.at += 2;
        error(self)
    }

    /// The next character after `\Q`, up to `\E` or the end.
    pub(super) fn quoted(&mut self) -> Option<char> {
        self.start = self.at;
        if self.take(r"\E") { None } else { self.next() }
    }

    fn vertical_space(&self) -> &'static str {
        if self.input == Input::Text { r"\n-\r\x85\x{2028}\x{2029}" } else { r"\n-\r\x85" }
    }

    fn horizontal_space(&self) -> &'static str {
        match self.input {
            Input::Text => r"\t\x20\xA0\x{1680}\x{180E}\x{2000}-\x{200A}\x{202F}\x{205F}\x{3000}",
            Input::Bytes => r"\t\x20\xA0",
        }
    }

    pub(super) fn member(&mut self) -> Result<Member, Error> {
        let is_octal = |byte: &u8| matches!(byte, b'0'..=b'7');
        if self.rest().as_bytes().first().is_some_and(is_octal) {
            let digits = self.take_while(3, is_octal);
            return self.code(&digits, 8);
        }
        let Some(letter) = self.next() else {
            return Err(
                self.error("the pattern ends in a backslash", r"write `\\` for a backslash")
            );
        };
        let has_digits = |count: usize| {
            self.rest().bytes().take(count).filter(u8::is_ascii_hexdigit).count() == count
        };
        let (has_four, has_eight) = (has_digits(4), has_digits(8));
        let not = if letter.is_ascii_uppercase() { "^" } else { "" };
        let code = match letter {
            'd' | 'D' | 's' | 'S' | 'w' | 'W' => return Ok(Member::Many(format!(r"\{letter}"))),
            'h' | 'H' => return Ok(Member::Many(format!("[{not}{}]", self.horizontal_space()))),
            'v' | 'V' => return Ok(Member::Many(format!("[{not}{}]", self.vertical_space()))),
            'p' | 'P' => return self.property(letter == 'P').map(Member::Many),
            'x' | 'u' | 'o' | 'N' if self.take(if letter == 'N' { "{U+" } else { "{" }) => {
                let digits = self.take_until('}')?;
                return self.code(&digits, if letter == 'o' { 8 } else { 16 });
            }
            'x' => {
                let digits = format!("0{}", self.take_while(2, u8::is_ascii_hexdigit));
                return self.code(&digits, 16);
            }
            'u' if has_four => return self.utf16(),
            'U' if has_eight => {
                let digits = self.take_while(8, |_| true);
                return self.code(&digits, 16);
            }
            'c' => match self.next() {
                Some(control @ ' '..='~') => u32::from(control.to_ascii_uppercase()) ^ 0x40,
                _ => {
                    return Err(self.error(
                        r"`\c` needs a printable ASCII character after it",
                        r"write `\x01` for control-A",
                    ));
                }
            },
            'a' => 0x07,
            'b' => 0x08,
            'e' => 0x1B,
            'f' => 0x0C,
            'n' => 0x0A,
            'r' => 0x0D,
            't' => 0x09,
            _ => return Ok(Member::One(literal(letter))),
        };
        Ok(Member::One(numbered(code)))
    }

    /// JavaScript and .NET write a character past U+FFFF as two of these.
    fn utf16(&mut self) -> Result<Member, Error> {
        let unit = |text: Option<&str>| u16::from_str_radix(text?, 16).ok();
        let low = self.rest().get(4..).and_then(|rest| unit(rest.strip_prefix(r"\u")?.get(..4)));
        let units = unit(self.rest().get(..4)).into_iter().chain(low);
        match char::decode_utf16(units).next() {
            Some(Ok(symbol)) if symbol.len_utf16() == 2 => {
                self.at += r"D83D\uDE00".len();
                Ok(Member::One(numbered(symbol.into())))
            }
            _ => {
                let digits = self.take_while(4, |_| true);
                self.code(&digits, 16)
            }
        }
    }

    fn code(&self, digits: &str, radix: u32) -> Result<Member, Error> {
        match u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+')) {
            Some(code) if char::from_u32(code).is_some() => Ok(Member::One(numbered(code))),
            Some(0xD800..=0xDFFF) => Err(self.error(
                "this is half of a UTF-16 pair, which no Rust text holds",
                r"write the characters themselves, as in `[\x{10000}-\x{10FFFF}]`",
            )),
            _ => Err(self.error(
                "this is the number of no character",
                r"write its digits, up to `\x{10FFFF}`",
            )),
        }
    }

    fn property(&mut self, is_negated: bool) -> Result<String, Error> {
        let name =
            if self.take("{") { self.take_until('}')? } else { String::from_iter(self.next()) };
        let (name, is_negated) =
            name.strip_prefix('^').map_or((&name[..], is_negated), |name| (name, !is_negated));
        let members = match name {
            "L&" => r"\p{LC}".to_owned(),
            "Xan" => r"\p{L}\p{N}".to_owned(),
            "Xsp" | "Xps" => r"\s".to_owned(),
            "Xwd" => r"\p{L}\p{N}_".to_owned(),
            _ => return Ok(format!(r"\{}{{{name}}}", if is_negated { 'P' } else { 'p' })),
        };
        Ok(format!("[{}{members}]", if is_negated { "^" } else { "" }))
    }
}
