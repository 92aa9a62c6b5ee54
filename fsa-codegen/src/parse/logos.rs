//! The attributes of logos that were left on a type, each with the way to write it here.

use crate::diagnostic::mistake;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Ident, Path, Token, token};

const HELP: [(&str, &str); 3] = [
    (
        "token",
        r#"write `#[dfa("text")]`, or `#[dfa(literal("+"))]` where the text has metacharacters"#,
    ),
    ("regex", r#"write `#[dfa("pattern")]`; the field's type converts the match"#),
    (
        "logos",
        r#"put its settings in the type's `#[dfa(lex, …)]`, as in `" +" => continue, error = E, state = S`"#,
    ),
];
/// The derives that are known to take none of those.
const DERIVES: &str =
    "Clone Copy Debug Default Eq Hash Ord PartialEq PartialOrd Serialize Deserialize Format";

/// Whether no derive among `attributes` could be what such an attribute is for.
pub(super) fn are_unclaimed(attributes: &[Attribute]) -> bool {
    let is_known = |path: &Path| {
        path.segments.last().is_some_and(|last| DERIVES.split(' ').any(|name| last.ident == name))
    };
    attributes.iter().all(|attribute| match attribute.path().get_ident() {
        Some(name) if name == "derive" => attribute
            .parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated)
            .is_ok_and(|paths| paths.iter().all(is_known)),
        Some(name) if name == "cfg_attr" => {
            !super::mentions(&quote::quote!(#attribute), &["derive"])
        }
        _ => true,
    })
}

pub(super) fn is_one(attribute: &Attribute) -> bool {
    HELP.iter().any(|own| attribute.path().is_ident(own.0)) && attribute.meta.require_list().is_ok()
}

/// Refuses one that stands as an item of the attribute.
pub(super) fn check(stream: ParseStream) -> syn::Result<()> {
    let Some(name) = stream.fork().parse::<Ident>().ok().filter(|_| stream.peek2(token::Paren))
    else {
        return Ok(());
    };
    match HELP.iter().find(|own| name == own.0) {
        Some((_, help)) => {
            Err(mistake(&name, format!("`#[{name}]` is an attribute of logos"), help))
        }
        None => Ok(()),
    }
}
