//! The text of `--dump resolve`.

use super::{Meaning, Names, Namespace, TypeName, Value};
use crate::syntax::ast::Assoc;
use std::fmt::Write;

impl Names<'_> {
    /// What the module imports, declares and exports.
    pub fn dump(&self, modules: &[Names]) -> String {
        let mut text = format!("module {}\n", self.source.name);
        for import in &self.imports {
            let (values, types) = (import.names.values.len(), import.names.types.len());
            let _ = match import.module {
                Some(_) => writeln!(text, "  import {}: {values} values, {types} types", import.decl.module),
                None => writeln!(text, "  import {}: unknown", import.decl.module),
            };
        }
        for (index, data) in self.datas.iter().enumerate() {
            let _ = writeln!(text, "  data {} = {}.{index}", data.name, self.id.0);
        }
        for (index, global) in self.globals.iter().enumerate() {
            let _ = writeln!(text, "  value {} = {}.{index} ({:?})", global.name, self.id.0, global.logic);
        }
        let fixities = self.fixities.iter().filter(|_| self.source.library).map(|(name, fixity)| {
            let side = match fixity.assoc {
                Assoc::Left => "l",
                Assoc::Right => "r",
                _ => "",
            };
            format!("  infix{side} {} {name}\n", fixity.precedence)
        });
        text.extend(fixities.collect::<std::collections::BTreeSet<_>>());
        let exports = [origins::<TypeName>(&self.exports, modules), origins::<Value>(&self.exports, modules)];
        exports.iter().flatten().fold(text, |text, name| text + "  export " + name + "\n")
    }
}

fn origins<T: Meaning>(namespace: &Namespace, modules: &[Names]) -> Vec<String> {
    let home = |meaning: &T| &modules[meaning.module().0 as usize].source.name;
    let mut names: Vec<_> = T::table(namespace).iter().map(|(name, it)| format!("{}.{name}", home(it))).collect();
    names.sort_unstable();
    names
}
