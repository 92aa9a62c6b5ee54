//! Whatever a generated matcher returns, as a [`Match`].

use crate::question::Match;

impl Match {
    pub fn unmatched(error: fsa::Error) -> Self {
        Self { arm: None, span: error.span(), groups: Vec::new() }
    }

    pub fn listed(self) -> impl Iterator<Item = Self> {
        [self].into_iter()
    }
}

impl From<usize> for Match {
    fn from(arm: usize) -> Self {
        Self { arm: Some(arm), span: 0..0, groups: Vec::new() }
    }
}

impl From<fsa::Spanned<usize>> for Match {
    fn from(spanned: fsa::Spanned<usize>) -> Self {
        Self { span: spanned.span, ..spanned.value.into() }
    }
}

impl<T: Into<Self>> From<Result<T, fsa::Error>> for Match {
    fn from(token: Result<T, fsa::Error>) -> Self {
        token.map_or_else(Self::unmatched, T::into)
    }
}
