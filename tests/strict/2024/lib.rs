//! Empty: the matchers are built as an example, since a library must lie inside its package.
