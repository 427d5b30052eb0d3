//! The C preprocessor as GHC runs it: `gcc -E -undef -traditional -x assembler-with-cpp`.

mod condition;
mod expand;
mod headers;
mod macros;
mod scan;
#[cfg(test)]
mod tests;

pub use headers::host;

use super::{Diagnostic, GhcFlags, Severity, SourceFile, Text, folder_of};
use expand::Expander;
use macros::Macros;
use scan::split_word;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// How deeply includes, macros and the brackets of a condition may nest.
const MAX_DEPTH: usize = 200;
/// How many bytes the macros and includes of one module may produce.
const MAX_OUTPUT: usize = 32 << 20;
const DIRECTIVES: &str =
    "if ifdef ifndef elif else endif define undef include include_next import error warning pragma line ident sccs";

#[derive(Debug, thiserror::Error)]
enum CppError {
    #[error("`#{0}` has no `#if` before it")]
    Unopened(String),
    #[error("`#{0}` comes after `#else`")]
    AfterElse(String),
    #[error("this `#if` has no `#endif`")]
    Unclosed,
    #[error("this C comment is never closed")]
    UnclosedComment,
    #[error("cannot evaluate this condition")]
    Condition,
    #[error("this is not the name of a macro, with or without parameters")]
    Name,
    #[error("the arguments of the macro `{0}` are never closed")]
    UnclosedArguments(String),
    #[error("the macro `{0}` takes {1} arguments, and is given {2}")]
    Arguments(String, usize, usize),
    #[error("the macro `{0}` expands to itself")]
    Recursive(String),
    #[error("the macros and includes of this module expand to more than {} MB", MAX_OUTPUT >> 20)]
    TooLong,
    #[error("includes are nested more than {MAX_DEPTH} deep")]
    TooDeep,
    #[error("`#include` needs a file name in quotes or angle brackets")]
    FileName,
    #[error("cannot find the header `{0}`")]
    Missing(String),
    #[error("`#{0}` is not supported")]
    Unsupported(String),
    #[error("#error {0}")]
    Raised(String),
    #[error("{0}:{1}: {2}")]
    Included(String, usize, Box<CppError>),
}

/// Gives the text of a header, if there is such a file.
pub type ReadHeader<'a> = &'a mut dyn FnMut(&Path) -> Option<String>;

type Errors = Vec<(Range<usize>, CppError)>;

/// An open `#if`.
struct Conditional {
    place: Range<usize>,
    active: bool,
    /// No later branch may be taken.
    settled: bool,
    after_else: bool,
}

struct Preprocessor<'a> {
    macros: Macros,
    include_dirs: &'a [PathBuf],
    read: ReadHeader<'a>,
    /// The headers with `#pragma once`.
    once: Vec<PathBuf>,
    depth: usize,
    /// How many more bytes may be produced.
    room: usize,
}

/// The name of the directive that starts a line. Any other line with a `#` is text, such as `#-}`.
pub fn directive(line: &str) -> Option<&str> {
    let rest = scan::skip_blanks(line.strip_prefix('#')?);
    let name = split_word(rest).0;
    (rest.is_empty() || rest.starts_with('\n') || DIRECTIVES.split(' ').any(|known| known == name)).then_some(name)
}

/// What an `#include` brings in stands at that line.
pub fn preprocess(
    text: &Text,
    file: &SourceFile,
    flags: &GhcFlags,
    read: ReadHeader,
    diagnostics: &mut Vec<Diagnostic>,
) -> Text {
    let macros = Macros::new(flags.any_package);
    let mut preprocessor =
        Preprocessor { macros, include_dirs: &flags.include_dirs, read, once: Vec::new(), depth: 0, room: MAX_OUTPUT };
    let mut report = |span, error: CppError| {
        let diagnostic = Diagnostic::new(Severity::Error, "cpp", error.to_string()).label(span, "here");
        diagnostics.push(match error {
            CppError::Missing(_) => {
                diagnostic.help("give its folder with `-I DIR`, or in the manifest's `include-dirs`")
            }
            _ => diagnostic,
        });
    };
    let given = flags.directives.iter().map(|(directive, span)| (directive.as_str(), *span));
    for (directives, span) in [("#define __LHFLUID__ 1", None), (&flags.predefined, None)].into_iter().chain(given) {
        let (_, errors) = preprocessor.included(directives.into(), &flags.folder.join("<command line>"));
        errors.into_iter().for_each(|(_, error)| report(span.unwrap_or(text.span(0..0)), error));
    }
    let joined = scan::join_lines(text);
    let line = |at| file.line_column(joined.span(at..at).start).0 as usize;
    let (result, errors) = preprocessor.file(&joined, &file.path, &line);
    errors.into_iter().for_each(|(place, error)| report(joined.span(place), error));
    result
}

impl Preprocessor<'_> {
    /// `line` gives the number of the line at an offset.
    fn file(&mut self, text: &Text, path: &Path, line: &dyn Fn(usize) -> usize) -> (Text, Errors) {
        let (mut open, mut edits, mut errors) = (Vec::<Conditional>::new(), Vec::new(), Errors::new());
        let mut start = 0;
        while start < text.text.len() && self.room > 0 {
            let rest = &text.text[start..];
            let active = open.last().is_none_or(|conditional| conditional.active);
            let name = directive(rest);
            if name.is_none() && active {
                let mut expander = Expander::new(&text.text, start, &self.macros, &mut self.room, (path, line));
                start = expander.line(&mut edits, &mut errors) + 1;
                continue;
            }
            let scanned = scan::line(rest);
            let (place, mut output) = (start..start + scanned.length, String::new());
            errors.extend(scanned.unclosed.then(|| (place.clone(), CppError::UnclosedComment)));
            if let Some(name) = name {
                let argument = scanned.text.split_once(name).map_or("", |(_, argument)| argument);
                let position: expand::Position = (path, &|_| line(place.start));
                let obeyed = match name {
                    "if" | "ifdef" | "ifndef" | "elif" | "else" | "endif" => {
                        self.branch(name, argument, &place, position, &mut open)
                    }
                    _ if active => self.obey(name, argument, position).map(|included| output = included),
                    _ => Ok(()),
                };
                errors.extend(obeyed.err().map(|error| (place.clone(), error)));
            }
            start = place.end + 1;
            edits.push((place, output));
        }
        errors.extend(open.into_iter().filter(|_| self.room > 0).map(|open| (open.place, CppError::Unclosed)));
        (text.edit(edits), errors)
    }

    fn branch(
        &mut self,
        name: &str,
        argument: &str,
        place: &Range<usize>,
        position: expand::Position,
        open: &mut Vec<Conditional>,
    ) -> Result<(), CppError> {
        if name == "endif" {
            return open.pop().map(drop).ok_or_else(|| CppError::Unopened(name.into()));
        }
        if name.starts_with("if") {
            let settled = open.last().is_some_and(|outer| !outer.active);
            open.push(Conditional { place: place.clone(), active: false, settled, after_else: false });
        }
        let conditional = open.last_mut().ok_or_else(|| CppError::Unopened(name.into()))?;
        conditional.active = false;
        if std::mem::replace(&mut conditional.after_else, name == "else") {
            return Err(CppError::AfterElse(name.into()));
        }
        let argument = argument.replace(scan::COMMENT, " ");
        conditional.active = !conditional.settled
            && match name {
                "else" => true,
                "ifdef" | "ifndef" => self.macros.is_defined(macros::name(&argument)?.0) == (name == "ifdef"),
                _ => {
                    let expanded = Expander::new(&argument, 0, &self.macros, &mut self.room, position).directive()?;
                    condition::holds(&expanded, &self.macros).ok_or(CppError::Condition)?
                }
            };
        conditional.settled |= conditional.active;
        Ok(())
    }

    /// Returns the text that takes the directive's place.
    fn obey(&mut self, name: &str, argument: &str, position: expand::Position) -> Result<String, CppError> {
        let spaced = argument.replace(scan::COMMENT, " ");
        match (name, spaced.trim()) {
            ("define", _) => self.macros.define(argument)?,
            ("undef", name) => self.macros.undefine(macros::name(name)?.0),
            ("include", name) if name.starts_with(['"', '<']) => return self.include(name, position.0),
            ("include", name) => {
                let name = Expander::new(name, 0, &self.macros, &mut self.room, position).directive()?;
                return self.include(name.trim(), position.0);
            }
            ("error", message) => return Err(CppError::Raised(message.into())),
            ("pragma", "once") => self.once.push(super::identity(position.0)),
            ("pragma", what) if what.contains("_macro") => return Err(CppError::Unsupported(format!("pragma {what}"))),
            ("include_next" | "import", _) => return Err(CppError::Unsupported(name.into())),
            _ => {}
        }
        Ok(String::new())
    }

    fn include(&mut self, argument: &str, from: &Path) -> Result<String, CppError> {
        let quoted = argument.strip_prefix('"').and_then(|rest| rest.split_once('"'));
        let (name, _) = quoted.or_else(|| argument.strip_prefix('<')?.split_once('>')).ok_or(CppError::FileName)?;
        let folders = quoted.map(|_| folder_of(from)).into_iter().chain(self.include_dirs.iter().map(PathBuf::as_path));
        let on_disk = |path: PathBuf| (self.read)(&path).map(|text| (super::tidy(&path), text));
        let found = folders.map(|folder| folder.join(name)).find_map(on_disk);
        let (path, text) = found
            .or_else(|| Some((name.into(), headers::find(name)?)))
            .ok_or_else(|| CppError::Missing(name.into()))?;
        if !self.once.is_empty() && self.once.contains(&super::identity(&path)) {
            return Ok(String::new());
        }
        if self.depth == MAX_DEPTH || text.len() >= self.room {
            self.room = 0;
            return Err(if self.depth == MAX_DEPTH { CppError::TooDeep } else { CppError::TooLong });
        }
        // Each header counts for something, so that empty ones cannot multiply for ever either.
        self.room = self.room.saturating_sub(text.len().max(1 << 10)).max(1);
        let (output, errors) = self.included(text, &path);
        match errors.into_iter().next() {
            Some((_, error @ (CppError::Included(..) | CppError::TooDeep | CppError::TooLong))) => Err(error),
            Some((line, error)) => Err(CppError::Included(path.display().to_string(), line, error.into())),
            None => Ok(output),
        }
    }

    /// The output of a text that has no spans of its own, and its errors with their lines.
    fn included(&mut self, text: String, path: &Path) -> (String, Vec<(usize, CppError)>) {
        let file = SourceFile::new(path.into(), text, Default::default());
        let joined = scan::join_lines(&Text::new(Default::default(), file.text.clone()));
        let line = |at| file.line_column(joined.span(at..at).start).0 as usize;
        self.depth += 1;
        let (output, errors) = self.file(&joined, path, &line);
        self.depth -= 1;
        (output.text, errors.into_iter().map(|(place, error)| (line(place.start), error)).collect())
    }
}
