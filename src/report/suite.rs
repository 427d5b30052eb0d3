//! The results of a regression suite, in the manner of `cargo test` and as JUnit XML.

use super::html::escape;

pub struct TestResult {
    pub name: String,
    pub failure: Option<String>,
}

pub fn test_summary(results: &[&TestResult], filtered: usize) -> String {
    let mut text = format!("running {} tests\n", results.len());
    for result in results {
        text += &format!("test {} ... {}\n", result.name, if result.failure.is_some() { "FAILED" } else { "ok" });
    }
    let failures: Vec<String> = results
        .iter()
        .filter_map(|result| Some(format!("\n---- {} ----\n{}", result.name, result.failure.as_ref()?)))
        .collect();
    let (failed, word) = (failures.len(), if failures.is_empty() { "ok" } else { "FAILED" });
    format!(
        "{text}{}\ntest result: {word}. {} passed; {failed} failed; {filtered} filtered out\n",
        failures.concat(),
        results.len() - failed
    )
}

pub fn junit(results: &[&TestResult]) -> String {
    let case = |result: &&TestResult| {
        let failure = result.failure.as_ref().map(|text| format!("<failure>{}</failure>", escape(text)));
        format!(
            "  <testcase name=\"{}\" classname=\"lhfluid\">{}</testcase>\n",
            escape(&result.name),
            failure.unwrap_or_default()
        )
    };
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuite name=\"lhfluid\" tests=\"{}\" failures=\"{}\">\n{}</testsuite>\n",
        results.len(),
        results.iter().filter(|result| result.failure.is_some()).count(),
        results.iter().map(case).collect::<String>()
    )
}
