//! The values that a property draws before anything else, which its theorem can take as arguments.

use super::find::{is_library_type, mentions_property};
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
        let head = expr.spine().0;
        if !applied.contains(&std::ptr::from_ref(head)) {
            applied.push(head);
            sites.extend(site(program, expr));
        }
    });
    sites.sort_by_key(|site| (site.span.start, std::cmp::Reverse(site.span.end)));
    let is_outermost = |(at, site): &(usize, &Site)| sites[*at..].iter().all(|inner| site.span.contains(inner.span));
    sites.iter().enumerate().take_while(is_outermost).map_while(|(_, site)| site.draws.clone()).flatten().collect()
}

fn site(program: &Program, call: &Expr) -> Option<Site> {
    let (head, args) = call.spine();
    let span = args.iter().fold(head.span, |span, arg| span.to(arg.span));
    let (id, types) = match &head.kind {
        ExprKind::Global(id, types) if mentions_property(program, &program.global(*id).scheme.ty) => (id, types),
        // A property from elsewhere, as in `case w of W p -> p`.
        ExprKind::Global(..) | ExprKind::Local(..) | ExprKind::Cast(_) => {
            let is_passed_on = args.iter().any(|arg| mentions_property(program, &arg.ty));
            return (mentions_property(program, &call.ty) && !is_passed_on).then_some(Site { span, draws: None });
        }
        _ => return None,
    };
    let global = program.global(*id);
    let of = |name: &str| global.scheme.vars.iter().zip(types).find(|(var, _)| var.name == name).map(|(_, ty)| ty);
    // The user's instance of `Testable` may draw anything.
    let is_known = |ty: &Type| {
        let result = ty.uncurry().1;
        let is_plain = result.as_data().is_some_and(|(id, _)| id == program.known.bool || id == program.known.unit);
        is_plain || is_library_type(program, result, "Property")
    };
    if !program.module(id.0).embedded
        || matches!(global.name.as_str(), ".&&." | ".||.")
        || !of("prop").is_none_or(is_known)
    {
        return Some(Site { span, draws: None });
    }
    // `forAll` draws a value, and so does each argument of a function that stands for a property.
    let first = of("a").filter(|_| global.name.starts_with("forAll"));
    let drawn = first.into_iter().chain(of("prop").into_iter().flat_map(|ty| ty.uncurry().0));
    let params = args.last().map(|claim| claim.under_lambdas().0).unwrap_or_default();
    let name = |at: usize| params.get(at).map(|local| local.name.clone()).unwrap_or_default();
    let draws: Vec<_> = drawn.enumerate().map(|(at, ty)| (name(at), ty.clone())).collect();
    (!draws.is_empty()).then_some(Site { span, draws: Some(draws) })
}
