//! Classes in brackets. They do not nest and have no operators, and a `-` that can make no range stands for itself.

use super::Reader;
use super::escapes::{Member, literal};
use crate::error::Error;

impl Reader {
    pub(super) fn class(&mut self) -> Result<(), Error> {
        let (opening, first_piece) = (self.start, self.pieces.len());
        let is_negated = self.take("^");
        self.push(if is_negated { "[^" } else { "[" });
        // Whether the last piece could start a range, and whether it is the dash of one.
        let (mut can_start, mut is_in_range, mut is_quoted) = (false, false, false);
        loop {
            self.start = self.at;
            let is_first = self.pieces.len() == first_piece + 1;
            let member = if is_quoted {
                let Some(symbol) = self.quoted() else {
                    is_quoted = false;
                    continue;
                };
                Member::One(literal(symbol))
            } else {
                match self.next() {
                    None => {
                        (self.start, self.at) = (opening, opening + 1);
                        return Err(self.error(
                            "this class has no closing `]`",
                            r"add it, or write `\[` for a bracket",
                        ));
                    }
                    Some(']') if !is_first => break,
                    Some(' ' | '\t') if self.flags.extended_more => continue,
                    Some('\\') if self.take("E") => continue,
                    Some('\\') if self.take("Q") => {
                        is_quoted = true;
                        continue;
                    }
                    Some('\\') => self.member()?,
                    Some('-') if can_start => {
                        self.push(literal('-'));
                        (can_start, is_in_range) = (false, true);
                        continue;
                    }
                    Some('[') => self.posix_class()?.unwrap_or_else(|| Member::One(literal('['))),
                    Some(symbol) => Member::One(literal(symbol)),
                }
            };
            let is_one = matches!(member, Member::One(_));
            if let (true, Some(dash)) = (is_one && is_in_range, self.pieces.last_mut()) {
                dash.0 = "-".to_owned();
            }
            (can_start, is_in_range) = (is_one && !is_in_range, false);
            let (Member::One(text) | Member::Many(text)) = member;
            self.push(text);
        }
        self.push("]");
        self.atom = Some(first_piece);
        Ok(())
    }

    /// After the first bracket of `[:alpha:]`.
    fn posix_class(&mut self) -> Result<Option<Member>, Error> {
        const NAMES: [&str; 14] = [
            "alnum", "alpha", "ascii", "blank", "cntrl", "digit", "graph", "lower", "print",
            "punct", "space", "upper", "word", "xdigit",
        ];
        let after_bracket = self.at;
        if self.take(":") {
            let not = if self.take("^") { "^" } else { "" };
            let name = self.take_while(usize::MAX, u8::is_ascii_alphabetic);
            if !name.is_empty() && self.take(":]") {
                return match NAMES.contains(&&name[..]) {
                    true => Ok(Some(Member::Many(format!("[:{not}{name}:]")))),
                    false => Err(self.error(
                        "there is no such POSIX class",
                        &format!("the names are {}", NAMES.join(", ")),
                    )),
                };
            }
        }
        self.at = after_bracket;
        Ok(None)
    }
}
