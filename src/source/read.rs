//! Reading a file of text.

use super::{Diagnostic, Encoding, Severity, SourceFile};
use std::io::Read;
use std::path::{Path, PathBuf};

const MAX_BYTES: u64 = 16 << 20;

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("cannot read `{}`: {}", .0.display(), .1)]
    Unreadable(PathBuf, std::io::Error),
    #[error("`{}` is larger than {} MB", .0.display(), MAX_BYTES >> 20)]
    TooLarge(PathBuf),
    #[error("`{}` is not a text file", .0.display())]
    Binary(PathBuf),
    #[error("the lines of `{}` end in a lone carriage return, which GHC does not read either", .0.display())]
    CarriageReturns(PathBuf),
}

impl From<ReadError> for Diagnostic {
    fn from(error: ReadError) -> Diagnostic {
        let code = if matches!(error, ReadError::TooLarge(_)) { "limit" } else { "io" };
        Diagnostic::new(Severity::Error, code, error.to_string())
    }
}

impl SourceFile {
    /// Reads a file, for which an editor's `unsaved` text stands in.
    pub fn read(path: &Path, unsaved: Option<&str>) -> Result<SourceFile, ReadError> {
        let (text, encoding) = match unsaved {
            Some(text) => (text.into(), Encoding::Utf8),
            None => Encoding::decode(&bytes(path)?),
        };
        if text.contains('\0') {
            return Err(ReadError::Binary(path.into()));
        }
        if text.contains('\r') && !text.contains('\n') {
            return Err(ReadError::CarriageReturns(path.into()));
        }
        Ok(SourceFile::new(path.into(), text, encoding))
    }
}

fn bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    match read.map_err(|error| ReadError::Unreadable(path.into(), error))? as u64 {
        0..=MAX_BYTES => Ok(bytes),
        _ => Err(ReadError::TooLarge(path.into())),
    }
}
