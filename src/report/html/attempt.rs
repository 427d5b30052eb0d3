//! What one engine did with one obligation.

use super::{Sources, escape, prose};
use crate::report::explain::{Attempt, Round, Step};

/// Beyond these, a page would be too long to be of use.
const MOST_ROUNDS: usize = 12;
const MOST_STEPS: usize = 60;

/// `id` is unique in the page.
pub fn article(attempt: &Attempt, id: &str, sources: &Sources) -> String {
    let places = [Some(attempt.span), attempt.expected].into_iter().flatten().map(|span| sources.excerpt(span, true));
    let rounds = attempt.rounds.iter().zip(1..).take(MOST_ROUNDS).map(|(round, number)| {
        format!(
            "<input type=\"radio\" name=\"{id}\" id=\"{id}-{number}\"{}><label for=\"{id}-{number}\">round {number}</label>\
             <div class=\"round\">{}</div>\n",
            if number == 1 { " checked" } else { "" },
            after(attempt, round),
        )
    });
    let stuck = attempt.stuck_in.map(|span| format!("<p>That guard is in:</p>{}", sources.excerpt(span, false)));
    let chains = attempt.chains.iter().map(|parts| {
        let nodes =
            parts.iter().map(|part| format!("<code>{}</code><span aria-hidden=\"true\">⟶</span>", escape(part)));
        format!("<p class=\"chain\">{}<span>⋯ without end</span></p>", nodes.collect::<String>())
    });
    let tree = match branches(attempt, None) {
        branches if branches.is_empty() => branches,
        branches => {
            format!("<h5>Unfoldings, with those that the proof needs marked</h5><ul class=\"tree\">{branches}</ul>")
        }
    };
    format!(
        "<article><h4>{}</h4>{}<pre>{}</pre>\n<div class=\"rounds\">{}</div><p class=\"conclusion\">{}</p>{}{}{tree}</article>\n",
        escape(&attempt.title),
        places.collect::<String>(),
        escape(&attempt.obligation),
        rounds.collect::<String>(),
        prose(&attempt.conclusion),
        stuck.unwrap_or_default(),
        chains.collect::<String>(),
    )
}

fn code(step: &Step, text: &str) -> String {
    format!("<code{}>{}</code>", if step.needed { " class=\"needed\"" } else { "" }, escape(text))
}

/// What a round adds, and what the solver then says.
fn after(attempt: &Attempt, round: &Round) -> String {
    let facts = attempt.steps[round.steps.clone()].iter().take(MOST_STEPS);
    let facts: String = facts.map(|step| format!("<li>{}</li>", code(step, &step.fact))).collect();
    let values: Vec<String> = round.model.iter().map(|value| format!("<code>{}</code>", escape(value))).collect();
    let model = if values.is_empty() { String::new() } else { format!(", for instance with {}", values.join(", ")) };
    let broken = round.broken.map(|index| {
        format!(
            "<p>That model breaks <code>{}</code>, so adding this rules it out.</p>",
            escape(&attempt.steps[index].fact)
        )
    });
    format!("<ul>{facts}</ul><p>The negated goal is now {}{model}.</p>{}", round.answer, broken.unwrap_or_default())
}

fn branches(attempt: &Attempt, parent: Option<usize>) -> String {
    let children = attempt.steps.iter().enumerate().take(MOST_STEPS).filter(|(_, step)| step.parent == parent);
    let item = |(index, step): (usize, &Step)| {
        format!("<li>{}<ul>{}</ul></li>", code(step, &step.subject), branches(attempt, Some(index)))
    };
    children.map(item).collect()
}
