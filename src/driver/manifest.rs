//! What a `.cabal` file or a `package.yaml` says about its modules. Both are read as outlines, by indentation.

use crate::source::Name;
use crate::syntax::ghc_options;
use std::path::PathBuf;

/// A library, an executable or a test suite.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Component {
    pub folders: Vec<PathBuf>,
    pub extensions: Vec<Name>,
    /// What it passes to Liquid Haskell's plugin.
    pub flags: Vec<String>,
    /// What it passes to the compiler and its preprocessor.
    pub compiler_flags: Vec<String>,
}

/// A line, and the lines that are indented below it.
#[derive(Clone, Copy)]
struct Entry<'l, 'a> {
    line: &'a str,
    below: &'l [&'a str],
}

/// Conditionals nest no deeper in a real manifest.
const MAX_DEPTH: usize = 16;

fn entries<'l, 'a>(mut lines: &'l [&'a str]) -> impl Iterator<Item = Entry<'l, 'a>> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    std::iter::from_fn(move || {
        let (line, rest) = lines.split_first()?;
        // YAML lets the items of a list stand in the column of its key.
        let item = |other: &str| other.trim_start().starts_with("- ");
        let inside =
            |other: &&&str| indent(other) > indent(line) || indent(other) == indent(line) && item(other) && !item(line);
        let below;
        (below, lines) = rest.split_at(rest.iter().take_while(inside).count());
        Some(Entry { line: line.trim().trim_start_matches("- "), below })
    })
}

impl<'a> Entry<'_, 'a> {
    fn key(&self) -> String {
        self.line.split([':', ' ', '\t']).next().unwrap_or_default().to_ascii_lowercase()
    }

    /// The words of a field's value. A quoted one may have spaces in it.
    fn values(&self) -> Vec<&'a str> {
        let first = self.line.split_once(':').map(|(_, value)| value);
        let parts = first.into_iter().chain(self.below.iter().copied()).flat_map(|line| line.split('"').enumerate());
        let words = parts.flat_map(|(index, part)| {
            part.split(move |c: char| index % 2 == 0 && (c.is_whitespace() || matches!(c, ',' | '[' | ']' | '\'')))
        });
        words.filter(|word| !matches!(*word, "" | "-")).collect()
    }
}

impl Component {
    /// Takes in the fields of a stanza. Conditions are not evaluated: every branch counts, but defines no macro.
    fn read(&mut self, lines: &[&str], commons: &[(&str, Component)], depth: usize) {
        for entry in entries(lines) {
            match entry.key().as_str() {
                "hs-source-dirs" | "source-dirs" => self.folders.extend(entry.values().into_iter().map(PathBuf::from)),
                "default-extensions" | "extensions" | "default-language" | "language" => {
                    self.extensions.extend(entry.values().into_iter().map(Name::from));
                }
                "ghc-options" | "cpp-options" => {
                    let words = entry.values().into_iter().flat_map(str::split_whitespace);
                    self.compiler_flags.extend(words.clone().filter(|_| depth == 0).map(String::from));
                    self.flags.extend(ghc_options(words, &mut self.extensions));
                }
                "import" => {
                    for (_, common) in commons.iter().filter(|(name, _)| entry.values().contains(name)) {
                        extend_new(&mut self.folders, &common.folders);
                        extend_new(&mut self.extensions, &common.extensions);
                        extend_new(&mut self.flags, &common.flags);
                        extend_new(&mut self.compiler_flags, &common.compiler_flags);
                    }
                }
                "if" | "elif" | "else" | "when" | "condition" | "then" if depth < MAX_DEPTH => {
                    self.read(entry.below, commons, depth + 1);
                }
                _ => {}
            }
        }
    }
}

fn extend_new<T: Clone + PartialEq>(list: &mut Vec<T>, more: &[T]) {
    let new: Vec<_> = more.iter().filter(|item| !list.contains(item)).cloned().collect();
    list.extend(new);
}

/// The components of a manifest, with folders relative to it. There is at least one, and each has a folder.
pub fn components(text: &str, yaml: bool) -> Vec<Component> {
    let comment = if yaml { "#" } else { "--" };
    let lines = text.lines().map(|line| if yaml { line.split(" #").next().unwrap_or(line) } else { line });
    let lines: Vec<_> =
        lines.filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with(comment)).collect();
    let mut shared = Component::default();
    shared.read(&lines, &[], 0);
    let (mut commons, mut components) = (Vec::new(), Vec::new());
    for entry in entries(&lines) {
        let stanza = |lines| {
            let mut component = shared.clone();
            component.read(lines, &commons, 0);
            component
        };
        match entry.key().as_str() {
            "common" => commons.push((entry.line["common".len()..].trim(), stanza(entry.below))),
            "library" | "executable" | "test-suite" | "benchmark" | "foreign-library" => {
                components.push(stanza(entry.below))
            }
            "executables" | "tests" | "benchmarks" | "internal-libraries" => {
                components.extend(entries(entry.below).map(|named| stanza(named.below)));
            }
            _ => {}
        }
    }
    if components.is_empty() {
        components.push(shared);
    }
    for component in components.iter_mut().filter(|component| component.folders.is_empty()) {
        component.folders.push(".".into());
    }
    components
}
