//! Which instance a class constraint selects, and so which code a method call runs.

use super::{
    ClassConstraint, ClassId, ConId, Def, GlobalId, Head, Instance, ModuleId, Prim, Program, Scheme, TyVar, Type,
};
use rustc_hash::FxHashMap;

/// A position in a module's `instances`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct InstanceId(pub ModuleId, pub u32);

/// What a global means at some types.
#[derive(Clone, Debug)]
pub enum Target {
    Prim(Prim),
    /// A function with its type arguments. It is a method only when the types do not select its code.
    Global(GlobalId, Vec<Type>),
}

pub struct Instances<'p> {
    program: &'p Program,
    by_class: FxHashMap<ClassId, Vec<InstanceId>>,
    /// For each module, whether it is or imports each module, directly or not.
    visible: Vec<Vec<bool>>,
}

impl<'p> Instances<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut by_class: FxHashMap<ClassId, Vec<InstanceId>> = FxHashMap::default();
        let mut visible: Vec<Vec<bool>> = Vec::new();
        for id in program.module_ids() {
            let module = program.module(id);
            for (index, instance) in module.instances.iter().enumerate() {
                by_class.entry(instance.class).or_default().push(InstanceId(id, index as u32));
            }
            let mut sees: Vec<bool> = program.module_ids().map(|m| m == id || program.module(m).library).collect();
            for imported in module.imports.iter().filter_map(|import| visible.get(import.0 as usize)) {
                sees.iter_mut().zip(imported).for_each(|(seen, theirs)| *seen |= theirs);
            }
            visible.push(sees);
        }
        Instances { program, by_class, visible }
    }

    /// Whether what `other` declares holds in `from`. The library holds everywhere.
    pub fn sees(&self, from: ModuleId, other: ModuleId) -> bool {
        self.visible[from.0 as usize][other.0 as usize]
    }

    pub fn get(&self, id: InstanceId) -> &'p Instance {
        &self.program.module(id.0).instances[id.1 as usize]
    }

    pub fn of_class(&self, class: ClassId) -> &[InstanceId] {
        self.by_class.get(&class).map_or(&[], Vec::as_slice)
    }

    /// Whether some types match both this instance and another.
    pub fn overlaps(&self, id: InstanceId) -> bool {
        self.rivals(id).next().is_some()
    }

    /// Whether some module sees only an instance that this one overlaps, and so uses that at the same types.
    pub fn is_overlooked(&self, id: InstanceId) -> bool {
        let unaware =
            || self.program.module_ids().filter(|&it| !self.program.module(it).library && !self.sees(it, id.0));
        self.rivals(id).any(|rival| unaware().any(|module| self.sees(module, rival.0)))
    }

    /// The instances that it overlaps.
    pub fn rivals(&self, id: InstanceId) -> impl Iterator<Item = InstanceId> {
        let instance = self.get(id);
        let others = self.of_class(instance.class).iter().copied().filter(move |other| *other != id);
        others.filter(|other| !self.are_apart(self.get(*other), &instance.head, &|_| false))
    }

    /// Whether an instance cannot be meant at these types.
    fn are_apart(&self, instance: &Instance, types: &[Type], is_approximate: &impl Fn(&Head) -> bool) -> bool {
        instance.head.iter().zip(types).any(|(head, ty)| are_apart(head, ty, is_approximate))
    }

    /// The instances that `from` sees whose heads match `types`, each with the types of its variables.
    pub fn matching(&self, from: ModuleId, class: ClassId, types: &[Type]) -> Vec<(InstanceId, Vec<Type>)> {
        let visible = self.of_class(class).iter().filter(|id| self.sees(from, id.0));
        visible.filter_map(|&id| Some((id, match_head(self.get(id), types)?))).collect()
    }

    /// The instance that `types` select whatever their variables stand for.
    pub fn select(&self, from: ModuleId, class: ClassId, types: &[Type]) -> Option<(InstanceId, Vec<Type>)> {
        if !types.is_empty() && types.iter().all(|ty| matches!(ty, Type::App(Head::Var(_), _))) {
            return None;
        }
        let (id, args) = self.matching(from, class, types).into_iter().find(|(id, _)| {
            // A rival must be apart from the types, or strictly more general.
            let candidate = self.get(*id);
            self.of_class(class).iter().filter(|other| *other != id && self.sees(from, other.0)).all(|other| {
                let rival = self.get(*other);
                // A type of another package may be `Char`, so `[T]` does not choose between `[a]` and `[Char]`.
                // GHC tells the heads of two instances apart, so `T` does choose between `T` and `Char`.
                self.are_apart(
                    rival,
                    types,
                    &|head| matches!(head, Head::Data(id) if self.program.data(*id).approximate),
                ) || self.are_apart(rival, &candidate.head, &|_| false)
                    || match_head(rival, &candidate.head).is_some() && match_head(candidate, &rival.head).is_none()
            })
        })?;
        Some((id, args))
    }

    pub fn target(&self, from: ModuleId, global: GlobalId, types: &[Type]) -> Target {
        let (class, default, prim) = match self.program.global(global).def {
            Def::Prim(prim) => return Target::Prim(prim),
            Def::Method { class, default, prim } => (class, default, prim),
            _ => return Target::Global(global, types.to_vec()),
        };
        let (heads, method_types) = types.split_at(self.program.class(class).params.len().min(types.len()));
        let Some((id, mut args)) = self.select(from, class, heads) else {
            return prim.map_or_else(|| Target::Global(global, types.to_vec()), Target::Prim);
        };
        let instance = self.get(id);
        match (instance.methods.iter().find(|(method, _)| *method == global), prim, default) {
            (Some((_, code)), ..) => {
                args.extend_from_slice(method_types);
                match self.program.global(*code).def {
                    Def::Prim(prim) => Target::Prim(prim),
                    _ => Target::Global(*code, args),
                }
            }
            (None, Some(prim), _) if instance.builtin => Target::Prim(prim),
            // A derived `show` is not the class's default, but a derived `length` is.
            (None, _, Some(default))
                if !instance.builtin || !instance.methods.is_empty() || self.program.module(id.0).library =>
            {
                Target::Global(default, types.to_vec())
            }
            _ => Target::Global(global, types.to_vec()),
        }
    }

    /// The constraints that a use of `global` at `types` must meet. Those of a method include its class.
    pub fn context(&self, global: GlobalId, types: &[Type]) -> Vec<ClassConstraint> {
        let global = self.program.global(global);
        let mut context: Vec<_> =
            global.scheme.context.iter().map(|c| c.instantiate(&global.scheme.vars, types)).collect();
        if let Def::Method { class, .. } = global.def {
            let args = types.iter().take(self.program.class(class).params.len()).cloned().collect();
            context.push(ClassConstraint { class, args });
        }
        context
    }
}

impl ClassConstraint {
    pub fn instantiate(&self, vars: &[TyVar], types: &[Type]) -> ClassConstraint {
        ClassConstraint { class: self.class, args: self.args.iter().map(|ty| ty.instantiate(vars, types)).collect() }
    }
}

impl Scheme {
    /// The types at which it has the type `ty`.
    pub fn instance_at(&self, ty: &Type) -> Option<Vec<Type>> {
        match_types(&self.vars, std::slice::from_ref(&self.ty), std::slice::from_ref(ty))
    }

    /// The types at which a function takes an argument of type `arg`. A variable that is left open stands for itself.
    pub fn instance_on(&self, arg: &Type) -> Option<Vec<Type>> {
        match_types(&self.vars, std::slice::from_ref(self.ty.as_fun()?.0), std::slice::from_ref(arg))
    }
}

impl Program {
    /// The types of the constructor's existentials in a value of type `ty`, unless it cannot build one.
    /// Those that `ty` does not decide stand for themselves.
    pub fn existentials(&self, id: ConId, ty: &Type) -> Option<Vec<Type>> {
        let (params, con, args) = (&self.data(id.0).params, self.constructor(id), ty.as_data()?.1);
        let sides = |(param, fixed): &(TyVar, Type)| {
            (fixed.instantiate(params, args), Type::var(param.clone()).instantiate(params, args))
        };
        let (patterns, types): (Vec<_>, Vec<_>) = con.equalities.iter().map(sides).unzip();
        match_types(&con.existentials, &patterns, &types)
    }

    /// The types of the constructor's fields in a value of type `ty`.
    pub fn field_types(&self, id: ConId, ty: &Type) -> Vec<Type> {
        let (con, args) = (self.constructor(id), ty.as_data().map_or(&[][..], |(_, args)| args));
        let hidden = if con.existentials.is_empty() { None } else { self.existentials(id, ty) }.unwrap_or_default();
        let each = con.fields.iter().map(|field| field.instantiate(&self.data(id.0).params, args));
        each.map(|field| field.instantiate(&con.existentials, &hidden)).collect()
    }
}

fn match_head(instance: &Instance, types: &[Type]) -> Option<Vec<Type>> {
    match_types(&instance.vars, &instance.head, types)
}

/// What `vars` must be for the patterns to be these types. A variable that is left open stands for itself.
pub fn match_types(vars: &[TyVar], patterns: &[Type], types: &[Type]) -> Option<Vec<Type>> {
    let mut found = vec![None; vars.len()];
    let matched = patterns.iter().zip(types).all(|(pattern, ty)| match_type(vars, pattern, ty, &mut found));
    let each = found.into_iter().zip(vars).map(|(ty, var)| ty.unwrap_or_else(|| Type::var(var.clone())));
    matched.then(|| each.collect())
}

fn match_type(vars: &[TyVar], pattern: &Type, ty: &Type, found: &mut [Option<Type>]) -> bool {
    let (Type::App(head, patterns), Type::App(actual, args)) = (pattern, ty) else { return pattern == ty };
    let Some(split) = args.len().checked_sub(patterns.len()) else { return false };
    let heads = match vars.iter().position(|var| matches!(head, Head::Var(found) if found == var)) {
        Some(index) => {
            let image = Type::App(actual.clone(), args[..split].into());
            *found[index].get_or_insert_with(|| image.clone()) == image
        }
        None => split == 0 && head == actual,
    };
    heads && patterns.iter().zip(&args[split..]).all(|(pattern, ty)| match_type(vars, pattern, ty, found))
}

/// Whether the types differ for every choice of their variables, and whatever the `approximate` heads stand for.
pub fn are_apart(left: &Type, right: &Type, approximate: &impl Fn(&Head) -> bool) -> bool {
    let (Type::App(a, xs), Type::App(b, ys)) = (left, right) else { return false };
    let is_rigid = |head: &Head| !matches!(head, Head::Var(_)) && !approximate(head);
    is_rigid(a) && is_rigid(b) && (a != b || xs.iter().zip(ys.iter()).any(|(x, y)| are_apart(x, y, approximate)))
}
