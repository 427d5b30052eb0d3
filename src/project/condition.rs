//! Cabal's conditionals.

use super::outline::Entry;
use super::version::{Cursor, Range, Version};
use super::{MAX_DEPTH, Result};
use crate::source::host;
use std::collections::BTreeMap;

/// What conditions ask about, besides this machine.
#[derive(Clone, Copy)]
pub struct Facts<'a> {
    pub ghc: &'a Version,
    /// By name, in lower case.
    pub flags: &'a BTreeMap<String, bool>,
}

/// The entries of a section, apart from its conditionals.
#[derive(Default)]
pub struct Selection<'a> {
    pub taken: Vec<&'a Entry>,
    /// Those in the branches that are not taken.
    pub skipped: Vec<&'a Entry>,
}

fn is_branch(entry: &Entry) -> bool {
    entry.body.is_some() && matches!(entry.name.as_str(), "if" | "elif" | "else")
}

impl Facts<'_> {
    /// As in Cabal, a section's plain entries come before those of its branches, wherever they are written.
    pub fn select<'a>(self, entries: &'a [Entry]) -> Result<Selection<'a>> {
        let mut selection = Selection::default();
        self.visit(entries, true, &mut selection).map(|()| selection)
    }

    fn visit<'a>(self, entries: &'a [Entry], taken: bool, selection: &mut Selection<'a>) -> Result<()> {
        let plain = entries.iter().filter(|entry| !is_branch(entry));
        if taken { &mut selection.taken } else { &mut selection.skipped }.extend(plain);
        // After an `if` or an `elif`: whether one of the branches so far holds.
        let mut settled = None;
        for entry in entries {
            if !is_branch(entry) {
                settled = None;
                continue;
            }
            let earlier = if entry.name == "if" { Some(false) } else { settled };
            let earlier = earlier.ok_or_else(|| entry.fault(format!("`{}` has no `if` before it", entry.name)))?;
            let holds = entry.name == "else" && entry.text.is_empty() || self.holds(entry)?;
            self.visit(entry.body.as_deref().unwrap_or_default(), taken && holds && !earlier, selection)?;
            settled = (entry.name != "else").then_some(earlier || holds);
        }
        Ok(())
    }

    fn holds(self, entry: &Entry) -> Result<bool> {
        let mut cursor = Cursor(&entry.text);
        match self.any(&mut cursor, 0) {
            Ok(holds) if cursor.is_done() && entry.name != "else" => Ok(holds),
            Err(Some(flag)) => Err(entry.fault(format!("no `flag` section declares `{flag}`"))),
            _ => Err(entry.fault(format!("cannot read the condition `{}`", entry.text))),
        }
    }

    fn any(self, cursor: &mut Cursor, depth: usize) -> Answer {
        let mut any = false;
        loop {
            let mut all = self.test(cursor, depth)?;
            while cursor.eat("&&") {
                all &= self.test(cursor, depth)?;
            }
            any |= all;
            if !cursor.eat("||") {
                return Ok(any);
            }
        }
    }

    fn test(self, cursor: &mut Cursor, depth: usize) -> Answer {
        if depth > MAX_DEPTH {
            return Err(None);
        } else if cursor.eat("!") {
            return Ok(!self.test(cursor, depth + 1)?);
        }
        let word = cursor.name().to_ascii_lowercase();
        if !cursor.eat("(") {
            return word.parse().map_err(|_| None);
        }
        let name = if word.is_empty() { String::new() } else { cursor.name().to_lowercase() };
        let holds = match word.as_str() {
            "" => self.any(cursor, depth + 1)?,
            "os" => canonical(&name) == canonical(host().0),
            "arch" => canonical(&name) == canonical(host().1),
            "flag" => *self.flags.get(&name).ok_or(Some(name))?,
            "impl" => {
                let is_bare = cursor.0.trim_start().starts_with(')');
                let range = if is_bare { Range::any() } else { cursor.range(depth).ok_or(None)? };
                name == "ghc" && range.contains(self.ghc)
            }
            _ => return Err(None),
        };
        if cursor.eat(")") { Ok(holds) } else { Err(None) }
    }
}

/// A condition's value. The error names a flag, if the fault is that it is not declared.
type Answer = std::result::Result<bool, Option<String>>;

/// Cabal knows some systems by several names, but takes no other name for an architecture in a condition.
fn canonical(name: &str) -> &str {
    match name {
        "darwin" => "osx",
        "mingw32" | "win32" => "windows",
        "kfreebsdgnu" => "freebsd",
        "solaris2" => "solaris",
        "powerpc" => "ppc",
        "powerpc64" => "ppc64",
        _ => name,
    }
}
