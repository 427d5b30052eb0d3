//! `lhfluid help CODE`, from the manual's page.

const PAGE: &str = include_str!("../../docs/diagnostics.md");

/// The section about a code, which may have its `lhfluid::`.
pub fn explanation(code: &str) -> Option<String> {
    let code = code.trim_start_matches("lhfluid::");
    let section = PAGE.split("\n## ").skip(1).find(|section| section.lines().next() == Some(code))?;
    let mut is_code = false;
    let lines = section.lines().filter_map(|line| {
        is_code ^= line.starts_with("```");
        (!line.starts_with("```"))
            .then(|| format!("{}{line}", if is_code { "    " } else { "" }).trim_end().to_owned() + "\n")
    });
    Some(format!("lhfluid::{}", lines.collect::<String>()))
}
