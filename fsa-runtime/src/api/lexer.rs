//! A cursor and a state, as an iterator of one type of token.

use super::cursor::Cursor;
use super::source::Source;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

/// What `#[dfa(lex)]` implements on a type. Its items have names that a user's own will not have.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no type of token",
    note = "put `#[fsa::dfa(lex)]` on it, and a pattern on each variant"
)]
pub trait Lex<'a>: Sized {
    type FsaInput: Source + ?Sized + 'a;
    type FsaState;
    type FsaError;

    fn __fsa_lex(
        input: &mut Cursor<'a, Self::FsaInput>,
        state: &mut Self::FsaState,
    ) -> Option<Result<Self, Self::FsaError>>;
}

/// An iterator over the tokens of a type with `#[dfa(lex)]`, which also tells where each one stands.
///
/// ```
/// #[fsa::dfa(lex, state = u32, " " => continue, "\n" => { *state += 1; continue })]
/// #[derive(Debug, PartialEq)]
/// enum Token<'a> {
///     #[dfa("[a-z]+")]
///     Name(&'a str),
/// }
///
/// let mut lexer = fsa::Lexer::<Token>::new("one\n two");
/// assert_eq!(lexer.nth(1), Some(Ok(Token::Name("two"))));
/// assert_eq!((lexer.span(), lexer.slice(), lexer.state), (5..8, "two", 1));
/// ```
pub struct Lexer<'a, T: Lex<'a>> {
    cursor: Cursor<'a, T::FsaInput>,
    /// What the arms see as `state`. It has the type after `state =`, or else it is `()`.
    pub state: T::FsaState,
}

impl<'a, T: Lex<'a>> Lexer<'a, T> {
    /// A lexer at the start of `source`, with the default state.
    #[inline]
    pub fn new(source: &'a T::FsaInput) -> Self
    where
        T::FsaState: Default,
    {
        Self::with_state(source, Default::default())
    }

    /// A lexer at the start of `source`.
    #[inline]
    pub fn with_state(source: &'a T::FsaInput, state: T::FsaState) -> Self {
        Self { cursor: Cursor::new(source), state }
    }

    /// The offsets of the latest token or error. After the last, it is empty and at the end.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.cursor.span()
    }

    /// The text of [`span`](Self::span).
    #[inline]
    pub fn slice(&self) -> &'a T::FsaInput {
        self.cursor.slice()
    }

    /// All of the input.
    #[inline]
    pub fn source(&self) -> &'a T::FsaInput {
        self.cursor.source()
    }

    /// The input after the latest token.
    #[inline]
    pub fn remainder(&self) -> &'a T::FsaInput {
        self.cursor.remainder()
    }

    /// The cursor, to [`take`](Cursor::take) bytes or to run another matcher on.
    #[inline]
    pub fn cursor(&mut self) -> &mut Cursor<'a, T::FsaInput> {
        &mut self.cursor
    }

    /// An iterator of each token or error, with its span.
    ///
    /// ```
    /// #[fsa::dfa(lex, " " => continue)]
    /// #[derive(Debug, PartialEq)]
    /// enum Token {
    ///     #[dfa("[0-9]+")]
    ///     Number(u8),
    /// }
    ///
    /// let tokens = fsa::Lexer::<Token>::new("1 20").spanned();
    /// assert!(tokens.eq([(Ok(Token::Number(1)), 0..1), (Ok(Token::Number(20)), 2..4)]));
    /// ```
    #[inline]
    pub fn spanned(self) -> SpannedLexer<'a, T> {
        SpannedLexer(self)
    }

    /// Goes on from here with another type of token, whose state is made from this one's.
    ///
    /// ```
    /// #[fsa::dfa(lex)]
    /// enum Outer {
    ///     #[dfa("<")]
    ///     Open,
    /// }
    ///
    /// #[fsa::dfa(lex)]
    /// enum Inner<'a> {
    ///     #[dfa("[^>]+")]
    ///     Text(&'a str),
    /// }
    ///
    /// let mut outer = fsa::Lexer::<Outer>::new("<a<b>");
    /// assert!(matches!(outer.next(), Some(Ok(Outer::Open))));
    /// assert!(matches!(outer.morph().next(), Some(Ok(Inner::Text("a<b")))));
    /// ```
    #[inline]
    pub fn morph<U>(self) -> Lexer<'a, U>
    where
        U: Lex<'a, FsaInput = T::FsaInput>,
        T::FsaState: Into<U::FsaState>,
    {
        Lexer { cursor: self.cursor, state: self.state.into() }
    }
}

impl<'a, T: Lex<'a>> Iterator for Lexer<'a, T> {
    type Item = Result<T, T::FsaError>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        T::__fsa_lex(&mut self.cursor, &mut self.state)
    }
}

impl<'a, T: Lex<'a>> FusedIterator for Lexer<'a, T> {}

impl<'a, T: Lex<'a, FsaState: Clone>> Clone for Lexer<'a, T> {
    #[inline]
    fn clone(&self) -> Self {
        Self { cursor: self.cursor.clone(), state: self.state.clone() }
    }
}

impl<'a, T: Lex<'a, FsaState: fmt::Debug>> fmt::Debug for Lexer<'a, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Lexer");
        fields.field("span", &self.span()).field("state", &self.state).finish_non_exhaustive()
    }
}

/// The iterator of [`Lexer::spanned`]. It dereferences to its lexer.
pub struct SpannedLexer<'a, T: Lex<'a>>(Lexer<'a, T>);

impl<'a, T: Lex<'a>> Iterator for SpannedLexer<'a, T> {
    type Item = (Result<T, T::FsaError>, Range<usize>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

impl<'a, T: Lex<'a>> FusedIterator for SpannedLexer<'a, T> {}

impl<'a, T: Lex<'a>> core::ops::Deref for SpannedLexer<'a, T> {
    type Target = Lexer<'a, T>;

    #[inline]
    fn deref(&self) -> &Lexer<'a, T> {
        &self.0
    }
}

impl<'a, T: Lex<'a>> core::ops::DerefMut for SpannedLexer<'a, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Lexer<'a, T> {
        &mut self.0
    }
}

impl<'a, T: Lex<'a, FsaState: Clone>> Clone for SpannedLexer<'a, T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'a, T: Lex<'a, FsaState: fmt::Debug>> fmt::Debug for SpannedLexer<'a, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
