//! YAML as a tree with spans, with its aliases, merges and hpack's `!include` resolved.

use super::{Fault, MAX_DEPTH, MAX_ENTRIES, Reader, Result};
use crate::source::{FileId, Span, folder_of, tidy};
use saphyr_parser::{Event, Parser, ScalarStyle};
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub enum Value {
    Null,
    Text(String),
    List(Vec<Node>),
    Map(Vec<(String, Node)>),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub value: Value,
    /// Its key's, if it has one.
    pub span: Span,
}

impl Node {
    pub fn get(&self, key: &str) -> Option<&Node> {
        let found = self.pairs().iter().rfind(|(name, _)| name == key).map(|(_, node)| node);
        found.filter(|node| !matches!(node.value, Value::Null))
    }

    pub fn pairs(&self) -> &[(String, Node)] {
        if let Value::Map(pairs) = &self.value { pairs } else { &[] }
    }

    /// A list's items. Anything else stands for the list of itself.
    pub fn items(&self) -> &[Node] {
        match &self.value {
            Value::List(items) => items,
            Value::Null => &[],
            _ => std::slice::from_ref(self),
        }
    }

    pub fn text(&self) -> Result<&str> {
        if let Value::Text(text) = &self.value { Ok(text) } else { Err(Fault::new(self.span, "expected text here")) }
    }

    pub fn texts(&self) -> Result<Vec<&str>> {
        self.items().iter().map(Node::text).collect()
    }

    pub fn truth(&self) -> Option<bool> {
        match self.text().ok()?.to_ascii_lowercase().as_str() {
            "true" | "yes" | "on" | "y" => Some(true),
            "false" | "no" | "off" | "n" => Some(false),
            _ => None,
        }
    }

    /// How many nodes it has, and how deeply they nest.
    fn size(&self) -> (usize, usize) {
        let items = if let Value::List(items) = &self.value { &items[..] } else { &[] };
        let inner = items.iter().chain(self.pairs().iter().map(|(_, node)| node)).map(Node::size);
        inner.fold((1, 1), |(count, depth), inner| (count + inner.0, depth.max(inner.1 + 1)))
    }
}

pub fn parse(file: FileId, reader: &mut Reader) -> Result<Node> {
    Loader { reader, room: MAX_ENTRIES }.file(file, 0)
}

struct Loader<'a> {
    reader: &'a mut Reader,
    /// How many more nodes aliases and includes may add.
    room: usize,
}

struct Document<'a> {
    events: std::vec::IntoIter<(Event<'a>, Span)>,
    anchors: BTreeMap<usize, Node>,
}

impl Loader<'_> {
    fn file(&mut self, file: FileId, depth: usize) -> Result<Node> {
        let source = self.reader.sources.file(file).clone();
        let offsets: Vec<u32> = source.text.char_indices().map(|(at, _)| at as u32).collect();
        let offset = |index: usize| offsets.get(index).copied().unwrap_or(source.text.len() as u32);
        let span = |start, end| Span { file, start: offset(start), end: offset(end).max(offset(start)) };
        let mut events = Vec::new();
        for event in Parser::new_from_str(&source.text) {
            let (event, place) = event.map_err(|error| {
                Fault::new(
                    span(error.marker().index(), error.marker().index()),
                    format!("this is not YAML: {}", error.info()),
                )
            })?;
            match event {
                Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd | Event::Nothing => {}
                Event::StreamEnd => break,
                event => events.push((event, span(place.start.index(), place.end.index()))),
            }
        }
        let mut document = Document { events: events.into_iter(), anchors: BTreeMap::new() };
        let node = self.node(&mut document, depth)?.unwrap_or(Node { value: Value::Null, span: span(0, 0) });
        document.events.next().map_or(Ok(node), |(_, span)| Err(Fault::new(span, "a second document is not expected")))
    }

    /// None at the end of a list or a map.
    fn node(&mut self, document: &mut Document, depth: usize) -> Result<Option<Node>> {
        let Some((event, span)) = document.events.next() else { return Ok(None) };
        let too_large = || Fault::new(span, "this is too large, or nested too deeply");
        if depth > MAX_DEPTH {
            return Err(too_large());
        }
        let (value, anchor) = match event {
            Event::Alias(anchor) => {
                let node =
                    document.anchors.get(&anchor).ok_or_else(|| Fault::new(span, "this alias is inside its anchor"))?;
                let (count, height) = node.size();
                self.room =
                    self.room.checked_sub(count).filter(|_| depth + height <= MAX_DEPTH).ok_or_else(too_large)?;
                (node.value.clone(), 0)
            }
            Event::Scalar(name, _, anchor, Some(tag)) if tag.suffix == "include" => {
                self.room = self.room.checked_sub(1 << 10).ok_or_else(too_large)?;
                let path = tidy(&folder_of(&self.reader.sources.file(span.file).path).join(&*name));
                let file = self.reader.read(&path).ok_or_else(|| Fault::new(span, "this file cannot be included"))?;
                (self.file(file, depth + 1)?.value, anchor)
            }
            Event::Scalar(text, ScalarStyle::Plain, anchor, _)
                if matches!(&*text, "" | "~" | "null" | "Null" | "NULL") =>
            {
                (Value::Null, anchor)
            }
            Event::Scalar(text, _, anchor, _) => (Value::Text(text.into()), anchor),
            Event::SequenceStart(anchor, _) => (Value::List(self.nodes(document, depth)?), anchor),
            Event::MappingStart(anchor, _) => (map(self.nodes(document, depth)?)?, anchor),
            _ => return Ok(None),
        };
        let node = Node { value, span };
        if anchor != 0 {
            document.anchors.insert(anchor, node.clone());
        }
        Ok(Some(node))
    }

    fn nodes(&mut self, document: &mut Document, depth: usize) -> Result<Vec<Node>> {
        std::iter::from_fn(|| self.node(document, depth + 1).transpose()).collect()
    }
}

/// The map of these keys and values. A later key replaces an earlier, and `<<` adds the keys that the map lacks.
fn map(nodes: Vec<Node>) -> Result<Value> {
    let (mut pairs, mut merged) = (indexmap::IndexMap::new(), Vec::new());
    let mut nodes = nodes.into_iter();
    while let (Some(key), Some(node)) = (nodes.next(), nodes.next()) {
        match key.text()? {
            "<<" => merged.extend(node.items().iter().flat_map(Node::pairs).cloned()),
            name => _ = pairs.insert(name.to_owned(), Node { span: key.span, ..node }),
        }
    }
    merged.into_iter().for_each(|(name, node)| _ = pairs.entry(name).or_insert(node));
    Ok(Value::Map(pairs.into_iter().collect()))
}
