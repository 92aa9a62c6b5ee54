//! Patterns as PCRE2 reads them, written again in the syntax of `regex`.
//!
//! This is one pass over the text, which gives *pieces*: each is the new spelling of a stretch of the old. So an
//! error in the new text can point into the user's own. Blanks and comments are left out, and `a++` becomes `(?>a+)`.
//! The facts are those of the manual page `pcre2pattern`, for version 10.42. `escapes` and `classes` have the rest.

mod classes;
mod escapes;

use super::Input;
use crate::error::{Cause, Error, Excerpt};
use std::ops::Range;
use std::sync::Arc;

/// The end of the input, or just before a line feed that ends it.
const LAST_LINE_END: &str = r"(?=\n?\z)";
/// No line starts after a line feed that ends the input.
const LINE_START: &str = r"(?:\A|(?m:^)(?!\z))";

pub(super) struct Translation {
    pub(super) text: String,
    /// For each piece, where it starts in `text` and what it stands for.
    origins: Vec<(usize, Range<usize>)>,
    /// The group `g0` is named by the first, and so on. One name can serve several.
    names: Vec<String>,
}

impl Translation {
    /// The user's text for a part of the new one.
    pub(super) fn origin(&self, part: Range<usize>) -> Range<usize> {
        let piece = |at: usize| {
            let after = self.origins.partition_point(|origin| origin.0 <= at);
            after.checked_sub(1).map_or(0..0, |index| self.origins[index].1.clone())
        };
        let start = piece(part.start).start;
        start..piece(part.end.saturating_sub(1).max(part.start)).end.max(start)
    }

    pub(super) fn name(&self, own: &str) -> &str {
        &self.names[own[1..].parse::<usize>().expect("`open_named` has numbered it")]
    }
}

/// The flags that are dealt with here. The others are passed on.
#[derive(Clone, Copy, Default)]
struct Flags {
    multi_line: bool,
    /// `x`, and `xx`, which also drops the blanks in a class.
    extended: bool,
    extended_more: bool,
    /// `n`: only a group with a name captures.
    named_only: bool,
    /// `U`, which is passed on too.
    ungreedy: bool,
}

struct Open {
    piece: usize,
    outer_flags: Flags,
    /// For `(?|`, where it stands and how many groups were before it.
    branch_reset: Option<(usize, usize)>,
}

struct Reader {
    pattern: Arc<str>,
    input: Input,
    at: usize,
    /// Where the piece in hand starts.
    start: usize,
    pieces: Vec<(String, Range<usize>)>,
    /// The first piece of what a quantifier would repeat.
    atom: Option<usize>,
    opens: Vec<Open>,
    flags: Flags,
    groups: usize,
    names: Vec<String>,
}

pub(super) fn translate(pattern: &Arc<str>, input: Input) -> Result<Translation, Error> {
    let mut reader = Reader {
        pattern: pattern.clone(),
        input,
        at: 0,
        start: 0,
        pieces: Vec::new(),
        atom: None,
        opens: Vec::new(),
        flags: Flags::default(),
        groups: 0,
        names: Vec::new(),
    };
    loop {
        reader.skip_blanks()?;
        reader.start = reader.at;
        let Some(symbol) = reader.next() else { break };
        reader.item(symbol)?;
    }
    let (mut text, mut origins) = (String::new(), Vec::new());
    for (piece, origin) in reader.pieces {
        origins.push((text.len(), origin));
        text.push_str(&piece);
    }
    Ok(Translation { text, origins, names: reader.names })
}

impl Reader {
    fn rest(&self) -> &str {
        &self.pattern[self.at..]
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|symbol| self.at += symbol.len_utf8())
    }

    fn take(&mut self, text: &str) -> bool {
        let is_there = self.rest().starts_with(text);
        self.at += if is_there { text.len() } else { 0 };
        is_there
    }

    /// Up to `most` bytes of ASCII that pass the `test`.
    fn take_while(&mut self, most: usize, test: impl Fn(&u8) -> bool) -> String {
        let length = self.rest().bytes().take(most).take_while(test).count();
        self.at += length;
        self.pattern[self.at - length..self.at].to_owned()
    }

    /// The text up to `end`, which is taken too.
    fn take_until(&mut self, end: char) -> Result<String, Error> {
        let Some((text, _)) = self.rest().split_once(end) else {
            return Err(self.error(format!("this has no closing `{end}`"), "add it"));
        };
        let text = text.to_owned();
        self.at += text.len() + end.len_utf8();
        Ok(text)
    }

    /// For the piece in hand.
    fn error(&self, cause: impl Into<String>, help: &str) -> Error {
        Error::new(cause, help)
            .at(Some(Excerpt { pattern: self.pattern.clone(), range: self.start..self.at }))
    }

    fn irregular(&self, what: &str, way_out: &str) -> Error {
        self.error(format!("{what} is not regular, so no finite automaton can match it"), way_out)
            .because(Cause::Irregular)
    }

    fn back_reference(&self) -> Error {
        self.irregular(
            "a back-reference",
            "bind both parts as named groups and compare them, or write out each choice",
        )
    }

    fn recursion(&self) -> Error {
        self.irregular(
            "recursion",
            "write out as many levels as you need, or match tokens with `lex` and count them",
        )
    }

    fn push(&mut self, text: impl Into<String>) {
        self.pieces.push((text.into(), self.start..self.at));
    }

    fn push_atom(&mut self, text: impl Into<String>) {
        self.atom = Some(self.pieces.len());
        self.push(text);
    }

    /// Also comments, and quotations of nothing.
    fn skip_blanks(&mut self) -> Result<(), Error> {
        loop {
            self.start = self.at;
            let is_blank = |symbol: char| {
                matches!(
                    symbol,
                    '\t'..='\r'
                        | ' '
                        | '\u{85}'
                        | '\u{200E}'
                        | '\u{200F}'
                        | '\u{2028}'
                        | '\u{2029}'
                )
            };
            if self.take("(?#") {
                self.take_until(')')?;
            } else if self.flags.extended && self.take("#") {
                self.at += self.rest().find('\n').unwrap_or(self.rest().len());
            } else if self.flags.extended && self.rest().starts_with(is_blank) {
                self.next();
            } else if !self.take(r"\E") && !self.take(r"\Q\E") {
                return Ok(());
            }
        }
    }

    fn item(&mut self, symbol: char) -> Result<(), Error> {
        match symbol {
            '\\' => self.escape()?,
            '[' => self.class()?,
            '(' => self.open()?,
            ')' => self.close()?,
            '|' => {
                self.push("|");
                self.atom = None;
            }
            '*' | '+' | '?' => self.quantifier()?,
            '{' if self.count() => self.quantifier()?,
            '.' => self.push_atom("."),
            '^' => self.push_atom(if self.flags.multi_line { LINE_START } else { r"\A" }),
            '$' => self.push_atom(if self.flags.multi_line { "(?m:$)" } else { LAST_LINE_END }),
            _ => self.push_atom(escapes::literal(symbol)),
        }
        Ok(())
    }

    /// Takes the rest of `{3}`, `{3,}` or `{3,5}`. Any other brace stands for itself.
    fn count(&mut self) -> bool {
        let after_brace = self.at;
        let has_least = !self.take_while(usize::MAX, u8::is_ascii_digit).is_empty();
        if self.take(",") {
            self.take_while(usize::MAX, u8::is_ascii_digit);
        }
        let is_count = has_least && self.take("}");
        self.at = if is_count { self.at } else { after_brace };
        is_count
    }

    fn quantifier(&mut self) -> Result<(), Error> {
        let Some(atom) = self.atom else {
            return Err(self.error(
                "this repeats nothing",
                "put what it repeats before it, or escape it with a backslash",
            ));
        };
        self.push(self.pattern[self.start..self.at].to_owned());
        self.skip_blanks()?;
        if self.take("?") {
            self.push("?");
        } else if self.take("+") {
            // The option `U` does not make a possessive repeat lazy, but still holds inside it.
            self.pieces[atom].0.insert_str(0, "(?>");
            self.push(if self.flags.ungreedy { "?)" } else { ")" });
        }
        Ok(())
    }

    fn open(&mut self) -> Result<(), Error> {
        let (outer_flags, mut branch_reset) = (self.flags, None);
        let pattern = self.pattern.clone();
        let opening = match &pattern.as_bytes()[self.at..] {
            [b'*', b'A'..=b'Z' | b'a'..=b'z' | b':', ..] => {
                self.take_until(')')?;
                let help = "remove it: no automaton backtracks, a text is always Unicode, and a line ends in `\\n`";
                return Err(self.error("PCRE2's verbs and leading options are not supported", help));
            }
            [b'?', b':' | b'=' | b'!' | b'>', ..] => format!("({}", self.take_while(2, |_| true)),
            [b'?', b'<', b'=' | b'!', ..] => format!("({}", self.take_while(3, |_| true)),
            [b'?', b'|', ..] => {
                (branch_reset, self.at) = (Some((self.start, self.groups)), self.at + 2);
                "(?:".to_owned()
            }
            [b'?', b'(', ..] => {
                self.at += 2;
                let way_out = "write `(?:(?=c)a|(?!c)b)` for a condition that is a look, or write out each case";
                return Err(self.irregular("a conditional", way_out));
            }
            [b'?', b'P', b'=', ..] => {
                return Err(self
                    .take_until(')')
                    .map_or_else(|error| error, |_| self.back_reference()));
            }
            [b'?', b'R' | b'&' | b'0'..=b'9', ..]
            | [b'?', b'P', b'>', ..]
            | [b'?', b'+' | b'-', b'0'..=b'9', ..] => {
                return Err(self.take_until(')').map_or_else(|error| error, |_| self.recursion()));
            }
            _ if self.take("?<") || self.take("?P<") => self.open_named('>')?,
            _ if self.take("?'") => self.open_named('\'')?,
            _ if self.take("?") => match self.set_flags()? {
                Some(opening) => opening,
                None => return Ok(()),
            },
            _ if self.flags.named_only => "(?:".to_owned(),
            _ => {
                self.groups += 1;
                "(".to_owned()
            }
        };
        self.opens.push(Open { piece: self.pieces.len(), outer_flags, branch_reset });
        self.push(opening);
        self.atom = None;
        Ok(())
    }

    fn open_named(&mut self, end: char) -> Result<String, Error> {
        let name = self.take_until(end)?;
        let is_word =
            |name: &str| name.chars().all(|symbol| symbol.is_alphanumeric() || symbol == '_');
        if name.split_once('-').is_some_and(|(own, other)| is_word(own) && is_word(other)) {
            return Err(
                self.irregular("a balancing group", "match tokens with `lex` and count them")
            );
        } else if name.is_empty() || !is_word(&name) {
            return Err(self.error("this is no name for a group", "use letters, digits and `_`"));
        }
        self.groups += 1;
        // .NET lets a number be a name. Here a number is a position.
        if name.parse::<usize>().is_ok() {
            return Ok("(".to_owned());
        }
        self.names.push(name);
        Ok(format!("(?<g{}>", self.names.len() - 1))
    }

    /// Reads the flags after `(?`. Gives the opening of their group, if they have one.
    fn set_flags(&mut self) -> Result<Option<String>, Error> {
        let (mut passed, mut is_on) = (std::collections::BTreeMap::new(), true);
        let is_group = loop {
            match self.next() {
                Some(end @ (':' | ')')) => break end == ':',
                Some('^') => {
                    self.flags = Flags { ungreedy: self.flags.ungreedy, ..Flags::default() };
                    passed.extend([('i', false), ('s', false)]);
                }
                Some('-') if is_on => is_on = false,
                Some('m') => self.flags.multi_line = is_on,
                Some('n') => self.flags.named_only = is_on,
                Some('x') => {
                    (self.flags.extended, self.flags.extended_more) =
                        (is_on, self.take("x") && is_on)
                }
                Some('J') => {}
                Some(flag @ ('i' | 's' | 'U' | 'u')) => {
                    self.flags.ungreedy = if flag == 'U' { is_on } else { self.flags.ungreedy };
                    passed.insert(flag, is_on);
                }
                _ => {
                    return Err(self.error(
                        "this is no group and no flag",
                        "the flags are `i`, `m`, `n`, `s`, `x`, `xx`, `J`, `U` and `u`",
                    ));
                }
            }
        };
        let [on, off] = [true, false].map(|wanted| {
            String::from_iter(passed.iter().filter(|flag| *flag.1 == wanted).map(|flag| flag.0))
        });
        let flags = if off.is_empty() { on } else { format!("{on}-{off}") };
        if !is_group && !flags.is_empty() {
            self.push(format!("(?{flags})"));
        }
        self.atom = None;
        Ok(is_group.then(|| format!("(?{flags}:")))
    }

    fn close(&mut self) -> Result<(), Error> {
        self.push(")");
        // `regex-syntax` reports one that closes nothing.
        let Some(Open { piece, outer_flags, branch_reset }) = self.opens.pop() else {
            return Ok(());
        };
        (self.atom, self.flags) = (Some(piece), outer_flags);
        match branch_reset {
            Some((start, groups)) if groups < self.groups => {
                self.start = start;
                Err(self.error(
                    "the groups of `(?|` share their numbers, which is not supported",
                    "write `(?:`, and give the groups one name",
                ))
            }
            _ => Ok(()),
        }
    }
}
