//! Walking types and refinement types.

use super::{Expr, ExprKind, Head, Refinement, Shape, Spec, SpecType, Type};

impl Type {
    /// Calls `visit` on the head of this type and of every type inside it.
    pub fn for_each_head<'a>(&'a self, visit: &mut impl FnMut(&'a Head)) {
        match self {
            Type::App(head, args) => {
                visit(head);
                args.iter().for_each(|arg| arg.for_each_head(visit));
            }
            Type::Forall(scheme) => scheme.ty.for_each_head(visit),
        }
    }
}

impl SpecType {
    /// The Haskell type, without the contexts of rank-n types.
    pub fn erased(&self) -> Type {
        match &self.shape {
            Shape::Fun(_, arg, result) => Type::fun(arg.erased(), result.erased()),
            Shape::App(head, args, _) => Type::App(head.clone(), args.iter().map(SpecType::erased).collect()),
            Shape::Forall(_, body) => body.erased(),
        }
    }

    /// The binder and the type of each argument, and the result after them.
    pub fn uncurry(&self) -> (Vec<(&super::Local, &SpecType)>, &SpecType) {
        let (mut params, mut rest) = (Vec::new(), self);
        while let Shape::Fun(binder, arg, result) = &rest.shape {
            params.push((binder, &**arg));
            rest = result;
        }
        (params, rest)
    }

    /// Calls `visit` on the refinements of this type and of every type inside it.
    pub fn for_each_refinement<'a>(&'a self, visit: &mut impl FnMut(&'a Refinement)) {
        self.refinements.iter().for_each(&mut *visit);
        match &self.shape {
            Shape::Fun(_, arg, result) => [arg, result].into_iter().for_each(|ty| ty.for_each_refinement(visit)),
            Shape::App(_, args, predicates) => {
                args.iter().chain(predicates.iter().map(|p| &p.body)).for_each(|ty| ty.for_each_refinement(visit))
            }
            Shape::Forall(_, body) => body.for_each_refinement(visit),
        }
    }

    /// Calls `visit` on each whole expression in a refinement.
    pub fn for_each_formula<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.for_each_refinement(&mut |refinement| match refinement {
            Refinement::Holds(_, formula) => visit(formula),
            Refinement::Abstract(_, args) => args.iter().for_each(&mut *visit),
            Refinement::Hole => {}
        });
    }
}

impl Shape {
    /// Whether a refinement inside it names the variable.
    pub fn mentions(&self, variable: super::LocalId) -> bool {
        let mut found = false;
        let mut search = |ty: &SpecType| {
            ty.for_each_formula(&mut |formula| {
                formula.walk(&mut |expr| found |= matches!(expr.kind, ExprKind::Local(id, _) if id == variable))
            })
        };
        if let Shape::App(_, args, predicates) = self {
            args.iter().chain(predicates.iter().map(|predicate| &predicate.body)).for_each(&mut search);
        }
        found
    }
}

impl Spec {
    /// Calls `visit` on each whole expression in the type, the bounds and the metric.
    pub fn for_each_formula<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.ty.for_each_formula(visit);
        for bound in &self.bounds {
            let types = bound.binders.iter().map(|(_, ty)| ty).chain([&bound.sub, &bound.sup]);
            types.for_each(|ty| ty.for_each_formula(visit));
        }
        self.metric.iter().flatten().for_each(visit);
    }
}

impl super::Module {
    /// Calls `visit` on each whole expression in its specs, local ones too, and in its invariants.
    pub fn for_each_refinement<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        for code in self.globals.iter().filter_map(super::Global::code) {
            code.walk(&mut |expr| {
                let specs = expr.bindings().iter().filter_map(|binding| binding.spec.as_ref());
                specs.for_each(|spec| spec.for_each_formula(visit));
            });
        }
        let constructors = self.datas.iter().flat_map(|data| &data.constructors).map(|con| &con.spec);
        let specs = self.globals.iter().map(|global| &global.spec).chain(constructors).flatten();
        specs.chain(self.assumed_specs.iter().map(|(_, spec)| spec)).for_each(|spec| spec.for_each_formula(visit));
        self.invariants.iter().for_each(|invariant| invariant.refined.for_each_formula(visit));
    }
}

impl super::Global {
    pub fn code(&self) -> Option<&Expr> {
        if let super::Def::Body(body) = &self.def { Some(body) } else { None }
    }
}

impl Expr {
    /// The bindings that this expression itself makes.
    pub fn bindings(&self) -> &[super::Binding] {
        match &self.kind {
            ExprKind::Let(binding, _) => std::slice::from_ref(binding),
            ExprKind::LetRec(bindings, _) => bindings,
            _ => &[],
        }
    }

    /// The variables that this expression itself binds: by a block, a lambda or a match.
    pub fn binders(&self) -> impl Iterator<Item = &super::Local> {
        let (params, alts) = match &self.kind {
            ExprKind::Lam(params, _) => (params.as_slice(), &[][..]),
            ExprKind::Case(case) => (&[][..], case.alts.as_slice()),
            _ => Default::default(),
        };
        self.bindings()
            .iter()
            .map(|binding| &binding.local)
            .chain(params)
            .chain(alts.iter().flat_map(|alt| &alt.fields))
    }

    /// `walk`, and through the specs of local bindings too.
    pub fn walk_with_specs<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.walk(&mut |expr| {
            visit(expr);
            for spec in expr.bindings().iter().filter_map(|binding| binding.spec.as_ref()) {
                spec.for_each_formula(&mut |formula| formula.walk(visit));
            }
        });
    }

    /// The formulas that `&&` joins in a refinement.
    pub fn conjuncts(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Prim(super::Prim::And, sides) => sides.iter().flat_map(Expr::conjuncts).collect(),
            _ => vec![self],
        }
    }

    /// The parameters of the lambdas at the top, and the body below them.
    pub fn under_lambdas(&self) -> (Vec<&super::Local>, &Expr) {
        let (mut params, mut body) = (Vec::new(), self);
        while let ExprKind::Lam(more, inner) = &body.kind {
            params.extend(more);
            body = inner;
        }
        (params, body)
    }

    /// The head of an application and its arguments. Anything else is a head without arguments.
    pub fn spine(&self) -> (&Expr, &[Expr]) {
        match &self.kind {
            ExprKind::App(head, args) => (head, args),
            _ => (self, &[]),
        }
    }
}
