//! `--properties`.

use crate::common::{checkout, lhfluid, project, run};
use std::fs;

#[test]
fn each_property_gets_the_verdict_of_its_claim_and_of_its_code() {
    let args = ["fixtures/properties", "--properties", "--no-cache", "--format", "json"];
    let output = lhfluid(checkout(), &args);
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let declarations = report["declarations"].as_array().unwrap();
    let verdict = |name: &str| declarations.iter().find(|it| it["name"] == name).unwrap()["verdict"].clone();
    for (names, expected) in [
        ("prop_splits guardedHead prop_modified prop_ranged", "verified"),
        ("prop_rare prop_crashes", "refuted"),
        ("prop_outOfRange prop_eitherRange prop_loops prop_generated", "unproved"),
    ] {
        names.split(' ').for_each(|name| assert_eq!(verdict(name), expected, "{name}"));
    }
    let text = report.to_string();
    assert!(
        text.contains("prop_rare 4711") && text.contains("may never be generated") && !text.contains("_holds"),
        "{text}"
    );
}

#[test]
fn written_theorems_pass_an_ordinary_check() {
    let plain =
        "module M where\n\nimport Test.QuickCheck\n\nprop_unit :: [Int] -> Property\nprop_unit xs = xs ++ [] === xs";
    let literate: String = plain.lines().map(|line| format!("> {line}\r\n")).collect();
    for (name, module) in [("M.hs", plain), ("M.lhs", &literate)] {
        let folder = project(&[(name, module)]);
        assert_eq!(run(folder.path(), &format!("prove --properties --write {name}")).0, 0);
        let written = fs::read_to_string(folder.path().join(name)).unwrap();
        assert!(written.starts_with(module) && written.contains("prop_unit_holds ::"), "{written}");
        let (code, report) = run(folder.path(), &format!("{name} --deny-assumptions"));
        assert!(code == 0 && report.contains("2 verified"), "{written}\n{report}");
    }
}
