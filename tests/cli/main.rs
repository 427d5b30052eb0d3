//! Tests of the binary.

mod adoption;
mod cache;
mod command_line;
mod common;
mod counterexamples;
mod fixtures;
mod limits;
mod lsp;
mod manual;
mod messages;
mod oracles;
mod page;
mod projects;
mod proofs;
mod properties;
mod tools;
