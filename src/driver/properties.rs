//! `--properties`: QuickCheck's properties as theorems.
//!
//! Each gets a theorem at the end of a copy of its module, so that the spans of the user's text stay as they are.
//! That copy is checked like any other, and what is found of a theorem is then told of its property.

use super::auto::{Proposal, laid_out};
use super::record::deny_assumptions;
use super::run::{self, Mending, Options};
use super::{Progress, Request, frontend::with_program, load::load};
use crate::core::{Global, GlobalId, Head, Program, Type};
use crate::report::Report;
use crate::resolve::{Scope, resolve};
use crate::search::Speller;
use crate::source::{Diagnostic, Name, Severity, Span};
use crate::syntax::Loaded;
use crate::verify::{Verdict, Verifier};
use rustc_hash::FxHashSet;

struct Property {
    name: Name,
    span: Span,
    theorem: String,
    /// The theorem's signatures, and its clause without a proof.
    statement: String,
    clause: String,
    /// Where its text is in the copy.
    copy: Span,
    /// A type among its arguments' whose generator may not make every value.
    generated: Option<Name>,
}

pub(super) fn propose(request: &Request, options: &Options) -> (Report, Vec<Proposal>) {
    let (mut properties, original) = with_program(load(request), |loaded, verifier, _| find(loaded, verifier, options));
    let mut request = request.clone();
    for property in &mut properties {
        let file = original.sources.file(property.span.file);
        let text = request.overlay.entry(file.path.clone()).or_insert_with(|| file.text.clone());
        let start = text.len() as u32;
        *text += &property.placed(&original, &format!("{}\n{}", property.statement, property.clause));
        property.copy = Span { start, end: text.len() as u32, ..property.span };
    }
    let theorems = properties.iter().map(|property| property.theorem.clone()).filter(|_| !options.only.is_empty());
    let only = options.only.iter().cloned().chain(theorems).collect();
    let inner = Options { only, properties: false, deny_assumptions: false, mending: Mending::Auto, ..options.clone() };
    let (mut report, mut proposals) = run::propose(&request, &inner, &Progress::default());
    report.sources = original.sources.clone();
    for property in &properties {
        property.restate(&mut proposals, &report);
        property.retell(&mut report);
    }
    if options.deny_assumptions {
        deny_assumptions(&mut report);
    }
    report.sort();
    (report, proposals)
}

/// The functions that give a `Property`, and those that give a `Bool` and whose names start with `prop_`.
fn find(loaded: &Loaded, verifier: &Verifier, options: &Options) -> Vec<Property> {
    let (program, names, mut found) = (verifier.program(), resolve(loaded), Vec::new());
    for id in program.module_ids().filter(|id| !program.module(*id).library && !program.module(*id).options.left_out) {
        let (module, text) = (program.module(id), &loaded.sources.file(program.module(id).file).text);
        let is_chosen = |global: &Global| {
            let qualified = format!("{}.{}", module.name, global.name);
            options.only.is_empty()
                || options.only.iter().any(|name| *name == qualified || module.name == name || global.name == name)
        };
        for (global_id, global) in program.globals_of(id).filter(|(_, global)| is_chosen(global)) {
            let is_taken = |name: &str| text.contains(name);
            let speller = Speller::new(verifier, Scope { here: &names[id.0 as usize], modules: &names }, &is_taken);
            found.extend(Property::of(program, global_id, speller).filter(|_| global.marks.implements.is_none()));
        }
    }
    found
}

fn is_library_type(program: &Program, ty: &Type, name: &str) -> bool {
    ty.as_data().is_some_and(|(id, _)| program.module(id.0).library && program.data(id).name == name)
}

/// The first type inside `ty` that has an instance of `Arbitrary` of the user's.
fn generated(program: &Program, ty: &Type, seen: &mut FxHashSet<crate::core::DataId>) -> Option<Name> {
    let mut ids = Vec::new();
    ty.for_each_head(&mut |head| ids.extend(if let Head::Data(id) = head { Some(*id) } else { None }));
    ids.into_iter().find_map(|id| {
        let instances = program.modules.iter().filter(|module| !module.library).flat_map(|module| &module.instances);
        let mut heads = instances.filter(|it| program.class(it.class).name == "Arbitrary").flat_map(|it| &it.head);
        if heads.any(|head| head.as_data().is_some_and(|(other, _)| other == id)) {
            return Some(program.data(id).name.clone());
        }
        let fields = program.data(id).constructors.iter().flat_map(|con| &con.fields);
        seen.insert(id).then(|| fields.into_iter().find_map(|field| generated(program, field, seen)))?
    })
}

impl Property {
    fn of(program: &Program, id: GlobalId, speller: Speller) -> Option<Property> {
        let global = program.global(id);
        let (params, result) = global.scheme.ty.uncurry();
        let is_test = global.name.starts_with("prop_") && is_library_type(program, result, "Bool");
        // A function of a property or of a class of them, such as `\p -> label "x" p`, builds properties and claims nothing.
        let combines =
            params.iter().any(|ty| {
                ty.has_head(&mut |head, _| matches!(head, Head::Data(id) if program.data(*id).name == "Property"))
            }) || global.scheme.context.iter().any(|constraint| program.class(constraint.class).name == "Testable");
        let is_property = is_library_type(program, result, "Property") && !combines;
        global.code().filter(|_| (is_test || is_property) && global.name.starts_with(char::is_alphabetic))?;

        let theorem = (0..)
            .map(|primes| format!("{}_holds{}", global.name, "'".repeat(primes)))
            .find(|name| !(speller.is_taken)(name))?;
        let binders = (1..).map(|number| format!("arg{number}")).filter(|name| !(speller.is_taken)(name));
        let typed: Vec<(String, String)> = binders.zip(params.iter().map(|ty| speller.parameter(ty))).collect();
        let each = |show: fn(&str, &str) -> String| typed.iter().map(|(name, ty)| show(name, ty)).collect::<String>();
        let call = format!("{}{}", speller.global(id), each(|name, _| format!(" {name}")));
        let claim = if is_test { call } else { format!("propertyHolds ({call})") };
        let context: Vec<_> =
            global.scheme.context.iter().map(|it| speller.with_types(|types| types.constraint(it))).collect();
        let context = if context.is_empty() { String::new() } else { format!("({}) => ", context.join(", ")) };
        let (refined, plain) = (each(|name, ty| format!("{name}:{ty} -> ")), each(|_, ty| format!("{ty} -> ")));
        Some(Property {
            name: global.name.clone(),
            span: global.span,
            statement: format!("{{-@ {theorem} :: {refined}{{ {claim} }} @-}}\n{theorem} :: {context}{plain}()"),
            clause: format!("{theorem}{} = ()", " _".repeat(params.len())),
            theorem,
            copy: global.span,
            generated: params.iter().find_map(|ty| generated(program, ty, &mut FxHashSet::default())),
        })
    }

    /// Code as it can go at the end of the module.
    fn placed(&self, report: &Report, code: &str) -> String {
        let file = report.sources.file(self.span.file);
        let is_fenced = file.path.extension().is_some_and(|it| it == "lhs") && file.text.contains("\\begin{code}");
        let code = if is_fenced { format!("\\begin{{code}}\n{code}\n\\end{{code}}") } else { code.into() };
        let blank = file.line_end().repeat(if file.text.ends_with('\n') { 0 } else { 1 });
        format!("{blank}{}{}", laid_out(file, self.span.start as usize, &format!("\n{code}")), file.line_end())
    }

    /// Makes the theorem and its proof an addition to the user's text.
    fn restate(&self, proposals: &mut Vec<Proposal>, report: &Report) {
        let Some(declaration) =
            report.declarations.iter().find(|it| self.copy.contains(it.span) && it.verdict <= Verdict::Assumed)
        else {
            return;
        };
        let found = proposals.extract_if(.., |it| self.copy.contains(it.declaration.span)).next();
        let (proof, mut edits) =
            found.map_or((self.clause.clone(), vec![(self.copy, String::new())]), |it| (it.proof, it.edits));
        let (proof, end) =
            (format!("{}\n{proof}", self.statement), report.sources.file(self.span.file).text.len() as u32);
        edits[0] = (Span { start: end, end, ..self.span }, self.placed(report, &proof));
        let declaration = crate::report::Declaration { span: self.span, ..declaration.clone() };
        proposals.push(Proposal { declaration, proof, edits });
    }

    /// The property gets the worse of two verdicts: on its code, which must end without a crash, and on its theorem.
    fn retell(&self, report: &mut Report) {
        let theorem = report.declarations.extract_if(.., |it| self.copy.contains(it.span)).next();
        let mut is_explained = false;
        for diagnostic in &mut report.diagnostics {
            if diagnostic.labels.iter().any(|(span, _)| self.copy.contains(*span)) {
                is_explained |= diagnostic.severity != Severity::Warning;
                *diagnostic = self.retold(diagnostic);
            }
        }
        let Some(property) = report.declarations.iter_mut().find(|it| it.span == self.span) else { return };
        match theorem {
            Some(theorem) => {
                let trusted =
                    theorem.assumptions.iter().filter(|it| it.span != self.span && !property.assumptions.contains(it));
                let trusted: Vec<_> = trusted
                    .cloned()
                    .map(|mut it| {
                        it.span = if self.copy.contains(it.span) { self.span } else { it.span };
                        it
                    })
                    .collect();
                property.assumptions.extend(trusted);
                if theorem.verdict > property.verdict {
                    (property.verdict, property.reason, property.counterexample) =
                        (theorem.verdict, theorem.reason, theorem.counterexample);
                }
            }
            None => {
                (property.verdict, property.reason) =
                    (Verdict::Unsupported, Some("it cannot be stated as a theorem".into()))
            }
        }
        if property.verdict == Verdict::Unsupported && !is_explained {
            let message = format!("the property `{}` cannot be stated as a theorem", self.name);
            report
                .diagnostics
                .push(Diagnostic::new(Severity::Error, "unsupported", message).label(self.span, "this one"));
        }
        if let Some(ty) = self.generated.as_ref().filter(|_| property.verdict == Verdict::Refuted) {
            (property.verdict, property.reason, property.counterexample) =
                (Verdict::Unproved, Some("exhausted".into()), None);
            for diagnostic in report.diagnostics.iter_mut().filter(|it| it.subject == Some(self.span)) {
                diagnostic.message = diagnostic
                    .message
                    .replace("has a counterexample:", "fails on a value that may never be generated:");
                diagnostic.help.push(format!(
                    "`{ty}` has a generator of its own. If that keeps an invariant, put it before `==>`"
                ));
            }
        }
    }

    fn retold(&self, diagnostic: &Diagnostic) -> Diagnostic {
        let renamed = |text: &String| text.replace(&self.theorem, &self.name);
        let message =
            renamed(&diagnostic.message).replace("is not shown to meet its refinement", "is not shown to hold");
        let outside = diagnostic.labels.iter().filter(|(span, _)| !self.copy.contains(*span)).cloned();
        Diagnostic {
            message,
            labels: std::iter::once((self.span, "this property".into())).chain(outside).collect(),
            help: diagnostic
                .help
                .iter()
                .map(|help| renamed(help).replace("`propertyHolds (Passing False)` is false", "the property fails"))
                .collect(),
            subject: Some(self.span),
            ..diagnostic.clone()
        }
    }
}
