//! The tests of constructors inside a lambda as a `case`, which is read back as the same term.

use super::{LOOSE, Op, Printer, Term, Text};

impl Printer<'_> {
    /// `whole` is a choice by the constructor of `value`.
    pub(super) fn case(&mut self, whole: &Term, value: &Term) -> Option<Text> {
        let (mut arms, mut rest) = (Vec::new(), whole);
        while let (Op::Ite, [test, yes, no]) = (rest.op(), rest.args())
            && let Op::Is(variant) = *test.op()
            && test.args()[0] == *value
        {
            arms.push((Some(variant), yes));
            rest = no;
        }
        let count = self.theory.datatype(value.datatype()?).variants.len() as u32;
        let others: Vec<u32> = (0..count).filter(|variant| arms.iter().all(|arm| arm.0 != Some(*variant))).collect();
        arms.push((if let [last] = others[..] { Some(last) } else { None }, rest));
        let arms: Vec<String> = arms.into_iter().map(|(variant, body)| self.arm(value, variant, body)).collect();
        Some(Text(format!("case {} of {{ {} }}", self.at(value, LOOSE), arms.join("; ")), LOOSE))
    }

    fn arm(&mut self, value: &Term, variant: Option<u32>, body: &Term) -> String {
        let outer = self.fields.len();
        let pattern = variant.map_or("_".into(), |variant| {
            let sorts = self.theory.fields(value.sort(), variant).unwrap_or_default();
            let fields = sorts.into_iter().zip(0..).map(|(sort, position)| {
                let field = Term::new(Op::Select(variant, position), vec![value.clone()], sort.clone());
                let name = if body.mentions(&field) { self.free_name(body) } else { "_".into() };
                self.fields.push((field, name.clone()));
                Term::var(u64::MAX - u64::from(position), &name, sort)
            });
            let pattern = Term::new(Op::Construct(variant), fields.collect(), value.sort().clone());
            self.at(&pattern, LOOSE)
        });
        let text = format!("{pattern} -> {}", self.at(body, LOOSE));
        self.fields.truncate(outer);
        text
    }
}
