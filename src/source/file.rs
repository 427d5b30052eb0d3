//! The files of one run.

use super::{Encoding, FileId, Span};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Debug)]
pub struct SourceFile {
    /// As the user gave it.
    pub path: PathBuf,
    /// Decoded and without its byte-order mark, but otherwise as saved: tabs and line ends are kept.
    pub text: String,
    pub encoding: Encoding,
    line_starts: Vec<u32>,
}

impl SourceFile {
    pub fn new(path: PathBuf, text: String, encoding: Encoding) -> SourceFile {
        let line_starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at as u32 + 1)).collect();
        SourceFile { path, text, encoding, line_starts }
    }

    /// The line and the column of an offset, both from 1. Columns count characters.
    pub fn line_column(&self, offset: u32) -> (u32, u32) {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let before = &self.text[self.line_starts[line - 1] as usize..self.text.floor_char_boundary(offset as usize)];
        (line as u32, before.chars().count() as u32 + 1)
    }

    pub fn is_literate(&self) -> bool {
        self.path.extension().is_some_and(|extension| extension == "lhs")
    }

    /// What ends the first line, and so should end new ones.
    pub fn line_end(&self) -> &'static str {
        match self.text.split_once('\n') {
            Some((first, _)) if first.ends_with('\r') => "\r\n",
            _ => "\n",
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    files: Vec<Arc<SourceFile>>,
}

impl SourceMap {
    pub fn add(&mut self, file: SourceFile) -> FileId {
        self.files.push(Arc::new(file));
        FileId(self.files.len() as u32 - 1)
    }

    pub fn file(&self, id: FileId) -> &Arc<SourceFile> {
        &self.files[id.0 as usize]
    }

    /// In the order of their ids.
    pub fn files(&self) -> impl Iterator<Item = &Arc<SourceFile>> {
        self.files.iter()
    }

    /// The user's text at a span.
    pub fn text(&self, span: Span) -> &str {
        self.file(span.file).text.get(span.range()).unwrap_or_default()
    }
}
