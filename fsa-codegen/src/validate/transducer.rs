//! What a transducer asks of the rest of a matcher.

use crate::diagnostic::mistake;
use crate::parse::{Access, Attribute, Delivery, Expression, Item};
use fsa_compiler::{Sequential, input_without_output};

pub(super) fn check(
    item: &Item,
    attribute: &Attribute,
    transducer: &Expression,
) -> syn::Result<()> {
    let options = &attribute.options;
    let names = [
        options.mode.as_ref().map(|option| &option.name),
        options.job.as_ref().map(|option| &option.name),
        options.ties.as_ref().map(|option| &option.name),
        options.output.as_ref().map(|option| &option.name),
        options.buffer.as_ref().map(|option| &option.name),
        options.frames.as_ref().map(|option| &option.name),
        options.resync.as_ref().map(|option| &option.name),
        options.error.as_ref().map(|option| &option.name),
    ];
    if let Some(name) = names.into_iter().flatten().next() {
        let help = "remove it; `.everywhere()` rewrites each match in a text, and `.domain()` is a pattern";
        return Err(mistake(
            name,
            format!("a transducer rewrites all of its input, and has no use for `{name}`"),
            help,
        ));
    }
    let Item::Function(function) = item else { return Ok(()) };
    if function.access == Access::Cursor {
        return Err(mistake(
            &function.parameter,
            "a transducer rewrites all of its input",
            "take `&str` or `&[u8]`, or put it on a unit struct for input in pieces",
        ));
    }
    if let Some(keyword) = function.outline.signature.constness {
        return Err(mistake(keyword, "a `const fn` cannot run a transducer", "remove `const`"));
    }
    let located = |error| attribute.notes.locate(&error, &transducer.tokens);
    if function.returns.delivery == Delivery::Plain
        && let Some(input) = input_without_output(&transducer.pattern).map_err(located)?
    {
        // No return type would mend one that cannot be run.
        Sequential::new(&transducer.pattern).map_err(located)?;
        let help = "put it in `Option` or `Result<_, fsa::Error>`, or add `.everywhere()` to copy what does not match";
        return Err(mistake(
            &function.returns.tokens,
            format!("{input} has no output, and this type has no way to say so"),
            help,
        ));
    }
    Ok(())
}
