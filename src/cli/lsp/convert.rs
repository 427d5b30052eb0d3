//! Between our spans and diagnostics and the protocol's, which counts in UTF-16 and ends a line at a lone CR too.

use super::documents::Documents;
use crate::source::{Diagnostic, FileId, Severity, SourceMap, Span, identity};
use serde_json::{Value, json};
use std::path::Path;

fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let ends = text.match_indices(['\n', '\r']).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
    std::iter::once(0).chain(ends.map(|(at, _)| at + 1))
}

/// The offset of a position. One past the end of its line, or of the text, means that end.
pub fn offset(text: &str, position: &Value) -> Option<usize> {
    let start = line_starts(text).nth(position["line"].as_u64()? as usize).unwrap_or(text.len());
    let mut units = position["character"].as_u64()? as usize;
    let line = text[start..].chars().take_while(|c| !matches!(c, '\n' | '\r'));
    let before = line.take_while(|c| units.checked_sub(c.len_utf16()).map(|left| units = left).is_some());
    Some(start + before.map(char::len_utf8).sum::<usize>())
}

/// The empty span at a position of a file.
pub fn span(sources: &SourceMap, path: &Path, position: &Value) -> Option<Span> {
    let wanted = identity(path);
    let (index, file) =
        sources.files().enumerate().find(|(_, file)| file.path == path || identity(&file.path) == wanted)?;
    let offset = offset(&file.text, position)? as u32;
    Some(Span { file: FileId(index as u32), start: offset, end: offset })
}

pub fn range(sources: &SourceMap, span: Span) -> Value {
    let text = &sources.file(span.file).text;
    let position = |offset: u32| {
        let offset = text.floor_char_boundary(offset as usize);
        let (line, start) =
            line_starts(text).take_while(|start| *start <= offset).enumerate().last().unwrap_or_default();
        json!({ "line": line, "character": text[start..offset].trim_end_matches('\r').encode_utf16().count() })
    };
    json!({ "start": position(span.start), "end": position(span.end) })
}

pub fn diagnostic(documents: &Documents, sources: &SourceMap, diagnostic: &Diagnostic) -> Value {
    let related = diagnostic.labels.iter().skip(1).filter_map(|(span, text)| {
        Some(json!({ "location": { "uri": documents.uri(sources, *span)?, "range": range(sources, *span) }, "message": text }))
    });
    let (top, place) = (json!({ "line": 0, "character": 0 }), diagnostic.span());
    let place = place.filter(|span| documents.uri(sources, *span).is_some());
    json!({
        "range": place.map_or(json!({ "start": top, "end": top }), |span| range(sources, span)),
        "severity": if diagnostic.severity == Severity::Warning { 2 } else { 1 },
        "source": "lhfluid",
        "code": diagnostic.code,
        "message": diagnostic.lines().join("\n"),
        "relatedInformation": related.collect::<Vec<_>>(),
    })
}
