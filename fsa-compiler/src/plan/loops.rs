//! The runtime's loops, by name. The list itself is the runtime's.

/// A constant parameter of a loop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Size {
    Words,
    Room,
    Scratch,
    Recall,
    Depth,
}

const WORDS: Size = Size::Words;
const ROOM: Size = Size::Room;
const MEMORY: Size = Size::Scratch;
const RECALL: Size = Size::Recall;
const DEPTH: Size = Size::Depth;

macro_rules! declare {
    ($($role:ident { $($name:ident = $engine:ident.$method:ident($($size:ident),*),)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Loop {
            $($($name,)*)*
        }

        impl Loop {
            pub const ALL: &[Self] = &[$($(Self::$name,)*)*];

            /// The type of its engine, its method, and that method's constant parameters.
            pub fn spelling(self) -> (&'static str, &'static str, &'static [Size]) {
                match self {
                    $($(Self::$name => (stringify!($engine), stringify!($method), &[$($size),*]),)*)*
                }
            }

            /// Whether it starts at an offset, with the scratch of the searches before it.
            pub fn resumes(self) -> bool {
                match self {
                    $($(Self::$name => stringify!($role) == "next",)*)*
                }
            }
        }
    };
}

fsa_runtime::__private::loops!(declare);
