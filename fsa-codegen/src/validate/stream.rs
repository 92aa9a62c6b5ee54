//! The options that mean nothing on a stream, or without one.

use super::Variable;
use crate::diagnostic::mistake;
use crate::parse::{Attribute, Options, Setting, Stream};
use fsa_compiler::Mode;
use proc_macro2::Ident;

/// For a function.
pub(super) fn check_absent(options: &Options) -> syn::Result<()> {
    fn name<T>(setting: &Option<Setting<T>>) -> Option<&Ident> {
        setting.as_ref().map(|setting| &setting.name)
    }
    let to_struct =
        "put the attribute on a unit struct, or read frames at a `fsa::Cursor` with `prefix`";
    if let Some(error) = name(&options.error) {
        let help = "remove it; the return type says what a function gives";
        return Err(mistake(error, "`error` is for streams and types", help));
    }
    let misplaced = [
        (name(&options.output), "remove it; the return type says what a function gives"),
        (name(&options.buffer), "remove it; a function borrows from its input"),
        (name(&options.frames), to_struct),
        (name(&options.resync), to_struct),
    ];
    match misplaced.into_iter().find_map(|(name, help)| name.zip(Some(help))) {
        Some((name, help)) => Err(mistake(name, format!("`{name}` is for streams"), help)),
        None => Ok(()),
    }
}

fn check_frames(attribute: &Attribute) -> syn::Result<()> {
    let options = &attribute.options;
    match (&options.frames, &options.resync, &options.mode) {
        (Some(_), _, Some(mode)) => Err(mistake(
            &mode.name,
            "a frame matches only where it starts",
            format!("remove `{}` or `frames`", mode.name),
        )),
        (Some(frames), None, _) => Err(mistake(
            &frames.name,
            "frames need a way to find the next one after bad input",
            r#"name the byte that ends a frame, as in `resync_after = "\n"`, or the one that starts it, as in `resync_at = "[$]"`"#,
        )),
        (None, Some(resync), _) => Err(mistake(
            &resync.name,
            format!("`{}` is for frames", resync.name),
            "add `frames`, or remove it",
        )),
        (Some(_), ..) => {
            match attribute.fallback.as_ref().and_then(|fallback| fallback.whole.as_ref()) {
                Some(name) => Err(mistake(
                    name,
                    "the bytes of an abandoned frame are not kept",
                    r#"remove this name, or add an arm such as `line @ ".*\n"` with a `buffer`"#,
                )),
                None => Ok(()),
            }
        }
        (None, None, _) => Ok(()),
    }
}

pub(super) fn check(
    stream: &Stream,
    attribute: &Attribute,
    variable: Option<&Variable>,
) -> syn::Result<()> {
    let options = &attribute.options;
    check_frames(attribute)?;
    if let Some(Setting { name, value: Mode::Prefix | Mode::Lex }) = &options.mode {
        return Err(mistake(
            name,
            format!("a stream has no `{name}` mode, since it cannot go back to an earlier match"),
            "use `frames` for one match after another, or `search`",
        ));
    }
    if let Some(ties) = &options.ties {
        return Err(mistake(
            &ties.name,
            "a stream reports the earliest match, since it cannot go back to one",
            "remove `longest`, and end the pattern with its terminator",
        ));
    }
    if let (Some(buffer), None) = (&options.buffer, variable) {
        return Err(mistake(
            &buffer.name,
            "no arm binds, so the stream keeps no bytes",
            "remove `buffer`, or use a group or `name @ pattern` in an arm",
        ));
    }
    match (&options.output, attribute.has_bodies()) {
        (None, true) => Err(mistake(
            &stream.name,
            "a stream with arms needs the type of their values",
            "add `output = Type` to the attribute",
        )),
        (Some(output), false) => Err(mistake(
            &output.name,
            "a stream with no arms gives `()`",
            "add `=> value` after the pattern, or remove `output`",
        )),
        _ => Ok(()),
    }
}
