//! Paths: telling files apart, and showing them briefly.

use std::path::{Component, Path, PathBuf};

/// What tells two paths of one file apart from two files, also when the file is not saved yet.
pub fn identity(path: &Path) -> PathBuf {
    let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
    let unsaved = || Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(unsaved).unwrap_or_else(|| path.into())
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The path without `.`, and without `a/..` where `a` is no link. The current folder stays `.`.
pub fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if tidied.file_name().is_some() && !tidied.is_symlink() => _ = tidied.pop(),
            _ => tidied.push(part),
        }
    }
    if tidied.as_os_str().is_empty() { ".".into() } else { tidied }
}

/// The folder and those that hold it, up to the root of its repository, spelled as the folder is.
pub fn ancestors(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let above = |folder: &PathBuf| {
        (!folder.join(".git").exists() && identity(folder).parent().is_some() && folder.is_dir())
            .then(|| tidy(&folder.join("..")))
    };
    std::iter::successors(Some(tidy(folder)), above)
}
