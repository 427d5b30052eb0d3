//! Starting small: narrower scopes, baselines, audits, and long reports.

use crate::common::{lhfluid, project, run, text};
use std::fs;

const MIXED: &str = "module M where
{-@ share :: Int -> {v:Int | v > 0} -> Int @-}
share :: Int -> Int -> Int
share a b = spin (div a b)
spin :: Int -> Int
spin n = if n == 1 then 1 else spin (3 * n + 1)
{-@ count :: Nat @-}
count :: Int
count = 1
caller :: Int -> Int
caller n = share n 2
reader :: [Int] -> Int
reader xs = head xs + count
broken :: Int
broken = True
";

fn names(json: &str) -> Vec<String> {
    let report: serde_json::Value = serde_json::from_str(json).unwrap();
    let each = report["declarations"].as_array().unwrap().iter();
    each.map(|it| format!("{} {}", it["name"].as_str().unwrap(), it["verdict"].as_str().unwrap())).collect()
}

#[test]
fn the_annotated_scope_has_the_specs_their_callers_and_what_they_rest_on() {
    let check = |source: &str| run(project(&[("M.hs", source)]).path(), "--scope annotated --format json");
    let (code, json) = check(MIXED);
    assert_eq!(
        (code, names(&json)),
        (0, ["share assumed", "spin assumed", "count verified", "caller assumed"].map(String::from).into())
    );
    assert!(json.contains("that `spin` terminates") && json.contains("\"unchecked\":2"), "{json}");
    let cases = [
        (MIXED.replace("share n 2", "share n 0"), 1),
        (MIXED.replace("spin (3 * n + 1)", "head []"), 1),
        (MIXED.replace("broken = True", "broken = share True"), 2),
        (format!("{MIXED}{{-@ reader :: [Int] -> @-}}\n"), 2),
        (format!("{MIXED}{{-@ lie :: Int -> {{ false }} @-}}\nlie :: Int -> ()\nlie n = lie n\n"), 1),
        (format!("{MIXED}data P = P Int\n{{-@ data P = P {{ p :: Nat }} @-}}\nmade :: P\nmade = P (-1)\n"), 1),
    ];
    cases.into_iter().for_each(|(source, code)| assert_eq!(check(&source).0, code, "{source}"));
}

#[test]
fn only_tells_of_no_other_declaration() {
    let folder = project(&[("M.hs", MIXED), ("N.hs", "module N where\nn :: Int\nn = 1\nm = (\n")]);
    assert_eq!(run(folder.path(), "--only count"), (0, "1 verified in 1 module\n".into()));
    let (code, json) = run(folder.path(), "--only caller --format json");
    assert_eq!((code, names(&json)), (1, vec!["spin unproved".into(), "caller assumed".into()]));
    let (code, lines) = run(folder.path(), "--only broken --format short");
    assert!(
        code == 2 && lines.lines().count() == 1 && lines.starts_with("M.hs:15:10: error: [lhfluid::type] "),
        "{lines}"
    );
    assert_eq!(names(&run(folder.path(), "--only N --format json").1), ["n verified", "m unsupported"]);
}

#[test]
fn a_baseline_lets_through_what_it_records_wherever_that_moves() {
    let folder = project(&[("src/M.hs", MIXED)]);
    let check = |source: &str, flags: &str| {
        fs::write(folder.path().join("src/M.hs"), source).unwrap();
        run(folder.path(), &format!("src --baseline known.json{flags}"))
    };
    assert!(matches!(check(MIXED, ""), (0, output) if output.ends_with("; 3 errors in the baseline\n")));
    assert_eq!(check(&format!("-- moved\n\n{MIXED}new :: Int\nnew = 1\n"), "").0, 0);
    assert_eq!(run(&folder.path().join("src"), "M.hs --baseline ../known.json").0, 0);
    let worse = [
        (format!("{MIXED}new :: Int\nnew = head []\n"), 1, "`new`"),
        (MIXED.replace("head xs +", "head xs + last xs +"), 1, "`reader`"),
        (MIXED.replace("{-@ count", "{-@ assume count"), 1, "`count` was verified, and is now assumed"),
        (format!("{MIXED}data = \n"), 2, "syntax"),
    ];
    for (source, code, message) in &worse {
        let (found, lines) = check(source, " --format short");
        assert!(found == *code && lines.contains(message) && !lines.contains("spin"), "{lines}");
    }
    assert!(check(&MIXED.replace("True", "1"), "").1.contains("better than the baseline: 1"));
    assert_eq!([check(&worse[0].0, " --bless").0, check(&worse[0].0, "").0], [0, 0]);
}

#[test]
fn check_reads_the_baseline_of_a_suite_and_leaves_a_damaged_one_alone() {
    let old = r#"{"version":1,"tests":{"M.hs":{"f":{"verdict":"refuted","unfoldings":0}}}}"#;
    let folder =
        project(&[("suite/M.hs", "f :: [Int] -> Int\nf xs = head xs\n"), ("old.json", old), ("bad.json", "{")]);
    assert_eq!(
        ["suite --baseline old.json", "suite --baseline bad.json --bless"].map(|line| run(folder.path(), line).0),
        [0, 2]
    );
    assert_eq!(fs::read_to_string(folder.path().join("bad.json")).unwrap(), "{");
}

#[test]
fn an_audit_lists_each_assumption_with_what_rests_on_it() {
    let source = "module M where\n{-@ assume f :: Nat @-}\nf, g, h, k :: Int\nf = -1\ng = f\nh = g\nk = head []\n";
    let folder = project(&[("M.hs", source)]);
    let expected = "M.hs:2:17: the spec of `f` (assume)\n    M.f\n    M.g\n    M.h\n\
        not proved, so what they trust is not known:\n    M.k (refuted)\n1 assumption; 0 verified, 3 assumed, 1 refuted in 1 module; 1 error\n";
    assert_eq!(run(folder.path(), "audit"), (0, expected.into()));
    let json: serde_json::Value = serde_json::from_str(&run(folder.path(), "audit --format json").1).unwrap();
    assert_eq!(json["assumptions"][0]["declarations"], serde_json::json!(["M.f", "M.g", "M.h"]));
}

#[test]
fn a_long_report_is_folded_and_each_flag_that_it_offers_narrows_it() {
    let partial: String = (0..9).map(|n| format!("p{n} :: Int -> Int\np{n} 0 = 0\n")).collect();
    let endless: String = (0..3).map(|n| format!("e{n} :: Int -> Int\ne{n} x = e{n} x\n")).collect();
    let folder =
        project(&[("A.hs", &format!("module A where\n{partial}")), ("B.hs", &format!("module B where\n{endless}"))]);
    let (_, output) = run(folder.path(), "check");
    insta::assert_snapshot!(output);
    let offered = output.split_once("to narrow this report:\n").unwrap().1.lines().take_while(|line| !line.is_empty());
    for flag in offered.map(|line| line.trim().split("  ").next().unwrap()) {
        let errors = run(folder.path(), &format!("--format short {flag}")).1.lines().count();
        assert!(errors < 12, "{flag}");
    }
    assert_eq!(text(&lhfluid(folder.path(), &["--format", "short"]).stdout).lines().count(), 12);
}

#[test]
fn junit_holds_only_the_characters_of_xml() {
    let folder = project(&[("suite/M.hs", "n :: Int\nn = head [] -- \u{ffff}\u{fffe}\u{1}\n")]);
    assert_eq!(run(folder.path(), "test suite --junit out.xml").0, 1);
    let xml = fs::read_to_string(folder.path().join("out.xml")).unwrap();
    assert!(xml.contains("head []") && !xml.contains(['\u{ffff}', '\u{fffe}', '\u{1}']), "{xml}");
}
