//! Values, types and classes that we cannot see into.
//!
//! An unknown value is a call of the method `_unknown` of the library's `UnknownClass`, at a fresh type. The wanted
//! constraint follows that type through inference. Where it is generalised, the class keeps callers from refining it:
//! `f x = parse x` must not get the type `a -> b`. Where it stays open it becomes `UnknownType`, and is not defaulted:
//! at `()`, `parse x == parse y` would be true.

use super::bindings::full_signature;
use super::checker::Checker;
use super::error::{Error, Res};
use crate::core::*;
use crate::library::UNKNOWN;
use crate::resolve::{self, BUILTIN, Meaning, Origin, TypeName, UNIT, UnknownName, Value};
use crate::source::{Name, Span};
use crate::syntax::ast::Ident;
use crate::syntax::literal;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(super) struct Gradual {
    /// How many unknown values the module has.
    count: u32,
    /// The numbers of those that are the same at each use, by a name for them.
    shared: FxHashMap<String, u32>,
    /// The declarations whose core may be ill typed until coercions are put in.
    pub uncoerced: FxHashSet<GlobalId>,
    /// The number of the value that says whether the current match may run out of unknown constructors.
    pub match_doubt: Option<u32>,
}

impl Checker<'_> {
    fn builtin<T: Meaning>(&self, name: &str) -> Option<T> {
        T::table(&self.scope.module(BUILTIN).declared).get(name).copied()
    }

    pub(super) fn unknown_class(&self) -> Option<ClassId> {
        if let Some(TypeName::Class(id)) = self.builtin("UnknownClass") { Some(id) } else { None }
    }

    /// A type that is some other, but nothing says which.
    pub(super) fn unknown_type(&self) -> Type {
        let id = if let Some(TypeName::Data(id)) = self.builtin("UnknownType") { id } else { UNIT };
        self.table.atom(Head::Data(id))
    }

    /// One of the helpers of `Builtin`, without its constraints.
    pub(super) fn helper(&self, name: &str, types: Vec<Type>, span: Span) -> Expr {
        let Some(Value::Global(id)) = self.builtin(name) else { unreachable!("the library always has `{name}`") };
        let scheme = &self.global(id).scheme;
        Expr { ty: scheme.ty.instantiate(&scheme.vars, &types), kind: ExprKind::Global(id, types), span }
    }

    pub(super) fn doubt(&mut self, doubt: Trust, span: Span) {
        let (owner, entry) = (self.owner, (doubt, span));
        let Some(global) = self.module.globals.get_mut(owner.1 as usize).filter(|_| !self.spec.lax) else { return };
        if !global.marks.doubts.iter().any(|earlier| earlier.0 == entry.0) {
            global.marks.doubts.push(entry);
        }
    }

    /// From here on, two types of the current declaration that disagree are taken for a coercion.
    pub(super) fn start_guessing(&mut self) {
        if !self.spec.reading {
            self.facts.guessed.insert(self.owner);
            self.gradual.uncoerced.insert(self.owner);
        }
    }

    pub(super) fn is_guessing(&self) -> bool {
        !self.spec.reading && self.facts.guessed.contains(&self.owner)
    }

    /// Whether its type was inferred from a guess, and so may be narrower than GHC's.
    pub(super) fn has_guessed_type(&self, id: GlobalId) -> bool {
        self.facts_of(id.0).guessed.contains(&id) && self.is_unsigned(id)
    }

    pub(super) fn is_unsigned(&self, id: GlobalId) -> bool {
        match self.scope.module(id.0).globals.get(id.1 as usize) {
            Some(declared) => matches!(&declared.origin, Origin::Code(binder) if full_signature(binder).is_none()),
            None => self.global(id).marks.implements.is_none(),
        }
    }

    /// Notes that something we cannot see has a say in what is still open in this type.
    pub(super) fn leave_to_unknown(&mut self, ty: &Type) {
        let (mut open, span) = (Vec::new(), Span::default());
        self.table.unknowns(ty, &mut open);
        for (class, unknown) in
            self.unknown_class().into_iter().flat_map(|class| open.iter().map(move |it| (class, it)))
        {
            self.want(ClassConstraint { class, args: vec![self.table.type_of(*unknown)] }, span);
        }
        self.start_guessing();
    }

    pub(super) fn is_approximate(&self, head: &Head) -> bool {
        matches!(head, Head::Data(id) if self.data(*id).approximate)
    }

    pub(super) fn mentions_approximate(&self, ty: &Type) -> bool {
        self.table.resolve(ty).has_head(&mut |head, _| self.is_approximate(head))
    }

    /// Whether two types that disagree may be one type all the same. An annotation must fit its Haskell type.
    pub(super) fn forgives(&mut self, left: &Type, right: &Type) -> bool {
        let is_approximate = |ty: &Type| matches!(ty, Type::App(head, _) if self.is_approximate(head));
        let forgiven = (is_approximate(left) || is_approximate(right)) && (self.spec.lax || !self.spec.reading)
            || self.is_guessing();
        if !forgiven || self.table.sizes.exceeded {
            return false;
        }
        self.table.casts += u32::from(self.spec.lax);
        [left, right].into_iter().for_each(|ty| self.leave_to_unknown(ty));
        true
    }

    pub(super) fn unknown_number(&mut self) -> u32 {
        self.gradual.count += 1;
        self.gradual.count
    }

    /// The same number for each use under this key.
    pub(super) fn shared_number(&mut self, key: String) -> u32 {
        let fresh = self.unknown_number();
        *self.gradual.shared.entry(key).or_insert(fresh)
    }

    /// The unknown value with this number, at a type that it has no say in.
    pub(super) fn numbered(&self, number: u32, ty: Type, span: Span) -> Expr {
        let unique = u64::from(self.id().0) << 32 | u64::from(number);
        let index = Expr { kind: ExprKind::Lit(Lit::Int(unique.into())), ty: self.basic("Int"), span };
        self.helper(UNKNOWN, vec![ty.clone()], span).apply(vec![index], ty, span)
    }

    /// A value of which nothing is known, at a type that its context will fix.
    pub(super) fn unknown_value(&mut self, span: Span) -> Expr {
        let (number, ty) = (self.unknown_number(), self.table.fresh());
        self.leave_to_unknown(&ty);
        self.numbered(number, ty, span)
    }

    /// What a name means in code: None if that is not known, which is noted.
    pub(super) fn known_value(&mut self, name: &Ident) -> Res<Option<Value>> {
        let (doubt, span) = match self.scope.value(name) {
            Ok(Value::Broken(_) | Value::Indistinct(_)) => (Trust::Unread(name.name.clone()), name.span),
            Ok(Value::Global(id)) if self.is_shapeless(id) => (Trust::Unread(name.name.clone()), name.span),
            Ok(value) => return Ok(Some(value)),
            Err(error) => {
                let unknown = self.scope.unknown::<Value>(name).filter(|_| is_absence(&error)).ok_or(error)?;
                (Trust::Name(name.name.clone(), unknown.candidates()), unknown.span)
            }
        };
        self.doubt(doubt, span);
        Ok(None)
    }

    /// Whether an error left a global without a type, and it has no spec that its callers would have to meet.
    fn is_shapeless(&self, id: GlobalId) -> bool {
        let names = self.scope.module(id.0);
        let is_annotated = || names.notes.iter().any(|note| note.name.name == self.global(id).name);
        self.facts_of(id.0).untyped.contains(&id) && !is_annotated()
    }

    /// An abstract type for a name that is not in sight, or the constructor of that name as a type.
    pub(super) fn external_type(&mut self, name: &Ident, error: resolve::Error) -> Res<TypeName> {
        let promotes = self.has_extension("DataKinds") || self.spec.reading;
        if is_absence(&error)
            && let Some(promoted) = self.promoted(name).filter(|it| promotes || self.facts_of(it.0).type_data)
        {
            return Ok(TypeName::Data(promoted));
        }
        let Some(unknown) = self.scope.unknown::<TypeName>(name).filter(|_| is_absence(&error)) else {
            return Err(error.into());
        };
        let all = self.reachable_facts().filter_map(|facts| facts.externals.get(&name.name)).flatten();
        let shares_home =
            |(_, other): &&(_, Option<UnknownName>)| other.as_ref().is_some_and(|it| it.shares_home(&unknown));
        let known = all.into_iter().find(shares_home).map(|(id, _)| *id);
        match known {
            Some(id) => Ok(TypeName::Data(id)),
            // An annotation with a slip of the pen would say nothing, and pass.
            None if unknown.is_unlikely && self.spec.reading => Err(Error::from(error)),
            None => Ok(TypeName::Data(self.add_approximate(name, Some(unknown)))),
        }
    }

    /// An abstract type that is known by its text alone.
    pub(super) fn opaque_type(&mut self, text: &Name, span: Span) -> DataId {
        let all = self.reachable_facts().filter_map(|facts| facts.externals.get(text)).flatten();
        let known = all.into_iter().find(|(_, home)| home.is_none()).map(|(id, _)| *id);
        known.unwrap_or_else(|| self.add_approximate(&Ident::new(text.clone(), span), None))
    }

    fn add_approximate(&mut self, name: &Ident, home: Option<UnknownName>) -> DataId {
        let id = self.add_data(name, Vec::new(), Repr::Abstract);
        let data = &mut self.module.datas[id.1 as usize];
        let is_literal = name.name.starts_with(|c: char| c == '"' || c.is_ascii_digit());
        (data.approximate, data.literal) = (true, literal(&name.name).filter(|_| is_literal));
        self.facts.externals.entry(name.name.clone()).or_default().push((id, home));
        id
    }

    /// What a constraint that we cannot see into says: anything, of each variable in it.
    pub(super) fn unknown_constraints(&self, types: &[Type]) -> Vec<ClassConstraint> {
        let mut vars = Vec::new();
        for ty in types {
            ty.for_each_head(&mut |head| {
                vars.extend((matches!(head, Head::Var(_)) && !vars.contains(&head)).then_some(head))
            });
        }
        let class = self.unknown_class().into_iter();
        class
            .flat_map(|class| vars.iter().map(move |&var| (class, var)))
            .map(|(class, var)| ClassConstraint { class, args: vec![self.table.atom(var.clone())] })
            .collect()
    }
}

/// Whether a look-up found nothing, as against too much.
fn is_absence(error: &resolve::Error) -> bool {
    matches!(error.problem, resolve::Problem::NotInScope(..) | resolve::Problem::Unknown(..))
}
