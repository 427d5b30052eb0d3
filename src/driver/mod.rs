//! Paths into a scheduled run.

mod auto;
mod cache;
mod dump;
mod expect;
mod files;
mod frontend;
pub mod load;
#[cfg(test)]
mod mutation;
mod progress;
mod record;
mod run;
mod schedule;
mod scope;
pub mod suite;
mod teach;

pub use auto::edited;
pub use cache::{Memo, check_cached};
pub use dump::{Stage, dump};
pub use frontend::elaborate;
pub use load::Request;
pub use progress::Progress;
pub use run::{Mending, Options, check, propose};
pub use teach::{compare, explain, fluid};
