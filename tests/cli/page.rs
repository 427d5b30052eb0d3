//! `report --html` and `explain --html`, in a browser.

use crate::common::{checkout, command, installed, project, run, text};
use std::fs;

/// The title that a script gives the page, in a window as wide as a phone.
fn probed(page: &str, script: &str) -> String {
    let folder = project(&[("page.html", &format!("{page}<script>{script}</script>"))]);
    let is_root = std::os::unix::fs::MetadataExt::uid(&fs::metadata(folder.path()).unwrap()) == 0;
    let flags = "120 chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                 --disable-component-update --disable-sync --user-data-dir=profile --window-size=500,900 --dump-dom";
    let mut browser = command("timeout", folder.path());
    browser.args(flags.split_whitespace()).args(is_root.then_some("--no-sandbox"));
    let dom = text(&browser.arg(format!("file://{}/page.html", folder.path().display())).output().unwrap().stdout);
    dom.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>")).expect(&dom).0.into()
}

#[test]
fn an_explanation_steps_through_rounds_and_their_models() {
    let page = run(checkout(), "explain fixtures/tutorial/Guards.hs positive --html --schedule rounds").1;
    assert!(page.contains("That model breaks") && page.contains("That guard is in") && !page.contains('`'), "{page}");
    let script = "const rounds = document.querySelector('section:last-child .rounds');\
                  const shown = () => [...rounds.querySelectorAll('.round')].map(it => +!!it.offsetHeight).join('');\
                  const before = shown(); rounds.querySelectorAll('label')[1].click();\
                  document.title = before + ' then ' + shown();";
    if installed("chromium") {
        assert_eq!(probed(&page, script), "10 then 01");
    }
}

#[test]
fn a_report_opens_a_declaration_fits_a_phone_and_keeps_text_as_text() {
    let hostile =
        "module M where\n-- </code><img src=x>\nname :: String\nname = \"<script>document.title = 1</script>\"\n";
    let folder = project(&[("<b>.hs", hostile), ("Guards.hs", include_str!("../../fixtures/tutorial/Guards.hs"))]);
    assert_eq!(run(folder.path(), "report . --html out.html").0, 0);
    let page = fs::read_to_string(folder.path().join("out.html")).unwrap();
    assert!(!page.contains("<img") && !page.contains("<script") && !page.contains("<b>.hs"));
    let script = "const count = query => document.querySelectorAll(query).length;\
                  const chosen = document.querySelector('.differs'), summary = chosen.querySelector('summary');\
                  const before = chosen.open; summary.focus(); document.activeElement.click();\
                  const fits = document.documentElement.scrollWidth <= innerWidth;\
                  document.title = [count('details'), count('.differs'), before, chosen.open, fits].join();";
    if installed("chromium") {
        assert_eq!(probed(&page, script), "5,2,false,true,true");
    }
}
