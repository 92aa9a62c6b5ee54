//! The options of the attribute.

use super::{Expression, Reader};
use crate::diagnostic::{mistake, mistake_at};
use fsa_compiler::Input;
use fsa_compiler::{Engine, Mode, Optimize, Syntax, Ties, single_bytes};
use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{LitInt, Path, Token, Type};

const FLAGS: [&str; 8] =
    ["prefix", "search", "lex", "longest", "replace", "split", "each", "frames"];
/// Each with an example of its value.
const VALUED: [(&str, &str); 13] = [
    ("optimize", "size"),
    ("engine", "dfa"),
    ("syntax", "pcre"),
    ("max_bytes", "512"),
    ("max_stack", "2048"),
    ("output", "Reply"),
    ("buffer", "64"),
    ("resync_after", r#""\n""#),
    ("resync_at", r#""[$]""#),
    ("error", "MyError"),
    ("state", "u32"),
    ("stream", "Replies"),
    ("crate", "::fsa"),
];

/// What is done with the matches.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Job {
    Match,
    Replace,
    Split,
    Each,
}

pub(crate) struct Setting<T> {
    pub(crate) name: Ident,
    pub(crate) value: T,
}

#[derive(Default)]
pub(crate) struct Options {
    pub(crate) mode: Option<Setting<Mode>>,
    pub(crate) job: Option<Setting<Job>>,
    pub(crate) ties: Option<Setting<Ties>>,
    pub(crate) optimize: Option<Setting<Optimize>>,
    pub(crate) engine: Option<Setting<Engine>>,
    pub(crate) max_bytes: Option<Setting<usize>>,
    pub(crate) max_stack: Option<Setting<usize>>,
    pub(crate) output: Option<Setting<Type>>,
    pub(crate) buffer: Option<Setting<usize>>,
    pub(crate) frames: Option<Setting<()>>,
    /// The bytes of `resync_after` or `resync_at`.
    pub(crate) resync: Option<Setting<Vec<u8>>>,
    pub(crate) error: Option<Setting<Type>>,
    syntax: Option<Setting<Syntax>>,
    library: Option<Setting<Path>>,
}

impl Options {
    /// A word before `=`, or a lone word that names no piece, or a known option's name.
    pub(super) fn comes_next(stream: ParseStream, reader: &Reader) -> bool {
        let ahead = stream.fork();
        let Ok(name) = ahead.call(Ident::parse_any) else { return false };
        let is_known =
            FLAGS.into_iter().chain(VALUED.map(|option| option.0)).any(|option| name == option);
        let is_lone = ahead.is_empty()
            || ahead.peek(Token![,])
            || (is_known
                && !ahead.peek(Token![@])
                && !ahead.peek(Token![!])
                && !ahead.peek(Token![::]));
        (ahead.peek(Token![=]) && !ahead.peek(Token![=>]))
            || (is_lone && reader.find_piece(&name).is_none())
    }

    pub(super) fn parse_one(
        &mut self,
        stream: ParseStream,
        reader: &mut Reader,
    ) -> syn::Result<()> {
        let name = stream.call(Ident::parse_any)?;
        let word = name.to_string();
        let has_value = stream.parse::<Option<Token![=]>>()?.is_some();
        if has_value && FLAGS.contains(&word.as_str()) {
            return Err(mistake(
                &name,
                format!("`{name}` takes no value"),
                format!("write `{name}` alone, or leave it out"),
            ));
        }
        if let Some((_, example)) = VALUED.iter().find(|option| !has_value && option.0 == word) {
            return Err(mistake(
                &name,
                format!("`{name}` needs a value"),
                format!("write it as in `{name} = {example}`"),
            ));
        }
        match word.as_str() {
            "prefix" => set(&mut self.mode, name, Mode::Prefix),
            "search" => set(&mut self.mode, name, Mode::Search),
            "lex" => set(&mut self.mode, name, Mode::Lex),
            "replace" => set(&mut self.job, name, Job::Replace),
            "split" => set(&mut self.job, name, Job::Split),
            "each" => set(&mut self.job, name, Job::Each),
            "longest" => set(&mut self.ties, name, Ties::Longest),
            "optimize" => set(
                &mut self.optimize,
                name,
                choice(stream, &word, [("size", Optimize::Size), ("speed", Optimize::Speed)])?,
            ),
            "engine" => set(
                &mut self.engine,
                name,
                choice(stream, &word, [("dfa", Engine::Dfa), ("nfa", Engine::Nfa)])?,
            ),
            "syntax" => set(
                &mut self.syntax,
                name,
                choice(stream, &word, [("pcre", Syntax::Pcre), ("regex", Syntax::Regex)])?,
            ),
            "max_bytes" => set(&mut self.max_bytes, name, byte_count(stream, &word)?),
            "max_stack" => set(&mut self.max_stack, name, byte_count(stream, &word)?),
            "buffer" => set(&mut self.buffer, name, byte_count(stream, &word)?),
            "output" => set(&mut self.output, name, stream.parse()?),
            "frames" => set(&mut self.frames, name, ()),
            "resync_after" | "resync_at" => {
                let Expression { pattern, tokens, .. } = reader.expression(stream)?;
                let bytes = if reader.is_sound() && pattern.input == Input::Bytes {
                    single_bytes(&pattern)
                } else {
                    Ok(Vec::new())
                };
                set(
                    &mut self.resync,
                    name,
                    bytes.map_err(|error| syn::Error::new_spanned(tokens, error))?,
                )
            }
            "error" => set(&mut self.error, name, stream.parse()?),
            "state" => Err(mistake(
                &name,
                "`state` is for a type with `lex`",
                "remove it; a function takes its state as a further parameter, and a stream's arms have none",
            )),
            "stream" => Err(mistake(
                &name,
                "`stream` names the stream that an enum with patterns makes",
                "remove it; to write a stream with arms, put the attribute on a unit struct",
            )),
            "crate" => {
                let path = stream.call(Path::parse_mod_style);
                set(
                    &mut self.library,
                    name,
                    path.map_err(|error| {
                        mistake_at(
                            error.span(),
                            "`crate` takes a path",
                            "write it with no quotes, as in `crate = ::fsa`",
                        )
                    })?,
                )
            }
            _ => Err(unknown(&name)),
        }
    }

    pub(crate) fn mode(&self) -> Mode {
        let usual = if matches!(self.job(), Job::Replace | Job::Split) {
            Mode::Search
        } else {
            Mode::Whole
        };
        self.mode.as_ref().map_or(usual, |mode| mode.value)
    }

    pub(crate) fn job(&self) -> Job {
        self.job.as_ref().map_or(Job::Match, |job| job.value)
    }
}

fn set<T>(slot: &mut Option<Setting<T>>, name: Ident, value: T) -> syn::Result<()> {
    match slot.replace(Setting { name: name.clone(), value }) {
        Some(earlier) if earlier.name == name => {
            Err(mistake(&name, format!("`{name}` is given twice"), "remove one"))
        }
        Some(earlier) => Err(mistake(
            &name,
            format!(
                "`{}` and `{name}` are both {}",
                earlier.name,
                if name.to_string().starts_with("resync") {
                    "ways to find the next frame"
                } else {
                    "modes"
                }
            ),
            "keep one",
        )),
        None => Ok(()),
    }
}

fn byte_count(stream: ParseStream, option: &str) -> syn::Result<usize> {
    stream.parse::<LitInt>().and_then(|count| count.base10_parse()).map_err(|error| {
        mistake_at(
            error.span(),
            format!("`{option}` takes a number"),
            format!("write it out, as in `{option} = 512`"),
        )
    })
}

fn choice<T>(stream: ParseStream, option: &str, choices: [(&str, T); 2]) -> syn::Result<T> {
    let error = mistake_at(
        stream.span(),
        format!("`{option}` has no such setting"),
        format!("write `{option} = {}` or `{option} = {}`", choices[0].0, choices[1].0),
    );
    let word = stream.call(Ident::parse_any).ok();
    choices
        .into_iter()
        .find(|choice| word.as_ref().is_some_and(|word| word == choice.0))
        .map(|choice| choice.1)
        .ok_or(error)
}

fn unknown(name: &Ident) -> syn::Error {
    let word = name.to_string();
    let names = FLAGS.into_iter().chain(VALUED.map(|option| option.0));
    let nearest = names
        .clone()
        .map(|option| (edit_distance(&word, option), option))
        .min_by_key(|&(distance, option)| (distance, std::cmp::Reverse(option.len())));
    let help = match nearest.filter(|&(distance, option)| 3 * distance <= option.len()) {
        Some((_, option)) => format!("did you mean `{option}`?"),
        None if word == "bytes" => {
            "it is for enums, structs with fields, assertions, `is_match!` and `switch!`; a function takes `&[u8]`"
                .to_owned()
        }
        None if word == word.to_uppercase() => {
            format!(
                "a macro cannot read a constant, so write a literal, or `{word}!()` after `fsa::pattern!({word} = \"...\");`"
            )
        }
        None => format!("the options are `{}`", Vec::from_iter(names).join("`, `")),
    };
    mistake(name, format!("`{name}` is not an option"), help)
}

fn edit_distance(one: &str, other: &str) -> usize {
    let mut row: Vec<usize> = (0..=other.len()).collect();
    for (done, byte) in one.bytes().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], done + 1);
        for (at, other) in other.bytes().enumerate() {
            let best =
                (diagonal + usize::from(byte != other)).min(row[at] + 1).min(row[at + 1] + 1);
            diagonal = std::mem::replace(&mut row[at + 1], best);
        }
    }
    row[other.len()]
}
