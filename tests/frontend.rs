//! Name resolution, type inference and desugaring, through the command line.

use serde_json::Value;
use std::path::Path;
use std::process::{Command, Output};

fn check(args: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lhfluid"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).args(["check", "--no-cache"]).args(args).output().unwrap()
}

fn assert_sound_core(path: &str) {
    let output = check(&["--dump", "core", path]);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let core = String::from_utf8(output.stdout).unwrap();
    let faults: Vec<_> =
        core.lines().filter(|line| line.starts_with("-- fault") || line.ends_with("<broken>")).collect();
    assert!(core.starts_with("module ") && faults.is_empty(), "{faults:#?}");
}

#[test]
fn haskell_reaches_a_well_typed_core() {
    assert_sound_core("tests/frontend/Syntax.hs");
}

#[test]
fn coercions_make_guessed_types_fit() {
    for name in
        ["Extensions", "PatternSynonyms", "TypeFamilies", "UnknownConstructors", "UnknownTypes", "UnknownValues"]
    {
        assert_sound_core(&format!("fixtures/reading/{name}.hs"));
    }
}

#[test]
fn annotations_reach_a_well_typed_core() {
    assert_sound_core("tests/frontend/Annotations.hs");
}

#[test]
fn a_local_binding_is_polymorphic_only_when_it_must_be() {
    let core = String::from_utf8(check(&["--dump", "core", "tests/frontend/Syntax.hs"]).stdout).unwrap();
    let type_of = |name: &str| {
        let (_, binding) = core.split_once(&format!(" {name}#")).unwrap();
        binding.split_once(" :: ").unwrap().1.split_once(" = ").unwrap().0
    };
    assert_eq!(type_of("pair"), "a -> (a, a)");
    assert_eq!(type_of("count"), "[()] -> Int");
}

#[test]
fn each_mistake_is_reported_once_and_costs_one_declaration() {
    let path = "tests/frontend/Errors.hs";
    let text = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap();
    let marker = |(line, text): (u64, &str)| Some((line, format!("lhfluid::{}", text.split_once("-- error: ")?.1)));
    let expected: Vec<_> = (1..).zip(text.lines()).filter_map(marker).collect();
    let output = check(&["--format", "json", path]);
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let errors = report["diagnostics"].as_array().unwrap().iter().filter(|it| it["severity"] == "error");
    let found: Vec<_> =
        errors.map(|it| (it["line"].as_u64().unwrap(), it["code"].as_str().unwrap().to_owned())).collect();
    assert_eq!(found, expected);
    assert_eq!(output.status.code(), Some(2));
    let verified = report["declarations"].as_array().unwrap().iter().filter(|it| it["verdict"] == "verified");
    assert_eq!(verified.map(|it| it["name"].as_str().unwrap()).collect::<Vec<_>>(), ["fine"]);
}
