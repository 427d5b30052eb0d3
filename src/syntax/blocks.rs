//! Walking the blocks of declarations inside a declaration.

use super::ast::{Arm, Clause, Decl, DeclKind, Expr, ExprKind, Ident, Link, Pat, PatKind, Rhs, Stmt};

type Visit<'a> = dyn FnMut(&mut Vec<Decl>) + 'a;

/// Calls `visit` on each `let`, `where`, class and instance block in `decl`, always in the same order.
pub fn for_each_block(decl: &mut Decl, visit: &mut Visit) {
    match &mut decl.kind {
        DeclKind::Function(_, all) => clauses(all, visit),
        DeclKind::Pattern(_, right) => rhs(right, visit),
        DeclKind::Class(class) => block(&mut class.decls, visit),
        DeclKind::Instance(instance) => block(&mut instance.decls, visit),
        _ => {}
    }
}

fn block(decls: &mut Vec<Decl>, visit: &mut Visit) {
    visit(decls);
    decls.iter_mut().for_each(|decl| for_each_block(decl, visit));
}

fn clauses(clauses: &mut [Clause], visit: &mut Visit) {
    clauses.iter_mut().for_each(|clause| rhs(&mut clause.rhs, visit));
}

fn rhs(rhs: &mut Rhs, visit: &mut Visit) {
    arms(&mut rhs.arms, visit);
    block(&mut rhs.decls, visit);
}

fn arms(arms: &mut [Arm], visit: &mut Visit) {
    for arm in arms {
        stmts(&mut arm.guards, visit);
        expr(&mut arm.body, visit);
    }
}

fn stmts(stmts: &mut [Stmt], visit: &mut Visit) {
    for stmt in stmts {
        match stmt {
            Stmt::Bind(_, value) | Stmt::Expr(value) => expr(value, visit),
            Stmt::Let(decls) => block(decls, visit),
        }
    }
}

fn expr(node: &mut Expr, visit: &mut Visit) {
    use ExprKind::*;
    let children: Vec<&mut Expr> = match &mut node.kind {
        Name(_) | Lit(_) | UnboxedInt(_) | Opaque(_) | Unsupported(_) => return,
        TypeApp(inner, _)
        | LeftSection(inner, _)
        | RightSection(_, inner)
        | Lambda(_, inner)
        | Typed(inner, _)
        | Field(inner, _) => {
            vec![inner]
        }
        App(head, args) => args.iter_mut().chain([&mut **head]).collect(),
        Chain(links) => links
            .iter_mut()
            .filter_map(|link| if let Link::Operand(operand) = link { Some(operand) } else { None })
            .collect(),
        LambdaCase(alternatives) => return clauses(alternatives, visit),
        MultiIf(all) => return arms(all, visit),
        Do(_, all) => return stmts(all, visit),
        Let(decls, body) => {
            block(decls, visit);
            vec![body]
        }
        Case(scrutinee, alternatives) => {
            clauses(alternatives, visit);
            vec![scrutinee]
        }
        Comprehension(element, qualifiers) => {
            stmts(qualifiers, visit);
            vec![element]
        }
        Parallel(element, branches) => {
            branches.iter_mut().for_each(|branch| stmts(branch, visit));
            vec![element]
        }
        If(test, yes, no) => vec![test, yes, no],
        Tuple(slots) => slots.iter_mut().flatten().collect(),
        List(elements) => elements.iter_mut().collect(),
        Range(from, then, to) => [from].into_iter().chain(then).chain(to).map(|bound| &mut **bound).collect(),
        Construct(_, record) => record.fields.iter_mut().map(|field| &mut field.1).collect(),
        Update(subject, fields) => fields.iter_mut().map(|field| &mut field.1).chain([&mut **subject]).collect(),
    };
    children.into_iter().for_each(|child| expr(child, visit));
}

/// The variables that a declaration binds or gives a type to, class methods and record fields included.
pub fn variables(decl: &Decl) -> Vec<&Ident> {
    match &decl.kind {
        DeclKind::Signature(names, _) | DeclKind::Broken { values: names, .. } => names.iter().collect(),
        DeclKind::Function(name, _) | DeclKind::Foreign(name, _) => vec![name],
        DeclKind::Pattern(pat, _) => pattern_variables(pat),
        DeclKind::Class(class) => class.decls.iter().flat_map(variables).collect(),
        DeclKind::Data(data) => {
            data.constructors.iter().flat_map(|con| &con.fields).flat_map(|field| &field.0).collect()
        }
        _ => Vec::new(),
    }
}

fn pattern_variables(root: &Pat) -> Vec<&Ident> {
    let (mut names, mut pending) = (Vec::new(), vec![root]);
    while let Some(pat) = pending.pop() {
        match &pat.kind {
            PatKind::Wildcard | PatKind::Lit(_) | PatKind::Unsupported(_) => {}
            PatKind::Var(name) => names.push(name),
            PatKind::As(name, inner) => {
                names.push(name);
                pending.push(inner);
            }
            PatKind::Con(_, pats) | PatKind::List(pats) | PatKind::Opaque(_, pats) => pending.extend(pats),
            PatKind::Record(_, record) => pending.extend(record.fields.iter().map(|field| &field.1)),
            PatKind::Chain(links) => {
                pending.extend(
                    links.iter().filter_map(|link| if let Link::Operand(pat) = link { Some(pat) } else { None }),
                );
            }
            PatKind::Lazy(inner) | PatKind::Strict(inner) | PatKind::View(_, inner) | PatKind::Typed(inner, _) => {
                pending.push(inner)
            }
        }
    }
    names
}
