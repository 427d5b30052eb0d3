//! Taking back what the graph has learnt in a case that was tried.

use super::graph::{Cases, Class, Graph, Id, Signature};

#[derive(Clone)]
pub(super) enum Undo {
    /// The last node.
    Added,
    Filed(Signature),
    Spelled(Id, Id),
    /// With the root and the cases that it had.
    Moved {
        member: Id,
        root: Id,
        cases: Cases,
    },
    /// With the value and the reducible member that each class had.
    United {
        kept: Id,
        gone: Id,
        before: [(Option<Id>, Option<Id>); 2],
        class: Class,
    },
}

impl Graph<'_> {
    pub(super) fn log(&mut self, undo: Undo) {
        if let Some(trail) = &mut self.trail {
            trail.push(undo);
        }
    }

    /// Runs `attempt` on a graph that is closed and has no conflict, and then restores it.
    pub(super) fn tentatively<T>(&mut self, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, agenda) = (self.trail.replace(Vec::new()), self.agenda.len());
        let result = attempt(self);
        let trail = std::mem::replace(&mut self.trail, outer);
        trail.into_iter().flatten().rev().for_each(|undo| self.undo(undo));
        self.agenda.truncate(agenda);
        self.merges.clear();
        self.stale.clear();
        (self.conflict, self.cases) = (false, 0);
        result
    }

    fn undo(&mut self, undo: Undo) {
        match undo {
            Undo::Added => {
                let Some(node) = self.nodes.pop() else { return };
                self.ids.remove(&node.term);
                for arg in node.args {
                    let root = self.root(arg);
                    self.nodes[root].class.uses.pop();
                }
            }
            Undo::Filed(signature) => _ = self.signatures.remove(&signature),
            Undo::Spelled(element, set) => _ = self.spelled.remove(&(element, set)),
            Undo::Moved { member, root, cases } => (self.nodes[member].root, self.nodes[member].cases) = (root, cases),
            Undo::United { kept, gone, before, mut class } => {
                (self.nodes[kept].next, self.nodes[gone].next) = (self.nodes[gone].next, self.nodes[kept].next);
                let whole = &mut self.nodes[kept].class;
                whole.others -= class.others + 1;
                whole.uses.truncate(whole.uses.len() - class.uses.len());
                [(whole.value, whole.reducible), (class.value, class.reducible)] = before;
                self.nodes[gone].class = class;
            }
        }
    }
}
