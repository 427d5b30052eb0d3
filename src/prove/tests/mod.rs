//! Tests of the engines, and through them of the logic and its encoding, on theories written as S-expressions.

mod encoding;
mod engines;
mod generated;
mod language;
mod rogues;

use super::*;
use crate::logic::Stage;
use language::World;

const LAST: Stage = Stage(u32::MAX);

impl World {
    fn query(&self, hypotheses: &[&str], goal: &str) -> Query {
        Query::new(hypotheses.iter().map(|text| self.term(text)).collect(), self.term(goal), LAST)
    }

    fn ask(&self, kind: EngineKind, query: &Query) -> Answer {
        engine(kind, Schedule::Guided).prove(&self.theory, query)
    }

    fn outcome(&self, hypotheses: &[&str], goal: &str) -> Outcome {
        self.ask(EngineKind::UqfrContracts, &self.query(hypotheses, goal)).outcome
    }

    #[track_caller]
    fn valid(&self, hypotheses: &[&str], goal: &str) {
        let outcome = self.outcome(hypotheses, goal);
        assert!(matches!(outcome, Outcome::Valid), "{goal}: {outcome:?}");
    }

    /// The values that break the goal.
    #[track_caller]
    fn broken(&self, hypotheses: &[&str], goal: &str) -> String {
        let outcome = self.outcome(hypotheses, goal);
        let Outcome::Exhausted(model) = outcome else { panic!("{goal}: {outcome:?}") };
        let show = |(var, value): &(_, _)| format!("{} = {}", self.theory.show(var), self.theory.show(value));
        model.values.iter().map(show).collect::<Vec<_>>().join(", ")
    }
}
