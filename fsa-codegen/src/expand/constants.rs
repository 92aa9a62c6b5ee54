//! The tables, as constants that the runtime's constructors check while compiling.

use super::number;
use fsa_automata::__private::{
    AlphabetTables, BitParallel, Blob, CompactTables, DfaFinder, Layout, NfaFinder, Simulation,
    Start, Tables,
};
use proc_macro2::{Ident, Literal, Span, TokenStream};

pub(super) struct Constants {
    /// The path of `fsa`.
    pub(super) library: TokenStream,
    /// The path of its hidden module.
    pub(super) runtime: TokenStream,
    pub(super) items: Vec<TokenStream>,
    alphabets: Vec<(AlphabetTables, Ident)>,
}

/// One token, however long the table.
pub(super) fn bytes(blob: &Blob) -> Literal {
    Literal::byte_string(&blob.0)
}

impl Constants {
    pub(super) fn new(library: TokenStream) -> Self {
        Self {
            runtime: code!(#library::__private),
            library,
            items: Vec::new(),
            alphabets: Vec::new(),
        }
    }

    /// `ty` and `value` are relative to the runtime. A reference keeps uses from copying the value.
    fn define(&mut self, ty: TokenStream, value: TokenStream) -> Ident {
        let (name, runtime) =
            (Ident::new(&format!("__FSA_{}", self.items.len()), Span::call_site()), &self.runtime);
        self.items.push(code!(const #name: &#runtime::#ty = &#runtime::#value;));
        name
    }

    pub(super) fn alphabet(&mut self, tables: &AlphabetTables) -> Ident {
        if let Some((_, name)) = self.alphabets.iter().find(|known| known.0 == *tables) {
            return name.clone();
        }
        let (classes, unicode) = (bytes(&tables.classes), bytes(&tables.unicode));
        let name = self.define(code!(Alphabet<'static>), code!(Alphabet::new(#classes, #unicode)));
        self.alphabets.push((tables.clone(), name.clone()));
        name
    }

    /// The arguments of a constructor that takes an alphabet and a table.
    fn arguments(&mut self, tables: &Tables) -> TokenStream {
        let (alphabet, blob) = (self.alphabet(&tables.alphabet), bytes(&tables.blob));
        code!(*#alphabet, #blob)
    }

    pub(super) fn table(&mut self, tables: &Tables) -> Ident {
        let arguments = self.arguments(tables);
        self.define(code!(Table<'static>), code!(Table::new(#arguments)))
    }

    /// An engine that is a table and one more string.
    pub(super) fn over_table(&mut self, engine: TokenStream, table: &Tables, more: &Blob) -> Ident {
        let (table, more) = (self.table(table), bytes(more));
        self.define(code!(#engine<'static>), code!(#engine::new(*#table, #more)))
    }

    /// An engine that is one string.
    pub(super) fn over_blob(&mut self, engine: TokenStream, blob: &Blob) -> Ident {
        let blob = bytes(blob);
        self.define(code!(#engine<'static>), code!(#engine::new(#blob)))
    }

    pub(super) fn compact(&mut self, tables: &CompactTables) -> Ident {
        let (table, start, arms, end_arms) =
            (bytes(&tables.table), tables.start, bytes(&tables.arms), bytes(&tables.end_arms));
        let is_packed = tables.layout == Layout::Packed;
        self.define(
            code!(Compact<'static, #is_packed>),
            code!(Compact::new(#table, #start, #arms, #end_arms)),
        )
    }

    pub(super) fn bit_parallel(&mut self, engine: &BitParallel) -> Ident {
        let (arguments, words) = (self.arguments(&engine.tables), number(engine.words));
        self.define(code!(BitParallel<'static, #words>), code!(BitParallel::new(#arguments)))
    }

    pub(super) fn simulation(&mut self, engine: &Simulation) -> Ident {
        let arguments = self.arguments(&engine.tables);
        self.define(code!(Simulation<'static>), code!(Simulation::new(#arguments)))
    }

    pub(super) fn dfa_finder(&mut self, finder: &DfaFinder) -> Ident {
        let (forward, prefilter) =
            (self.table(&finder.forward), self.prefilter(finder.prefilter.as_ref()));
        let start = match &finder.start {
            Start::Origin => code!(Origin),
            Start::Length(length) => code!(Length(#length)),
            Start::Reverse(tables) => {
                let reverse = self.table(tables);
                code!(Reverse(#reverse))
            }
        };
        let runtime = self.runtime.clone();
        self.define(code!(DfaFinder<'static>), code!(DfaFinder { forward: *#forward, start: #runtime::Start::#start, prefilter: #prefilter }))
    }

    pub(super) fn nfa_finder(&mut self, finder: &NfaFinder) -> Ident {
        let detector =
            optional(finder.detector.as_ref().map(|detector| self.bit_parallel(detector)));
        let simulation =
            optional(finder.simulation.as_ref().map(|simulation| self.simulation(simulation)));
        let prefilter = self.prefilter(finder.prefilter.as_ref());
        let words = number(finder.detector.as_ref().map_or(0, |detector| detector.words));
        let threads = number(finder.simulation.as_ref().map_or(0, |simulation| simulation.threads));
        self.define(code!(NfaFinder<'static, #words, #threads>), code!(NfaFinder { detector: #detector, simulation: #simulation, prefilter: #prefilter }))
    }

    fn prefilter(&mut self, blob: Option<&Blob>) -> TokenStream {
        optional(blob.map(|blob| self.over_blob(code!(Prefilter), blob)))
    }
}

fn optional(constant: Option<Ident>) -> TokenStream {
    constant.map_or_else(
        || code!(::core::option::Option::None),
        |name| code!(::core::option::Option::Some(*#name)),
    )
}
