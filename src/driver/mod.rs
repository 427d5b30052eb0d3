//! Paths into a scheduled run.

mod auto;
pub mod baseline;
mod cache;
pub mod load;
#[cfg(test)]
mod mutation;
mod properties;
mod run;
mod show;
pub mod suite;

pub use auto::edits::edited;
pub use baseline::adoption::hold_to_baseline;
pub use cache::Store;
pub use load::Request;
pub use load::frontend::elaborate;
pub use run::progress::Progress;
pub use run::{Mending, Options, check, propose};
pub use show::dump::{Stage, dump};
pub use show::teach::{ENGINES, compare, explain, fluid, page};
