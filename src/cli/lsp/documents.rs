//! The documents that the editor has open, and the names that it knows them by.

use super::convert;
use crate::driver::Request;
use crate::source::{SourceMap, Span, identity};
use serde_json::Value;
use std::collections::BTreeMap;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};

#[derive(Clone)]
pub struct Documents {
    /// With the open files as its paths, and their texts.
    pub request: Request,
    /// By the identity of a file: its URI as the editor spells it, and its version.
    names: BTreeMap<PathBuf, (String, Value)>,
}

/// The file of a message's `textDocument`: `file:///p`, `file://localhost/p` or `file:/p`.
pub fn path(params: &Value) -> Option<PathBuf> {
    let (scheme, rest) = params["textDocument"]["uri"].as_str()?.split_once(':')?;
    let (host, path) = rest.strip_prefix("//").map_or(Some(("", rest)), |rest| Some(rest.split_at(rest.find('/')?)))?;
    let is_local = scheme.eq_ignore_ascii_case("file") && (host.is_empty() || host.eq_ignore_ascii_case("localhost"));
    let bytes = percent_encoding::percent_decode_str(path.split(['?', '#']).next()?).collect();
    (is_local && path.starts_with('/')).then(|| std::ffi::OsString::from_vec(bytes).into())
}

impl Documents {
    pub fn new(request: Request) -> Documents {
        Documents { request, names: BTreeMap::new() }
    }

    /// Applies a notification. None if it is no reason to check again.
    pub fn update(&mut self, method: &str, params: &Value) -> Option<()> {
        if matches!(method, "textDocument/didSave" | "workspace/didChangeWatchedFiles") {
            return Some(());
        }
        let (path, document, texts) = (path(params)?, &params["textDocument"], &mut self.request.overlay);
        match method {
            "textDocument/didOpen" => _ = texts.insert(path.clone(), document["text"].as_str()?.into()),
            "textDocument/didChange" => {
                let text = texts.get_mut(&path)?;
                for change in params["contentChanges"].as_array()? {
                    let [start, end] = ["start", "end"].map(|side| convert::offset(text, &change["range"][side]));
                    let start = start.unwrap_or(0);
                    text.replace_range(start..end.unwrap_or(text.len()).max(start), change["text"].as_str()?);
                }
            }
            "textDocument/didClose" => _ = texts.remove(&path)?,
            _ => return None,
        }
        match texts.get_mut(&path) {
            Some(text) => {
                // Like a file's, it is read without its byte-order mark.
                text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
                self.names.insert(identity(&path), (document["uri"].as_str()?.into(), document["version"].clone()));
            }
            None => _ = self.names.remove(&identity(&path)),
        }
        self.request.paths = texts.keys().cloned().collect();
        Some(())
    }

    pub fn uris(&self) -> impl Iterator<Item = &String> {
        self.names.values().map(|(uri, _)| uri)
    }

    pub fn version(&self, uri: &str) -> Option<&Value> {
        self.names.values().find(|(known, version)| known == uri && version.is_i64()).map(|(_, version)| version)
    }

    /// The URI of a span's file, unless that is part of the embedded library.
    pub fn uri(&self, sources: &SourceMap, span: Span) -> Option<String> {
        let path: &Path = Some(&sources.file(span.file).path).filter(|path| !path.starts_with("<library>"))?;
        let open = self.names.get(&identity(path)).map(|(uri, _)| uri.clone());
        open.or_else(|| Some(crate::report::uri(&std::path::absolute(path).ok()?)))
    }
}
