//! Tests of the binary.

mod cache;
mod command_line;
mod common;
mod counterexamples;
mod fixtures;
mod limits;
mod oracles;
mod projects;
mod proofs;
mod tools;
