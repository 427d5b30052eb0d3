//! A file into plain Haskell.

use super::{Diagnostic, FileId, Name, SourceFile, Text, cpp, literate};

/// Removes prose, a shebang and inactive code, and expands macros. `extensions` and `flags` are the project's.
pub fn prepare(
    id: FileId,
    file: &SourceFile,
    extensions: &[Name],
    flags: &[String],
    diagnostics: &mut Vec<Diagnostic>,
) -> Text {
    let mut text = Text::new(id, file.text.clone());
    let uses_cpp = extensions.iter().any(|extension| extension == "CPP")
        || pragma_words(&file.text).any(|word| matches!(word, "CPP" | "-cpp" | "-XCPP"));
    if file.text.starts_with("#!") {
        let shebangs = text.lines().take_while(|(_, line)| line.starts_with("#!"));
        text = text.edit(shebangs.map(|(start, line)| (start..start + line.len(), "")));
    }
    if file.path.extension().is_some_and(|extension| extension == "lhs") {
        text = literate::unlit(&text, uses_cpp);
    }
    if uses_cpp {
        text = cpp::preprocess(&text, flags.iter().map(String::as_str).chain(pragma_words(&text.text)), diagnostics);
    }
    text
}

/// The words of the pragmas that no `--` has turned into a comment.
fn pragma_words(text: &str) -> impl Iterator<Item = &str> {
    let is_commented = |before: &str| before.rsplit('\n').next().is_some_and(|line| line.contains("--"));
    let parts = text.split("{-#").zip(text.split("{-#").skip(1)).filter(move |(before, _)| !is_commented(before));
    let pragmas = parts.filter_map(|(_, rest)| Some(rest.split_once("#-}")?.0));
    pragmas.flat_map(|pragma| pragma.split(|c: char| c == ',' || c.is_whitespace()))
}
