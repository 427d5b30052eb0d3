//! Between our paths, spans and diagnostics and the protocol's, which counts in UTF-16.

use crate::report::{Report, uri};
use crate::source::{Diagnostic, Severity, SourceMap, Span};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// The file of a message's `textDocument`.
pub fn path(params: &Value) -> Option<PathBuf> {
    let encoded = params["textDocument"]["uri"].as_str()?.strip_prefix("file://")?;
    Some(percent_encoding::percent_decode_str(encoded).decode_utf8().ok()?.as_ref().into())
}

/// The empty span at a position of a file.
pub fn span(sources: &SourceMap, path: &Path, position: &Value) -> Option<Span> {
    let (index, file) = sources.files().enumerate().find(|(_, file)| file.path == path)?;
    let start: usize = file.text.split_inclusive('\n').take(position["line"].as_u64()? as usize).map(str::len).sum();
    let mut units = position["character"].as_u64()? as usize;
    let before = file.text[start..]
        .chars()
        .take_while(|c| *c != '\n' && units.checked_sub(c.len_utf16()).map(|left| units = left).is_some());
    let offset = (start + before.map(char::len_utf8).sum::<usize>()) as u32;
    Some(Span { file: crate::source::FileId(index as u32), start: offset, end: offset })
}

pub fn range(sources: &SourceMap, span: Span) -> Value {
    let file = sources.file(span.file);
    let position = |offset: u32| {
        let before =
            file.text[..file.text.floor_char_boundary(offset as usize)].rsplit('\n').next().unwrap_or_default();
        json!({ "line": file.line_column(offset).0 - 1, "character": before.encode_utf16().count() })
    };
    json!({ "start": position(span.start), "end": position(span.end) })
}

/// The URI of a span's file, unless that is part of the embedded library.
pub fn document(sources: &SourceMap, span: Span) -> Option<String> {
    let path = &sources.file(span.file).path;
    std::path::absolute(path).ok().filter(|_| !path.starts_with("<library>")).map(|path| uri(&path))
}

pub fn diagnostic(report: &Report, diagnostic: &Diagnostic) -> Value {
    let sources = &report.sources;
    let related = diagnostic.labels.iter().skip(1).filter_map(|(span, text)| {
        Some(json!({ "location": { "uri": document(sources, *span)?, "range": range(sources, *span) }, "message": text }))
    });
    let top = json!({ "line": 0, "character": 0 });
    json!({
        "range": diagnostic.span().map_or(json!({ "start": top, "end": top }), |span| range(sources, span)),
        "severity": if diagnostic.severity == Severity::Warning { 2 } else { 1 },
        "source": "lhfluid",
        "code": diagnostic.code,
        "message": diagnostic.lines().join("\n"),
        "relatedInformation": related.collect::<Vec<_>>(),
    })
}
