//! `concat!`, `include_str!`, `env!` and `stringify!`, which a macro gets unexpanded.

use super::Surroundings;
use crate::diagnostic::mistake;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::path::{Path, PathBuf};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, Lit, Macro, Token, UnOp};

/// Takes a macro's call off the stream, if one other than `nfa!` comes next.
pub(crate) fn macro_call(stream: ParseStream) -> Option<Macro> {
    let ahead = stream.fork();
    // An invisible group may hold more than the call, and binds like parentheses.
    let is_grouped =
        stream.cursor().group(proc_macro2::Delimiter::None).is_some() && !stream.peek2(Token![!]);
    let call =
        ahead.parse::<Macro>().ok().filter(|call| !is_grouped && !call.path.is_ident("nfa"))?;
    stream.advance_to(&ahead);
    Some(call)
}

/// The files and variables that were read. As tokens, they make a change in one rebuild the crate.
#[derive(Default)]
pub(crate) struct Sources {
    files: Vec<String>,
    variables: Vec<String>,
    /// All of the macro's input.
    input: TokenStream,
}

impl ToTokens for Sources {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { files, variables, .. } = self;
        tokens.extend(quote! {
            #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*
            #(const _: &::core::primitive::str = ::core::env!(#variables);)*
        });
    }
}

fn name(call: &Macro) -> String {
    call.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default()
}

impl Sources {
    pub(crate) fn new(around: &Surroundings) -> Self {
        Self { input: around.input.clone(), ..Self::default() }
    }

    pub(super) fn gives_text(call: &Macro) -> bool {
        ["concat", "include_str", "env", "stringify"].contains(&name(call).as_str())
    }

    /// As [`Self::text`], without what an editor adds at the ends of a file.
    pub(crate) fn pattern(&mut self, call: &Macro) -> syn::Result<String> {
        let text = self.text(call)?;
        if name(call) != "include_str" {
            return Ok(text);
        }
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(&text);
        Ok(text.strip_suffix("\r\n").or(text.strip_suffix('\n')).unwrap_or(text).to_owned())
    }

    pub(crate) fn text(&mut self, call: &Macro) -> syn::Result<String> {
        if name(call) == "stringify" {
            return Ok(call.tokens.to_string());
        }
        let arguments =
            Punctuated::<Expr, Token![,]>::parse_terminated.parse2(call.tokens.clone())?;
        let texts = arguments
            .iter()
            .map(|argument| self.argument(argument))
            .collect::<syn::Result<Vec<_>>>()?;
        match (name(call).as_str(), &texts[..]) {
            ("concat", _) => Ok(texts.concat()),
            ("include_str", [path]) => self.file(path, call),
            ("env", [variable] | [variable, _]) => {
                self.variables.push(variable.clone());
                let cause =
                    format!("the environment variable {variable:?} is not set while compiling");
                std::env::var(variable)
                    .map_err(|_| mistake(call, cause, "set it, or write the text out"))
            }
            (other, _) => Err(mistake(
                call,
                format!("`{other}!` takes one string"),
                format!("write it as in `{other}!(\"name\")`"),
            )),
        }
    }

    fn argument(&mut self, argument: &Expr) -> syn::Result<String> {
        let refusal = || {
            mistake(
                argument,
                "a macro can read only literals, `concat!`, `include_str!` and `env!` here",
                "join other pieces with `+`, as in `\"v\" + NUMBER!()`",
            )
        };
        match argument {
            Expr::Group(group) => self.argument(&group.expr),
            Expr::Macro(inner) if Self::gives_text(&inner.mac) => self.text(&inner.mac),
            Expr::Unary(negated)
                if matches!((negated.op, &*negated.expr), (UnOp::Neg(_), Expr::Lit(_))) =>
            {
                Ok(format!("-{}", self.argument(&negated.expr)?))
            }
            Expr::Lit(literal) => match &literal.lit {
                Lit::Str(text) => Ok(text.value()),
                Lit::Char(symbol) => Ok(symbol.value().into()),
                Lit::Int(number) => Ok(number.base10_digits().into()),
                // As written, but for underscores and the suffix.
                Lit::Float(number) => {
                    let written = number.to_string();
                    Ok(written.strip_suffix(number.suffix()).unwrap_or(&written).replace('_', ""))
                }
                Lit::Bool(truth) => Ok(truth.value.to_string()),
                _ => Err(refusal()),
            },
            _ => Err(refusal()),
        }
    }

    /// Inside a `macro_rules!`, std's macro starts from the file of the outermost call. A procedural macro
    /// knows that file only by the tokens that came from it.
    fn locate(&self, name: &str, call: &Macro) -> PathBuf {
        let own = folder_of(call.bang_token.spans[0]);
        let mut pending = vec![self.input.clone().into_iter(), call.tokens.clone().into_iter()];
        while let Some(tokens) = pending.last_mut() {
            match tokens.next() {
                Some(TokenTree::Group(group)) => pending.push(group.stream().into_iter()),
                Some(token) => {
                    let folder = folder_of(token.span());
                    if folder != own && folder.join(name).is_file() {
                        return folder.join(name);
                    }
                }
                None => _ = pending.pop(),
            }
        }
        own.join(name)
    }

    fn file(&mut self, name: &str, call: &Macro) -> syn::Result<String> {
        let path = self.locate(name, call);
        let help = "give its path from the folder of this source file";
        let bytes = std::fs::read(&path)
            .map_err(|error| mistake(call, format!("cannot read {path:?}: {error}"), help))?;
        let text = String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let line = valid.split(|&byte| byte == b'\n').count();
            mistake(
                call,
                format!("{path:?} is not UTF-8, from its line {line}"),
                r"save it as UTF-8, and write other bytes as in `\xFF`",
            )
        })?;
        self.files.push(std::path::absolute(&path).unwrap_or(path).to_string_lossy().into_owned());
        Ok(text)
    }
}

/// An editor may not know the file, and the command has none.
fn folder_of(span: Span) -> PathBuf {
    if !proc_macro::is_available() {
        return PathBuf::new();
    }
    let usual =
        || PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("src");
    span.unwrap().local_file().as_deref().and_then(Path::parent).map_or_else(usual, Path::to_owned)
}
