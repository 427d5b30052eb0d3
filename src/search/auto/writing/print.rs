//! Proofs as Haskell.

use super::copy;
use super::layout::{WIDTH, after, indented, joined, shared, stems};
use super::speller::Speller;
use super::typing::{Typed, Usage};
use crate::core::{GlobalId, Type};
use crate::logic::{FnId, Numeric, Op, Printer, SortHead, Term, prefix_name};
use crate::search::auto::functions::Functions;
use crate::search::auto::measures::Definition;
use crate::search::auto::proof::{Hint, Induction, Lemma, Proof, Source, Tree};
use crate::search::auto::terms::{conjuncts, replace, variables};
use crate::search::auto::{Prover, is_automatic};
use crate::verify::{Descent, Goal, Theorem, Verifier};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

type Names = FxHashMap<Term, String>;

struct Writer<'a, 'p, 'n> {
    verifier: &'a Verifier<'p>,
    functions: &'a Functions<'a>,
    id: GlobalId,
    lemmas: &'a [Lemma],
    /// The new lemmas that have been called, with their names.
    called: IndexMap<usize, String>,
    speller: &'a Speller<'a, 'p, 'n>,
}

/// What stands at the end of a case: the calls of a proof, or the value of a function.
trait Leaf {
    /// The terms that its text has.
    fn terms<'t>(&'t self, writer: &'t Writer) -> Vec<&'t Term>;
    fn text(&self, writer: &mut Writer, name: &str, names: &Names) -> String;
}

impl Leaf for Vec<Hint> {
    fn terms<'t>(&'t self, writer: &'t Writer) -> Vec<&'t Term> {
        let written = self.iter().filter(|hint| writer.is_written(hint));
        let called = self.iter().filter_map(|hint| writer.lemmas[hint.lemma?].argument());
        written.flat_map(|hint| hint.args.iter().chain([&hint.premise])).chain(called).collect()
    }

    fn text(&self, writer: &mut Writer, name: &str, names: &Names) -> String {
        let hints: Vec<Hint> = self.iter().filter(|hint| writer.is_written(hint)).cloned().collect();
        writer.calls(name, &hints, names)
    }
}

impl Leaf for Term {
    fn terms<'t>(&'t self, _: &'t Writer) -> Vec<&'t Term> {
        vec![self]
    }

    fn text(&self, writer: &mut Writer, _: &str, names: &Names) -> String {
        writer.code(self, names)
    }
}

/// The clauses of the theorem; and each new lemma, and then each of the invented measures that they need.
pub fn proof<'p>(
    prover: &Prover<'_, 'p>,
    Goal { theorem: goal, metric: written, .. }: &Goal,
    induction: &Induction,
    definitions: &[Definition],
    speller: &Speller<'_, 'p, '_>,
) -> Option<(String, Vec<String>)> {
    let (verifier, id, mut writer) = (prover.verifier, prover.id, Writer::new(prover, speller));
    let name = prefix_name(&verifier.program().global(id).name);
    let mut parts = Vec::new();
    // The user's signature stays as it is, so a lemma of the same statement carries the metric.
    // A method needs one to recurse at all, since its own name stands for every instance.
    let lacks_metric = !metric(goal, induction).is_empty() && written.as_deref() != Some(metric(goal, induction));
    let is_method = verifier.program().global(id).marks.implements.is_some();
    let clauses = if lacks_metric || is_method && induction.proof.hints().any(|hint| hint.lemma.is_none()) {
        let (helper, names) = (writer.fresh_name(usize::MAX), writer.names(&goal.vars, Names::default()));
        let types: Vec<Type> = verifier.program().global(id).scheme.ty.uncurry().0.into_iter().cloned().collect();
        parts.push(writer.lemma(&helper, goal, &types, induction));
        format!("{} = {}", writer.applied(&name, &goal.vars, &names), writer.applied(&helper, &goal.vars, &names))
    } else {
        writer.clauses(&name, &goal.vars, &induction.proof)
    };
    parts.extend(writer.called(&Usage::of(prover, &induction.proof, definitions), goal, &induction.proof)?);
    Some((clauses, parts))
}

/// The calls on one line, over the variables' own names; and each new lemma.
pub fn calls<'p>(
    prover: &Prover<'_, 'p>,
    goal: &Theorem,
    hints: &[Hint],
    speller: &Speller<'_, 'p, '_>,
) -> Option<(String, Vec<String>)> {
    let (mut writer, proof) = (Writer::new(prover, speller), Tree::Leaf(hints.to_vec()));
    let text = Some(writer.body("", &proof, &Names::default())).filter(|text| !text.starts_with("let "))?;
    let line = text.lines().map(str::trim).collect::<Vec<_>>().join(" ");
    Some((line, writer.called(&Usage::of(prover, &proof, &[]), goal, &proof)?))
}

/// As an annotation has it, over the variables' own names.
pub fn formula(term: &Term, speller: &Speller) -> String {
    let spelling = |root: Option<&Term>, name: &str| speller.operation(root, name, false);
    Printer::new(speller.verifier.theory()).with_spelling(&spelling).operand(term)
}

/// The metric that has to be written: none if it is the first argument that could have a size.
fn metric<'i>(theorem: &Theorem, induction: &'i Induction) -> &'i [Term] {
    let usual = theorem.vars.iter().find(|var| var.datatype().is_some() || var.sort().numeric() != Numeric::No);
    match &induction.descent {
        Descent::Metric(parts) if parts.iter().ne(usual) => parts,
        _ => &[],
    }
}

impl<'a, 'p, 'n> Writer<'a, 'p, 'n> {
    fn new(prover: &'a Prover<'a, 'p>, speller: &'a Speller<'a, 'p, 'n>) -> Self {
        let Prover { verifier, id, functions, ref lemmas, .. } = *prover;
        Writer { verifier, functions, id, lemmas, called: IndexMap::new(), speller }
    }

    /// The new lemmas that have been called, those that they call, the measures that they are about, and the copies
    /// of the local functions in their code.
    fn called(&mut self, usage: &Usage, goal: &Theorem, proof: &Proof) -> Option<Vec<String>> {
        let (Typed { arguments, signatures }, mut parts, mut next) = (usage.typed(goal, proof)?, Vec::new(), 0);
        while let Some((&index, name)) = self.called.get_index(next) {
            if let Some(Lemma { theorem, source: Source::Found(induction) }) = self.lemmas.get(index) {
                parts.push(self.lemma(&name.clone(), theorem, arguments.get(&index)?, induction));
            }
            next += 1;
        }
        parts.extend(
            usage.definitions.iter().zip(&signatures).map(|(definition, types)| self.definition(definition, types)),
        );
        let first = parts.len();
        while let Some((function, name)) = self.speller.copy(parts.len() - first) {
            parts.push(self.copy(function, &name)?);
        }
        Some(parts)
    }

    fn copy(&mut self, function: FnId, name: &str) -> Option<String> {
        let call = self.functions.theory.generic_call(function);
        let (params, names) = (call.args(), self.names(call.args(), Names::default()));
        let cases = copy::cases(self.functions, self.functions.body(&call)?.term, params, &mut 0)?;
        let binders: Vec<&str> = params.iter().map(|param| names[param].as_str()).collect();
        let (original, scheme) = (self.speller.local(function, false)?, self.verifier.local(function)?.1);
        let asked = Some(&self.functions.theory.function(function).asked).filter(|asked| !asked.is_true());
        let asked = asked.map(|asked| self.shown(&names, false, |printer| printer.term(asked)));
        let signatures = copy::signatures(name, &original, &binders, asked, scheme, self.speller);
        Some(format!("{signatures}\n{}", self.clauses(name, params, &cases)))
    }

    fn lemma(&mut self, name: &str, theorem: &Theorem, types: &[Type], induction: &Induction) -> String {
        let names = self.names(&theorem.vars, Names::default());
        let logic = |term: &Term| self.shown(&names, false, |printer| printer.term(term));
        let (mut plain, mut refined, mut premises) =
            (String::new(), String::new(), theorem.premise.conjuncts().to_vec());
        for (position, var) in theorem.vars.iter().enumerate() {
            let is_due = |premise: &mut Term| {
                variables([&*premise]).iter().all(|needed| theorem.vars[..=position].contains(needed))
            };
            let due = Term::and(premises.extract_if(.., is_due));
            let (ty, binder) = (self.speller.parameter(&types[position]), names.get(var).map_or("_", String::as_str));
            plain += &format!("{ty} -> ");
            refined += &if due.is_true() {
                format!("{binder}:{ty} -> ")
            } else {
                format!("{{{binder}:{ty} | {}}} -> ", logic(&due))
            };
        }
        let context = self.context(&theorem.vars);
        let claim = match conjuncts(&theorem.claim.not()).as_slice() {
            [premises @ .., denial] if premises.len() > 1 || premises.iter().any(|premise| *premise.op() != Op::Or) => {
                let operand = |term: &Term| self.shown(&names, false, |printer| printer.operand(term));
                format!("{} => {}", operand(&Term::and(premises.iter().cloned())), operand(&denial.not()))
            }
            _ => logic(&theorem.claim),
        };
        let metric: Vec<String> = metric(theorem, induction).iter().map(logic).collect();
        let metric = if metric.is_empty() { String::new() } else { format!(" / [{}]", metric.join(", ")) };
        let clauses = self.clauses(name, &theorem.vars, &induction.proof);
        format!("{{-@ {name} :: {refined}{{ {claim} }}{metric} @-}}\n{name} :: {context}{plain}()\n{clauses}")
    }

    /// The theorem's constraints on the types of these.
    fn context(&self, vars: &[Term]) -> String {
        let is_used = |ty: &Type| vars.iter().any(|var| var.sort().contains(self.verifier.sort(ty).head()));
        let all = &self.verifier.program().global(self.id).scheme.context;
        self.speller.context(all.iter().filter(|constraint| constraint.args.iter().all(is_used)))
    }

    /// One that gives a bag or a set is only in the logic, where it needs no import and no instance.
    fn definition(&self, definition: &Definition, types: &[Type]) -> String {
        let function = self.functions.theory.function(definition.id);
        let collection = match function.result.head() {
            SortHead::Bag => Some("Bag"),
            SortHead::Set => Some("Set"),
            _ => None,
        };
        let (name, is_code) = (&function.name, collection.is_none());
        let mut types: Vec<String> = types.iter().map(|ty| self.speller.parameter(ty)).collect();
        if let Some((collection, element)) = collection.zip(types.last_mut()) {
            *element = if element.contains(' ') {
                format!("{collection} ({element})")
            } else {
                format!("{collection} {element}")
            };
        }
        let ty = types.join(" -> ");
        let clauses = definition.clauses.iter().map(|(call, value)| {
            let (used, unused): (Vec<Term>, Vec<Term>) =
                variables([call]).into_iter().partition(|var| value.mentions(var));
            let mut names = self.names(&used, Names::default());
            names.extend(unused.into_iter().map(|var| (var, "_".into())));
            let [call, value] = [call, value].map(|side| self.shown(&names, is_code, |printer| printer.term(side)));
            format!("{call} = {value}")
        });
        let clauses: Vec<String> = clauses.collect();
        match is_code {
            true => format!(
                "{{-@ reflect {name} @-}}\n{name} :: {}{ty}\n{}",
                self.context(&function.params),
                clauses.join("\n")
            ),
            false => format!("{{-@ measure {name} :: {ty}\n      {} @-}}", clauses.join("\n      ")),
        }
    }

    /// Adds short names that hide no function.
    fn names(&self, terms: &[Term], mut names: Names) -> Names {
        let functions = &self.functions.theory.functions;
        for term in terms.iter().filter(|term| term.is_var() || !term.args().is_empty()) {
            let mut all = (0..).flat_map(|round| {
                stems(term.sort()).map(|stem| if round == 0 { stem.into() } else { format!("{stem}{round}") })
            });
            let is_free = |name: &String| {
                names.values().all(|other| other != name) && functions.iter().all(|other| other.name != *name)
            };
            let name = all.find(is_free).unwrap_or_default();
            names.insert(term.clone(), name);
        }
        names
    }

    fn fresh_name(&mut self, index: usize) -> String {
        let theorem = &self.verifier.program().global(self.id).name;
        let stem = if theorem.starts_with(char::is_alphabetic) { format!("{theorem}Lemma") } else { "lemma".into() };
        let mut all = (1..).map(|number| format!("{stem}{number}"));
        let fresh = all.find(|name| !(self.speller.is_taken)(name) && self.called.values().all(|other| other != name));
        self.called.entry(index).or_insert(fresh.unwrap_or_default()).clone()
    }

    fn shown(&self, names: &Names, is_code: bool, show: impl FnOnce(&mut Printer) -> String) -> String {
        let spelling = |root: Option<&Term>, name: &str| self.speller.operation(root, name, is_code);
        let printer = Printer::new(self.functions.theory).with_names(names).with_spelling(&spelling);
        show(&mut if is_code { printer.for_code() } else { printer })
    }

    fn code(&self, term: &Term, names: &Names) -> String {
        self.shown(names, true, |printer| printer.term(term))
    }

    fn applied(&self, head: &str, args: &[Term], names: &Names) -> String {
        args.iter().fold(head.into(), |text, arg| {
            format!("{text} {}", self.shown(names, true, |printer| printer.argument(arg)))
        })
    }

    /// Names for the variables of the patterns, with `_` for those that the proof does not use.
    fn bind<L: Leaf>(&self, patterns: &[Term], proof: &Tree<L>, names: Names) -> Names {
        let used = variables(proof.leaves().into_iter().flat_map(|leaf| leaf.terms(self)).chain(proof.tests()));
        let (named, unused): (Vec<Term>, Vec<Term>) =
            variables(patterns).into_iter().partition(|var| used.contains(var));
        let mut names = self.names(&named, names);
        names.extend(unused.into_iter().map(|var| (var, "_".into())));
        names
    }

    /// The cases of the arguments become clauses.
    fn clauses<L: Leaf>(&mut self, name: &str, patterns: &[Term], proof: &Tree<L>) -> String {
        if let Tree::Case(value, branches) = proof
            && value.is_var()
        {
            let each = branches.iter().map(|(pattern, proof)| {
                self.clauses(name, &patterns.iter().map(|arg| replace(arg, value, pattern)).collect::<Vec<_>>(), proof)
            });
            return each.collect::<Vec<_>>().join("\n");
        }
        let names = self.bind(patterns, proof, Names::default());
        let body = self.body(name, proof, &names);
        after(format!("{} =", self.applied(name, patterns, &names)), &body)
    }

    fn body<L: Leaf>(&mut self, name: &str, proof: &Tree<L>, names: &Names) -> String {
        match proof {
            Tree::Leaf(leaf) => leaf.text(self, name, names),
            Tree::If(test, both) => {
                let [yes, no] = both.each_ref().map(|branch| self.body(name, branch, names));
                let first = after(format!("if {} then", self.code(test, names)), &yes);
                match &both[1] {
                    Tree::If(..) => format!("{first}\nelse {no}"),
                    _ if first.len() + no.len() < WIDTH - 16 && !(first.clone() + &no).contains('\n') => {
                        format!("{first} else {no}")
                    }
                    _ => format!("{first}\n{}", after("else".into(), &no)),
                }
            }
            Tree::Case(value, branches) => {
                let mut text = format!("case {} of", self.code(value, names));
                for (pattern, proof) in branches {
                    let names = self.bind(std::slice::from_ref(pattern), proof, names.clone());
                    let body = self.body(name, proof, &names);
                    text += &format!("\n  {}", indented(&after(format!("{} ->", self.code(pattern, &names)), &body)));
                }
                text
            }
        }
    }

    fn is_written(&self, hint: &Hint) -> bool {
        !matches!(hint.lemma.map(|index| &self.lemmas[index].source), Some(Source::Written(id)) if is_automatic(self.verifier, *id))
    }

    fn calls(&mut self, name: &str, hints: &[Hint], names: &Names) -> String {
        // A binding is checked where it stands, so none is made of what a test guards.
        let args: Vec<&Term> = hints.iter().filter(|hint| hint.premise.is_true()).flat_map(|hint| &hint.args).collect();
        let (mut names, mut lines) = (names.clone(), Vec::new());
        for term in shared(&args) {
            let value = self.code(&term, &names);
            names = self.names(std::slice::from_ref(&term), names);
            lines.push(format!("{} = {value}", names[&term]));
        }
        let mut calls = Vec::new();
        for hint in hints {
            let callee = match hint.lemma.map(|index| (index, &self.lemmas[index].source)) {
                None => name.into(),
                Some((_, Source::Written(id))) => prefix_name(&self.speller.global(*id)),
                Some((_, Source::Argument(var))) => self.code(var, &names),
                Some((index, Source::Found(_) | Source::Conjectured)) => self.fresh_name(index),
            };
            let mut call = self.applied(&callee, &hint.args, &names);
            // What a refined function returns is not a proof, but its type says something all the same.
            if hint.lemma.and_then(|index| self.lemmas[index].argument()).is_some_and(|var| hint.claim.mentions(var)) {
                call = format!("{} () ({call})", self.speller.standard("Prelude", "const"));
            }
            calls.push(match hint.premise.is_true() {
                true => call,
                false => format!("(if {} then {call} else ())", self.code(&hint.premise, &names)),
            });
        }
        let calls = match calls.as_slice() {
            [] => "()".into(),
            [only] => only.clone(),
            _ => joined(&calls, &self.speller.both()),
        };
        if lines.is_empty() {
            calls
        } else {
            format!("let {}\n in {}", lines.join("\n    "), calls.replace('\n', "\n    "))
        }
    }
}
