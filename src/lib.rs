//! A verifier for Haskell modules with Liquid Haskell annotations.

mod cli;
mod collection;
mod core;
mod driver;
mod library;
mod logic;
mod project;
mod prove;
mod report;
mod resolve;
mod search;
mod smt;
mod source;
mod syntax;
mod trust;
mod types;
mod verify;

pub use cli::main;
