//! A recursive local function as a function of its own.

use super::{Binding, ClassConstraint, ConId, Constructor, Expr, ExprKind, Head, Local, LocalId, Scheme, TyVar, Type};
use rustc_hash::FxHashSet;

/// A recursive group of local bindings, with what it takes from the code around it.
#[derive(Clone)]
pub struct Closure<'e> {
    pub group: &'e [Binding],
    /// The blocks with the other local functions that it needs, the outermost first.
    pub helpers: Vec<&'e Expr>,
    /// The variables that the group and those use, in the order of their first uses in the text.
    pub captured: Vec<Local>,
    /// The type variables in their code that the group, or a definition around it, binds.
    pub vars: Vec<TyVar>,
    context: Vec<ClassConstraint>,
    /// The constructors of the matches around it.
    matched: Vec<ConId>,
}

/// What is in scope at one place of a definition.
struct Around<'e> {
    functions: Vec<&'e Expr>,
    schemes: Vec<&'e Scheme>,
    matched: Vec<ConId>,
    found: Vec<Closure<'e>>,
}

/// The groups in a definition, but for those that use a polymorphic value that no block defines.
pub fn closures<'e>(scheme: &'e Scheme, code: &'e Expr) -> Vec<Closure<'e>> {
    let mut around = Around { functions: Vec::new(), schemes: vec![scheme], matched: Vec::new(), found: Vec::new() };
    around.visit(code);
    around.found
}

impl<'e> Around<'e> {
    fn visit(&mut self, expr: &'e Expr) {
        let (ExprKind::Let(_, body) | ExprKind::LetRec(_, body)) = &expr.kind else {
            let alts = if let ExprKind::Case(case) = &expr.kind { &case.alts[..] } else { &[] };
            return expr.for_each_child(&mut |child| {
                let outer = self.matched.len();
                self.matched.extend(alts.iter().find(|alt| std::ptr::eq(&alt.body, child)).map(|alt| alt.con));
                self.visit(child);
                self.matched.truncate(outer);
            });
        };
        let (bindings, is_recursive) = (expr.bindings(), matches!(expr.kind, ExprKind::LetRec(..)));
        let (schemes, functions) = (self.schemes.len(), self.functions.len());
        self.schemes.extend(bindings.iter().map(|binding| &binding.scheme));
        let closure = if is_recursive { self.close(bindings) } else { None };
        self.found.extend(closure);
        bindings.iter().for_each(|binding| self.visit(&binding.body));
        self.schemes.truncate(schemes);
        let is_function = |it: &Binding| matches!(it.body.kind, ExprKind::Lam(..)) || !it.scheme.vars.is_empty();
        self.functions.extend((is_recursive || bindings.iter().any(is_function)).then_some(expr));
        self.visit(body);
        self.functions.truncate(functions);
    }

    fn close(&self, group: &'e [Binding]) -> Option<Closure<'e>> {
        let (mut parts, mut helpers) = (Parts::default(), Vec::new());
        parts.add(group);
        for block in self.functions.iter().rev() {
            if block.bindings().iter().any(|binding| parts.used.contains(&binding.local.id)) {
                parts.add(block.bindings());
                helpers.insert(0, *block);
            }
        }
        parts.uses.retain(|(id, _)| !parts.bound.contains(id));
        parts
            .uses
            .iter()
            .all(|(_, it)| matches!(&it.kind, ExprKind::Local(_, types) if types.is_empty()))
            .then_some(())?;
        parts.uses.sort_by_key(|(id, expr)| (expr.span, *id));
        let first = parts.uses.iter().filter(|(id, _)| parts.bound.insert(*id));
        let captured =
            first.map(|(id, expr)| Local { id: *id, name: Default::default(), ty: expr.ty.clone() }).collect();
        let vars = self.schemes.iter().flat_map(|scheme| &scheme.vars);
        let vars: Vec<TyVar> = vars.filter(|var| parts.vars.remove(var)).cloned().collect();
        let is_about = |it: &&ClassConstraint| it.args.iter().all(|ty| has_only(ty, &vars));
        let context = self.schemes.iter().flat_map(|scheme| &scheme.context).filter(is_about).cloned().collect();
        Some(Closure { group, helpers, captured, vars, context, matched: self.matched.clone() })
    }
}

/// What the code of some bindings binds and uses.
#[derive(Default)]
struct Parts<'e> {
    bound: FxHashSet<LocalId>,
    used: FxHashSet<LocalId>,
    uses: Vec<(LocalId, &'e Expr)>,
    vars: FxHashSet<&'e TyVar>,
}

impl<'e> Parts<'e> {
    fn add(&mut self, bindings: &'e [Binding]) {
        for binding in bindings {
            self.bound.insert(binding.local.id);
            binding.body.walk(&mut |expr| self.add_node(expr));
        }
    }

    fn add_node(&mut self, expr: &'e Expr) {
        self.bound.extend(expr.binders().map(|local| local.id));
        if let ExprKind::Local(id, _) = expr.kind {
            self.used.insert(id);
            self.uses.push((id, expr));
        }
        // `natVal @n Proxy` may have a variable only among its type arguments.
        let given = match &expr.kind {
            ExprKind::Local(_, types)
            | ExprKind::Global(_, types)
            | ExprKind::Con(_, types)
            | ExprKind::TyApp(_, types) => &types[..],
            _ => &[],
        };
        for ty in given.iter().chain([&expr.ty]) {
            ty.for_each_head(&mut |head| self.vars.extend(if let Head::Var(var) = head { Some(var) } else { None }));
        }
    }
}

fn has_only(ty: &Type, vars: &[TyVar]) -> bool {
    !ty.has_head(&mut |head, _| matches!(head, Head::Var(var) if !vars.contains(var)))
}

impl Closure<'_> {
    /// The type of a member that takes what is captured first.
    pub fn ty(&self, member: &Binding) -> Type {
        Type::arrows(self.captured.iter().map(|local| local.ty.clone()), member.local.ty.clone())
    }

    /// None if the type has a variable that a match or a rank-n type hides, or the code may rest on what a GADT says of one.
    pub fn scheme<'c>(&self, member: &Binding, constructor: impl Fn(ConId) -> &'c Constructor) -> Option<Scheme> {
        let is_plain = |con: &Constructor| con.equalities.is_empty() && con.context.is_empty();
        self.matched.iter().all(|con| is_plain(constructor(*con))).then_some(())?;
        let ty = Some(self.ty(member)).filter(|ty| has_only(ty, &self.vars))?;
        Some(Scheme { vars: self.vars.clone(), context: self.context.clone(), ty })
    }

    /// A copy of the member as code of that type, without the specs of its bindings. Its locals stay the same.
    pub fn code(&self, member: &Binding) -> Expr {
        let (ty, span) = (&member.local.ty, member.span);
        let node = |kind| Expr { kind, ty: ty.clone(), span };
        let named = node(ExprKind::Local(member.local.id, member.scheme.vars.iter().cloned().map(Type::var).collect()));
        let group = node(ExprKind::LetRec(self.group.to_vec(), Box::new(named)));
        let mut body = self.helpers.iter().rfold(group, |body, block| match &block.kind {
            ExprKind::Let(binding, _) => node(ExprKind::Let(binding.clone(), Box::new(body))),
            _ => node(ExprKind::LetRec(block.bindings().to_vec(), Box::new(body))),
        });
        drop_specs(&mut body);
        Expr::lambda(self.captured.clone(), body, span)
    }
}

fn drop_specs(expr: &mut Expr) {
    match &mut expr.kind {
        ExprKind::Let(binding, _) => binding.spec = None,
        ExprKind::LetRec(group, _) => group.iter_mut().for_each(|binding| binding.spec = None),
        _ => {}
    }
    expr.for_each_child_mut(&mut drop_specs);
}

/// The only recursive binding with this name.
pub fn sole_member<'c, 'e>(closures: &'c [Closure<'e>], name: &str) -> Option<(&'c Closure<'e>, &'e Binding)> {
    let members = closures.iter().flat_map(|closure| closure.group.iter().map(move |member| (closure, member)));
    let mut named = members.filter(|(_, member)| member.local.name == name);
    named.next().filter(|_| named.next().is_none())
}

/// As an annotation writes a local function: `go@reverse`.
pub fn local_name(local: &str, owner: &str) -> String {
    let is_word = owner.ends_with(|last: char| last.is_alphanumeric() || "_'".contains(last));
    if is_word { format!("{local}@{owner}") } else { format!("{local}@({owner})") }
}
