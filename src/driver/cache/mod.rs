//! The cache. It keeps each module's report, for when nothing that the module sees has changed, and each unit's results,
//! for when something has. It is disposable: whatever cannot be read or written is done without.

mod anchors;
mod faces;
mod fingerprints;
mod parts;
mod reports;
mod spans;
mod store;
#[cfg(test)]
mod tests;
mod units;

pub use faces::Faces;
pub use reports::{Reports, World};
pub use store::Store;
pub use units::Recall;

use std::hash::{Hash, Hasher};

/// A hash that is long enough to stand for what it was made from.
pub type Key = u128;

fn key(value: impl Hash) -> Key {
    struct Bytes(Vec<u8>);
    impl Hasher for Bytes {
        fn write(&mut self, bytes: &[u8]) {
            self.0.extend_from_slice(bytes);
        }
        fn finish(&self) -> u64 {
            0
        }
    }
    let mut bytes = Bytes(Vec::with_capacity(256));
    value.hash(&mut bytes);
    Key::from_le_bytes(std::array::from_fn({
        let hash = blake3::hash(&bytes.0);
        move |index| hash.as_bytes()[index]
    }))
}

/// The options that a result depends on.
fn described(request: &super::Request, options: &super::Options) -> Key {
    let settings = (options.engine, options.schedule, options.timeout, options.mending, options.deny_assumptions);
    key(format!("{settings:?} {:?} {}", request.build.scope == crate::project::Scope::Annotated, request.library))
}
