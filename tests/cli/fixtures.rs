//! The fixtures, the messages, the outputs in the manual, and the commands for suites and for teaching.

use crate::common::{checkout, command, project, run, text};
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
    for page in ["README.md", "docs/tutorial.md"].map(|page| checkout().join(page)) {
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

#[test]
fn the_page_steps_through_rounds_in_a_browser() {
    if !crate::common::installed("chromium") {
        return;
    }
    let page = run(checkout(), "explain fixtures/tutorial/Guards.hs positive --html --schedule rounds").1;
    assert!(page.contains("x &gt; 0") || page.contains("0 &lt; x"));
    let probe = "<script>const shown = () => [...document.querySelectorAll('section:last-child .round')].map(r => +!!r.offsetHeight).join('');\
                 const before = shown(); document.querySelector('label[for=uqfr-contracts-0-2]').click();\
                 document.title = before + ' then ' + shown();</script>";
    let folder = project(&[("page.html", &format!("{page}{probe}"))]);
    let is_root = std::os::unix::fs::MetadataExt::uid(&fs::metadata(folder.path()).unwrap()) == 0;
    let flags = "120 chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                 --disable-component-update --disable-sync --user-data-dir=profile --dump-dom";
    let mut browser = command("timeout", folder.path());
    browser.args(flags.split_whitespace()).args(is_root.then_some("--no-sandbox"));
    let dom = text(&browser.arg(format!("file://{}/page.html", folder.path().display())).output().unwrap().stdout);
    assert!(dom.contains("<title>10 then 01</title>"), "{dom}");
}
