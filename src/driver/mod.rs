//! Paths into a scheduled run.

mod dump;
mod expect;
mod files;
mod frontend;
pub mod load;
mod manifest;
mod progress;
mod project;
mod run;

pub use dump::{Stage, dump};
pub use load::Request;
pub use progress::Progress;
pub use run::{Options, check};
