//! The environments of some obligations as one walk, which meets each fact once.

use super::{Expansion, NodeId, Obligation, Solution};
use crate::logic::Subst;
use crate::prove::Move;
use rustc_hash::FxHashMap;

#[derive(Default)]
struct Stop {
    children: Vec<NodeId>,
    goals: Vec<usize>,
}

enum Task {
    Visit(NodeId),
    Make(Move),
}

impl Expansion<'_> {
    /// The moves for obligations that are prepared, and which of them each goal is. Unknowns that are cut count as true.
    pub fn tour(&self, obligations: &[&Obligation]) -> (Vec<Move>, Vec<usize>) {
        let mut stops: FxHashMap<usize, Stop> = [(0, Stop::default())].into_iter().collect();
        for (index, obligation) in obligations.iter().enumerate() {
            let path = self.horn.path(obligation.env, NodeId::default()).map(|(node, _)| node);
            let new: Vec<NodeId> = path.take_while(|node| !stops.contains_key(&node.0)).collect();
            for node in new.into_iter().rev() {
                stops.entry(self.horn.nodes[node.0].parent.0).or_default().children.push(node);
                stops.insert(node.0, Stop::default());
            }
            stops.entry(obligation.env.0).or_default().goals.push(index);
        }
        let (nothing, mut filled) = (Solution::default(), Subst::default());
        let (mut moves, mut order, mut tasks) = (Vec::new(), Vec::new(), vec![Task::Visit(NodeId::default())]);
        while let Some(task) = tasks.pop() {
            let node = match task {
                Task::Visit(node) => node,
                Task::Make(step) => {
                    moves.push(step);
                    continue;
                }
            };
            let Stop { mut children, goals } = stops.remove(&node.0).unwrap_or_default();
            moves.extend(self.fact(node).map(|fact| Move::Assume(nothing.fill(fact, &mut filled))));
            moves.extend(goals.iter().map(|index| Move::Prove(obligations[*index].goal.clone())));
            order.extend(goals);
            // Nothing comes back from the last child, so it needs no copy of what is known.
            tasks.extend(children.pop().map(Task::Visit));
            for child in children.into_iter().rev() {
                tasks.extend([Task::Make(Move::Leave), Task::Visit(child), Task::Make(Move::Enter)]);
            }
        }
        (moves, order)
    }
}
