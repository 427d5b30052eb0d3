//! A file into plain Haskell.

use super::cpp::{self, ReadHeader};
use super::{Diagnostic, FileId, GhcFlags, SourceFile, Text, header_arguments, literate};

/// Removes prose, a shebang and inactive code, and expands macros. Returns the text, and `flags` with its pragmas' added.
///
/// As in GHC, the pragmas are read twice: before the preprocessor, for its sake, and afresh in its output.
pub fn prepare(
    id: FileId,
    file: &SourceFile,
    flags: &GhcFlags,
    read: ReadHeader,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Text, GhcFlags) {
    let mut whole = Text::new(id, file.text.clone());
    if file.text.starts_with("#!") {
        let shebangs = whole.lines().take_while(|(_, line)| line.starts_with("#!"));
        whole = whole.edit(shebangs.map(|(start, line)| (start..start + line.len(), "")));
    }
    let code = file.is_literate().then(|| literate::unlit(&whole, false));
    let first = flags.with_pragmas(code.as_ref().unwrap_or(&whole));
    if !first.mentions("CPP") {
        return (code.unwrap_or(whole), first);
    }
    let directives = if file.is_literate() { literate::unlit(&whole, true) } else { whole };
    let text = cpp::preprocess(&directives, file, &first, read, diagnostics);
    let flags = flags.with_pragmas(&text);
    (text, flags)
}

impl GhcFlags {
    pub fn with_pragmas(&self, text: &Text) -> GhcFlags {
        let mut flags = self.clone();
        flags.read(&header_arguments(text));
        flags
    }
}
