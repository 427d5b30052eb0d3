//! `--auto` and `prove`.

use crate::common::{checkout, command, installed, project, run, text};
use std::collections::BTreeSet;
use std::fs;

#[test]
fn a_written_proof_passes_check_and_keeps_the_rest_of_the_file() {
    let plain = include_str!("../../fixtures/tutorial/Reverse.hs");
    let literate: String = plain.lines().map(|line| format!("> {line}\r\n")).collect();
    for (name, module) in [("Reverse.hs", plain), ("Reverse.lhs", &literate)] {
        let folder = project(&[(name, module)]);
        let codes =
            ["", "--auto ", "prove --write ", ""].map(|command| run(folder.path(), &format!("{command}{name}")).0);
        let written = fs::read_to_string(folder.path().join(name)).unwrap();
        assert_eq!(codes, [1, 0, 0, 0], "{written}");
        assert!(module.lines().filter(|line| !line.contains("twice _")).all(|line| written.contains(line)));
        assert_eq!(
            written.matches("\r\n").count(),
            if name.ends_with("lhs") { written.matches('\n').count() } else { 0 }
        );
    }
}

#[test]
fn auto_accepts_nothing_false() {
    let accepted = |flags: &str| {
        let report = run(checkout(), &format!("fixtures/soundness --no-cache --format json{flags}")).1;
        let report: serde_json::Value = serde_json::from_str(&report).unwrap();
        let all = report["declarations"].as_array().unwrap().iter();
        let accepted = all.filter(|it| it["verdict"] == "verified" || it["verdict"] == "assumed");
        accepted.map(|it| format!("{}:{} {}", it["file"], it["line"], it["name"])).collect::<BTreeSet<_>>()
    };
    let (plain, searched) = (accepted(""), accepted(" --auto --timeout 1"));
    assert!(!searched.is_empty() && searched.is_subset(&plain), "{:?}", searched.difference(&plain));
}

#[test]
fn a_step_that_does_not_follow_is_no_obstacle_where_nothing_rests_on_it() {
    let module = "module Laws where\nimport Language.Haskell.Liquid.ProofCombinators\n\
        {-@ unit :: xs:[Int] -> { xs ++ [] == xs } @-}\nunit :: [Int] -> ()\nunit xs = (xs ++ []) === xs *** QED\n";
    let folder = project(&[("Laws.hs", module)]);
    assert_eq!(["Laws.hs", "--auto Laws.hs"].map(|arguments| run(folder.path(), arguments).0), [1, 0]);
}

#[test]
fn auto_does_not_drop_what_the_present_clauses_assume() {
    let unit = "{-@ unit :: xs:[Int] -> { xs ++ [] == xs } @-}\nunit :: [Int] -> ()\n";
    let laws = |start: &str, body: &str| {
        format!("{{-# OPTIONS_GHC -fplugin=LiquidHaskell #-}}\nmodule Laws where\n{start}\n{unit}unit xs = {body}\n")
    };
    let invariant = "data T = A | B\n{-@ measure weight :: T -> Int @-}\n\
        {-@ invariant {v:T | weight v > 0 && weight v < 0} @-}";
    let crash = "case make xs of { A -> (); B -> error \"reached\" }\n  where make :: [Int] -> T\n        make _ = B";
    let crash = format!("if length xs <= 500 then () else {crash}");
    let left_out = "module Out where\nloop :: Int -> Bool\nloop n = loop n\n";
    for (start, body) in [("import Out", "if loop 0 then () else ()"), (invariant, &crash)] {
        let codes = ["()", body].map(|body| {
            let folder = project(&[("Laws.hs", &laws(start, body)), ("Out.hs", left_out)]);
            run(folder.path(), "--auto --scope plugin .").0
        });
        assert_eq!(codes, [0, 1], "{body}");
    }
}

#[test]
fn a_proof_does_not_count_if_it_breaks_the_file() {
    let start = "module Laws where\n\
        data List = Nil | Cons Int List\n\
        {-@ reflect snoc @-}\n\
        snoc Nil y = Cons y Nil\n\
        snoc (Cons x xs) y = Cons x (snoc xs y)\n\
        {-@ reflect rev @-}\n\
        rev Nil = Nil\n\
        rev (Cons x xs) = snoc (rev xs) x\n";
    // The new clauses would take the place of the other variable too.
    let pattern = "{-@ twice :: xs:List -> {rev (rev xs) == xs} @-}\n\
        twice, other :: List -> ()\n\
        (twice, other) = (const (), const ())\n";
    let module = format!("{start}{pattern}");
    let folder = project(&[("Laws.hs", &module)]);
    assert_eq!(run(folder.path(), "prove --write Laws.hs").0, 1);
    assert_eq!(fs::read_to_string(folder.path().join("Laws.hs")).unwrap(), module);
}

#[test]
fn written_proofs_need_no_assumption_and_compile() {
    for entry in fs::read_dir(checkout().join("fixtures/auto")).unwrap() {
        let (module, name) = (fs::read_to_string(entry.as_ref().unwrap().path()).unwrap(), entry.unwrap().file_name());
        let name = name.to_str().unwrap();
        let folder = project(&[(name, &module)]);
        let (code, proofs) = run(folder.path(), &format!("prove --write {name}"));
        assert_eq!(code, 0, "{proofs}");
        assert_eq!(run(folder.path(), &format!("--deny-assumptions {name}")).0, 0, "{proofs}");
        insta::assert_snapshot!(name.trim_end_matches(".hs"), proofs);
        if installed("ghc") {
            assert_eq!(run(folder.path(), "lib .").0, 0);
            let ghc = command("ghc", folder.path()).args(["-fno-code", name]).output().unwrap();
            assert!(ghc.status.success(), "{}", text(&ghc.stderr));
        }
    }
}

#[test]
fn a_failure_shows_the_clauses_that_mend_it() {
    let (code, output) = run(checkout(), "--no-cache --only triangle fixtures/auto/Naturals.hs");
    assert!(code == 1 && output.contains("triangle n = if n == 0 then () else triangle (n - 1)"), "{output}");
}
