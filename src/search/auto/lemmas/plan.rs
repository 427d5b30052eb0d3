//! Which task of a search comes next. Tasks wait in lanes, each of which gets its share of the work, so that no kind
//! can starve another. In a lane the task goes first that is simplest and nearest to the goal.

/// The task that all others serve.
pub const GOAL: usize = 0;
/// The distance of a task that serves nothing any more.
const FAR: usize = 24;

#[derive(Clone, Copy, PartialEq)]
pub enum Lane {
    Generalising,
    Exploring,
    FirstAttempts,
    LaterAttempts,
    ThoroughAttempts,
}

const LANES: [Lane; 5] =
    [Lane::Generalising, Lane::Exploring, Lane::FirstAttempts, Lane::LaterAttempts, Lane::ThoroughAttempts];

impl Lane {
    /// The work that it counts as having done at the start.
    fn entry(self) -> u64 {
        if self == Lane::ThoroughAttempts { 60_000 } else { 0 }
    }

    fn share(self) -> u64 {
        match self {
            Lane::Generalising => 3,
            Lane::Exploring => 4,
            Lane::FirstAttempts => 6,
            Lane::LaterAttempts => 11,
            Lane::ThoroughAttempts => 2,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Ticket {
    pub lane: Lane,
    pub cost: usize,
    /// While others wait, it does not run before this much work is done.
    pub not_before: u64,
}

#[derive(Default)]
pub struct Plan {
    tickets: Vec<Option<Ticket>>,
    /// For each task: those that might help it, and how far from it they are.
    helpers: Vec<Vec<(usize, usize)>>,
    distances: Vec<usize>,
    spent: [u64; LANES.len()],
}

impl Plan {
    /// Makes room for one more task.
    pub fn grow(&mut self) {
        self.distances.push(if self.tickets.is_empty() { 0 } else { FAR });
        self.tickets.push(None);
        self.helpers.push(Vec::new());
    }

    pub fn wait(&mut self, task: usize, ticket: Ticket) {
        self.tickets[task] = Some(ticket);
    }

    pub fn link(&mut self, task: usize, helper: usize, length: usize) {
        match self.helpers[task].iter_mut().find(|link| link.0 == helper) {
            Some(known) => known.1 = known.1.min(length),
            None => self.helpers[task].push((helper, length)),
        }
        self.approach(helper, self.distances[task] + length);
    }

    /// Whether the links lead from the task to the helper in at most this length and so many steps.
    pub fn leads(&self, task: usize, helper: usize, length: usize, steps: usize) -> bool {
        let mut near = self.helpers[task].iter().filter(|link| steps > 0 && link.1 <= length);
        task == helper || near.any(|&(next, step)| self.leads(next, helper, length - step, steps - 1))
    }

    /// The tasks that are no further than this from the goal.
    pub fn within(&self, distance: usize) -> impl Iterator<Item = usize> {
        (0..self.distances.len()).filter(move |&task| self.distances[task] <= distance)
    }

    /// What helped the task until now is less likely to, or not needed at all.
    pub fn loosen(&mut self, task: usize, length: Option<usize>) {
        self.helpers[task].iter_mut().for_each(|link| link.1 += length.unwrap_or(FAR));
        self.helpers[task].retain(|link| link.1 < FAR);
        self.distances.fill(FAR);
        self.approach(GOAL, 0);
    }

    fn approach(&mut self, task: usize, distance: usize) {
        let mut work = std::collections::VecDeque::from([(task, distance)]);
        while let Some((task, distance)) = work.pop_front() {
            if distance < self.distances[task] {
                self.distances[task] = distance;
                work.extend(self.helpers[task].iter().map(|&(helper, length)| (helper, distance + length)));
            }
        }
    }

    pub fn charge(&mut self, lane: Lane, work: u64) {
        self.spent[lane as usize] += work;
    }

    pub fn next(&mut self, now: u64) -> Option<(Lane, usize)> {
        let mut firsts = [None; LANES.len()];
        for (task, ticket) in
            self.tickets.iter().enumerate().filter_map(|(task, ticket)| Some((task, ticket.as_ref()?)))
        {
            let key =
                (ticket.not_before > now || self.distances[task] == FAR, ticket.cost + self.distances[task], task);
            let first = &mut firsts[ticket.lane as usize];
            *first = Some(first.map_or(key, |other| key.min(other)));
        }
        // A lane that has only long shots left gets less than its share.
        let usage =
            |lane: Lane, place: usize| (self.spent[lane as usize] + lane.entry()) / lane.share() * (place + 8) as u64;
        let each = LANES
            .into_iter()
            .zip(firsts)
            .filter_map(|(lane, first)| first.map(|(late, place, task)| (late, usage(lane, place), task)));
        let (_, _, task) = each.min()?;
        self.tickets[task].take().map(|ticket| (ticket.lane, task))
    }
}
