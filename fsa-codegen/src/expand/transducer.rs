//! A transducer's function, and its stream.

use super::function::Body;
use super::stream::Parts;
use super::{Constants, number, select};
use crate::parse::{Delivery, Target};
use fsa_compiler::{Effect, Sequential, SequentialState, TransducerPlan, Written};
use proc_macro2::{Literal, TokenStream};

impl Body<'_> {
    pub(super) fn transduce(&mut self, plan: &TransducerPlan, target: &Target) -> TokenStream {
        let table =
            plan.table.as_ref().map(|table| self.constants.engine("Transducer", &table.tables));
        let (runtime, input, bytes, held) =
            (&self.runtime, &self.input, &self.site.bytes, number(plan.machine.registers));
        let run = code!(#table.run::<#held, _>(#input, &mut __fsa_sink));
        // With no room for an error, every input is known to have an output.
        let checked = match (self.function.returns.delivery, self.failure(code!(__fsa_error))) {
            (Delivery::Plain, _) => code!(let _ = #run;),
            (_, failure) => {
                code!(if let ::core::result::Result::Err(__fsa_error) = #run { return #failure; })
            }
        };
        let into = |sink: TokenStream| code!(let mut __fsa_sink = #runtime::#sink; #checked);
        let body = match target {
            Target::Display => {
                let trial = (self.function.returns.delivery != Delivery::Plain)
                    .then(|| into(code!(Nowhere)));
                let sink =
                    code!(#runtime::Formatted(__fsa_formatter, ::core::result::Result::Ok(())));
                let shown = self.delivered(code!(#runtime::deferred(move |__fsa_formatter| { let mut __fsa_sink = #sink; let _ = #run; __fsa_sink.1 })));
                code!(#trial #shown)
            }
            Target::Buffer(buffer, written) => {
                let (copy, filled) =
                    (into(code!(Buffer::new(#buffer))), self.filled(code!(__fsa_sink), *written));
                code!(#copy #filled)
            }
            Target::Owned => {
                let (copy, output) =
                    (into(code!(heap_for(#input))), self.delivered(code!(__fsa_sink)));
                self.with_alloc(code!({ #copy #output }))
            }
            Target::Cow => {
                let [same, output] = [code!(borrowed(#input)), code!(cow_of(#input, __fsa_sink))]
                    .map(|cow| self.delivered(code!(#runtime::#cow)));
                let copy = into(code!(heap_for(#input)));
                self.with_alloc(code!(if #table.keeps(#bytes) { #same } else { #copy #output }))
            }
        };
        code!(let _ = #bytes; #body)
    }
}

pub(super) fn parts(plan: &TransducerPlan, constants: &mut Constants) -> Parts {
    let (machine, start) = (&plan.machine, number(Sequential::START));
    let (u8, usize) = (code!(::core::primitive::u8), code!(::core::primitive::usize));
    let state =
        if machine.states.len() <= 0x100 { u8.clone() } else { code!(::core::primitive::u16) };
    let (room, [push, finish]) = match &plan.table {
        Some(table) => {
            let table = constants.engine("Transducer", &table.tables);
            let step = |byte| {
                code! {
                    let (__fsa_next, __fsa_output) = #table.push(self.state as #usize, ::core::option::Option::#byte, &mut self.held, &mut self.output);
                    self.state = __fsa_next as #state;
                    __fsa_output
                }
            };
            (machine.longest_output(), [code!(Some(byte)), code!(None)].map(step))
        }
        None => as_code(machine),
    };
    let array = |name: TokenStream, item: &TokenStream, length: usize| {
        [name, code!([#item; #length]), code!([0; #length])]
    };
    let register = if plan.table.is_some() { code!(::core::primitive::u32) } else { u8.clone() };
    let has_held = machine.registers > 0 || plan.table.is_some();
    let arrays = [
        has_held.then(|| array(code!(held), &register, machine.registers)),
        (room > 0 || has_held).then(|| array(code!(output), &u8, room)),
    ];
    Parts {
        fields: [[code!(state), state, code!(#start)]]
            .into_iter()
            .chain(arrays.into_iter().flatten())
            .collect(),
        helpers: code!(),
        returns: [(); 2].map(|()| code!(::core::option::Option<&[#u8]>)),
        push,
        feed: None,
        halves: None,
        finish,
        docs: [
            "Gives the output that has become certain, or `None` once the input has left the domain.",
            "Ends the input, gives the rest of the output or `None` if the input is outside the domain, and starts afresh.",
        ],
    }
}

/// The bytes that the output needs in the stream, and the bodies of `push` and `finish`.
fn as_code(machine: &Sequential) -> (usize, [TokenStream; 2]) {
    let mut room = 0;
    let mut performed = |effect: &Effect, target: usize| {
        let value = |item: &Written| match item {
            Written::Byte(byte) => code!(#byte),
            Written::Held(register) => code!(self.held[#register]),
            Written::Current => code!(byte),
        };
        let (length, target) = (effect.output.len(), number(target));
        let literal = effect.output.iter().map(Written::byte);
        let (stores, output) =
            match literal.collect::<Option<Vec<u8>>>().map(|bytes| Literal::byte_string(&bytes)) {
                Some(text) => (code!(), code!(::core::option::Option::Some(#text))),
                None => {
                    room = room.max(length);
                    let (places, values) = (0..length, effect.output.iter().map(value));
                    (code!(#(self.output[#places] = #values;)*), code!(self.output.get(..#length)))
                }
            };
        let (registers, values): (Vec<&usize>, Vec<TokenStream>) =
            effect.moves.iter().map(|(register, item)| (register, value(item))).unzip();
        code!({ #stores #(self.held[#registers] = #values;)* self.state = #target; #output })
    };
    let refused = |target: usize| {
        let target = number(target);
        (code!(), code!({ self.state = #target; ::core::option::Option::None }))
    };
    let (mut pushes, mut endings) = (Vec::new(), Vec::new());
    for (state, SequentialState { edges, at_end }) in
        machine.states.iter().enumerate().skip(Sequential::START)
    {
        let (state, mut edges) = (number(state), Vec::from_iter(edges));
        let size = |bytes: &[(u32, u32)]| {
            bytes.iter().map(|&(first, last)| (last - first) as usize + 1).sum::<usize>()
        };
        // The widest goes last, where it needs no test if the others leave it all the rest.
        edges.sort_by_key(|edge| size(&edge.symbols));
        let is_total = edges.iter().map(|edge| size(&edge.symbols)).sum::<usize>() == 0x100;
        let cases = edges.iter().map(|edge| {
            let ranges = edge.symbols.iter().map(|&(first, last)| {
                let (first, last) = (first as u8, last as u8);
                if first == last { code!(#first) } else { code!(#first..=#last) }
            });
            (code!(#(#ranges)|*), performed(&edge.effect, edge.target))
        });
        pushes.push((
            code!(#state),
            select(code!(byte), cases.chain((!is_total).then(|| refused(0))).collect()),
        ));
        endings.extend(
            at_end.as_ref().map(|effect| (code!(#state), performed(effect, Sequential::START))),
        );
    }
    pushes.push(refused(0));
    endings.push(refused(Sequential::START));
    let [push, finish] = [pushes, endings].map(|cases| select(code!(self.state), cases));
    (room, [code!(let _ = byte; #push), finish])
}
