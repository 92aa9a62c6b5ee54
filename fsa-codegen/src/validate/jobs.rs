//! What `replace`, `split` and `each` ask of the rest of a matcher.

use crate::diagnostic::mistake;
use crate::parse::{Access, Attribute, Item, Job, Setting, Shape};
use fsa_compiler::Mode;

pub(super) fn check(item: &Item, attribute: &Attribute) -> syn::Result<()> {
    let (options, first) = (&attribute.options, &attribute.arms[0]);
    let Some(Setting { name, value: job }) = &options.job else { return Ok(()) };
    let function = match item {
        Item::Function(function) if function.access != Access::Cursor => function,
        _ => {
            return Err(mistake(
                name,
                format!("`{name}` needs all of its input at once"),
                "put it on a function that takes `&str` or `&[u8]`",
            ));
        }
    };
    if let Some(keyword) = function.outline.signature.constness {
        return Err(mistake(
            keyword,
            format!("a `const fn` cannot use `{name}`"),
            "remove `const`",
        ));
    }
    match (&options.mode, job) {
        (Some(mode @ Setting { value: Mode::Lex, .. }), Job::Each) => {
            return Err(mistake(
                &mode.name,
                "`each` asks which arms match, and a lexer picks one",
                "use no mode, `prefix` or `search`",
            ));
        }
        (
            Some(mode @ Setting { value: Mode::Prefix | Mode::Lex, .. }),
            Job::Replace | Job::Split,
        ) => {
            let help = format!("remove `{}`; `^` matches only at the start", mode.name);
            return Err(mistake(
                &mode.name,
                format!("`{name}` finds its matches as `search` does"),
                help,
            ));
        }
        _ => {}
    }
    let returns = &function.returns;
    match (job, &options.ties) {
        (Job::Replace, ..) if !attribute.has_bodies() => Err(mistake(
            &first.pattern.tokens,
            "`replace` needs to know what to put in place of a match",
            r#"add `=> value`, or `=> ""` to remove it"#,
        )),
        (Job::Split, ..) if returns.shape != Shape::Iterator => Err(mistake(
            &returns.tokens,
            format!("`{name}` gives item after item"),
            "return `impl Iterator<Item = T>`",
        )),
        (Job::Split, ..) if attribute.has_bodies() => Err(mistake(
            &first.pattern.tokens,
            "`split` gives the text between matches, and no values or groups",
            "write one pattern with no `=>`, joining several with `|`",
        )),
        (Job::Each, ..) if !attribute.has_bodies() => Err(mistake(
            &first.pattern.tokens,
            "`each` gives the values of arms",
            "add `=> value` after each pattern",
        )),
        (Job::Each, Some(ties)) => Err(mistake(
            &ties.name,
            "under `each`, an arm has its own leftmost-first match",
            "remove `longest`",
        )),
        _ => Ok(()),
    }
}
