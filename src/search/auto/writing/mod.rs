//! A proof that has been found, as short Haskell.

pub mod print;
pub mod speller;
mod tidy;
mod typing;
