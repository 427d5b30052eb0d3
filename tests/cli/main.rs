//! Tests of the binary.

mod adoption;
mod cache;
mod command_line;
mod common;
mod counterexamples;
mod fixtures;
mod limits;
mod lsp;
mod messages;
mod oracles;
mod projects;
mod proofs;
mod properties;
mod tools;
