//! Paths into a scheduled run.

mod adoption;
mod auto;
pub mod baseline;
mod cache;
mod dump;
mod edits;
mod expect;
mod files;
mod frontend;
pub mod load;
#[cfg(test)]
mod mutation;
mod outcome;
mod owners;
mod progress;
mod properties;
mod record;
mod run;
mod schedule;
mod scope;
mod selection;
mod settle;
pub mod suite;
mod survey;
mod teach;

pub use adoption::hold_to_baseline;
pub use cache::Store;
pub use dump::{Stage, dump};
pub use edits::edited;
pub use frontend::elaborate;
pub use load::Request;
pub use progress::Progress;
pub use run::{Mending, Options, check, propose};
pub use teach::{ENGINES, compare, explain, fluid, page};
