//! `--dump project`.

use super::imports::Place;
use super::{ComponentId, Plan};
use crate::source::host;
use std::fmt::Write;

impl Plan<'_> {
    /// Every package that has been met, with its flags and components.
    pub fn dump(&self) -> String {
        let mut text = String::new();
        for file in self.workspaces.iter().filter_map(|(workspace, _)| workspace.file.as_ref()) {
            _ = writeln!(text, "workspace {}", file.display());
        }
        for (index, package) in self.packages.iter().enumerate() {
            let (description, (os, arch)) = (&package.description, host());
            _ = writeln!(text, "package {} ({})", description.name, package.manifest.display());
            _ = writeln!(text, "  compiler: GHC {} on {arch}-{os}", package.compiler.0);
            line(
                &mut text,
                "  flags",
                package.flags.iter().map(|(name, on)| format!("{}{name}", if *on { '+' } else { '-' })),
            );
            self.components(index).for_each(|id| self.dump_component(id, &mut text));
        }
        text
    }

    fn dump_component(&self, id: ComponentId, text: &mut String) {
        let component = self.component(id);
        _ = writeln!(text, "  {}{}", component.title(), if component.buildable { "" } else { " (not buildable)" });
        let folders = component.folders.iter().chain(&component.flags.import_dirs);
        line(text, "    search path", folders.map(|folder| folder.display().to_string()));
        line(text, "    dependencies", component.dependencies.iter().map(|used| used.package.clone()));
        line(text, "    GHC arguments", component.arguments.iter().map(|(word, _)| word.clone()));
        for (name, place) in component.listed() {
            let place = match place {
                Place::File(path) => path.display().to_string(),
                Place::Generated => "generated".into(),
                Place::Nowhere => "not found".into(),
            };
            _ = writeln!(text, "    module {name}: {place}");
        }
    }

    /// The package and the component, for a reader.
    pub fn title(&self, id: ComponentId) -> String {
        format!("{} of {}", self.component(id).title(), self.packages[id.0].description.name)
    }
}

/// A line of words, unless there are none. A word with a space in it is quoted.
pub fn line(text: &mut String, label: &str, words: impl Iterator<Item = String>) {
    let words: Vec<_> =
        words.map(|word| if word.contains(char::is_whitespace) { format!("{word:?}") } else { word }).collect();
    if !words.is_empty() {
        _ = writeln!(text, "{label}: {}", words.join(" "));
    }
}
