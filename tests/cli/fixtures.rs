//! The fixtures, the messages, the outputs in the manual, and the commands for suites and for teaching.

use crate::common::{checkout, project, run};
use std::fs;

#[test]
fn every_fixture_does_what_its_markers_say() {
    let (code, output) = run(checkout(), "test fixtures");
    assert!(code == 0 && output.contains("Guards.hs [ple] ... ok"), "{output}");
}

#[test]
fn messages() {
    insta::assert_snapshot!(run(checkout(), "fixtures/neg --no-cache").1);
}

#[test]
fn the_manual_shows_real_output() {
    for page in ["README.md", "docs/annotations.md", "docs/tutorial.md"].map(|page| checkout().join(page)) {
        let old = fs::read_to_string(&page).unwrap();
        let mut blocks = old.split("```console\n$ lhfluid ");
        let mut new = blocks.next().unwrap().to_owned();
        for block in blocks {
            let (line, rest) = (block.lines().next().unwrap(), block.split_once("```").unwrap().1);
            let cold = if line.starts_with("fixtures") { " --no-cache" } else { "" };
            new += &format!(
                "```console\n$ lhfluid {line}\n{}\n```{rest}",
                run(checkout(), &format!("{line}{cold}")).1.trim_end()
            );
        }
        match std::env::var_os("LHFLUID_BLESS") {
            Some(_) => fs::write(page, new).unwrap(),
            None => assert_eq!(old, new),
        }
    }
}

const FALSE: &str = "module M where\r\n{-@ n :: Nat @-}\r\nn :: Int\r\nn = -1\r\n";

#[test]
fn a_suite_is_filtered_sharded_blessed_and_reported() {
    let folder =
        project(&[("neg/Fails.hs", FALSE), ("neg/Unread.hs", "module M where\nn = (\n"), ("pos/<Fails>.hs", FALSE)]);
    let (code, output) = run(folder.path(), "test . --junit out.xml");
    assert!(code == 1 && output.contains("neg/Fails.hs ... ok") && output.contains("1 passed; 2 failed"), "{output}");
    assert!(fs::read_to_string(folder.path().join("out.xml")).unwrap().contains("name=\"pos/&lt;Fails&gt;.hs\""));
    assert!(run(folder.path(), "test . --shard 2/3").1.starts_with("running 1 tests\ntest neg/Unread.hs"));
    assert_eq!(run(folder.path(), "test . Fails --bless").0, 0);
    let blessed = fs::read_to_string(folder.path().join("pos/<Fails>.hs")).unwrap();
    assert_eq!(blessed, FALSE.replace("-1", "-1 -- expect: postcondition"));
}

#[test]
fn a_baseline_of_version_1_shows_changes_and_a_damaged_one_is_left_alone() {
    let recorded = r#"{"version":1,"tests":{"M.hs":{"a":{"verdict":"verified","unfoldings":0},"b":{"verdict":"unproved","unfoldings":9}}}}"#;
    let folder = project(&[("M.hs", "module M where\na, b :: Int\na = undefined\nb = 1\n"), ("base.json", recorded)]);
    let (code, output) = run(folder.path(), "test . --baseline base.json");
    assert!(
        code == 1 && output.contains("regressed: M.hs: a: verified -> assumed") && output.contains("improved: M.hs: b"),
        "{output}"
    );
    assert_eq!(
        ["test . --baseline base.json --bless", "test . --baseline base.json"].map(|line| run(folder.path(), line).0),
        [0, 0]
    );
    fs::write(folder.path().join("base.json"), &recorded[..40]).unwrap();
    assert_eq!(run(folder.path(), "test . --baseline base.json --bless").0, 2);
    assert_eq!(fs::read_to_string(folder.path().join("base.json")).unwrap(), &recorded[..40]);
}
