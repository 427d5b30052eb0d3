//! Running conjectures on random values.

mod arithmetic;
pub mod collections;
mod maps;
pub mod samples;
pub mod tester;
