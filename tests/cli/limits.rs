//! Small programs that ask for exponentially much.

use crate::common::{lhfluid, project};
use serde_json::Value;

/// The report on `code` and one harmless declaration, which must be verified whatever happens to the rest.
fn report(code: &str) -> Value {
    let folder = project(&[("M.hs", &format!("{{-# LANGUAGE GADTs #-}}\nmodule M where\nfine = ()\n{code}\n"))]);
    let output = lhfluid(folder.path(), &["M.hs", "--no-cache", "--format", "json"]);
    let report = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(verdict(&report, "fine"), "verified", "{code}");
    report
}

fn verdict<'a>(report: &'a Value, name: &str) -> &'a Value {
    &report["declarations"].as_array().unwrap().iter().find(|it| it["name"] == name).unwrap()["verdict"]
}

/// Forty copies of a line, in which `N` counts from 1 and `M` is one less.
fn forty(line: &str) -> String {
    (1..=40).map(|n| line.replace('N', &n.to_string()).replace('M', &(n - 1).to_string()) + "\n").collect()
}

#[test]
fn a_type_that_doubles_is_too_large() {
    for code in [
        format!("f x = {}x", "id ".repeat(40)),
        format!("f x0 = x40 where\n{}", forty("  xN = (xM, xM)")),
        format!("f0 x = (x, x)\n{}", forty("fN x = fM (fM x)")),
        format!("type T0 a = (a, a)\n{}", forty("type TN a = TM (TM a)")),
        format!("class C0 a\n{}", forty("class CM (a, a) => CN a")),
        format!("data P a where P :: P a -> P (a, a)\nf :: P a -> ()\nf {}_{} = ()", "(P ".repeat(40), ")".repeat(40)),
        "class C a where c :: a -> ()\ninstance C [(a, a)] => C [a] where c _ = ()\nf = c \"\"".into(),
    ] {
        let diagnostics = report(&code)["diagnostics"].to_string();
        assert!(diagnostics.contains("a type that is too large"), "{code}: {diagnostics}");
    }
}

#[test]
fn local_functions_that_double_are_not_written_out() {
    let helpers = forty("  gN x = gM (gM x)");
    let code = format!("{{-@ reflect f @-}}\nf :: Int -> Int\nf a = g40 0 where\n  g0 x = x * a + 1 :: Int\n{helpers}");
    assert!(report(&code)["diagnostics"].to_string().contains("this large when written out"));
}

#[test]
fn a_large_type_below_the_limit_gets_a_verdict() {
    for code in [
        format!("f :: Int -> Int\nf x = 1 `div` 2 + {}x", "id ".repeat(9)),
        format!("f :: Int -> Int\nf = g40 where\n  g0 _ = 1\n{}", forty("  gN x = gM (x, x)")),
    ] {
        assert_eq!(verdict(&report(&code), "f"), "verified", "{code}");
    }
}

#[test]
fn inline_functions_that_double_are_unfolded_within_the_budget() {
    let steps = forty("{-@ inline fN @-}\nfN :: Int -> Int\nfN x = fM x + fM (x * 2)");
    let claim = |name, claim| format!("{{-@ {name} :: x:Int -> {{{claim}}} @-}}\n{name} :: Int -> ()\n{name} _ = ()\n");
    let claims = claim("near", "f8 x == 6561 * x") + &claim("far", "f40 x == 0");
    let report = report(&format!("{{-@ inline f0 @-}}\nf0 :: Int -> Int\nf0 x = x\n{steps}{claims}"));
    assert_eq!(verdict(&report, "near"), "verified");
    assert_ne!(verdict(&report, "far"), "verified");
}

#[test]
fn the_search_ends_on_a_function_whose_lambdas_double() {
    let module = "module M where\ndata N a = Z a | S (N (a, a))\nweigh :: (a -> Int) -> N a -> Int\nweigh f (Z x) = f x\n\
        weigh f (S r) = weigh (\\(x, y) -> f x + f y) r\n\
        {-@ claim :: t:N Int -> { weigh (\\x -> x * x) t >= 0 } @-}\nclaim :: N Int -> ()\nclaim _ = ()\n";
    let output = lhfluid(project(&[("M.hs", module)]).path(), &["M.hs", "--no-cache", "--auto", "--timeout", "0.5"]);
    assert_eq!(output.status.code(), Some(1));
}
