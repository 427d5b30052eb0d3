//! The manual's examples.

use crate::common::{checkout, project, run};
use std::fs;

#[test]
fn each_code_has_help_and_its_example_is_mended_as_that_says() {
    let page = fs::read_to_string(checkout().join("docs/diagnostics.md")).unwrap();
    for section in page.split("\n## ").skip(1) {
        let code = section.lines().next().unwrap();
        let (status, help) = run(checkout(), &format!("help lhfluid::{code}"));
        assert!(status == 0 && help.starts_with(&format!("lhfluid::{code}\n")) && !help.contains("```"), "{help}");
        let flag = if section.contains("With `--overflow`") { " --overflow" } else { "" };
        let examples = section.split("```haskell\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
        for (example, is_mended) in examples.zip([false, true]) {
            let (pragmas, body): (Vec<_>, Vec<_>) = example.lines().partition(|line| line.starts_with("{-# LANGUAGE"));
            let module = format!("{}\nmodule M where\n{}\n", pragmas.join("\n"), body.join("\n"));
            let (status, report) = run(project(&[("M.hs", &module)]).path(), &format!("M.hs --no-cache{flag}"));
            assert!(
                if is_mended { status == 0 } else { report.contains(&format!("lhfluid::{code}\n")) },
                "{code}: {report}"
            );
        }
    }
}

#[test]
fn the_page_on_annotations_quotes_its_fixtures() {
    let page = fs::read_to_string(checkout().join("docs/annotations.md")).unwrap();
    for name in ["Scores", "Queue", "Double"] {
        let module = fs::read_to_string(checkout().join(format!("fixtures/tutorial/{name}.hs"))).unwrap();
        let code: Vec<_> = module.lines().skip(2).map(|line| line.split(" -- expect").next().unwrap()).collect();
        assert!(page.contains(&code.join("\n")), "{name}");
    }
}

#[test]
fn the_page_on_assumptions_has_each_message_and_no_other() {
    let [source, page] =
        ["src/trust.rs", "docs/assumptions.md"].map(|path| fs::read_to_string(checkout().join(path)).unwrap());
    let formats = source.lines().filter_map(|line| line.trim().strip_prefix("#[error(\"")?.strip_suffix("\")]"));
    let mut messages: Vec<_> = formats
        .map(|format| (0..3).fold(format.to_owned(), |text, at| text.replace(&format!("{{{at}}}"), "…")))
        .collect();
    let cells = page.lines().filter_map(|line| line.strip_prefix("| ")?.split(" | ").next());
    let mut listed: Vec<_> = cells.filter(|cell| *cell != "message").collect();
    messages.sort();
    listed.sort();
    assert!(messages.len() > 50);
    assert_eq!(messages, listed);
}
