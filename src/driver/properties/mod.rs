//! `--properties`: QuickCheck's properties as theorems.
//!
//! Each gets a theorem at the end of a copy of its module, so that the spans of the user's text stay as they are.
//! That copy is checked like any other, and what is found of a theorem is then told of its property.
//! A theorem's text needs the property's type, so the modules are typed once before it is written, and once with it.

mod draws;
mod find;
mod retell;

use super::auto::Proposal;
use super::auto::edits::laid_out;
use super::load::frontend::with_program;
use super::load::load;
use super::run::record::deny_assumptions;
use super::run::{self, Mending, Options};
use super::{Progress, Request};
use crate::report::{Declaration, Report};
use crate::source::{Name, SourceFile, Span};
use crate::verify::Verdict;

struct Property {
    name: Name,
    span: Span,
    /// Or why it has none.
    theorem: Result<Theorem, String>,
}

struct Theorem {
    name: String,
    /// Its signatures, and its clause without a proof.
    statement: String,
    clause: String,
    /// How many of its arguments are the property's. The others are what `forAll` draws.
    arity: usize,
    /// Where its text is in the copy.
    copy: Span,
    /// A type among its arguments' whose generator may not make every value.
    generated: Option<Name>,
}

pub(super) fn propose(request: &Request, options: &Options) -> (Report, Vec<Proposal>) {
    let (mut properties, original) =
        with_program(load(request), |loaded, verifier, _| find::properties(loaded, verifier, &options.only));
    let (mut request, mut only) = (request.clone(), options.only.clone());
    for property in &mut properties {
        let (Ok(theorem), file) = (&mut property.theorem, original.sources.file(property.span.file)) else { continue };
        let text = request.overlay.entry(file.path.clone()).or_insert_with(|| file.text.clone());
        let start = text.len() as u32;
        *text += &at_end(file, property.span, &format!("{}\n{}", theorem.statement, theorem.clause));
        theorem.copy = Span { start, end: text.len() as u32, ..property.span };
        only.extend((!options.only.is_empty()).then(|| theorem.name.clone()));
    }
    let inner = Options { only, deny_assumptions: false, mending: Mending::Auto, ..options.clone() };
    let (mut report, mut proposals) = run::as_written(&request, &inner, &Progress::default());
    report.sources = original.sources.clone();
    for property in &properties {
        property.theorem.iter().for_each(|theorem| theorem.restate(property.span, &mut proposals, &report));
        property.retell(&mut report);
    }
    if options.deny_assumptions {
        deny_assumptions(&mut report);
    }
    report.sort();
    (report, proposals)
}

/// Code as it can go at the end of the module, with the margin that the property has.
fn at_end(file: &SourceFile, property: Span, code: &str) -> String {
    let is_fenced = file.path.extension().is_some_and(|it| it == "lhs") && file.text.contains("\\begin{code}");
    let code = if is_fenced { format!("\\begin{{code}}\n{code}\n\\end{{code}}") } else { code.into() };
    let blank = file.line_end().repeat(if file.text.ends_with('\n') { 0 } else { 1 });
    format!("{blank}{}{}", laid_out(file, property.start as usize, &format!("\n{code}")), file.line_end())
}

impl Theorem {
    /// Makes the theorem and its proof an addition to the user's text.
    fn restate(&self, property: Span, proposals: &mut Vec<Proposal>, report: &Report) {
        let is_proved = |it: &&Declaration| self.copy.contains(it.span) && it.verdict <= Verdict::Assumed;
        let Some(declaration) = report.declarations.iter().find(is_proved) else { return };
        let found = proposals.extract_if(.., |it| self.copy.contains(it.declaration.span)).last();
        let (proof, mut edits) =
            found.map_or((self.clause.clone(), vec![(self.copy, String::new())]), |it| (it.proof, it.edits));
        let (proof, file) = (format!("{}\n{proof}", self.statement), report.sources.file(property.file));
        let end = file.text.len() as u32;
        edits[0] = (Span { start: end, end, ..property }, at_end(file, property, &proof));
        proposals.push(Proposal { declaration: Declaration { span: property, ..declaration.clone() }, proof, edits });
    }
}
