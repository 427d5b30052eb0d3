//! What a package's outline says before its conditions are answered.

use super::outline::{Entry, field};
use super::version::Version;
use super::{MAX_ENTRIES, Result};

const STANZAS: [&str; 5] = ["library", "foreign-library", "executable", "test-suite", "benchmark"];

pub struct Flag {
    /// In lower case.
    pub name: String,
    pub default: bool,
    /// Cabal's solver may not change it.
    pub manual: bool,
}

#[derive(Default)]
pub struct Description {
    pub name: String,
    pub version: Option<Version>,
    pub flags: Vec<Flag>,
    /// A section for each component, with its common stanzas copied in.
    pub stanzas: Vec<Entry>,
}

pub fn describe(entries: &[Entry]) -> Result<Description> {
    let text = |name| field(entries, name).map_or("", |entry| entry.text.trim());
    let mut description =
        Description { name: text("name").into(), version: text("version").parse().ok(), ..Default::default() };
    let format = text("cabal-version").trim_start_matches(['>', '=']).parse().ok();
    let mut commons = Commons { format, stanzas: Vec::new(), room: MAX_ENTRIES };
    for entry in entries {
        let Some(body) = &entry.body else {
            if entry.name == "executable" {
                return Err(entry.fault("an executable that is not a section is not supported"));
            }
            continue;
        };
        let name = entry.words().concat();
        match entry.name.as_str() {
            "flag" => {
                let truth = |name, absent| field(body, name).map_or(Ok(absent), Entry::truth);
                let (default, manual) = (truth("default", true)?, truth("manual", false)?);
                description.flags.push(Flag { name: name.to_lowercase(), default, manual });
            }
            "common" => {
                commons.needs(entry, "2.2")?;
                let body = commons.expand(body, true)?;
                commons.stanzas.push((name, body));
            }
            "source-repository" | "custom-setup" => {}
            kind if STANZAS.contains(&kind) => {
                description.stanzas.push(Entry::section(kind, name, commons.expand(body, true)?, entry.span));
            }
            kind if kind.starts_with("x-") => {}
            kind => return Err(entry.fault(format!("`{kind}` is not a section of a package, nor a field"))),
        }
    }
    // The oldest format has no sections, and its fields are the library's.
    if let Some(first) = entries.first().filter(|_| description.stanzas.is_empty()) {
        let fields = entries.iter().filter(|entry| entry.body.is_none()).cloned().collect();
        description.stanzas.push(Entry::section("library", "", fields, first.span));
    }
    Ok(description)
}

struct Commons {
    /// From `cabal-version`.
    format: Option<Version>,
    stanzas: Vec<(String, Vec<Entry>)>,
    /// How many more entries may be copied.
    room: usize,
}

fn size(entries: &[Entry]) -> (usize, usize) {
    let inner = entries.iter().map(|entry| entry.body.as_deref().map_or((0, 0), size));
    inner.fold((0, 0), |(count, depth), inner| (count + inner.0 + 1, depth.max(inner.1 + 1)))
}

impl Commons {
    /// Cabal only warns of what the package's format does not have, and builds without it.
    fn needs(&self, entry: &Entry, since: &str) -> Result<()> {
        match self.format.is_some() && self.format < since.parse().ok() {
            true => Err(entry.fault(format!("Cabal ignores this `{}` before `cabal-version: {since}`", entry.name))),
            false => Ok(()),
        }
    }

    fn expand(&mut self, body: &[Entry], is_outermost: bool) -> Result<Vec<Entry>> {
        let mut entries = Vec::new();
        let imports = body.iter().take_while(|entry| entry.name == "import").count();
        for import in &body[..imports] {
            self.needs(import, if is_outermost { "2.2" } else { "3.0" })?;
            for name in import.words() {
                let common = self.stanzas.iter().find(|(known, _)| *known == name);
                let (_, common) =
                    common.ok_or_else(|| import.fault(format!("no common stanza `{name}` comes before this")))?;
                let (count, depth) = size(common);
                let room = self.room.checked_sub(count).filter(|_| depth <= super::MAX_DEPTH);
                self.room =
                    room.ok_or_else(|| import.fault("the common stanzas are too large once they are copied in"))?;
                entries.extend(common.iter().cloned());
            }
        }
        for entry in &body[imports..] {
            match (entry.name.as_str(), &entry.body) {
                ("import", _) => return Err(entry.fault("Cabal ignores an `import` that is not first in its section")),
                ("elif", Some(_)) => self.needs(entry, "2.2")?,
                ("default-extensions" | "default-language", None) => self.needs(entry, "1.10")?,
                ("if" | "else", _) | (_, None) => {}
                (name, Some(_)) => return Err(entry.fault(format!("`{name}` is not a conditional, nor a field"))),
            }
            entries.push(match &entry.body {
                Some(body) => Entry::section(&entry.name, &*entry.text, self.expand(body, false)?, entry.span),
                None => entry.clone(),
            });
        }
        Ok(entries)
    }
}
