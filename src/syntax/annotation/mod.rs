//! Our own parser for the text between `{-@` and `@-}`.

pub mod ast;
