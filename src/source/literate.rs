//! Literate Haskell, in both styles.

use super::Text;

/// Removes the prose. Code keeps its lines and columns.
pub fn unlit(text: &Text, keep_directives: bool) -> Text {
    let mut in_block = false;
    text.edit(text.lines().filter_map(|(start, line)| {
        if in_block && !line.starts_with("\\end{code}") || keep_directives && super::cpp::directive(line).is_some() {
            return None;
        }
        in_block = line.trim() == "\\begin{code}";
        match line.starts_with('>') {
            true => Some((start..start + 1, " ")),
            false => Some((start..start + line.len(), "")),
        }
    }))
}
