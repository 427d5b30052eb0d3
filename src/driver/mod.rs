//! Paths into a scheduled run.

pub mod load;
