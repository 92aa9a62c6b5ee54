//! An automaton as straight code.

use super::strategy::Site;
use super::{Constants, constants, number, select, variable};
use fsa_compiler::{Action, Arm, Code, Cycle, Edge, Jump, Register, Source};
use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::Lifetime;

/// A decoder of UTF-8 is about 200 bytes of code, so more states than this share one.
const MOST_INLINE_DECODERS: usize = 6;

/// A `Scan` of all of `bytes`.
pub(super) fn whole(code: &Code, bytes: &Ident, constants: &mut Constants) -> TokenStream {
    let (scan, runtime) = (scan(code, bytes, &code!(0), constants), &constants.runtime);
    code!({ let __fsa_scan = #scan; #runtime::Scan::whole(__fsa_scan.arm, __fsa_scan.stop) })
}

/// The `Scan` from `start` to the best match. Its test states ask `__fsa_asker`.
pub(super) fn scan(
    code: &Code,
    bytes: &Ident,
    start: &TokenStream,
    constants: &mut Constants,
) -> TokenStream {
    Writer::new(code, bytes, constants).run(&code!(#bytes), start)
}

/// A `Result<Arm, Miss>` for the bytes from `start` to `end`, which also fills in `count` tags.
pub(super) fn groups(
    code: &Code,
    count: usize,
    site: &Site,
    [start, end]: [&TokenStream; 2],
    constants: &mut Constants,
) -> TokenStream {
    let (Site { bytes, tags, .. }, runtime) = (site, constants.runtime.clone());
    let scan = Writer::new(code, bytes, constants)
        .run(&code!(#runtime::Source::part(#bytes, 0..#end)), start);
    let registers = Vec::from_iter((0..code.registers).map(Register).map(register));
    let results = &registers[..count];
    code!({
        #(let mut #registers = #runtime::UNSET;)*
        let __fsa_scan = #scan;
        #tags.0 = [#(#results),*];
        __fsa_scan.arm.ok_or(#runtime::Miss(__fsa_scan.stop))
    })
}

fn register(register: Register) -> Ident {
    variable(&format!("register_{}", register.0))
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
    /// All of the input, for assertions.
    bytes: &'a Ident,
    /// The method that reads a character.
    decode: TokenStream,
}

impl<'a> Writer<'a> {
    fn new(code: &'a Code, bytes: &'a Ident, constants: &mut Constants) -> Self {
        let decoders = code.states.iter().filter(|state| !state.wide_edges.is_empty()).count();
        Self {
            code,
            decode: if decoders > MOST_INLINE_DECODERS {
                code!(symbol_out_of_line)
            } else {
                code!(symbol_inside)
            },
            runtime: constants.runtime.clone(),
            alphabet: constants.engine("Alphabet", &code.alphabet),
            bytes,
        }
    }

    /// The `Scan` of `text` from `start`.
    fn run(&self, text: &TokenStream, start: &TokenStream) -> TokenStream {
        let (Self { alphabet, runtime, bytes, .. }, flow) = (self, &self.code.flow);
        let enter = |state: Option<usize>| {
            let label = state.map_or_else(
                || Lifetime::new("'done", Span::mixed_site()),
                |state| label("state", state),
            );
            code!(break #label)
        };
        let starts =
            self.code.starts.iter().map(|(state, contexts)| (one_of(contexts), enter(*state)));
        let first = select(code!(#alphabet.context_before(#bytes, __fsa_at).0), starts.collect());
        let entries = flow.entries.iter().map(|&state| (code!(#state), enter(Some(state))));
        let dispatch = select(code!(__fsa_entry), entries.chain([(code!(), first)]).collect());
        let states = self.followed_by(dispatch, &flow.roots);
        code!({
            let __fsa_text: &[_] = #text;
            let mut __fsa_at: ::core::primitive::usize = #start;
            let (mut __fsa_arm, mut __fsa_matched, mut __fsa_open) = (0_usize, __fsa_at, false);
            'done: {
                let mut __fsa_entry = !0_usize;
                'dispatch: loop { #states }
            }
            #runtime::Scan { origin: #start, arm: #runtime::Arm::from_cell(__fsa_arm), end: __fsa_matched, stop: __fsa_at, is_open: __fsa_open }
        })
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
                if flow.loops[state] == Cycle::Own { code!(#again: loop { #own }) } else { own };
            match (flow.loops[state], flow.children[state].split_last()) {
                (Cycle::Dominated, _) => {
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
        let (Self { alphabet, runtime, bytes, .. }, state) = (self, &self.code.states[index]);
        if let Some(look) = state.test.map(|look| number(look.0)) {
            let [fails, matches] =
                [0, 1].map(|edge| self.edge(index, &state.edges[edge], &code!(0)).1);
            return code!(if __fsa_asker.matches(#runtime::Look(#look), #bytes, __fsa_at) #matches else #fails);
        }
        let open = state.is_open.then(|| code!(__fsa_open = true;));
        let skip = state
            .run
            .as_ref()
            .map(constants::bytes)
            .map(|run| code!(__fsa_at = #runtime::Run(#run).skip(__fsa_text, __fsa_at);));
        let ending =
            |(action, contexts): &(Action, Vec<u8>)| (one_of(contexts), self.action(action));
        let ending = select(
            code!(#alphabet.context_at(#bytes, __fsa_at).0),
            state.at_end.iter().map(ending).collect(),
        );
        let wide = (!state.wide_edges.is_empty()).then(|| {
            let step = select(
                code!(__fsa_symbol.class.0),
                state
                    .wide_edges
                    .iter()
                    .map(|edge| self.edge(index, edge, &code!(__fsa_symbol.width)))
                    .collect(),
            );
            let decode = &self.decode;
            code!({ let __fsa_symbol = #alphabet.#decode(__fsa_text, __fsa_at); #step })
        });
        let (key, wide_keys) = match state.lookup.as_ref().map(constants::bytes) {
            Some(keys) => (
                code!(#keys[__fsa_text[__fsa_at] as ::core::primitive::usize]),
                number(state.edges.len()).into_token_stream(),
            ),
            None => (code!(__fsa_text[__fsa_at]), code!(0x80..)),
        };
        let narrow = state.edges.iter().map(|edge| self.edge(index, edge, &code!(1)));
        let step =
            select(key, wide.map(|wide| (wide_keys, wide)).into_iter().chain(narrow).collect());
        code! {
            #skip
            if __fsa_at >= __fsa_text.len() { #open #ending break 'done; }
            #step
        }
    }

    fn edge(&self, from: usize, edge: &Edge, width: &TokenStream) -> (TokenStream, TokenStream) {
        let range = |&(first, last): &(usize, usize)| {
            let (is_single, first, last) = (first == last, number(first), number(last));
            if is_single { code!(#first) } else { code!(#first..=#last) }
        };
        let (keys, action) = (edge.keys.iter().map(range), self.action(&edge.action));
        let consume = edge.consumes.then(|| code!(__fsa_at = __fsa_at.wrapping_add(#width);));
        let onward = edge.target.map(|to| {
            let (state, again) = (label("state", to), label("again", to));
            match self.code.flow.jump(from, to) {
                Jump::Break => code!(#consume break #state;),
                Jump::Continue => code!(#consume continue #again;),
                Jump::Dispatch => code!(#consume __fsa_entry = #to; continue 'dispatch;),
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
                variable("at")
            };
            let to = register(step.to);
            code!(#to = #from;)
        });
        let accept = action
            .accept
            .map(|arm| number(Arm::cell(Some(arm))))
            .map(|cell| code!(__fsa_arm = #cell; __fsa_matched = __fsa_at;));
        if *action == Action::default() { code!({}) } else { code!({ #(#moves)* #accept }) }
    }
}
