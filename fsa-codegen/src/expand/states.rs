//! An automaton as straight code.

use super::constants::bytes;
use super::{Constants, number, select};
use fsa_automata::__private::{Action, Code, Edge, Jump, Loop, Register, Source};
use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::Lifetime;

const MOST_INLINE_DECODERS: usize = 6;

/// A `Scan` of all of `bytes`.
pub(super) fn whole(code: &Code, constants: &mut Constants) -> TokenStream {
    let (states, runtime) =
        (Writer::new(code, constants).run(code!(0), code!(bytes)), &constants.runtime);
    code!({ #states #runtime::Scan::whole(arm, at) })
}

/// The `Scan` from `start` to the best match.
pub(super) fn scan(code: &Code, constants: &mut Constants) -> TokenStream {
    let (states, runtime) =
        (Writer::new(code, constants).run(code!(start), code!(bytes)), &constants.runtime);
    code!({ #states #runtime::Scan { origin: start, arm, end: matched, stop: at } })
}

/// A `Result<Groups, Miss>` for `bytes[start..end]`.
pub(super) fn groups(code: &Code, tags: usize, constants: &mut Constants) -> TokenStream {
    let writer = Writer::new(code, constants);
    let runtime = &constants.runtime;
    let states = writer.run(code!(start), code!(#runtime::Source::part(bytes, 0..end)));
    let registers = Vec::from_iter((0..code.registers).map(Register).map(register));
    let tags = &registers[..tags];
    code!({
        #(let mut #registers = #runtime::UNSET;)*
        #states
        match arm {
            ::core::option::Option::Some(arm) => ::core::result::Result::Ok(#runtime::Groups { arm, tags: [#(#tags),*] }),
            ::core::option::Option::None => ::core::result::Result::Err(#runtime::Miss(at)),
        }
    })
}

fn register(register: Register) -> Ident {
    Ident::new(&format!("register_{}", register.0), Span::mixed_site())
}

fn label(kind: &str, state: usize) -> Lifetime {
    Lifetime::new(&format!("'{kind}_{state}"), Span::mixed_site())
}

fn one_of(contexts: &[u8]) -> TokenStream {
    code!(#(#contexts)|*)
}

struct Writer<'a> {
    code: &'a Code,
    runtime: TokenStream,
    alphabet: Ident,
    /// The method that reads a character.
    decode: TokenStream,
}

impl<'a> Writer<'a> {
    fn new(code: &'a Code, constants: &mut Constants) -> Self {
        let decoders = code.states.iter().filter(|state| !state.wide_edges.is_empty()).count();
        Self {
            code,
            decode: if decoders > MOST_INLINE_DECODERS {
                code!(symbol_out_of_line)
            } else {
                code!(symbol_inside)
            },
            runtime: constants.runtime.clone(),
            alphabet: constants.alphabet(&code.alphabet),
        }
    }

    /// Statements that leave the best match in `arm` and `matched`, and where reading stopped in `at`.
    fn run(&self, start: TokenStream, text: TokenStream) -> TokenStream {
        let (flow, alphabet, runtime) = (&self.code.flow, &self.alphabet, &self.runtime);
        let enter = |state: Option<usize>| {
            let label = state.map_or_else(
                || Lifetime::new("'done", Span::mixed_site()),
                |state| label("state", state),
            );
            code!(break #label)
        };
        let starts =
            self.code.starts.iter().map(|(state, contexts)| (one_of(contexts), enter(*state)));
        let first = select(code!(#alphabet.context_before(bytes, at).0), starts.collect());
        let entries = flow.entries.iter().map(|&state| (code!(#state), enter(Some(state))));
        let dispatch = select(code!(entry), entries.chain([(code!(), first)]).collect());
        let states = self.followed_by(dispatch, &flow.roots);
        code! {
            let text: &[u8] = #text;
            let mut at: usize = #start;
            let (mut arm, mut matched) = (0_usize, at);
            'done: {
                let mut entry = usize::MAX;
                'dispatch: loop { #states }
            }
            let arm = #runtime::Arm::from_cell(arm);
        }
    }

    /// Puts `head` in a block for each of `states`, whose code follows that block.
    fn followed_by(&self, head: TokenStream, states: &[usize]) -> TokenStream {
        states.iter().fold(head, |tokens, &state| {
            let (label, rest) = (label("state", state), self.subtree(state));
            code!(#label: { #tokens } #rest)
        })
    }

    /// The code of `state` and of all that it dominates.
    fn subtree(&self, mut state: usize) -> TokenStream {
        let flow = &self.code.flow;
        let mut tokens = TokenStream::new();
        // The last child needs no block around it, so a chain of states stays flat.
        loop {
            let (again, own) = (label("again", state), self.state(state));
            let own =
                if flow.loops[state] == Loop::Own { code!(#again: loop { #own }) } else { own };
            match (flow.loops[state], flow.children[state].split_last()) {
                (Loop::Dominated, _) => {
                    let all = self.followed_by(own, &flow.children[state]);
                    return code!(#tokens #again: loop { #all });
                }
                (_, None) => return code!(#tokens #own),
                (_, Some((&last, others))) => {
                    let (label, head) = (label("state", last), self.followed_by(own, others));
                    tokens.extend(code!(#label: { #head }));
                    state = last;
                }
            }
        }
    }

    fn state(&self, index: usize) -> TokenStream {
        let (state, runtime, alphabet) = (&self.code.states[index], &self.runtime, &self.alphabet);
        let skip = state
            .run
            .as_ref()
            .map(bytes)
            .map(|run| code!(at = #runtime::Run(#run).skip(text, at);));
        let ending =
            |(action, contexts): &(Action, Vec<u8>)| (one_of(contexts), self.action(action));
        let ending = select(
            code!(#alphabet.context_at(bytes, at).0),
            state.at_end.iter().map(ending).collect(),
        );
        let wide = (!state.wide_edges.is_empty()).then(|| {
            let step = select(
                code!(symbol.class.0),
                state
                    .wide_edges
                    .iter()
                    .map(|edge| self.edge(index, edge, &code!(symbol.width)))
                    .collect(),
            );
            let decode = &self.decode;
            code!({ let symbol = #alphabet.#decode(text, at); #step })
        });
        let (key, wide_keys) = match state.lookup.as_ref().map(bytes) {
            Some(keys) => {
                (code!(#keys[text[at] as usize]), number(state.edges.len()).into_token_stream())
            }
            None => (code!(text[at]), code!(0x80..)),
        };
        let narrow = state.edges.iter().map(|edge| self.edge(index, edge, &code!(1)));
        let step =
            select(key, wide.map(|wide| (wide_keys, wide)).into_iter().chain(narrow).collect());
        code! {
            #skip
            if at >= text.len() { #ending break 'done; }
            #step
        }
    }

    fn edge(&self, from: usize, edge: &Edge, width: &TokenStream) -> (TokenStream, TokenStream) {
        let range = |&(first, last): &(usize, usize)| {
            let (is_single, first, last) = (first == last, number(first), number(last));
            if is_single { code!(#first) } else { code!(#first..=#last) }
        };
        let (keys, action) = (edge.keys.iter().map(range), self.action(&edge.action));
        let consume = edge.consumes.then(|| code!(at += #width;));
        let onward = edge.target.map(|to| {
            let (state, again) = (label("state", to), label("again", to));
            match self.code.flow.jump(from, to) {
                Jump::Break => code!(#consume break #state;),
                Jump::Continue => code!(#consume continue #again;),
                Jump::Dispatch => code!(#consume entry = #to; continue 'dispatch;),
            }
        });
        let onward = onward.unwrap_or_else(|| code!(break 'done;));
        (code!(#(#keys)|*), code!({ #action #onward }))
    }

    fn action(&self, action: &Action) -> TokenStream {
        let moves = action.moves.iter().map(|step| {
            let from = if let Source::Register(from) = step.from {
                register(from)
            } else {
                Ident::new("at", Span::mixed_site())
            };
            let to = register(step.to);
            code!(#to = #from;)
        });
        let accept = action
            .accept
            .map(|arm| number(arm.0 + 1))
            .map(|cell| code!(arm = #cell; matched = at;));
        if *action == Action::default() { code!({}) } else { code!({ #(#moves)* #accept }) }
    }
}
