//! An explanation as one page, with the engines side by side. It needs no script and no other file.

use super::explain::{Attempt, Explanation, Step};

/// The text, safe in HTML and in XML.
pub fn escape(text: &str) -> String {
    let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    escaped.replace(|c: char| c.is_control() && c != '\n' && c != '\t' || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

pub fn html(explanation: &Explanation) -> String {
    let column = |(engine, attempts): &(&str, Vec<Attempt>)| {
        let articles = attempts.iter().enumerate().map(|(index, own)| article(own, &format!("{engine}-{index}")));
        format!("<section><h2>{engine}</h2>\n{}</section>\n", articles.collect::<String>())
    };
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>{name}</title><style>\n{}</style></head>\n<body><h1>{name}</h1><pre>{}</pre>\n<main>\n{}</main></body></html>\n",
        include_str!("explain.css"),
        escape(&explanation.definitions.join("\n")),
        explanation.engines.iter().rev().map(column).collect::<String>(),
        name = escape(&explanation.name),
    )
}

fn code(step: &Step, text: &str) -> String {
    format!("<code{}>{}</code>", if step.needed { " class=\"needed\"" } else { "" }, escape(text))
}

fn article(attempt: &Attempt, id: &str) -> String {
    let rounds = attempt.rounds.iter().zip(1..).map(|((steps, answer), number)| {
        let facts: String = attempt.steps[steps.clone()].iter().map(|step| format!("<li>{}</li>", code(step, &step.fact))).collect();
        format!(
            "<input type=\"radio\" name=\"{id}\" id=\"{id}-{number}\"{}><label for=\"{id}-{number}\">round {number}</label>\
             <div class=\"round\"><ul>{facts}</ul><p>The negated goal is now {answer}.</p></div>\n",
            if number == 1 { " checked" } else { "" },
        )
    });
    let chains = attempt.chains.iter().map(|parts| {
        format!(
            "<p class=\"chain\">{} ...</p>",
            parts.iter().map(|part| format!("<code>{}</code> → ", escape(part))).collect::<String>()
        )
    });
    let tree = match branches(attempt, None) {
        branches if branches.is_empty() => branches,
        branches => {
            format!("<h4>Unfoldings, with those that the proof needs marked</h4><ul class=\"tree\">{branches}</ul>")
        }
    };
    format!(
        "<article><h3>{}</h3><pre>{}</pre>\n<div class=\"rounds\">{}</div><p><strong>{}</strong></p>{}{tree}</article>\n",
        escape(&attempt.title),
        escape(&attempt.obligation),
        rounds.collect::<String>(),
        escape(&attempt.conclusion),
        chains.collect::<String>(),
    )
}

fn branches(attempt: &Attempt, parent: Option<usize>) -> String {
    let children = attempt.steps.iter().enumerate().filter(|(_, step)| step.parent == parent);
    children
        .map(|(index, step)| {
            format!("<li>{}<ul>{}</ul></li>", code(step, &step.subject), branches(attempt, Some(index)))
        })
        .collect()
}
