//! Replacing a file whole, so that a crash leaves the old one.

use super::SourceFile;
use std::io::{self, Write};
use std::path::Path;

pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    let folder = super::folder_of(&path);
    let usual = || std::os::unix::fs::PermissionsExt::from_mode(0o644);
    let permissions = std::fs::metadata(&path).map_or_else(|_| usual(), |old| old.permissions());
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(bytes)?;
    file.as_file().set_permissions(permissions)?;
    file.as_file().sync_all()?;
    file.persist(&path).map(drop).map_err(|error| error.error)
}

impl SourceFile {
    /// Saves a new text in the file's own encoding, unless the file has changed since it was read.
    pub fn save(&self, text: &str) -> io::Result<()> {
        if super::Encoding::decode(&std::fs::read(&self.path)?).0 != self.text {
            return Err(io::Error::other("it has changed since it was read"));
        }
        let bytes =
            self.encoding.encode(text).ok_or_else(|| io::Error::other("its encoding cannot hold the new text"))?;
        write_atomically(&self.path, &bytes)
    }
}
