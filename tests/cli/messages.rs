//! Messages speak the user's language, and their help works.

use crate::common::{project, run};

const PRELUDE: &str = "module M where
import qualified Data.Map as Map
import qualified Language.Haskell.Liquid.Bag as Bag
import qualified N
{-@ assume same :: Int -> Int @-}
same :: Int -> Int
same x = x
";

/// The first diagnostic's message, labels and help.
fn told(code: &str) -> String {
    let folder = project(&[("M.hs", &format!("{PRELUDE}{code}\n")), ("N.hs", "module N where\ndata T = T\n")]);
    let report: serde_json::Value = serde_json::from_str(&run(folder.path(), "M.hs --format json").1).unwrap();
    let error = &report["diagnostics"][0];
    format!("{} {} {}", error["message"], error["labels"][0]["message"], error["help"])
}

/// A function that returns its first argument, though the logic cannot tell.
fn choosing(spec: &str, ty: &str) -> String {
    format!("{{-@ f :: {spec} @-}}\nf :: {ty} -> {ty} -> {ty}\nf x y = if same 1 == 1 then x else y")
}

#[test]
fn nothing_internal_is_shown() {
    let cost = "{-@ inline c @-}\nc :: T -> Int\nc (T n _) = n\n{-@ f :: t:T -> {v:Int | v == c t} @-}\nf :: T -> Int\nf t = same (c t)";
    let cases = [
        (format!("data T = T Int Int\n{cost}"), "case t of T it _ -> it", "T.1"),
        (format!("data T = T {{ ticks :: Int, rest :: Int }}\n{cost}"), "ticks t", "T.1"),
        (choosing("{x:Char | x == 'a'} -> Char -> {v:Char | v == 'a'}", "Char"), "y == 'a'", "97"),
        (choosing("x:_ -> _ -> {v:_ | v == x}", "Map.Map Int Int"), "y == x", "Map_"),
        (choosing("x:_ -> _ -> {v:_ | v == x}", "Bag.Bag Int"), "Bag.fromList", "Bag_"),
        (choosing("x:[{v:Int | v > 99}] -> [{v:Int | v > 99}] -> {v:[Int] | v == x}", "[Int]"), "y == x", "x = ["),
        ("{-@ t :: Nat @-}\nt :: Int\nt = -1".into(), "`t` breaks its refinement", "counterexample"),
        ("t :: Int\nt = head []".into(), "`t` crashes", "counterexample"),
    ];
    for (code, wanted, unwanted) in cases {
        let text = told(&code);
        assert!(text.contains(wanted) && !text.contains(unwanted), "{code}\n{text}");
    }
}

#[test]
fn namesakes_are_told_apart() {
    let cases = [
        ("data T = T\nf :: T -> N.T\nf x = x", "type `M.T`, but `N.T`"),
        ("f :: a -> a\nf x = g x where\n  g :: a -> a\n  g _ = x", "type `a1`, but `a`"),
        (
            "{-@ f :: x:Int -> [Int] -> {v:Int | v == x} @-}\nf :: Int -> [Int] -> Int\nf x l = if same 1 == 1 then x else case l of { x : _ -> x; _ -> x }",
            "`x'` is an inner `x`",
        ),
    ];
    for (code, wanted) in cases {
        let text = told(code);
        assert!(text.contains(wanted), "{code}\n{text}");
    }
}

#[test]
fn each_help_line_works_when_it_is_followed() {
    let collatz = "f :: Int -> Int\nf n = if n < 2 then n else f (if even n then div n 2 else 3 * n + 1)\n";
    let local = "f :: Int -> Int\nf = go where\n  go :: Int -> Int\n  go n = go n\n";
    let spare =
        "{-@ f :: n:Int -> [Int] -> Int / [n] @-}\nf :: Int -> [Int] -> Int\nf _ [] = 0\nf n (_ : xs) = f n xs\n";
    let far = "f :: Int -> Int -> Int\nf lo hi = if lo < 9 && hi < 9 then f hi (lo + 1) else 0\n";
    let unknown = "import Other\n{-@ n :: {v:Int | good v || true} @-}\nn :: Int\nn = 1\n";
    let imported = "import Data.List (sort)\n{-@ sort :: Ord a => xs:[a] -> {v:[a] | len v == len xs} @-}\n";
    let header = "{-# LANGUAGE CPP #-}\n#include <one.h>\n";
    let theorem = "{-@ f :: xs:[a] -> { xs ++ [] == xs } @-}\nf :: [a] -> ()\n";
    // The text and the command line, what the help says, and the text and the command line after following it.
    let cases = [
        (collatz, "M.hs", "{-@ lazy NAME @-}", format!("{{-@ lazy f @-}}\n{collatz}"), "M.hs"),
        (local, "M.hs", "{-@ lazy NAME @-}", format!("{local}  {{-@ lazy go @-}}\n"), "M.hs"),
        (far, "M.hs", "/ [hi - lo]", format!("{{-@ f :: lo:Int -> hi:Int -> Int / [18 - lo - hi] @-}}\n{far}"), "M.hs"),
        (spare, "M.hs", "ends without a metric", spare.replace(" / [n]", ""), "M.hs"),
        (
            unknown,
            "M.hs",
            "{-@ assume good :: ... @-}",
            format!("{unknown}{{-@ assume good :: Int -> Bool @-}}\n"),
            "M.hs",
        ),
        (unknown, "M.hs", "`-i`", unknown.into(), "M.hs -i lib"),
        (imported, "M.hs", "write `assume` before", imported.replace("@ sort", "@ assume sort"), "M.hs"),
        (header, "M.hs", "`-I DIR`", header.into(), "M.hs -I lib"),
        ("", "M.hs --scope plugin", "without `--scope plugin`", String::new(), "M.hs"),
        (&format!("{theorem}f _ = ()\n"), "M.hs", "these clauses prove it", format!("{theorem}CLAUSES\n"), "M.hs"),
    ];
    for (before, line, advice, after, next_line) in cases {
        let other = "module Other where\n{-@ inline good @-}\ngood :: Int -> Bool\ngood n = n > 0\n";
        let diagnostics = |source: &str, line: &str| {
            let folder = project(&[("M.hs", source), ("lib/Other.hs", other), ("lib/one.h", "")]);
            let report: serde_json::Value =
                serde_json::from_str(&run(folder.path(), &format!("{line} --format json")).1).unwrap();
            report["diagnostics"].as_array().unwrap().clone()
        };
        let found = diagnostics(before, line);
        let mut help = found.iter().flat_map(|it| it["help"].as_array().unwrap()).filter_map(|line| line.as_str());
        let line = help.find(|line| line.contains(advice)).unwrap_or_else(|| panic!("{before}\n{found:?}"));
        let after = after.replace("CLAUSES", line.split_once('\n').unwrap_or_default().1);
        assert_eq!(diagnostics(&after, next_line), Vec::<serde_json::Value>::new(), "{after}");
    }
}

#[test]
fn the_helpers_of_the_library_are_shown_as_what_they_stand_for() {
    let module = "module M where\nimport Data.Bits\nimport qualified Data.Map as Map\nimport Data.Sequence ((|>))\n\
        data Model = Model Int\n{-@ measure p :: a -> Bool @-}\n{-@ need :: {v:a | p v} -> () @-}\n\
        need :: a -> ()\nneed _ = ()\na x y = need (x .&. y :: Int)\nb m = need (Map.insert 'k' True m)\n\
        c s = need (s |> True)\nd n = need (Model n)\n";
    let (_, output) = run(project(&[("M.hs", module)]).path(), "M.hs --no-cache --format short");
    for goal in ["p (x .&. y)", "p (Map.insert 'k' True m)", "p (s <> fromList [True])", "p (Model n)"] {
        assert!(output.contains(&format!("cannot prove `{goal}`")), "{goal}: {output}");
    }
}
