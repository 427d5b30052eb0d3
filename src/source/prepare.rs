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
        text = cpp::preprocess(&text, flags.iter().map(String::as_str).chain(header_flags(&text.text)), diagnostics);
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

/// The flags that GHC reads: those of the `OPTIONS` pragmas before the first code, outside comments.
fn header_flags(mut rest: &str) -> Vec<&str> {
    let (mut flags, mut depth) = (Vec::new(), 0);
    while let Some(next) = rest.chars().next() {
        let mut length = 2;
        if let Some((pragma, _)) = rest.strip_prefix("{-#").filter(|_| depth == 0).and_then(|own| own.split_once("#-}"))
        {
            let mut words = pragma.split_whitespace();
            let keyword = words.next().unwrap_or_default().to_ascii_uppercase();
            flags.extend(words.filter(|_| matches!(keyword.as_str(), "OPTIONS_GHC" | "OPTIONS")));
            length = pragma.len() + 6;
        } else if rest.starts_with("{-") {
            depth += 1;
        } else if depth > 0 && rest.starts_with("-}") {
            depth -= 1;
        } else if depth > 0 || next.is_whitespace() {
            length = next.len_utf8();
        } else if rest.starts_with("--") {
            length = rest.find('\n').unwrap_or(rest.len());
        } else {
            break;
        }
        rest = &rest[length..];
    }
    flags
}
