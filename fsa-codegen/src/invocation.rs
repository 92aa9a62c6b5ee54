//! One use of a macro, which may pause to fetch pieces from `fsa::pattern!`.
//!
//! A procedural macro cannot look another macro up, but it can expand to a call of one. A piece is a
//! `macro_rules!` that appends its tokens to its input and calls the macro that this input names first. So
//! `A! { marker [B] [resume] state }` becomes `B! { marker [resume] state {a} }`, and then
//! `resume! { marker state {a} {b} }`, which starts again with both at hand.

use crate::editor;
use crate::expand::sketch;
use crate::parse::{Attribute, Halt, Inline, Item, Outline, Sketches, Surroundings, marker};
use crate::proof::{self, Claim};
use crate::{definition, expand, parse, plan, validate};
use fsa_compiler::{Input, Platform};
use proc_macro2::{Group, Ident, Span, TokenStream};
use quote::quote;
use syn::Path;
use syn::parse::{Parse, ParseStream};

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Matcher(Platform),
    Inline(Inline, Platform),
    Proof(Claim),
    Definition,
}

const TASKS: [(&str, Task); 10] = [
    ("hosted", Task::Matcher(Platform::Hosted)),
    ("bare_metal", Task::Matcher(Platform::BareMetal)),
    ("is_match", Task::Inline(Inline::IsMatch, Platform::Hosted)),
    ("is_match_on_bare_metal", Task::Inline(Inline::IsMatch, Platform::BareMetal)),
    ("switch", Task::Inline(Inline::Switch, Platform::Hosted)),
    ("switch_on_bare_metal", Task::Inline(Inline::Switch, Platform::BareMetal)),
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
    /// What an attribute stands on, or the input of an inline matcher.
    item: TokenStream,
    pieces: Vec<(TokenStream, TokenStream)>,
}

/// Expands `marker task {library} {arguments} {item} {{path} …} {piece} …`.
pub fn resume(state: TokenStream) -> TokenStream {
    syn::parse2(state).map_or_else(syn::Error::into_compile_error, Invocation::expand)
}

/// The same, for a task that is named as on a server.
pub fn resume_on_bare_metal(state: TokenStream) -> TokenStream {
    syn::parse2(state).map_or_else(syn::Error::into_compile_error, |mut own: Invocation| {
        if let Task::Inline(_, platform) = &mut own.task {
            *platform = Platform::BareMetal;
        }
        own.expand()
    })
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
            Task::Matcher(platform) if editor::is_in_editor() => self.for_editor(&around, platform),
            Task::Matcher(platform) => self.compile(arguments, &around, platform),
            Task::Inline(form, platform) => self.inline(form, &around, platform),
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

    fn compile(
        &self,
        arguments: &TokenStream,
        around: &Surroundings,
        platform: Platform,
    ) -> Result<TokenStream, Halt> {
        self.generate(parse::matcher(arguments.clone(), self.item.clone(), around)?, platform)
    }

    fn generate(
        &self,
        (item, attribute): (Item, Attribute),
        platform: Platform,
    ) -> Result<TokenStream, Halt> {
        let checked = validate::Checked::new(item, attribute)?;
        Ok(expand::matcher(&plan::Matcher::new(checked, platform)?, self.library.clone()))
    }

    fn inline(
        &self,
        form: Inline,
        around: &Surroundings,
        platform: Platform,
    ) -> Result<TokenStream, Halt> {
        let Self { library, arguments, item: scrutinee, .. } = self;
        if let Some([condition, with, without]) = parse::settled_both_ways(arguments) {
            let [with, without] = [with, without].map(|arguments| {
                let name = self.name();
                quote!({ #library::__private::resume! { start #name {#library} {#arguments} {#scrutinee} {} } })
            });
            return Ok(quote!({ #[cfg(#condition)] #with #[cfg(not(#condition))] #without }));
        }
        let parsed = parse::in_expression(form, arguments, scrutinee, around);
        if form == Inline::Switch
            && editor::is_in_editor()
            && !matches!(parsed, Err(Halt::Wants(_)))
        {
            let input = parse::without_bytes(arguments).0;
            let arms = sketch::arms(&Sketches::new(arguments, None, around), input, library);
            return Ok(quote!({ let _ = &(#scrutinee); #arms }));
        }
        match parsed.and_then(|parsed| self.generate(parsed, platform)) {
            Ok(arm) => Ok(quote!(match &(#scrutinee) { #arm })),
            Err(Halt::Mistake(error)) => Ok(expand::inline_stub(scrutinee, Some(error), library)),
            Err(Halt::Reported) => Ok(expand::inline_stub(scrutinee, None, library)),
            wants => wants,
        }
    }

    /// The arms stand first and are the same with a mistake as without, since an editor compares two expansions.
    fn for_editor(&self, around: &Surroundings, platform: Platform) -> Result<TokenStream, Halt> {
        let Self { library, arguments, item, .. } = self;
        let outline = syn::parse2::<Outline>(item.clone()).ok();
        let input =
            outline.clone().and_then(|mut own| own.input().ok()).map_or(Input::Bytes, |own| own.1);
        let arms =
            sketch::statement(&Sketches::new(arguments, outline.as_ref(), around), input, library);
        let checked = parse::matcher(arguments.clone(), item.clone(), around)
            .and_then(|(item, attribute)| Ok(validate::Checked::new(item, attribute)?));
        let errors = match checked {
            Err(Halt::Wants(paths)) => return Err(Halt::Wants(paths)),
            Err(Halt::Mistake(error)) => Some(error.into_compile_error()),
            _ => None,
        };
        if let Some(outline) = &outline {
            return Ok(sketch::function(outline, quote!(#arms #errors)));
        }
        let stream = self.compile(&editor::unplaced(arguments.clone()), around, platform);
        let stream = stream.unwrap_or_else(|_| expand::silent_stub(item.clone(), library));
        Ok(quote!(const _: () = { #arms }; #stream #errors))
    }

    fn name(&self) -> Option<Ident> {
        let task = TASKS.iter().find(|task| task.1 == self.task);
        task.map(|task| Ident::new(task.0, Span::call_site()))
    }

    fn fetch(&self, wanted: &[Path]) -> TokenStream {
        let Self { library, arguments, item, pieces: known, .. } = self;
        let name = self.name();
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
