//! Paths into a scheduled run.

mod files;
pub mod load;
mod manifest;
mod project;
