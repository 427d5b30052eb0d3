//! The values that a property draws before anything else, which its theorem can take as arguments.

use super::find::mentions_property;
use crate::core::{Expr, ExprKind, Program, Type};
use crate::source::{Name, Span};

/// A call that may decide what a property draws.
struct Site {
    span: Span,
    /// None if that is not seen here.
    draws: Option<Vec<(Name, Type)>>,
}

/// Their names, where they have one, and their types: `x` and `y` in `forAll g $ \x -> forAll h $ \y -> p x y`.
///
/// The theorem would say too little of a value of another type, such as a `Word` for an `Int`. So each call counts only
/// if it has all later ones inside it, and nothing is taken from `if c then forAll g p else forAll h q`.
pub(super) fn draws(program: &Program, code: &Expr) -> Vec<(Name, Type)> {
    let (mut sites, mut applied) = (Vec::new(), Vec::<*const Expr>::new());
    code.walk(&mut |expr| {
        let (head, args) = expr.spine();
        if !applied.contains(&std::ptr::from_ref(head)) {
            applied.push(head);
            sites.extend(site(program, head, args));
        }
    });
    sites.sort_by_key(|site| (site.span.start, std::cmp::Reverse(site.span.end)));
    let is_outermost = |(at, site): &(usize, &Site)| sites[*at..].iter().all(|inner| site.span.contains(inner.span));
    sites.iter().enumerate().take_while(is_outermost).map_while(|(_, site)| site.draws.clone()).flatten().collect()
}

fn site(program: &Program, head: &Expr, args: &[Expr]) -> Option<Site> {
    let ExprKind::Global(id, types) = &head.kind else { return None };
    let (global, module) = (program.global(*id), program.module(id.0));
    let span = args.iter().fold(head.span, |span, arg| Span {
        start: span.start.min(arg.span.start),
        end: span.end.max(arg.span.end),
        ..span
    });
    mentions_property(program, &global.scheme.ty).then_some(())?;
    if !module.embedded || matches!(global.name.as_str(), ".&&." | ".||.") {
        return Some(Site { span, draws: None });
    }
    // `forAll` draws a value, and so does each argument of a function that stands for a property.
    let of = |name: &str| global.scheme.vars.iter().zip(types).find(|(var, _)| var.name == name).map(|(_, ty)| ty);
    let first = of("a").filter(|_| global.name.starts_with("forAll"));
    let drawn = first.into_iter().chain(of("prop").into_iter().flat_map(|ty| ty.uncurry().0));
    let params = args.last().map(|claim| claim.under_lambdas().0).unwrap_or_default();
    let name = |at: usize| params.get(at).map(|local| local.name.clone()).unwrap_or_default();
    let draws: Vec<_> = drawn.enumerate().map(|(at, ty)| (name(at), ty.clone())).collect();
    (!draws.is_empty()).then_some(Site { span, draws: Some(draws) })
}
