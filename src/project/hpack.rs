//! `package.yaml` into the outline of the `.cabal` file that hpack writes for it.

use super::outline::{self, Entry};
use super::roots::module_names;
use super::yaml::{self, Node, Value};
use super::{Fault, MAX_DEPTH, Reader, Result};
use crate::source::{FileId, folder_of, tidy};
use indexmap::IndexMap;
use std::path::{Path, PathBuf};

/// The keys whose lists become fields, and those fields' names. In the first four, an item may hold spaces.
const LISTS: [(&str, &str); 11] = [
    ("source-dirs", "hs-source-dirs"),
    ("include-dirs", "include-dirs"),
    ("exposed-modules", "exposed-modules"),
    ("other-modules", "other-modules"),
    ("default-extensions", "default-extensions"),
    ("ghc-options", "ghc-options"),
    ("cpp-options", "cpp-options"),
    ("generated-exposed-modules", "autogen-modules"),
    ("generated-other-modules", "autogen-modules"),
    ("signatures", "signatures"),
    ("reexported-modules", "reexported-modules"),
];

/// The keys that hold components by name.
const GROUPS: [(&str, &str); 4] = [
    ("internal-libraries", "library"),
    ("executables", "executable"),
    ("tests", "test-suite"),
    ("benchmarks", "benchmark"),
];

pub fn translate(file: FileId, reader: &mut Reader) -> Result<Vec<Entry>> {
    let root = folder_of(&reader.sources.file(file).path).to_owned();
    let node = yaml::parse(file, reader)?;
    if !matches!(node.value, Value::Map(_)) {
        return Err(Fault::new(node.span, "a package is a map of keys to values"));
    }
    let mut translator = Translator { reader, root };
    let top = translator.layers(&node, 0)?;
    let folder_name =
        crate::source::identity(&translator.root).file_name().map(|name| name.to_string_lossy().into_owned());
    let name = last(&top, "name").map(Node::text).transpose()?.map(String::from).or(folder_name).unwrap_or_default();
    let version = last(&top, "version").map_or(Ok("0.0.0"), Node::text)?;
    let mut entries = vec![Entry::field("name", &*name, node.span), Entry::field("version", version, node.span)];
    for (name, flag) in all(&top, "flags").flat_map(Node::pairs) {
        let truth = |key| Some(Entry::field(key, flag.get(key)?.truth()?.to_string(), flag.span));
        entries.push(Entry::section(
            "flag",
            name,
            ["default", "manual"].into_iter().filter_map(truth).collect(),
            flag.span,
        ));
    }
    let mut stanzas: IndexMap<(&str, &str), Vec<Node>> = IndexMap::new();
    let single = [("library", ""), ("executable", &*name)].map(|key| all(&top, key.0).map(move |node| (key, node)));
    let groups =
        GROUPS.map(|(key, kind)| all(&top, key).flat_map(Node::pairs).map(move |(name, node)| ((kind, &**name), node)));
    for (key, node) in single.into_iter().flatten().chain(groups.into_iter().flatten()) {
        stanzas.entry(key).or_default().extend(translator.layers(node, 0)?);
    }
    if stanzas.is_empty() {
        stanzas.insert(("library", ""), Vec::new());
    }
    for ((kind, name), layers) in stanzas {
        let mut body = vec![Entry::field("default-language", "Haskell2010", node.span)];
        body.extend(translator.body(&[&top[..], &layers].concat(), kind == "library", &[])?);
        translator.verbatim(&layers, &mut body)?;
        entries.push(Entry::section(kind, name, body, layers.last().unwrap_or(&node).span));
    }
    translator.verbatim(&top, &mut entries)?;
    Ok(entries)
}

fn all<'a>(layers: &'a [Node], key: &'a str) -> impl Iterator<Item = &'a Node> {
    layers.iter().filter_map(move |layer| layer.get(key))
}

fn last<'a>(layers: &'a [Node], key: &'a str) -> Option<&'a Node> {
    all(layers, key).last()
}

struct Translator<'a> {
    reader: &'a mut Reader,
    root: PathBuf,
}

impl Translator<'_> {
    /// The maps that a section is made of: its `defaults`, and then itself. Their lists add up, and the last value wins.
    fn layers(&mut self, node: &Node, depth: usize) -> Result<Vec<Node>> {
        let mut layers = Vec::new();
        for defaults in node.get("defaults").map_or(&[][..], Node::items) {
            let fault = |message: &str| Fault::new(defaults.span, message);
            let local = defaults.get("local").ok_or_else(|| {
                fault("defaults from GitHub are not fetched: run `hpack`, whose `.cabal` file is then used")
            })?;
            if depth > MAX_DEPTH / 8 {
                return Err(fault("these defaults include themselves"));
            }
            let path = tidy(&folder_of(&self.reader.sources.file(defaults.span.file).path).join(local.text()?));
            let file = self.reader.read(&path).ok_or_else(|| fault("these defaults cannot be read"))?;
            let included = yaml::parse(file, self.reader)?;
            layers.extend(self.layers(&included, depth + 1)?);
        }
        layers.push(node.clone());
        Ok(layers)
    }

    /// `outer` holds the modules that the enclosing sections have.
    fn body(&self, layers: &[Node], exposes: bool, outer: &[String]) -> Result<Vec<Entry>> {
        let mut body = Vec::new();
        for (index, (key, field)) in LISTS.into_iter().enumerate() {
            for node in all(layers, key) {
                let quote = |text: &str| if index < 4 { format!("{text:?}") } else { text.into() };
                let items: Vec<_> = node.texts()?.into_iter().map(quote).collect();
                body.push(Entry::field(
                    field,
                    items.join(if key.ends_with("options") { " " } else { ", " }),
                    node.span,
                ));
            }
        }
        if let Some(node) = last(layers, "language") {
            body.push(Entry::field("default-language", node.text()?, node.span));
        }
        if let Some(node) = last(layers, "buildable") {
            body.push(Entry::field("buildable", node.truth().map_or(String::new(), |it| it.to_string()), node.span));
        }
        body.extend(last(layers, "main").map(main).transpose()?.into_iter().flatten());
        body.extend(dependencies(layers)?);
        let modules = self.infer_modules(layers, exposes, outer, &mut body)?;
        for when in all(layers, "when").flat_map(Node::items) {
            let condition = when.get("condition").ok_or_else(|| Fault::new(when.span, "`when` needs a `condition`"))?;
            let text = condition.truth().map_or(condition.text()?.into(), |truth| truth.to_string());
            let branches = [("if", &*text, when.get("then").or(Some(when))), ("else", "", when.get("else"))];
            for (name, text, branch) in branches.into_iter().filter_map(|(name, text, node)| Some((name, text, node?)))
            {
                let inner = self.body(std::slice::from_ref(branch), false, &modules)?;
                body.push(Entry::section(name, text, inner, condition.span));
            }
        }
        Ok(body)
    }

    /// Lists the modules of the source folders that nothing mentions, if a list is missing. Returns all of the modules.
    fn infer_modules(
        &self,
        layers: &[Node],
        exposes: bool,
        outer: &[String],
        body: &mut Vec<Entry>,
    ) -> Result<Vec<String>> {
        let mut known = outer.to_vec();
        layers.iter().try_for_each(|layer| mentioned(layer, &mut known))?;
        let missing = ["exposed-modules", "other-modules"].into_iter().skip(usize::from(!exposes));
        let Some(field) = missing.into_iter().find(|key| last(layers, key).is_none()) else { return Ok(known) };
        for node in all(layers, "source-dirs") {
            let found = node.texts()?.into_iter().flat_map(|folder| module_names(&self.root.join(folder)));
            let new: Vec<String> = found.filter(|name| !known.contains(name) && !self.is_setup(name, node)).collect();
            body.push(Entry::field(field, new.join(" "), node.span));
            known.extend(new);
        }
        Ok(known)
    }

    fn is_setup(&self, module: &str, folders: &Node) -> bool {
        module == "Setup"
            && folders.texts().is_ok_and(|all| all.iter().any(|folder| tidy(Path::new(folder)) == Path::new(".")))
    }

    /// Text is added as it is. A map replaces fields, or with null removes them.
    fn verbatim(&self, layers: &[Node], entries: &mut Vec<Entry>) -> Result<()> {
        for node in all(layers, "verbatim").flat_map(Node::items) {
            if let Value::Text(text) = &node.value {
                let parsed =
                    outline::parse(node.span.file, text).map_err(|fault| Fault { span: node.span, ..fault })?;
                entries.extend(parsed.into_iter().map(|entry| placed(entry, node)));
            }
            for (name, value) in node.pairs() {
                entries.retain(|entry| entry.name != *name || entry.body.is_some());
                if !matches!(value.value, Value::Null) {
                    let first = if name == "import" { 0 } else { entries.len() };
                    entries.insert(first, Entry::field(name, value.text()?, value.span));
                }
            }
        }
        Ok(())
    }
}

fn placed(entry: Entry, node: &Node) -> Entry {
    let body = entry.body.map(|body| body.into_iter().map(|inner| placed(inner, node)).collect());
    Entry { span: node.span, body, ..entry }
}

/// Adds the modules that a section or one of its branches names.
fn mentioned(node: &Node, modules: &mut Vec<String>) -> Result<()> {
    for (key, value) in node.pairs() {
        match key.as_str() {
            "when" | "then" | "else" => value.items().iter().try_for_each(|inner| mentioned(inner, modules))?,
            "main" => {
                modules.push(main(value)?[0].text.trim_end_matches(".hs").trim_end_matches(".lhs").replace('/', "."))
            }
            "reexported-modules" => {}
            _ if key.ends_with("-modules") => modules.extend(value.texts()?.into_iter().map(String::from)),
            _ => {}
        }
    }
    Ok(())
}

/// `Main.hs`, or `A.B` or `A.B.f` for a module or a function that is not `Main.main`.
fn main(node: &Node) -> Result<Vec<Entry>> {
    let text = node.text()?;
    let (module, last) = text.rsplit_once('.').unwrap_or(("", text));
    if matches!(last, "hs" | "lhs" | "hsc" | "c" | "cpp") || text.contains('/') {
        return Ok(vec![Entry::field("main-is", text, node.span)]);
    }
    let file = if last.starts_with(char::is_uppercase) { text } else { module }.replace('.', "/") + ".hs";
    Ok(vec![
        Entry::field("main-is", file, node.span),
        Entry::field("ghc-options", format!("-main-is {text}"), node.span),
    ])
}

/// Each is `p >= 1`, `{name: p, version: .., mixin: ..}` or a key of a map. A later one replaces an earlier of its name.
fn dependencies(layers: &[Node]) -> Result<Vec<Entry>> {
    let mut by_name = IndexMap::new();
    for node in all(layers, "dependencies") {
        let mut found: Vec<(&str, Option<&Node>)> =
            node.pairs().iter().map(|(name, detail)| (&**name, Some(detail))).collect();
        for item in node.items().iter().filter(|_| node.pairs().is_empty()) {
            found.push((item.get("name").unwrap_or(item).text()?, item.get("name").map(|_| item)));
        }
        for (text, detail) in found {
            let version = detail.map(|detail| detail.get("version").unwrap_or(detail)).and_then(|it| it.text().ok());
            let version = version.unwrap_or_default();
            let exactly = if version.starts_with(|c: char| c.is_ascii_digit()) { "==" } else { "" };
            let name = text.split([' ', '<', '>', '=', '^']).next().unwrap_or(text);
            let mut fields = vec![Entry::field("build-depends", format!("{text} {exactly}{version}"), node.span)];
            let mixins = detail.and_then(|detail| detail.get("mixin")).map(Node::texts).transpose()?;
            fields.extend(
                mixins.iter().flatten().map(|mixin| Entry::field("mixins", format!("{name} {mixin}"), node.span)),
            );
            by_name.insert(name, fields);
        }
    }
    Ok(by_name.into_values().flatten().collect())
}
