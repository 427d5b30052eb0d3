//! The terms of a failure as its reader wrote them: characters as such, fields by name, and namesakes told apart.

use super::{Asked, Subject, Verifier};
use crate::core::{DataId, Def, Expr, Head, Literals, Shape, SpecType, Type};
use crate::library::{COERCION, TYPE_LITERAL, UNKNOWN};
use crate::logic::{Op, Printer, Sort, SortHead, Term, Theory, Vocabulary};
use crate::prove::{Budget, GLANCE, Outcome, Query, engine};
use indexmap::IndexSet;
use num_traits::ToPrimitive;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Wording<'a> {
    pub theory: &'a Theory,
    vocabulary: Vocabulary,
    /// The variables that share a name with an earlier one.
    renamed: FxHashMap<Term, String>,
    /// Those of the declaration, and of what its annotations name.
    literals: Literals,
    /// The names of the variables whose types hold `Char` and no other number.
    textual: FxHashSet<String>,
    /// The variables of the model that are worth showing, with their values.
    values: Vec<(Term, Term)>,
}

fn any_sort(sort: &Sort, test: fn(&SortHead) -> bool) -> bool {
    test(sort.head()) || sort.args().iter().any(|arg| any_sort(arg, test))
}

fn name_of(term: &Term) -> Option<&str> {
    if let Op::Var(var) = term.op() { Some(var.name.as_str()).filter(|name| !name.is_empty()) } else { None }
}

/// The arguments of a refined type, each with its name.
fn arguments(mut ty: &SpecType) -> Vec<(&crate::core::Local, &SpecType)> {
    let mut found = Vec::new();
    loop {
        ty = match &ty.shape {
            Shape::Fun(binder, argument, result) => {
                found.push((binder, &**argument));
                result
            }
            Shape::Forall(_, body) => body,
            Shape::App(..) => return found,
        }
    }
}

impl<'a> Wording<'a> {
    pub fn new(verifier: &'a Verifier, subject: Subject, asked: &Asked) -> Self {
        let (program, values) = (verifier.program(), believable(verifier, subject, asked));
        let (mut literals, mut textual) = (Literals::default(), FxHashSet::default());
        let holds = |ty: &Type, wanted: bool| {
            let is_number = |id| *verifier.sort(&Type::data(id, [])).head() == SortHead::Int;
            ty.has_head(&mut |head, _| matches!(head, Head::Data(id) if program.data(*id).params.is_empty() && is_number(*id) && (*id == program.known.char) == wanted))
        };
        let mut note = |expr: &Expr| {
            literals.note(expr);
            let locals = expr.binders().chain(expr.bindings().iter().map(|binding| &binding.local));
            textual
                .extend(locals.filter(|it| holds(&it.ty, true) && !holds(&it.ty, false)).map(|it| it.name.to_string()));
        };
        for named in verifier.needs(subject).chain([subject]) {
            let Subject::Global(id) = named else { continue };
            let global = program.global(id);
            global.spec.iter().for_each(|spec| spec.for_each_formula(&mut |formula| formula.walk(&mut note)));
            let is_seen = named == subject || global.logic == crate::core::Logic::Inline;
            global.code().filter(|_| is_seen).into_iter().for_each(|code| code.walk(&mut note));
        }
        let mut variables = IndexSet::new();
        asked.query.goal.walk(&mut |part| variables.extend(name_of(part).map(|_| part.clone())));
        // Of namesakes, the model shows those of the goal, or else none.
        let is_alone = |variable: &Term| {
            values
                .iter()
                .map(|(other, _)| other)
                .chain(&variables)
                .all(|it| it == variable || name_of(it) != name_of(variable))
        };
        let values: Vec<_> =
            values.iter().filter(|(variable, _)| variables.contains(variable) || is_alone(variable)).cloned().collect();
        variables.sort_by_key(|term| if let Op::Var(var) = term.op() { var.id } else { 0 });
        let mut taken: FxHashSet<String> =
            variables.iter().chain(values.iter().map(|it| &it.0)).filter_map(name_of).map(String::from).collect();
        let mut seen = FxHashSet::default();
        let rename = |variable: &Term| {
            let name = name_of(variable).filter(|name| !seen.insert(name.to_string()))?;
            Some((
                variable.clone(),
                (1..).map(|primes| format!("{name}{}", "'".repeat(primes))).find(|new| taken.insert(new.clone()))?,
            ))
        };
        let renamed = variables.iter().filter_map(rename).collect();
        Wording {
            theory: verifier.theory(),
            vocabulary: vocabulary(verifier, subject),
            renamed,
            literals,
            textual,
            values,
        }
    }

    pub fn show(&self, term: &Term) -> String {
        self.with_characters(term, &|code| self.literals.is_character(code))
    }

    fn with_characters(&self, term: &Term, is_character: &dyn Fn(u32) -> bool) -> String {
        let mut names = self.renamed.clone();
        term.walk(&mut |part| {
            let code =
                part.as_number().filter(|_| *part.sort().head() == SortHead::Int).and_then(|number| number.to_u32());
            names.extend(
                code.filter(|code| is_character(*code)).and_then(char::from_u32).map(|c| (part.clone(), character(c))),
            );
        });
        Printer::new(self.theory).with_names(&names).for_reader(&self.vocabulary).term(term)
    }

    /// The model, as equations.
    pub fn values(&self) -> impl Iterator<Item = String> {
        self.values.iter().map(|(variable, value)| {
            let is_text = name_of(variable).is_some_and(|name| self.textual.contains(name));
            format!("{} = {}", self.show(variable), self.with_characters(value, &|_| is_text))
        })
    }

    /// What to add to the goal to say what its names with primes are.
    pub fn namesakes(&self) -> String {
        let each = self
            .renamed
            .iter()
            .filter_map(|(variable, new)| Some(format!("; `{new}` is an inner `{}`", name_of(variable)?)));
        each.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }
}

fn character(c: char) -> String {
    match c {
        '\'' | '\\' => format!("'\\{c}'"),
        '\n' => "'\\n'".into(),
        '!'..='~' => format!("'{c}'"),
        _ => format!("'\\{}'", c as u32),
    }
}

/// With the fields that a subject can see.
fn vocabulary(verifier: &Verifier, subject: Subject) -> Vocabulary {
    let (program, mut words) = (verifier.program(), Vocabulary::default());
    for module in program.module_ids().filter(|id| verifier.instances().sees(subject.module(), *id)) {
        let is_library = program.module(module).library;
        for (id, global) in program.globals_of(module) {
            if let Def::Selector(places) = &global.def {
                let place = |(con, index): &(_, usize)| (program.constructor(*con).name.to_string(), *index as u32);
                words.fields.extend(places.iter().map(|it| (place(it), global.name.to_string())));
            }
            let is_helper = global.name.starts_with('_') && ![UNKNOWN, COERCION, TYPE_LITERAL].contains(&&*global.name);
            words.helpers.extend((is_library && is_helper).then(|| verifier.symbols.function(id)));
        }
    }
    let is_wrapper = |id: &DataId| {
        program.module(id.0).library
            && matches!(&program.data(*id).constructors[..], [con] if con.name == "Model" && con.fields.len() == 1)
    };
    words.wrappers = program.data_ids().filter(is_wrapper).map(|id| verifier.symbols.datatype(id)).collect();
    words
}

/// The values of the solver's model, but for those that may break the precondition.
///
/// The logic does not see that the elements of a `[Nat]` are natural, so its model may be `[-1]`. And the values are read
/// off one by one, so together they may break a hypothesis that the whole model meets.
fn believable(verifier: &Verifier, subject: Subject, asked: &Asked) -> Vec<(Term, Term)> {
    let Outcome::Exhausted(model) = &asked.answer.outcome else { return Vec::new() };
    let global = if let Subject::Global(id) = subject { Some(verifier.program().global(id)) } else { None };
    let mut specs: Vec<_> = global.iter().flat_map(|global| &global.spec).collect();
    global
        .and_then(|global| global.code())
        .into_iter()
        .for_each(|code| code.walk(&mut |expr| specs.extend(expr.bindings().iter().flat_map(|it| &it.spec))));
    let mut given = specs.iter().flat_map(|spec| arguments(&spec.ty));
    let hides_demands = given.any(|(binder, ty)| ty.shape.is_refined() || verifier.is_constrained(&binder.ty));
    let is_abstract =
        |sort: &Sort| any_sort(sort, |head| matches!(head, SortHead::Var(_) | SortHead::Fun | SortHead::Opaque));
    let is_believable = |(variable, _): &&(Term, Term)| {
        let sort = variable.sort();
        let is_scalar = matches!(sort.head(), SortHead::Int | SortHead::Real | SortHead::Bool | SortHead::Var(_));
        let is_lossy =
            is_abstract(sort) && any_sort(sort, |head| matches!(head, SortHead::Set | SortHead::Bag | SortHead::Map));
        name_of(variable).is_some() && (is_scalar || !hides_demands && !is_lossy)
    };
    let values: Vec<_> = model.values.iter().filter(is_believable).cloned().collect();
    let is_concrete = |value: &Term| {
        let mut is_concrete = true;
        value.walk(&mut |part| is_concrete &= !is_abstract(part.sort()));
        is_concrete
    };
    let equations: Vec<Term> =
        values.iter().filter(|(_, value)| is_concrete(value)).map(|(variable, value)| variable.equals(value)).collect();
    if equations.is_empty() {
        return values;
    }
    let hypotheses = [&asked.query.hypotheses[..], &equations].concat();
    let query = Query { hypotheses, budget: Budget::Work(GLANCE), trace: false, rogue: false, ..asked.query.clone() };
    match engine(Default::default(), Default::default()).prove(verifier.theory(), &query).outcome {
        Outcome::Valid => Vec::new(),
        _ => values,
    }
}
