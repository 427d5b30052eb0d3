//! A file into plain Haskell.

use super::{Diagnostic, FileId, Name, SourceFile, Text, cpp, literate};

/// Removes prose, a shebang and inactive code, and expands macros. `extensions` are the project's defaults.
pub fn prepare(id: FileId, file: &SourceFile, extensions: &[Name], diagnostics: &mut Vec<Diagnostic>) -> Text {
    let mut text = Text::new(id, file.text.clone());
    let uses_cpp = extensions.iter().any(|extension| extension == "CPP") || asks_for_cpp(&file.text);
    if file.text.starts_with("#!") {
        let shebangs = text.lines().take_while(|(_, line)| line.starts_with("#!"));
        text = text.edit(shebangs.map(|(start, line)| (start..start + line.len(), "")));
    }
    if file.path.extension().is_some_and(|extension| extension == "lhs") {
        text = literate::unlit(&text, uses_cpp);
    }
    if uses_cpp {
        text = cpp::preprocess(&text, diagnostics);
    }
    text
}

fn asks_for_cpp(text: &str) -> bool {
    let pragmas = text.split("{-#").skip(1).filter_map(|rest| Some(rest.split_once("#-}")?.0));
    let mut words = pragmas.flat_map(|pragma| pragma.split(|c: char| c == ',' || c.is_whitespace()));
    words.any(|word| matches!(word, "CPP" | "-cpp" | "-XCPP"))
}
