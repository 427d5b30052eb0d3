//! Tests of the binary.

mod cache;
mod command_line;
mod common;
mod fixtures;
mod tools;
