//! The text that GHC hands to a `-pgmF` program, placed on the file that it came from.

use super::{FileId, SourceFile, Text};

/// `# 12 "A.hs" 2`, `#line 12 "A.hs"` or `{-# LINE 12 "A.hs" #-}`: the next line's number, and its file in quotes.
fn marker(line: &str) -> Option<(usize, &str)> {
    let rest = ["#line ", "# ", "{-# LINE "].into_iter().find_map(|mark| line.strip_prefix(mark))?;
    let (number, name) = rest.split_once(' ')?;
    Some((number.parse().ok()?, name.get(..=name.rfind('"')?)?))
}

/// `handed`, without its line markers. Each line has the span of the file's line that it came from, or that included it.
pub fn handed_text(id: FileId, file: &SourceFile, handed: &str) -> Text {
    let original = Text::new(id, file.text.clone() + "\n");
    let mut lines: Vec<String> = original.lines().map(|_| String::new()).collect();
    let (mut name, mut inside, mut next, mut last) = (None, true, 0, 0);
    for line in handed.lines() {
        if let Some((number, of)) = marker(line) {
            inside = of == *name.get_or_insert(of);
            next = if inside { number.saturating_sub(1) } else { next };
            continue;
        }
        if !line.trim().is_empty() {
            // Whatever the markers say, the lines stay in order.
            last = next.clamp(last, lines.len() - 1);
            let separator = if lines[last].is_empty() { "" } else { "\n" };
            lines[last].extend([separator, line]);
        }
        next += usize::from(inside);
    }
    original.edit(original.lines().zip(&lines).map(|((start, old), new)| {
        let same = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
            pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
        };
        let before = same(&mut old.chars().zip(new.chars()));
        let after = same(&mut old[before..].chars().rev().zip(new[before..].chars().rev()));
        (start + before..start + old.len() - after, &new[before..new.len() - after])
    }))
}
