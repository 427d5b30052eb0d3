//! `--properties`.

use crate::common::{checkout, lhfluid, project, run, text};
use std::fs;

/// Checks the verdicts of the declarations with these names, and returns the report's text.
fn assert_verdicts(module: &str, expected: &[(&str, &str)]) -> String {
    let file = format!("fixtures/properties/{module}.hs");
    let output = lhfluid(checkout(), &[&file, "--properties", "--no-cache", "--format", "json"]);
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let declarations = report["declarations"].as_array().unwrap();
    let verdict = |name: &str| declarations.iter().find(|it| it["name"] == name).unwrap()["verdict"].clone();
    for (names, expected) in expected {
        names.split(' ').for_each(|name| assert_eq!(verdict(name), *expected, "{name}"));
    }
    assert!(!report.to_string().contains("_holds"), "{report}");
    report.to_string()
}

#[test]
fn each_property_gets_the_verdict_of_its_claim_and_of_its_code() {
    let expected = [
        ("prop_splits guardedHead prop_modified prop_ranged", "verified"),
        ("prop_rare prop_crashes prop_outOfRange prop_eitherRange", "refuted"),
        ("prop_loops prop_generated", "unproved"),
    ];
    let text = assert_verdicts("Laws", &expected);
    assert!(text.contains("prop_rare 4711") && text.contains("may never be generated"), "{text}");
}

#[test]
fn what_is_drawn_is_proved_for_and_searched_for() {
    let expected = [
        ("prop_divisor prop_nested prop_digits prop_nonEmpty prop_anyList prop_ordered", "verified"),
        ("prop_passing", "assumed"),
        ("prop_tooLow prop_tooShort prop_twoTypes prop_oddlyMapped prop_either prop_narrow", "refuted"),
        ("prop_paired prop_sequenced prop_indexed prop_function", "verified"),
        ("prop_allRise", "unproved"),
    ];
    let text = assert_verdicts("Generators", &expected);
    assert!(text.contains("`prop_tooLow (-1)`, where `a` is drawn as `3` and `b` is drawn as `8`"), "{text}");
    assert!(text.contains("it can give `False` with the draws `0`, `9`"), "{text}");
}

#[test]
fn a_result_that_is_not_understood_is_never_verified() {
    let expected = [
        ("prop_maybe", "verified"),
        ("prop_falseMaybe prop_generator prop_drawsLater", "refuted"),
        ("prop_action prop_combines foreignClaim", "unsupported"),
    ];
    assert_verdicts("Results", &expected);
}

#[test]
fn a_theorem_says_no_less_than_its_property() {
    let expected = [
        ("circular", "unproved"),
        ("prop_instance prop_field prop_aliased", "refuted"),
        ("prop_required", "unsupported"),
        ("prop_starves prop_circular", "assumed"),
    ];
    assert_verdicts("Traps", &expected);
    assert_verdicts("Captured", &[("prop_next prop_maybe", "unsupported")]);
}

#[test]
fn a_proved_property_is_a_lemma_and_an_unproved_one_is_tested() {
    let output = lhfluid(checkout(), &["prove", "--properties", "--timeout", "4", "fixtures/properties/Lemmas.hs"]);
    let (proofs, errors) = (text(&output.stdout), text(&output.stderr));
    assert!(proofs.contains("prop_flips_holds xs (ys ++ zs)") && proofs.contains("prop_spreads_holds ::"), "{proofs}");
    assert!(errors.contains("`prop_fewRuns` is not shown to hold") && errors.contains("it survived "), "{errors}");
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

#[test]
fn a_property_must_hold_in_each_component_that_compiles_it() {
    let suite = |name: &str, step: u32| {
        format!("test-suite {name}\n  type: exitcode-stdio-1.0\n  main-is: T.hs\n  cpp-options: -DSTEP={step}\n")
    };
    let manifest = format!("name: p\nversion: 1\n{}{}", suite("one", 1), suite("none", 0));
    let module = "{-# LANGUAGE CPP #-}\nmain = putChar (toEnum 10)\n\
        prop_unit :: [Int] -> Bool\nprop_unit xs = xs ++ [] == xs\n\
        prop_grows :: Int -> Bool\nprop_grows n = n + STEP > n\n";
    let folder = project(&[("p.cabal", &manifest), ("T.hs", module)]);
    let (code, report) = run(folder.path(), "--properties --no-cache .");
    assert!(
        code == 1 && report.contains("`prop_grows` has a counterexample") && !report.contains("`prop_unit`"),
        "{report}"
    );
}
