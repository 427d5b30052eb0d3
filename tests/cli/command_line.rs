//! Exit codes, formats and flags.

use crate::common::{BINARY, checkout, command, lhfluid, project, text};
use serde_json::Value;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Stdio;

const GOOD: &str = "module Good where\n{-@ one :: Nat @-}\none :: Int\none = 1\n";
const BAD: &str = "module Bad where\n{-@ less :: Nat -> Nat @-}\nless :: Int -> Int\nless n = n - 1\n";

fn json(folder: &Path, args: &[&str]) -> (i32, Value) {
    let output = lhfluid(folder, &[args, &["--format", "json"]].concat());
    (output.status.code().unwrap(), serde_json::from_slice(&output.stdout).unwrap())
}

fn verdicts(report: &Value) -> Vec<String> {
    let each = report["declarations"].as_array().unwrap().iter();
    each.map(|entry| format!("{} {}", entry["name"].as_str().unwrap(), entry["verdict"].as_str().unwrap())).collect()
}

#[test]
fn the_example_project_and_the_library_verify() {
    let (code, report) = json(&checkout().join("fixtures/example"), &["--no-cache", "--deny-assumptions"]);
    assert_eq!((code, verdicts(&report).len()), (0, 6), "{report}");
    let (code, report) = json(checkout(), &["--no-cache", "--library"]);
    assert!(code == 0 && verdicts(&report).len() > 300, "{}", report["diagnostics"]);
}

#[test]
fn bad_input_is_located_and_everything_else_is_still_checked() {
    let cases = [
        ("syntax", "f = (1 +"),
        ("scope", "f = missing"),
        ("type", "f = not 'x'"),
        ("sort", "{-@ f :: {v:Int | v && 1} @-}\nf = 1"),
        ("import", "import Broken"),
    ];
    for (expected, line) in cases {
        let folder = project(&[("Good.hs", GOOD), ("Broken.hs", &format!("module Broken where\n{line}\n"))]);
        let (code, report) = json(folder.path(), &["."]);
        let error = &report["diagnostics"][0];
        assert_eq!(
            (code, &error["code"], &error["line"]),
            (2, &format!("lhfluid::{expected}").into(), &2.into()),
            "{report}"
        );
        assert!(verdicts(&report).contains(&"one verified".into()));
    }
}

#[test]
fn usage_and_io_errors_are_json_too() {
    let folder = project(&[("Old.hs", "-- A comment\rmodule Old where\r")]);
    for (args, expected) in [
        (["Old.hs", "--no-cache"], "lhfluid::io"),
        (["--engine", "none"], "lhfluid::usage"),
        (["Absent.hs", "--no-cache"], "lhfluid::io"),
    ] {
        let (code, report) = json(folder.path(), &args);
        assert_eq!((code, &report["schema"], &report["diagnostics"][0]["code"]), (2, &1.into(), &expected.into()));
    }
}

#[test]
fn the_output_is_the_same_for_every_number_of_workers() {
    let run = |jobs| text(&lhfluid(checkout(), &["fixtures/neg", "--no-cache", "--format", "json", "-j", jobs]).stdout);
    let alone = run("1");
    assert!(alone.contains("lhfluid::postcondition"));
    assert!(alone == run("4"));
}

#[test]
fn only_checks_a_declaration_and_reports_what_it_lacks() {
    let user = "module User where\nimport Bad\nimport Good\n{-@ two :: Nat @-}\ntwo :: Int\ntwo = less 3\n";
    let folder = project(&[("Good.hs", GOOD), ("Bad.hs", BAD), ("User.hs", user)]);
    let (code, report) = json(folder.path(), &[".", "--only", "Good.one"]);
    assert_eq!((code, verdicts(&report)), (0, vec!["one verified".to_owned()]));
    let (code, report) = json(folder.path(), &[".", "--only", "two"]);
    assert_eq!((code, &verdicts(&report)[1]), (1, &"two assumed".to_owned()));
    assert_eq!(json(folder.path(), &[".", "--only", "absent"]).0, 2);
}

#[test]
fn expect_pragmas_invert_the_exit_code() {
    let with = |pragma: &str, module: &str| {
        let folder = project(&[("M.hs", &format!("{{-@ LIQUID \"{pragma}\" @-}}\n{module}"))]);
        json(folder.path(), &["M.hs"]).0
    };
    assert_eq!([with("--expect-any-error", BAD), with("--expect-any-error", GOOD)], [0, 1]);
    assert_eq!(with("--expect-error-containing=Liquid Type Mismatch", BAD), 0);
    assert_eq!(with("--expect-error-containing=Termination Error", BAD), 1);
}

#[test]
fn an_expected_error_fails_the_modules_that_rest_on_it() {
    let lemma = "{-@ LIQUID \"--expect-any-error\" @-}\nmodule Lemma where\n{-@ absurd :: {false} @-}\nabsurd = ()\n";
    let user = "module User where\nimport Lemma\n{-@ theorem :: {1 == 2} @-}\ntheorem = absurd\n";
    let folder = project(&[("Lemma.hs", lemma), ("User.hs", user)]);
    assert_eq!(["Lemma.hs", "User.hs"].map(|file| json(folder.path(), &[file]).0), [0, 1]);
}

#[test]
fn a_spec_for_an_imported_function_gets_a_warning_unless_it_says_assume() {
    let warnings = |keyword: &str| {
        let folder = project(&[("M.hs", &format!("module M where\n{{-@ {keyword} reverse :: [a] -> [a] @-}}\n"))]);
        let (code, report) = json(folder.path(), &["M.hs"]);
        (code, report["diagnostics"].as_array().unwrap().len())
    };
    assert_eq!(["", "assume"].map(warnings), [(0, 1), (0, 0)]);
}

#[test]
fn sarif_locates_each_result() {
    let folder = project(&[("a b/Bad.hs", BAD)]);
    let output = lhfluid(folder.path(), &["a b", "--format", "sarif"]);
    let log: Value = serde_json::from_slice(&output.stdout).unwrap();
    let (run, result) = (&log["runs"][0], &log["runs"][0]["results"][0]);
    assert_eq!((output.status.code(), &log["version"]), (Some(1), &"2.1.0".into()));
    assert_eq!(result["ruleId"], run["tool"]["driver"]["rules"][0]["id"]);
    let place = &result["locations"][0]["physicalLocation"];
    assert_eq!((&place["artifactLocation"]["uri"], &place["region"]["startLine"]), (&"a%20b/Bad.hs".into(), &4.into()));
}

#[test]
fn colour_version_completions_and_closed_pipes() {
    let folder = project(&[("Bad.hs", BAD)]);
    let shown = |args: &[&str]| text(&lhfluid(folder.path(), args).stdout);
    assert!(shown(&["--color", "always", "Bad.hs"]).contains('\x1b') && !shown(&["Bad.hs"]).contains('\x1b'));
    assert!(shown(&["--version"]).contains("(Z3 "));
    assert!(shown(&["completions", "bash"]).contains("--deny-assumptions"));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = command(BINARY, folder.path()).arg("Bad.hs").stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), text(&output.stderr)), (Some(1), String::new()));
}

#[test]
fn watch_checks_again_when_an_import_is_saved() {
    let folder = project(&[("User.hs", "module User where\nimport Good\n"), ("lib/Good.hs", GOOD)]);
    let args = ["60", BINARY, "watch", "User.hs", "-i", "lib", "--format", "json"];
    let mut watch = command("timeout", folder.path()).args(args).stdout(Stdio::piped()).spawn().unwrap();
    let mut reports = BufReader::new(watch.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(!reports.next().unwrap().contains("lhfluid::"));
    std::fs::write(folder.path().join("lib/Good.hs"), GOOD.replace("= 1", "= -1")).unwrap();
    assert!(reports.any(|report| report.contains("lhfluid::postcondition")));
    // It ends by itself once nobody reads.
    drop(reports);
    std::fs::write(folder.path().join("lib/Good.hs"), GOOD).unwrap();
    assert!(watch.wait().unwrap().success());
}
