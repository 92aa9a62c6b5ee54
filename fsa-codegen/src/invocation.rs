//! One use of a macro, which may pause to fetch pieces from `fsa::pattern!`.
//!
//! A procedural macro cannot look another macro up, but it can expand to a call of one. A piece is a
//! `macro_rules!` that appends its tokens to its input and calls the macro that this input names first. So
//! `A! { marker [B] [resume] state }` becomes `B! { marker [resume] state {a} }`, and then
//! `resume! { marker state {a} {b} }`, which starts again with both at hand.

use crate::parse::{Halt, Surroundings, marker};
use crate::proof::{self, Claim};
use crate::{definition, expand, parse, plan, validate};
use fsa_compiler::Platform;
use proc_macro2::{Group, Ident, Span, TokenStream};
use quote::quote;
use syn::Path;
use syn::parse::{Parse, ParseStream};

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Matcher(Platform),
    Proof(Claim),
    Definition,
}

const TASKS: [(&str, Task); 6] = [
    ("hosted", Task::Matcher(Platform::Hosted)),
    ("bare_metal", Task::Matcher(Platform::BareMetal)),
    ("equivalent", Task::Proof(Claim::Equivalent)),
    ("subset", Task::Proof(Claim::Subset)),
    ("disjoint", Task::Proof(Claim::Disjoint)),
    ("definition", Task::Definition),
];

pub(crate) struct Invocation {
    task: Task,
    /// The path of `fsa`.
    library: TokenStream,
    arguments: TokenStream,
    /// What an attribute stands on.
    item: TokenStream,
    pieces: Vec<(TokenStream, TokenStream)>,
}

/// Expands `marker task {library} {arguments} {item} {{path} …} {piece} …`.
pub fn resume(state: TokenStream) -> TokenStream {
    syn::parse2(state).map_or_else(syn::Error::into_compile_error, Invocation::expand)
}

fn contents(stream: ParseStream) -> syn::Result<Vec<TokenStream>> {
    std::iter::from_fn(|| (!stream.is_empty()).then(|| Ok(stream.parse::<Group>()?.stream())))
        .collect()
}

impl Parse for Invocation {
    fn parse(stream: ParseStream) -> syn::Result<Self> {
        let (_, name): (Ident, Ident) = (stream.parse()?, stream.parse()?);
        let (Some(&(_, task)), [library, arguments, item, paths, pieces @ ..]) =
            (TASKS.iter().find(|task| name == task.0), &contents(stream)?[..])
        else {
            return Err(syn::Error::new(name.span(), "only the macros of `fsa` can call this one"));
        };
        let paths = syn::parse::Parser::parse2(contents, paths.clone())?;
        let pieces = paths.into_iter().zip(pieces.iter().cloned()).collect();
        Ok(Self {
            task,
            library: library.clone(),
            arguments: arguments.clone(),
            item: item.clone(),
            pieces,
        })
    }
}

impl Invocation {
    pub(crate) fn of_matcher(
        arguments: TokenStream,
        item: TokenStream,
        platform: Platform,
    ) -> Self {
        let library = parse::library(&arguments);
        Self { task: Task::Matcher(platform), library, arguments, item, pieces: Vec::new() }
    }

    pub(crate) fn expand(self) -> TokenStream {
        let Self { library, arguments, item, pieces, .. } = &self;
        let around = Surroundings { pieces: pieces.clone(), input: quote!(#item #arguments) };
        let expansion = match self.task {
            Task::Matcher(platform) => self.compile(&around, platform),
            Task::Proof(claim) => proof::check(arguments, &around, claim),
            Task::Definition => definition::define(arguments, &around, library),
        };
        match (expansion, self.task) {
            (Ok(tokens), _) => tokens,
            (Err(Halt::Wants(paths)), _) => self.fetch(&paths),
            (Err(Halt::Mistake(error)), Task::Matcher(_)) => expand::stub(self.item, error),
            (Err(Halt::Mistake(error)), _) => error.into_compile_error(),
            (Err(Halt::Reported), Task::Matcher(_)) => {
                expand::silent_stub(self.item, &self.library)
            }
            (Err(Halt::Reported), _) => TokenStream::new(),
        }
    }

    fn compile(&self, around: &Surroundings, platform: Platform) -> Result<TokenStream, Halt> {
        let (item, attribute) = parse::matcher(self.arguments.clone(), self.item.clone(), around)?;
        let checked = validate::Checked::new(item, attribute)?;
        Ok(expand::matcher(&plan::Matcher::new(checked, platform)?, self.library.clone()))
    }

    fn fetch(&self, wanted: &[Path]) -> TokenStream {
        let Self { library, arguments, item, pieces: known, .. } = self;
        let name = TASKS
            .iter()
            .find(|task| task.1 == self.task)
            .map(|task| Ident::new(task.0, Span::call_site()));
        let (paths, pieces): (Vec<_>, Vec<_>) = known.iter().cloned().unzip();
        let (first, others) = (&wanted[0], &wanted[1..]);
        let marker = marker(first.segments[0].ident.span());
        quote! {
            #first! {
                #marker #([#others])* [#library::__private::resume]
                #name {#library} {#arguments} {#item} {#({#paths})* #({#wanted})*} #({#pieces})*
            }
        }
    }
}
