//! Paths into parsed modules.

use crate::syntax::Loaded;
use std::collections::BTreeMap;
use std::path::PathBuf;

/// What to load.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// Files and folders. None means the project in the current folder.
    pub paths: Vec<PathBuf>,
    /// `-i`: more folders to look for imports in.
    pub include: Vec<PathBuf>,
    /// Unsaved texts, which stand in for the files at these paths.
    pub overlay: BTreeMap<PathBuf, String>,
    /// Load every module of the embedded library whole, as a root.
    pub library: bool,
}

/// Reads and parses the requested modules and all that they import.
pub fn load(_request: &Request) -> Loaded {
    Loaded::default()
}
