//! A library, an executable or a test suite, once its conditions are answered.

use super::Result;
use super::condition::Facts;
use super::outline::Entry;
use super::version::{Cursor, Range};
use crate::source::{GhcFlags, Name, Span, Word, tidy, words};
use std::path::{Path, PathBuf};

#[derive(Clone, Debug)]
pub struct Dependency {
    pub package: String,
    /// Its internal libraries that are meant, where none means the main one.
    pub libraries: Vec<String>,
    pub range: Range,
}

/// Which of a dependency's modules are visible, and under what names.
#[derive(Clone, Debug)]
pub struct Mixin {
    pub package: String,
    /// The names are those that are not visible.
    pub hiding: bool,
    /// Each module, and what it is called here.
    pub names: Vec<(Name, Name)>,
}

#[derive(Clone, Debug)]
pub struct Reexport {
    pub package: Option<String>,
    pub original: Name,
    pub name: Name,
}

#[derive(Clone, Debug, Default)]
pub struct Component {
    /// The name of its section, such as `test-suite`.
    pub kind: String,
    /// The main library has none.
    pub name: String,
    pub span: Span,
    pub buildable: bool,
    /// Where its modules are looked for, in order.
    pub folders: Vec<PathBuf>,
    pub exposed: Vec<Name>,
    pub others: Vec<Name>,
    /// The modules that the build writes, and Backpack's signatures.
    pub generated: Vec<Name>,
    pub main: Option<String>,
    pub dependencies: Vec<Dependency>,
    pub mixins: Vec<Mixin>,
    pub reexports: Vec<Reexport>,
    /// The modules and folders of the branches that are not taken.
    pub dormant_modules: Vec<Name>,
    pub dormant_folders: Vec<PathBuf>,
    /// What Cabal passes to GHC.
    pub arguments: Vec<Word>,
    pub flags: GhcFlags,
}

impl Component {
    /// `more` is what the workspace and the user pass to GHC.
    pub fn new(stanza: &Entry, facts: Facts, root: &Path, more: &[Word]) -> Result<Component> {
        let selection = facts.select(stanza.body.as_deref().unwrap_or_default())?;
        let (taken, skipped) = (&selection.taken, &selection.skipped);
        let modules = |entries, names| listed(entries, names).into_iter().map(|(word, _)| word.into()).collect();
        let folders =
            |entries| listed(entries, "hs-source-dirs hs-source-dir").into_iter().map(|(dir, _)| tidy(&root.join(dir)));
        let mut component = Component {
            kind: stanza.name.clone(),
            name: stanza.text.clone(),
            span: stanza.span,
            buildable: named(taken, "buildable").try_fold(true, |all, entry| entry.truth().map(|this| all && this))?,
            folders: folders(taken).collect(),
            exposed: modules(taken, "exposed-modules"),
            others: modules(taken, "other-modules test-module"),
            generated: modules(taken, "autogen-modules signatures virtual-modules"),
            main: named(taken, "main-is").last().map(|entry| entry.words().join(" ")),
            dependencies: each(taken, "build-depends", dependency)?,
            mixins: each(taken, "mixins", mixin)?,
            reexports: each(taken, "reexported-modules", reexport)?,
            dormant_modules: modules(skipped, "exposed-modules other-modules"),
            dormant_folders: folders(skipped).collect(),
            arguments: [&arguments(taken), more].concat(),
            flags: GhcFlags::in_folder(root),
        };
        if component.folders.is_empty() {
            component.folders.push(tidy(root));
        }
        component.flags.read(&component.arguments);
        Ok(component)
    }

    pub fn title(&self) -> String {
        format!("{} {}", self.kind, self.name).trim_end().into()
    }

    pub fn modules(&self) -> impl Iterator<Item = &Name> {
        self.exposed.iter().chain(&self.others)
    }
}

fn named<'a>(entries: &'a [&Entry], names: &'a str) -> impl Iterator<Item = &'a Entry> {
    names.split(' ').flat_map(|name| entries.iter().copied().filter(move |entry| entry.name == name))
}

/// The words of the fields with these names. Cabal drops a word that it has seen, so `A NoA A` leaves `A` off.
fn listed(entries: &[&Entry], names: &str) -> Vec<Word> {
    let mut seen = rustc_hash::FxHashSet::default();
    let all = named(entries, names).flat_map(|entry| entry.words().into_iter().map(|word| (word, Some(entry.span))));
    all.filter(|(word, _)| seen.insert(word.clone())).collect()
}

/// In Cabal's order, which decides between two that disagree.
fn arguments(entries: &[&Entry]) -> Vec<Word> {
    let language = named(entries, "default-language").last().map(|entry| (entry.words().concat(), Some(entry.span)));
    let options = |name| named(entries, name).flat_map(options).collect::<Vec<_>>();
    let groups = [
        ("-I", listed(entries, "include-dirs")),
        ("-optP", options("cpp-options")),
        ("-X", vec![language.unwrap_or(("Haskell98".into(), None))]),
        ("-X", listed(entries, "extensions")),
        ("-X", listed(entries, "default-extensions")),
        ("", options("ghc-options")),
    ];
    let each = groups.into_iter().flat_map(|(flag, words)| words.into_iter().map(move |word| (flag, word)));
    each.map(|(flag, (word, span))| (format!("{flag}{word}"), span)).collect()
}

/// The words of a field of options, in which a comma is an ordinary character.
pub fn options(entry: &Entry) -> Vec<Word> {
    words(&entry.text, false).into_iter().map(|word| (word, Some(entry.span))).collect()
}

fn each<T>(entries: &[&Entry], name: &str, read: fn(&str) -> Option<T>) -> Result<Vec<T>> {
    let items = named(entries, name).flat_map(|entry| entry.items().into_iter().map(move |item| (entry, item)));
    items
        .map(|(entry, item)| read(item).ok_or_else(|| entry.fault(format!("cannot read `{item}` in `{name}`"))))
        .collect()
}

/// `p >= 1`, `p:inner` or `p:{p, inner} ^>= 1.2`.
pub fn dependency(text: &str) -> Option<Dependency> {
    let mut cursor = Cursor(text);
    let (package, mut libraries) = (cursor.name(), Vec::new());
    if cursor.eat(":") {
        let is_set = cursor.eat("{");
        libraries.push(cursor.name().into());
        while is_set && cursor.eat(",") {
            libraries.push(cursor.name().into());
        }
        (!is_set || cursor.eat("}")).then_some(())?;
    }
    Some(Dependency {
        package: package.into(),
        libraries,
        range: Range::parse(cursor.0).filter(|_| !package.is_empty())?,
    })
}

/// `A` or `A as B`.
fn renaming(text: &str) -> Option<(Name, Name)> {
    match text.split_whitespace().collect::<Vec<_>>()[..] {
        [name] => Some((name.into(), name.into())),
        [original, "as", name] => Some((original.into(), name.into())),
        _ => None,
    }
}

/// `p`, `p (A, B as C)` or `p hiding (A)`. What follows `requires` fills signatures, whose modules stay unknown.
fn mixin(text: &str) -> Option<Mixin> {
    let mut cursor = Cursor(text);
    let mut package = cursor.name();
    if cursor.eat(":") {
        package = cursor.name();
    }
    let hiding = cursor.eat("hiding");
    if !cursor.eat("(") {
        let is_plain = !hiding && (cursor.is_done() || cursor.eat("requires"));
        return is_plain.then(|| Mixin { package: package.into(), hiding: true, names: Vec::new() });
    }
    let list = cursor.0.split_once(')')?.0.split(',').filter(|item| !item.trim().is_empty());
    Some(Mixin { package: package.into(), hiding, names: list.map(renaming).collect::<Option<_>>()? })
}

/// `A`, or `p:A as B`.
fn reexport(text: &str) -> Option<Reexport> {
    let (package, rest) =
        text.split_once(':').map_or((None, text), |(package, rest)| (Some(package.trim().into()), rest));
    renaming(rest).map(|(original, name)| Reexport { package, original, name })
}
