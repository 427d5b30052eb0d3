//! The Haskell types of a lemma's variables. `Int`, `Integer` and `Char` are one sort in the logic, so the functions
//! and constructors around a variable have to say which it has.

use crate::core::{ConId, Head, TyVar, Type};
use crate::logic::{Op, Sort, SortHead, Term};
use crate::search::auto::Prover;
use crate::search::auto::functions::{Functions, function_of};
use crate::search::auto::measures::Definition;
use crate::search::auto::proof::{Lemma, Proof, Source, Tree};
use crate::search::auto::terms::{distinct, subterms, variables};
use crate::verify::{Theorem, Verifier};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

/// A number for each part of a type, the whole first. Parts that must be the same have united numbers.
type Parts = Vec<usize>;

struct Typing<'a, 'p> {
    verifier: &'a Verifier<'p>,
    functions: &'a Functions<'a>,
    same: UnionFind<usize>,
    heads: Vec<(usize, Head)>,
    terms: FxHashMap<Term, Parts>,
}

/// The invented measures that a proof needs.
pub struct Usage<'a, 'p> {
    prover: &'a Prover<'a, 'p>,
    pub definitions: Vec<&'a Definition>,
    /// Their clauses, and the lemmas about them. Each has only one type, which these decide.
    terms: Vec<Term>,
}

pub struct Typed {
    /// For each new lemma that the proof rests on.
    pub arguments: FxHashMap<usize, Vec<Type>>,
    /// For each definition, the types of its arguments, and of its result or the elements of that.
    pub signatures: Vec<Vec<Type>>,
}

impl<'a, 'p> Usage<'a, 'p> {
    pub fn of(prover: &'a Prover<'a, 'p>, proof: &Proof, all: &'a [Definition]) -> Self {
        let (mut terms, mut definitions) = (written(proof), Vec::<&Definition>::new());
        for index in prover.needed(proof).into_iter().filter(|_| !all.is_empty()) {
            let Lemma { theorem, source: Source::Found(induction) } = &prover.lemmas[index] else { continue };
            let parts = [vec![theorem.statement()], written(&induction.proof)].concat();
            let apart = |(var, number): (Term, u64)| (var.clone(), Term::var(number, "", var.sort().clone()));
            let renaming: Vec<_> = variables(&parts).into_iter().zip((index as u64) << 16..).map(apart).collect();
            terms.extend(parts.iter().map(|part| part.substitute(&[], &renaming)));
        }
        while let Some(next) = all.iter().find(|it| {
            definitions.iter().all(|known| known.id != it.id)
                && terms.iter().any(|term| term.callees().contains(&it.id))
        }) {
            terms.extend(next.clauses.iter().flat_map(|(call, value)| [call.clone(), call.equals(value)]));
            definitions.push(next);
        }
        Usage { prover, terms: if definitions.is_empty() { Vec::new() } else { terms }, definitions }
    }

    pub fn typed(&self, goal: &Theorem, proof: &Proof) -> Option<Typed> {
        let (prover, mut typed) = (self.prover, Typed { arguments: FxHashMap::default(), signatures: Vec::new() });
        let stated = prover.verifier.program().global(prover.id).scheme.ty.uncurry().0.into_iter().cloned().collect();
        let mut work = vec![(None, goal, proof, stated)];
        while let Some((index, theorem, proof, passed)) = work.pop() {
            if index.is_some_and(|index| typed.arguments.contains_key(&index)) {
                continue;
            }
            let mut typing = Typing::new(self, theorem, proof, passed);
            for hint in proof.hints() {
                if let Some(Lemma { theorem, source: Source::Found(induction) }) =
                    hint.lemma.map(|at| &prover.lemmas[at])
                {
                    work.push((hint.lemma, theorem, &induction.proof, typing.types(&hint.args)?));
                }
            }
            match index {
                Some(index) => _ = typed.arguments.insert(index, typing.types(&theorem.vars)?),
                None => {
                    let calls = self.definitions.iter().map(|it| prover.functions.theory.generic_call(it.id));
                    let each = calls.map(|call| typing.signature(&call));
                    typed.signatures = each.collect::<Option<_>>()?;
                }
            }
        }
        Some(typed)
    }
}

/// The terms that the code of a proof has.
fn written(proof: &Proof) -> Vec<Term> {
    let here = match proof {
        Tree::Leaf(hints) => hints.iter().flat_map(|hint| hint.args.iter().cloned()).collect(),
        Tree::If(test, _) => vec![test.clone()],
        Tree::Case(value, branches) => branches.iter().map(|(pattern, _)| value.equals(pattern)).collect(),
    };
    here.into_iter().chain(proof.children().into_iter().flat_map(written)).collect()
}

impl<'a, 'p> Typing<'a, 'p> {
    /// Where the theorem and its proof leave a choice, what a caller has `passed` decides, and then the types of `id`.
    fn new(usage: &Usage<'a, 'p>, theorem: &Theorem, proof: &Proof, passed: Vec<Type>) -> Self {
        let Prover { verifier, id, functions, .. } = *usage.prover;
        let mut this =
            Typing { verifier, functions, same: UnionFind::new(0), heads: Vec::new(), terms: FxHashMap::default() };
        let terms = [vec![theorem.statement()], written(proof), usage.terms.clone()].concat();
        distinct(terms.iter().flat_map(subterms)).iter().for_each(|term| this.constrain(term));
        for (var, ty) in theorem.vars.iter().zip(&passed).filter(|(var, ty)| *var.sort() == verifier.sort(ty)) {
            let (parts, passed) = (this.of_term(var), this.of_type(ty, &[]));
            this.unite(&parts, &passed);
        }
        let (program, scheme) = (verifier.program(), &verifier.program().global(id).scheme);
        this.of_type(&scheme.ty, &[]);
        let vars = scheme.vars.iter().cloned().map(Head::Var);
        let usual = [Head::Fun, Head::Data(program.known.int)].into_iter().chain(vars);
        for head in usual.chain(program.data_ids().map(Head::Data)) {
            this.heads.push((this.same.new_set(), head));
        }
        this
    }

    fn types(&mut self, terms: &[Term]) -> Option<Vec<Type>> {
        let each = terms.iter().map(|term| {
            let parts = self.of_term(term);
            self.read(term.sort(), &mut parts.into_iter())
        });
        each.collect()
    }

    /// The types of the arguments; and that of the result or, if it is a bag or a set, of its elements.
    fn signature(&mut self, call: &Term) -> Option<Vec<Type>> {
        let (parts, element) = (self.of_term(call), call.sort().args().first());
        let result = self.read(element.unwrap_or(call.sort()), &mut parts.into_iter().skip(element.iter().len()))?;
        Some([self.types(call.args())?, vec![result]].concat())
    }

    fn of_sort(&mut self, sort: &Sort) -> Parts {
        let whole = self.same.new_set();
        [whole].into_iter().chain(sort.args().iter().flat_map(|arg| self.of_sort(arg))).collect()
    }

    /// A literal may have another type in each place.
    fn of_term(&mut self, term: &Term) -> Parts {
        let parts = self.terms.get(term).cloned().unwrap_or_else(|| self.of_sort(term.sort()));
        self.terms.extend((term.is_var() || !term.args().is_empty()).then(|| (term.clone(), parts.clone())));
        parts
    }

    fn of_type(&mut self, ty: &Type, vars: &[(&TyVar, Parts)]) -> Parts {
        let Type::App(head, args) = ty else { return vec![self.same.new_set()] };
        let first = vars.iter().find(|(var, _)| matches!(head, Head::Var(named) if named == *var));
        let first = first.map(|(_, parts)| parts.clone()).unwrap_or_else(|| {
            self.heads.push((self.same.new_set(), head.clone()));
            vec![self.same.len() - 1]
        });
        first.into_iter().chain(args.iter().flat_map(|arg| self.of_type(arg, vars))).collect()
    }

    fn unite(&mut self, left: &Parts, right: &Parts) {
        left.iter().zip(right).for_each(|(&left, &right)| _ = self.same.union(left, right));
    }

    fn constrain(&mut self, term: &Term) {
        let program = self.verifier.program();
        let operands: Vec<&Term> = term.args().iter().chain([term]).collect();
        let mut parts: Vec<Parts> = operands.iter().map(|operand| self.of_term(operand)).collect();
        let scheme = function_of(term).and_then(|function| match self.verifier.global(function) {
            Some(id) => Some(&program.global(id).scheme),
            None => Some(self.verifier.local(function)?.1),
        });
        let (vars, sorts, ty) = match (term.op(), scheme, self.verifier.data(term.sort())) {
            (Op::Call(_, sorts) | Op::Closure(_, sorts, _), Some(scheme), _) => {
                (&scheme.vars, sorts.as_slice(), scheme.ty.clone())
            }
            (&Op::Construct(index), _, Some(id)) => {
                let (params, fields) = (&program.data(id).params, &program.constructor(ConId(id, index)).fields);
                let whole = Type::data(id, params.iter().cloned().map(Type::var).collect::<Vec<_>>());
                (params, term.sort().args(), fields.iter().rfold(whole, |rest, field| Type::fun(field.clone(), rest)))
            }
            (Op::Apply, ..) => {
                let function = parts.remove(0);
                let applied = self.curried(parts);
                return self.unite(&function, &applied);
            }
            (&Op::Call(id, _), ..) if self.functions.is_invented(id) => {
                let generic = self.functions.theory.generic_call(id);
                for (declared, used) in generic.args().iter().chain([&generic]).zip(&parts) {
                    let declared = self.of_term(declared);
                    self.unite(&declared, used);
                }
                return;
            }
            (Op::Convert | Op::Cast | Op::Call(..) | Op::Closure(..), ..) => return,
            // The logic's own operations take operands, or their elements, of one type.
            _ => {
                let each: Vec<_> = operands.iter().map(|operand| operand.sort()).zip(&parts).collect();
                for (one, other) in each.iter().flat_map(|one| each.iter().map(move |other| (one, other))) {
                    if one.0 == other.0 {
                        self.unite(one.1, other.1);
                    } else if one.0.args().first() == Some(other.0) {
                        self.unite(&one.1[1..].to_vec(), other.1);
                    }
                }
                return;
            }
        };
        let vars: Vec<_> = vars.iter().zip(sorts).map(|(var, sort)| (var, self.of_sort(sort))).collect();
        let (declared, used) = (self.of_type(&ty, &vars), self.curried(parts));
        self.unite(&declared, &used);
    }

    /// The type of a function from all but the last to the last.
    fn curried(&mut self, mut types: Vec<Parts>) -> Parts {
        let result = types.pop().unwrap_or_default();
        types.into_iter().flat_map(|arg| [vec![self.same.new_set()], arg].concat()).chain(result).collect()
    }

    fn read(&self, sort: &Sort, parts: &mut dyn Iterator<Item = usize>) -> Option<Type> {
        let whole = parts.next().filter(|_| *sort.head() != SortHead::Opaque)?;
        let has_sort = |candidate: &&(usize, Head)| {
            self.verifier.sort(&Type::App(candidate.1.clone(), [].into())).head() == sort.head()
        };
        let head =
            self.heads.iter().filter(has_sort).min_by_key(|candidate| !self.same.equiv(candidate.0, whole))?.1.clone();
        Some(Type::App(head, sort.args().iter().map(|arg| self.read(arg, parts)).collect::<Option<_>>()?))
    }
}
