//! The refined type and the verdict of the name under the cursor.

use super::{convert, documents};
use crate::core::{Def, Expr, ExprKind, Global, Program, Spec};
use crate::driver::{self, Request};
use crate::report::Report;
use crate::source::{SourceMap, Span};
use serde_json::{Value, json};

pub fn hover(open: &Request, report: &Report, params: &Value) -> Option<Value> {
    let path = documents::path(params)?;
    let loaded = driver::load::load(&Request { paths: vec![path.clone()], ..open.clone() });
    let (program, sources) = (driver::elaborate(&loaded).0, &loaded.sources);
    let cursor = convert::span(sources, &path, &params["position"])?;
    let globals =
        || program.modules.iter().filter(|module| module.file == cursor.file).flat_map(|module| &module.globals);
    let code = globals().find(|global| global.extent.contains(cursor));

    let (span, text) = match code.and_then(|global| name_at(sources, global, cursor)) {
        Some((_, Expr { kind: ExprKind::Global(id, _), span, .. })) => {
            (*span, describe(&program, sources, report, program.global(*id)))
        }
        Some((body, Expr { kind, ty, span })) => {
            let mut spec = None;
            body.walk(&mut |expr| {
                let bound_here = expr
                    .bindings()
                    .iter()
                    .find(|binding| matches!(kind, ExprKind::Local(id, _) if *id == binding.local.id));
                spec = spec.or(bound_here.and_then(|binding| binding.spec.as_ref()));
            });
            (*span, signature(sources, sources.text(*span), spec, program.show_type(ty)))
        }
        None => {
            let global = code.or_else(|| {
                globals().find(|global| global.spec.as_ref().is_some_and(|spec| spec.span.contains(cursor)))
            })?;
            (cursor, describe(&program, sources, report, global))
        }
    };
    Some(json!({ "contents": { "kind": "markdown", "value": text }, "range": convert::range(sources, span) }))
}

/// The global's code, and the variable or constructor in it that is written at the cursor.
fn name_at<'a>(sources: &SourceMap, global: &'a Global, cursor: Span) -> Option<(&'a Expr, &'a Expr)> {
    let Def::Body(body) = &global.def else { return None };
    let mut found: Option<&Expr> = None;
    body.walk_with_specs(&mut |expr| {
        let is_name = matches!(expr.kind, ExprKind::Global(..) | ExprKind::Local(..) | ExprKind::Con(..));
        let is_nearer = found.is_none_or(|other| expr.span.range().len() < other.span.range().len());
        // The variables that matching introduces have the span of all the clauses.
        let is_written = !sources.text(expr.span).contains(char::is_whitespace);
        if is_name && is_written && is_nearer && expr.span.contains(cursor) && expr.span != global.span {
            found = Some(expr);
        }
    });
    Some((body, found?))
}

fn signature(sources: &SourceMap, name: &str, spec: Option<&Spec>, plain: String) -> String {
    let ty = spec.map_or(plain, |spec| sources.text(spec.span).into());
    format!("````haskell\n{name} :: {ty}\n````")
}

fn describe(program: &Program, sources: &SourceMap, report: &Report, global: &Global) -> String {
    let mut text = signature(sources, &global.name, global.spec.as_ref(), program.show_scheme(&global.scheme));
    // A verdict is shown only while it is about this very text.
    let file = sources.file(global.span.file);
    let judged = report.declarations.iter().find(|declaration| {
        let theirs = report.sources.file(declaration.span.file);
        declaration.name == global.name
            && declaration.span.start == global.span.start
            && theirs.path == file.path
            && theirs.text == file.text
    });
    if let Some(declaration) = judged {
        text += &format!("\n\n**{}**", declaration.verdict.name());
        declaration.assumptions.iter().for_each(|assumption| text += &format!("\n- {}", report.assumption(assumption)));
    }
    text
}
