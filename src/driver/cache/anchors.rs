//! Spans in a form that still holds after the text around them has moved.

use super::Key;
use super::fingerprints::Fingerprints;
use super::parts::Point;
use super::spans::Spanned;
use crate::source::{FileId, Span};
use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

/// A span of a module: by its tokens or, in the library and before the first token, by its offsets.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Anchor(Key, Result<[Point; 2], [u32; 2]>);

/// A value in which each span's file is a position among the anchors.
#[derive(Clone, Serialize, Deserialize)]
pub struct Anchored<T>(T, Vec<Anchor>);

impl Fingerprints<'_, '_> {
    pub fn anchored<T: Spanned>(&self, mut value: T) -> Option<Anchored<T>> {
        let mut anchors = IndexSet::new();
        value.rewrite(&mut |span| {
            let module = self.loaded.modules.iter().position(|module| module.file == span.file)?;
            let points = self.parts[module].as_ref().filter(|_| span.end > 0).and_then(|parts| parts.points(span));
            let (index, _) =
                anchors.insert_full(Anchor(self.module_names[module], points.ok_or([span.start, span.end])));
            Some(Span { file: FileId(index as u32), start: 0, end: 0 })
        })?;
        Some(Anchored(value, anchors.into_iter().collect()))
    }

    pub fn placed<T: Spanned>(&self, Anchored(mut value, anchors): Anchored<T>) -> Option<T> {
        value.rewrite(&mut |span| {
            let Anchor(name, place) = anchors.get(span.file.0 as usize)?;
            let module = self.module_names.iter().position(|other| other == name)?;
            let offset = |point| self.parts[module].as_ref()?.offset(point);
            let [start, end] = match place {
                Ok([start, end]) => [offset(start)?, offset(end)?],
                Err(offsets) => *offsets,
            };
            let span = Span { file: self.loaded.modules[module].file, start, end };
            self.loaded.sources.file(span.file).text.get(span.range()).map(|_| span)
        })?;
        Some(value)
    }
}
