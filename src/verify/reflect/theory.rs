//! The program's definitions and contracts.
//!
//! A function's spec is proved only of arguments that a program could pass. Where a formula can say which those are,
//! it guards the contract. Where it cannot (refined fields, elements, function arguments or instances) the guard is an
//! uninterpreted marker, which checking asserts of the values that the program does compute.

use super::classes::witness;
use super::counter::local_counter;
use super::domain::{ends_anyway, local_ends};
use super::lift::Lifted;
use super::marker::{demand, marker};
use super::{Reflector, Symbols, Unreflectable};
use crate::core::{ConId, DataId, Def, Expr, ExprKind, Global, GlobalId, Lit, Logic, Prim, Repr, TyVar, Type};
use crate::library::TYPE_LITERAL;
use crate::logic::{Datatype, Definition, Function, Op, Overload, Sort, SortVar, Stage, Symbol, Term, Theory, Variant};
use crate::verify::analysis::Subject;
use crate::verify::rtype::{Instantiation, RType, Shape};
use crate::verify::signature::{Signature, always, types_of};
use rayon::prelude::*;

/// The name of the marker for computed values, which no Haskell function can have.
pub const MARKER: &str = "Computed";

pub struct Reflection {
    pub theory: Theory,
    /// For each global, by its function: its signature, unless that or its definition has no terms.
    signatures: Vec<Result<Signature, Unreflectable>>,
    /// For each global, by its function: what its callers have established.
    guards: Vec<Term>,
}

impl Reflection {
    pub fn new(symbols: &Symbols) -> Reflection {
        let program = symbols.program;
        let globals: Vec<GlobalId> =
            program.module_ids().flat_map(|m| program.globals_of(m).map(|(id, _)| id)).collect();
        let reflected: Vec<_> = globals.par_iter().map(|&id| reflect_global(symbols, id)).collect();
        let mut this = Reflection { theory: Theory::default(), signatures: Vec::new(), guards: Vec::new() };
        let takes_characters = |ty: &Type| ty.uncurry().0.into_iter().any(|ty| symbols.datatypes.holds_characters(ty));
        let characters = globals.par_iter().zip(&reflected).any(|(&id, (_, guard, _))| {
            !guard.is_true() && takes_characters(&program.global(id).scheme.ty) && bounds_characters(symbols, id)
        });
        for (function, guard, signature) in reflected {
            this.theory.functions.push(function);
            this.guards.push(guard);
            this.signatures.push(signature);
        }
        let any = SortVar { id: u64::MAX, name: "a".into(), numeric: crate::logic::Numeric::No };
        let param = Term::var(1 << 60, "x", Sort::var(any.clone()));
        this.theory.functions.push(uninterpreted(MARKER, vec![any], vec![param], Sort::bool()));
        for lifted in symbols.lifted.values() {
            let (function, error) = reflect_lifted(symbols, lifted);
            this.theory.functions.push(function);
            if let Some(error) = error.filter(|_| symbols.is_asked_for(lifted.owner)) {
                this.signatures[symbols.function(lifted.owner).0 as usize] = Err(error);
            }
        }
        this.theory.marker = Some(marker(symbols, characters));
        this.theory.datatypes = program.data_ids().map(|id| datatype(symbols, id)).collect();
        let is_drawn = |id: &DataId| program.module(id.0).embedded && program.data(*id).name == "Drawn";
        this.theory.drawn = program.data_ids().find(is_drawn).map(|id| symbols.datatype(id));
        this
    }

    pub fn signature(&self, symbols: &Symbols, id: GlobalId) -> &Result<Signature, Unreflectable> {
        &self.signatures[symbols.function(id).0 as usize]
    }

    /// What holds of the arguments of a call that the program makes, once its precondition is proved.
    pub fn guard(&self, call: &Term) -> Option<Term> {
        let Op::Call(function, _) = call.op() else { return None };
        self.guards.get(function.0 as usize).map(|guard| self.at(call, guard))
    }

    /// The definition of the called function, once unfolded.
    pub fn equation(&self, call: &Term) -> Option<Term> {
        Some(call.equals(&self.body(call)?))
    }

    pub fn body(&self, call: &Term) -> Option<Term> {
        let Op::Call(function, _) = call.op() else { return None };
        let Definition::Body(body) = &self.theory.function(*function).definition else { return None };
        Some(self.at(call, body))
    }

    fn at(&self, call: &Term, term: &Term) -> Term {
        let Op::Call(function, sorts) = call.op() else { return term.clone() };
        let function = self.theory.function(*function);
        let sorts: Vec<_> = function.sort_params.iter().cloned().zip(sorts.iter().cloned()).collect();
        term.substitute(&sorts, &function.params.iter().cloned().zip(call.args().iter().cloned()).collect::<Vec<_>>())
    }
}

fn computed(symbols: &Symbols, term: &Term) -> Term {
    Term::test(Op::Call(symbols.computed_marker(), vec![term.sort().clone()]), vec![term.clone()])
}

fn uninterpreted(name: &str, sort_params: Vec<SortVar>, params: Vec<Term>, result: Sort) -> Function {
    Function {
        name: name.into(),
        sort_params,
        params,
        result,
        definition: Definition::Uninterpreted,
        domain: Term::bool(true),
        asked: Term::bool(true),
        contract: Term::bool(true),
        measure: false,
        eager: false,
        on_demand: false,
        defined_from: Stage(0),
        contract_from: Stage(0),
    }
}

fn datatype(symbols: &Symbols, id: DataId) -> Datatype {
    let data = symbols.program.data(id);
    let sort = symbols.sort(&Type::data(id, types_of(&data.params)));
    let constructors = data.constructors.iter().enumerate().filter(|_| data.repr == Repr::Algebraic);
    let variant = |(index, con): (usize, &crate::core::Constructor)| Variant {
        name: con.name.clone(),
        fields: symbols.field_sorts(ConId(id, index as u32), &sort),
        demand: demand(symbols, ConId(id, index as u32)),
    };
    let params = data.params.iter().map(|var| symbols.sort_var(var)).collect();
    Datatype { name: data.name.clone(), params, variants: constructors.map(variant).collect() }
}

/// Variables for the first `arity` arguments of a function, named as in its code or else its spec, and its result sort.
fn parameters(symbols: &Symbols, ty: &Type, arity: usize, names: &[&str]) -> (Vec<Term>, Sort) {
    let (mut params, mut rest) = (Vec::new(), ty);
    while let Some((arg, result)) = rest.as_fun().filter(|_| params.len() < arity) {
        let position = params.len();
        let name = names
            .get(position)
            .filter(|name| !name.is_empty())
            .map_or(format!("x{}", position + 1), |name| name.to_string());
        params.push(Term::var(1 << 59 | position as u64, &name, symbols.sort(arg)));
        rest = result;
    }
    (params, symbols.sort(rest))
}

fn parameter_names(code: &Expr) -> Vec<&str> {
    code.under_lambdas().0.into_iter().map(|param| param.name.as_str()).collect()
}

/// What a signature asks of some arguments.
pub struct Arguments {
    pub types: Vec<RType>,
    /// Their own refinements.
    pub precondition: Term,
    /// The markers for arguments whose types have refined fields.
    pub markers: Term,
    /// Whether it asks more: of their elements or results, or an instance that promises something.
    pub nested: bool,
    /// The type of the result, with every abstract refinement taken as `true`.
    pub result: RType,
}

pub fn arguments_of(symbols: &Symbols, id: GlobalId, signature: &Signature, params: &[Term]) -> Arguments {
    let predicates =
        signature.predicates.iter().map(|(variable, ty)| (variable.clone(), always(symbols, ty))).collect();
    let terms = signature.embedded_predicates().into_iter().map(|p| (p.clone(), truth(p.sort()))).collect();
    let mut result = Instantiation { predicates, terms, ..Instantiation::default() }.apply(&signature.ty);
    let (mut precondition, mut markers, mut nested) = (Vec::new(), Vec::new(), !signature.bounds.is_empty());
    nested |= asks_instance(symbols, signature);
    let mut types = Vec::new();
    for (param, ty) in params.iter().zip(signature.erased.uncurry().0) {
        let Shape::Fun { binder, arg, result: rest } = &*result.shape else { break };
        precondition.push(arg.holds_of(param));
        let datatypes = &symbols.datatypes;
        let constrained =
            datatypes.is_constrained(ty) || datatypes.holds_characters(ty) && bounds_characters(symbols, id);
        markers.extend(constrained.then(|| computed(symbols, param)));
        // What the library says of the length of a `ByteString` does not rest on the range of its bytes.
        let is_number = symbols.program.bounds(ty).is_some();
        markers.extend((is_number || !symbols.program.module(id.0).embedded).then(|| symbols.has_range(ty, param)));
        nested |= arg.nested;
        types.push(arg.clone());
        result = rest.substitute(&[(binder.clone(), param.clone())]);
    }
    Arguments { types, precondition: Term::and(precondition), markers: Term::and(markers), nested, result }
}

/// The predicate of this sort that holds of everything.
fn truth(sort: &Sort) -> Term {
    sort.as_fun()
        .map_or(Term::bool(true), |(arg, rest)| Term::lambda(&Term::var(1 << 60, "", arg.clone()), &truth(rest)))
}

fn asks_instance(symbols: &Symbols, signature: &Signature) -> bool {
    signature.context.iter().any(|constraint| symbols.promises(constraint.class))
}

/// Whether the function's proof may rest on the range of a character, which only the spec of a conversion gives.
pub fn bounds_characters(symbols: &Symbols, id: GlobalId) -> bool {
    let gives_range = |global: &Global| {
        let from_character = global.scheme.ty.as_fun().is_some_and(|(arg, _)| symbols.datatypes.holds_characters(arg));
        matches!(global.def, Def::Prim(Prim::Convert)) && from_character
    };
    let ambient = symbols.graph.ambient().filter(|subject| symbols.instances.sees(id.0, subject.module()));
    let needed = symbols.graph.closure(ambient.chain([Subject::Global(id)]));
    needed.iter().any(|subject| matches!(subject, Subject::Global(id) if gives_range(symbols.program.global(*id))))
}

fn reflect_global(symbols: &Symbols, id: GlobalId) -> (Function, Term, Result<Signature, Unreflectable>) {
    let global = symbols.program.global(id);
    let code = symbols.definition(id);
    let (params, result) =
        parameters(symbols, &global.scheme.ty, symbols.arity(id), &code.map(parameter_names).unwrap_or_default());
    let mut function = uninterpreted(&global.name, symbols.sort_params(&global.scheme.vars), params, result);
    let mut guard = Term::bool(true);
    let signature = Signature::of_global(symbols, id).and_then(|signature| {
        if symbols.logic(id) != Logic::Hidden && !matches!(global.def, Def::Broken) {
            match define(symbols, id, &signature, &mut function) {
                Ok(asked) => guard = asked,
                // Nobody asked for its definition, so it may as well have none.
                Err(_) if !symbols.is_asked_for(id) => function.contract = Term::bool(true),
                Err(error) => return Err(error),
            }
        }
        Ok(signature)
    });
    (function, guard, signature)
}

/// Gives `function` its definition and contract, and returns its guard.
fn define(
    symbols: &Symbols,
    id: GlobalId,
    signature: &Signature,
    function: &mut Function,
) -> Result<Term, Unreflectable> {
    let global = symbols.program.global(id);
    let subject = Subject::Global(id);
    let after = Stage(symbols.graph.stage(subject).0 + 1);
    let sorts: Vec<Sort> = function.sort_params.iter().cloned().map(Sort::var).collect();
    let instance = asks_instance(symbols, signature).then(|| witness(sorts.clone()));
    let call = Term::new(Op::Call(symbols.function(id), sorts), function.params.clone(), function.result.clone());

    let arguments = arguments_of(symbols, id, signature, &function.params);
    let called = Op::Unspecified(Symbol::Called(symbols.function(id)));
    let called =
        arguments.nested.then(|| Term::test(called, function.params.iter().cloned().chain(instance).collect()));
    let guard = Term::and([arguments.precondition.clone(), arguments.markers].into_iter().chain(called));
    let postcondition = arguments.result.holds_of(&call);
    let constrained =
        symbols.datatypes.is_constrained(global.scheme.ty.uncurry().1) && symbols.definition(id).is_some();
    // `single :: a -> Tree a` gives a value that programs can build only if it is given one.
    let types = global.scheme.ty.uncurry().0;
    let generic =
        function.params.iter().zip(types).filter(|(_, ty)| global.scheme.vars.iter().any(|var| ty.mentions(var)));
    let given = Term::and(generic.map(|(param, _)| computed(symbols, param)));
    let built = constrained.then(|| given.implies(&computed(symbols, &call)));
    function.contract = guard.implies(&Term::and([postcondition].into_iter().chain(built)));
    // The library's assumptions are reported where code uses them, so a refinement gets nothing from naming one.
    let in_library = symbols.program.module(id.0).library;
    // What is inferred of a function holds only of the calls that the program makes.
    // So does what is checked of a local function.
    if in_library && global.marks.trusted || symbols.is_inferred(id) || global.marks.local_of.is_some() {
        function.contract = Term::bool(true);
    }
    function.contract_from = after;
    function.measure = symbols.logic(id) == Logic::Measure;

    function.on_demand = symbols.is_on_demand(id);
    if let Some(code) = symbols.definition(id).filter(|_| !(in_library && global.marks.lazy)) {
        let body = match Reflector::closed(symbols, id.0).body(code, &function.params) {
            Err(_) if function.on_demand => return Ok(guard),
            body => body?,
        };
        function.eager = symbols.logic(id) == Logic::Inline || asks_to_unfold(symbols, code);
        if in_library || !symbols.graph.group(subject).structural {
            function.asked = guard.clone();
        }
        // Size change needs no precondition. A metric does, and is not known to fall until the group is checked.
        if !symbols.graph.group(subject).structural {
            function.domain = Term::or([guard.clone(), ends_anyway(symbols, id, signature, &call, &body)]);
            // Where its termination is trusted, there is nothing to wait for.
            let is_lazy =
                |member: &Subject| matches!(member, Subject::Global(id) if symbols.program.global(*id).marks.lazy);
            let is_trusted = symbols.graph.group(subject).members.iter().any(is_lazy);
            function.defined_from = if is_trusted { Stage(1) } else { after };
        }
        function.definition = Definition::Body(body);
    } else if let Def::Method { class, .. } = global.def {
        let instances = symbols.instances.of_class(class).iter();
        let overloads = instances.filter_map(|instance| overload(symbols, id, *instance, function).transpose());
        function.definition = Definition::Overloaded(overloads.collect::<Result<_, _>>()?);
    } else if symbols.program.is_helper(id, TYPE_LITERAL) {
        function.definition = Definition::Overloaded(type_literals(symbols, &global.scheme.vars));
    }
    let needed = !function.contract.is_true() || !function.domain.is_true();
    Ok(if needed { guard } else { Term::bool(true) })
}

/// The value of each type that is a number or a string.
fn type_literals(symbols: &Symbols, vars: &[TyVar]) -> Vec<Overload> {
    let program = symbols.program;
    let overload = |id| {
        let literal = program.data(id).literal.as_ref()?;
        let (int, char) = (Type::data(program.known.int, []), Type::data(program.known.char, []));
        let value = if matches!(literal, Lit::Int(_)) { int } else { Type::data(program.known.list, [char]) };
        let body = symbols.literal(literal, &symbols.sort(&value));
        Some(Overload { body, sorts: symbols.sort_args(vars, &[Type::data(id, []), value]) })
    };
    program.data_ids().filter_map(overload).collect()
}

fn asks_to_unfold(symbols: &Symbols, code: &Expr) -> bool {
    let head = &code.under_lambdas().1.spine().0.kind;
    matches!(head, ExprKind::Global(id, _) if matches!(symbols.program.global(*id).def, Def::Prim(Prim::PleUnfold)))
}

/// What a method is at one instance, unless another instance overlaps it.
fn overload(
    symbols: &Symbols,
    method: GlobalId,
    id: crate::core::InstanceId,
    function: &Function,
) -> Result<Option<Overload>, Unreflectable> {
    let (global, instance) = (symbols.program.global(method), symbols.instances.get(id));
    if symbols.instances.overlaps(id) || global.scheme.vars.len() < instance.head.len() {
        return Ok(None);
    }
    let types = [instance.head.clone(), types_of(&global.scheme.vars[instance.head.len()..])].concat();
    let subst = symbols.sort_subst(&global.scheme.vars, &types);
    let params: Vec<Term> = function.params.iter().map(|param| param.substitute(&subst, &[])).collect();
    let body = Reflector::closed(symbols, id.0).global(method, &types, global.span, &params)?;
    let circular = matches!(body.op(), Op::Call(callee, _) if *callee == symbols.function(method));
    Ok((!circular).then(|| Overload { sorts: subst.into_iter().map(|(_, sort)| sort).collect(), body }))
}

fn reflect_lifted<'p>(symbols: &Symbols<'p>, lifted: &Lifted<'p>) -> (Function, Option<Unreflectable>) {
    let closure = &lifted.closure;
    let names = [vec![""; closure.captured.len()], parameter_names(&lifted.binding.body)].concat();
    let (params, result) = parameters(symbols, &closure.ty(lifted.binding), lifted.arity(), &names);
    let mut function = uninterpreted(&lifted.name(symbols), symbols.sort_params(&closure.vars), params, result);
    match Reflector::closed(symbols, lifted.owner.0).lifted_body(lifted, &function.params) {
        Ok(body) if lifted.structural => function.definition = Definition::Body(body),
        Ok(body) => {
            let sorts = function.sort_params.iter().cloned().map(Sort::var).collect();
            let call = Term::new(Op::Call(lifted.function, sorts), function.params.clone(), function.result.clone());
            let (metric, asked) = local_counter(symbols, lifted, &call, &body).map(|it| (it.metric, it.asked)).unzip();
            function.domain = local_ends(symbols, lifted, &call, &body, metric);
            function.asked = asked.unwrap_or(Term::bool(true));
            (function.definition, function.defined_from) = (Definition::Body(body), Stage(1));
        }
        Err(error) => return (function, Some(error)),
    }
    (function, None)
}
