//! How a table travels from the planner to a loop.
//!
//! [`table_format!`] declares a table once, as a struct of numbers, flags and byte strings. The
//! planner fills that struct in and writes it out as two lists, one of numbers and one of strings.
//! The expansion holds the lists as literals, and a `const fn` reads them back into the same struct
//! while the user's crate compiles. So writer and reader cannot disagree.
//!
//! Each string is a literal of its own: equal ones are stored once, and unused ones not at all.

use crate::cells::Cells;
use core::marker::PhantomData;

/// A table, or one of its fields.
pub trait Format {
    fn write(&self, writer: &mut dyn Writer);
}

/// A table that the planner can read back, to put it inside another.
pub trait View<'a> {
    fn view(numbers: &[u32], strings: &[&'a [u8]]) -> Self;
}

pub trait Writer {
    fn number(&mut self, number: usize);
    fn string(&mut self, bytes: &[u8]);
}

/// What is left of the two lists. It panics if they do not fit, which fails the build.
pub(crate) struct Reader<'r, 'a> {
    pub(crate) numbers: &'r [u32],
    pub(crate) strings: &'r [&'a [u8]],
}

impl<'a> Reader<'_, 'a> {
    const fn word(&mut self) -> u32 {
        let (&word, rest) = self.numbers.split_first().unwrap();
        self.numbers = rest;
        word
    }

    pub(crate) const fn number(&mut self) -> usize {
        let number = self.word();
        assert!(number as usize as u32 == number, "the matcher is too large for this target");
        number as usize
    }

    const fn string(&mut self) -> &'a [u8] {
        let (&string, rest) = self.strings.split_first().unwrap();
        self.strings = rest;
        string
    }
}

/// `Field::<T>::read` stands in for a trait method, which a `const fn` cannot call.
pub(crate) struct Field<T>(PhantomData<T>);

/// Says how a type is read, and how it is written.
macro_rules! field {
    ([$($generics:tt)*] $type:ty, |$reader:ident| $read:expr, |$value:pat_param, $writer:ident| $write:expr) => {
        impl<'a, $($generics)*> $crate::format::Field<$type> {
            #[allow(dead_code, reason = "not every table is a field of another")]
            pub(crate) const fn read($reader: &mut $crate::format::Reader<'_, 'a>) -> $type {
                $read
            }
        }

        #[allow(clippy::extra_unused_lifetimes, reason = "numbers borrow nothing")]
        impl<'a, $($generics)*> $crate::format::Format for $type {
            fn write(&self, $writer: &mut dyn $crate::format::Writer) {
                let $value = *self;
                $write
            }
        }
    };
}
pub(crate) use field;

field!([] usize, |reader| reader.number(), |number, writer| writer.number(number));
field!([] u32, |reader| reader.word(), |word, writer| writer.number(word as usize));
field!([] u8, |reader| reader.number() as u8, |byte, writer| writer.number(byte.into()));
field!([] bool, |reader| reader.number() != 0, |flag, writer| writer.number(flag.into()));
field!([] &'a [u8], |reader| reader.string(), |bytes, writer| writer.string(bytes));
field!([const SIZE: usize] &'a [u8; SIZE],
    |reader| reader.string().first_chunk().unwrap(),
    |bytes, writer| writer.string(bytes));
field!([const SIZE: usize] &'a [[u8; SIZE]],
    |reader| reader.string().as_chunks().0,
    |records, writer| writer.string(records.as_flattened()));
field!([const SIZE: usize, const COUNT: usize] &'a [[u8; SIZE]; COUNT],
    |reader| reader.string().as_chunks().0.first_chunk().unwrap(),
    |records, writer| writer.string(records.as_flattened()));
field!([] Cells<'a>,
|reader| match (reader.number(), reader.string()) {
    (1, bytes) => Cells::Narrow(bytes),
    (_, bytes) => Cells::Wide(bytes.as_chunks().0),
},
|cells, writer| match cells {
    Cells::Narrow(bytes) => { writer.number(1); writer.string(bytes) }
    Cells::Wide(pairs) => { writer.number(2); writer.string(pairs.as_flattened()) }
});

/// Declares a table: a struct, or an enum whose variants hold at most one field each.
macro_rules! table_format {
    ($(#[$meta:meta])* pub struct $name:ident<'a> {
        $($(#[$field_meta:meta])* pub $field:ident: $type:ty,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy)]
        pub struct $name<'a> { $($(#[$field_meta])* pub $field: $type,)* }

        $crate::format::field!([] $name<'a>,
            |reader| $name { $($field: $crate::format::Field::<$type>::read(reader),)* },
            |table, writer| { $($crate::format::Format::write(&table.$field, writer);)* });
        $crate::format::table_format!(@common $name);
    };
    ($(#[$meta:meta])* pub enum $name:ident<'a> {
        $($(#[$variant_meta:meta])* $variant:ident $(($value:ident: $type:ty))?,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy)]
        pub enum $name<'a> { $($(#[$variant_meta])* $variant $(($type))?,)* }

        const _: () = {
            enum Tag { $($variant,)* }
            $crate::format::field!([] $name<'a>,
                |reader| match reader.number() {
                    $(tag if tag == Tag::$variant as usize => {
                        $name::$variant $(($crate::format::Field::<$type>::read(reader)))?
                    })*
                    _ => panic!("no such variant"),
                },
                |table, writer| match table {
                    $($name::$variant $(($value))? => {
                        writer.number(Tag::$variant as usize);
                        $($crate::format::Format::write(&$value, writer);)?
                    })*
                });
        };
        $crate::format::table_format!(@common $name);
    };
    (@common $name:ident) => {
        $crate::format::field!([] Option<$name<'a>>,
            |reader| match reader.number() {
                0 => None,
                _ => Some($crate::format::Field::<$name<'a>>::read(reader)),
            },
            |table, writer| {
                writer.number(table.is_some().into());
                if let Some(table) = table {
                    $crate::format::Format::write(&table, writer);
                }
            });

        impl<'a> $name<'a> {
            pub const fn new(numbers: &[u32], strings: &[&'a [u8]]) -> Self {
                $crate::format::Field::<Self>::read(&mut $crate::format::Reader { numbers, strings })
            }
        }

        impl<'a> $crate::format::View<'a> for $name<'a> {
            fn view(numbers: &[u32], strings: &[&'a [u8]]) -> Self {
                Self::new(numbers, strings)
            }
        }
    };
}
pub(crate) use table_format;
