//! Running conjectures on random values.

mod arithmetic;
pub mod collections;
pub mod samples;
pub mod tester;
