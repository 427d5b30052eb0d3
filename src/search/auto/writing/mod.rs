//! A proof that has been found, as short Haskell.

mod copy;
mod layout;
pub mod print;
pub mod speller;
mod tidy;
mod typing;
