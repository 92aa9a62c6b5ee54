//! A stream's sparse DFA as code.
//!
//! Every jump goes forward, so a block's code follows a labelled block around all that comes before it, and a jump is a `break`.

use super::{number, select};
use fsa_compiler::{BlockId, Exit, Listing, Ranges, Statement};
use proc_macro2::{Span, TokenStream};
use syn::Lifetime;

fn label(block: BlockId) -> Lifetime {
    Lifetime::new(&format!("'__fsa_block_{}", block.0), Span::mixed_site())
}

fn test(set: &Ranges) -> TokenStream {
    let ranges = set.iter().map(|range| match (range.start(), range.end()) {
        (first, last) if first == last => code!(#first),
        (first, last) => code!(#first..=#last),
    });
    code!(::core::matches!(__fsa_byte, #(#ranges)|*))
}

fn exit(exit: Exit, runtime: &TokenStream) -> TokenStream {
    match exit {
        Exit::Take(place, arm) => {
            let (arm, place) = (arm.map(|arm| number(arm.0)).into_iter(), number(place.into()));
            code!(#(__fsa_thread.set_arm(#arm);)* return #place;)
        }
        Exit::Go(block) => {
            let label = label(block);
            code!(break #label;)
        }
        Exit::Stop => code!(return #runtime::Listed::NOWHERE;),
    }
}

fn statement(statement: &Statement, runtime: &TokenStream) -> TokenStream {
    match statement {
        Statement::If(set, then) => {
            let (test, then) = (test(set), exit(*then, runtime));
            code!(if #test { #then })
        }
        Statement::Run { set, least, most, place } => {
            let (test, place) = (test(set), number((*place).into()));
            code! {
                if #test && __fsa_thread.extends_run(#least, #most) { return #place; }
                if __fsa_thread.ends_run_early(#least) { return #runtime::Listed::NOWHERE; }
            }
        }
        &Statement::Mark { record, tag } => {
            let [record, tag] = [record, tag].map(usize::from);
            code!(__fsa_records.mark(#record, #tag);)
        }
        &Statement::Copy { to, from } => {
            let [to, from] = [to, from].map(usize::from);
            code!(__fsa_records.copy(#to, #from);)
        }
        Statement::Arm(arm) => {
            let arm = number(arm.0);
            code!(__fsa_thread.set_arm(#arm);)
        }
        Statement::Leave(last) => exit(*last, runtime),
    }
}

/// The item `__FsaStatements`, which implements the runtime's `Statements`.
pub(super) fn blocks(listing: &Listing, runtime: &TokenStream) -> TokenStream {
    let entries = listing.entries.iter().map(|&(entry, block)| {
        let label = label(block);
        (code!(#entry), code!(break #label))
    });
    let has_optional_groups = listing.has_optional_groups;
    let mut body = select(code!(__fsa_entry), entries.collect());
    for (index, block) in listing.blocks.iter().enumerate() {
        let (label, statements) =
            (label(BlockId(index)), block.iter().map(|one| statement(one, runtime)));
        body = code!(#label: { #body } #(#statements)*);
    }
    code!(
        #[derive(::core::clone::Clone, ::core::marker::Copy)]
        struct __FsaStatements;

        impl #runtime::Statements for __FsaStatements {
            #[inline(always)]
            fn has_optional_groups(self) -> ::core::primitive::bool { #has_optional_groups }

            #[inline(always)]
            fn run(
                self,
                __fsa_entry: ::core::primitive::u8,
                __fsa_thread: &mut #runtime::Thread,
                __fsa_byte: ::core::primitive::u8,
                __fsa_records: &mut impl #runtime::Editor,
            ) -> ::core::primitive::usize {
                #body
            }
        }
    )
}
