//! The iterator that a matcher returns, and how its arms leave early.
//!
//! In an arm, `?` and `return` give one item and `continue` goes on to the next match, also from
//! inside a user's macro, where the expansion cannot see them. So the arms stand in a loop, inside
//! something whose return type is the item's. A closure would then have no way to say that the input
//! has ended. An `async` block has: it awaits [`End`], which is never ready, and is polled only once.

use core::iter::FusedIterator;
use core::pin::{Pin, pin};
use core::task::{Context, Poll, Waker};

/// The iterator of a closure that owns a cursor, which stays at the end once it is there.
#[derive(Clone)]
pub struct Yielding<Next>(pub Next);

impl<Item, Next: FnMut() -> Option<Item>> Iterator for Yielding<Next> {
    type Item = Item;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Item> {
        self.0()
    }
}

impl<Item, Next: FnMut() -> Option<Item>> FusedIterator for Yielding<Next> {}

/// There are no more items.
pub struct End;

impl Future for End {
    type Output = ();

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<()> {
        Poll::Pending
    }
}

/// What the block returns, unless it awaits [`End`].
#[inline(always)]
pub fn item_of<Item>(block: impl Future<Output = Item>) -> Option<Item> {
    match pin!(block).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(item) => Some(item),
        Poll::Pending => None,
    }
}

/// The value of a `match` of constants. The compiler makes a table of one only if its cases meet in a block of
/// their own, and an empty instruction keeps that block from being merged with the next.
#[inline(always)]
pub fn looked_up<T>(value: T) -> T {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    // SAFETY: it does nothing.
    unsafe {
        core::arch::asm!("", options(nomem, nostack, preserves_flags))
    };
    value
}

#[diagnostic::on_unimplemented(
    message = "the arms give `{Value}`, and the iterator yields `{Self}`",
    label = "the items have this type",
    note = "if the item's type is an alias of `Result`, write `Result` out: a macro cannot see through an alias"
)]
pub trait Yields<Value> {
    fn item(value: Value) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T> Yields<T> for T {
    #[inline(always)]
    fn item(value: T) -> T {
        value
    }
}

/// As a receiver, a value has its type settled before that is compared with the item's.
pub struct Given<Value>(pub Value);

impl<Value> Given<Value> {
    #[inline(always)]
    pub fn into_item<Item: Yields<Value>>(self) -> Item {
        Item::item(self.0)
    }
}
