//! The values that counterexamples show, and whether GHC agrees with the interpreter.

use crate::common::{command, installed, lhfluid, project, text};
use serde_json::Value;
use std::path::Path;

fn report(folder: &Path, file: &str) -> Value {
    serde_json::from_slice(&lhfluid(folder, &[file, "--no-cache", "--format", "json"]).stdout).unwrap()
}

/// The message and the help of each diagnostic.
fn sayings(report: &Value) -> Vec<String> {
    let lines = |diagnostic: &Value| {
        let help = diagnostic["help"].as_array().unwrap().iter();
        [&diagnostic["message"]]
            .into_iter()
            .chain(help)
            .map(|line| line.as_str().unwrap())
            .collect::<Vec<_>>()
            .join("\n")
    };
    report["diagnostics"].as_array().unwrap().iter().map(lines).collect()
}

fn assert_says(fixture: &str, expected: &[&str]) {
    let all = sayings(&report(Path::new(env!("CARGO_MANIFEST_DIR")), &format!("fixtures/neg/{fixture}.hs")));
    for words in expected {
        assert!(
            all.iter().any(|message| message.contains(words)),
            "no diagnostic says: {words}\n\n{}",
            all.join("\n\n")
        );
    }
}

#[test]
fn a_wrong_step_shows_the_values_of_its_sides() {
    assert_says(
        "WrongSteps",
        &[
            "when `doubled [0]` is run, at this step the left side is `[0, 0]` and the right side is `[0, 0, 0]`",
            "when `square 5` is run, at this step `5 <= 4` is false",
            "when `outsideLemma 0` is run, it calls `positive 0` here; `0 > 0` is false",
            "`shorter` has a counterexample: `shorter [0]`",
            "in the claim `2 <= 1` is false",
        ],
    );
}

#[test]
fn a_fault_inside_a_run_shows_the_call() {
    assert_says(
        "InnerFaults",
        &[
            "when `width (Range 0 0)` is run, it builds `Range 3 0` here; `3 <= 0` is false",
            "when `halves [1]` is run, it calls `half 1` here",
            "`size (-1)` would be `-1` here",
            "`mean` has a counterexample: `mean []`\nwhen that is run, it calls `div 0 0` here",
            "it returns `False`, as the left side is `[",
            "`announce 77`",
            "it calls `div 1 0` here; both sides are `0`\nthat was evaluated where it stands",
            "`firstOf \"quit\"`",
            "when `applied (\\_ -> 0) (-1)` is run, it calls `f (-1)` here",
        ],
    );
}

#[test]
fn arguments_of_every_kind_are_shown_as_haskell() {
    assert_says(
        "RichArguments",
        &[
            "`without 0 (Data.Set.fromList [0])`",
            "`spend \"\" (Data.Map.fromList [(\"\", 0)])`",
            "`value (Choose (IsZero (Number 0)) (Number 0) (Number 0))`",
            "`twice (\\_ -> 6) 0`",
            "`climb (\\x -> case x of { 0 -> 1; 1 -> 2 }) 0`",
            "`onFirst (\\x -> seq x False) []`",
            "`gap 0 1`",
            "here `p` holds only of `0`, and `q` holds only of `1`",
            "`size (Box (-1))`",
            "it returns `-0.5`; `-0.5 <= -1` is false\nhere `a` is `Double`",
            "with the function applied to `-1`, `-1 >= 0` is false",
        ],
    );
}

#[test]
fn no_run_is_shown_for_what_is_true_and_a_model_says_what_it_rests_on() {
    assert_says("TrueButUnproved", &["is not confirmed by a run\nit rests on `weight`"]);
    let all = sayings(&report(Path::new(env!("CARGO_MANIFEST_DIR")), "fixtures/neg/TrueButUnproved.hs"));
    assert!(all.len() == 6 && all.iter().all(|message| !message.contains(" is run")), "{all:#?}");
}

const PRELUDE: &str = "module Values where
import Data.Char
import Data.List
import qualified Data.Map as M
import qualified Data.Set as S
data Day = Mon | Tue | Wed deriving (Eq, Ord, Show, Enum, Bounded)
data Parity = Parity Int
instance Eq Parity where Parity a == Parity b = even (a - b)
instance Ord Parity where compare (Parity a) (Parity b) = compare (odd a) (odd b)
instance Num Parity where { Parity a + Parity b = Parity (a + b); fromInteger k = Parity (fromInteger k) }
s = S.fromList [3, 1, 2] :: S.Set Int
m = M.fromList [(2, 20), (1, 10), (2, 21), (3, 30)] :: M.Map Int Int
n = M.fromListWith (-) [(2, 1), (2, 5), (4, 4)] :: M.Map Int Int
";

/// Expressions that the interpreter computes without Haskell code, or by finding an instance.
const EXPRESSIONS: &str = r#"
(S.size s, S.toList s, S.toDescList s, S.findMin s, S.findMax s)
(S.deleteMin s, S.deleteMax s, S.lookupMax s, S.minView s, S.partition odd s)
(S.filter odd s, S.map (`div` 2) s, S.foldr (:) [] s, S.foldl (flip (:)) [] s)
(m, n, M.singleton 'a' True)
(M.insert 1 0 m, M.insertWith (-) 1 3 m, M.delete 2 m, M.adjust negate 3 m)
(M.update (const Nothing) 1 m, M.alter (maybe (Just 0) (const Nothing)) 7 m, M.alter (fmap negate) 1 m)
(M.lookup 2 m, m M.!? 9, m M.! 1, M.findWithDefault 0 9 m, (M.member 1 m, M.notMember 1 m))
(M.union m n, M.unionWith (-) m n)
(M.unions [n, m], M.unionsWith (-) [m, n, m])
(m M.\\ n, M.intersection m n, M.intersectionWith (-) m n, M.mapKeys (`div` 2) m)
(M.map negate m, M.mapWithKey (-) m, M.mapMaybe (\v -> if odd v then Just v else Nothing) m)
(M.filter odd m, M.filterWithKey (\k _ -> odd k) m, M.partition odd m, M.null m, M.size m)
(M.foldr (-) 0 m, M.foldl (-) 0 m, M.foldrWithKey (\k v r -> k : v : r) [] m, M.foldlWithKey (\r k v -> k : v : r) [] m)
(M.elems m, M.keys m, M.keysSet m, M.toList m, M.toDescList m)
(M.lookupMin m, M.findMax m, M.deleteMin m, M.deleteMax m)
(words " a  b\tc\n", lines "a\n\nb\n", unwords ["a", "", "b"], unlines ["a", "b"], "\1\&2\"\\")
[length (filter p ['\0' .. '\127']) | p <- [isSpace, isLower, isUpper, isAlpha, isAlphaNum, isNumber]]
[length (filter p ['\0' .. '\127']) | p <- [isPrint, isControl, isPunctuation, isSymbol, isSeparator]]
(map toUpper "a1'", map toLower "A1", succ 'a', show (-12 :: Int), show Tue)
[[round x, floor x, ceiling x, truncate x] | x <- [0.5, 1.5, -2.5, -0.75 :: Double]] :: [[Int]]
([minBound .. maxBound] :: [Day], [Tue ..], pred Wed, fromEnum Wed, toEnum 1 :: Bool)
([Parity 1] == [Parity 3], Just (Parity 2) < Just (Parity 1), length (nub (map Parity [1, 2, 3])))
(sortBy (\a b -> compare (odd a) (odd b)) [3, 2, 1, 4 :: Int], transpose ["abc", "", "d", "ef"])
(take 3 [5 :: Int ..], take 3 [5, 3 :: Int ..], [1, 3 .. 8 :: Int], [3, 2 .. 3 :: Int], ['a' .. 'c'])
([Wed, Tue ..], [Mon, Wed ..], [Wed .. Mon], take 2 [Tue, Tue .. Wed], foldMap show (Just Mon))
(Parity 1 + 2 == 5, foldMap (\x -> [x]) s, foldMap (\x -> [x]) m)
(subsequences "abc", 0.125 :: Double, 1 / 3 :: Rational)
"#;

#[test]
fn ghc_computes_what_the_interpreter_prints() {
    let expressions: Vec<&str> = EXPRESSIONS.trim().lines().collect();
    let define = |(index, code)| format!("{{-@ e{index} :: {{v:_ | false}} @-}}\ne{index} = {code}\n");
    let module = PRELUDE.to_owned() + &expressions.iter().enumerate().map(define).collect::<String>();
    let folder = project(&[("Values.hs", &module)]);
    let all = sayings(&report(folder.path(), "Values.hs"));
    let comparison = |(index, code): (usize, &&str)| {
        let said = all.iter().find(|message| message.starts_with(&format!("`e{index}` breaks")));
        let value = said.and_then(|message| message.split_once("it returns `")?.1.strip_suffix('`'));
        format!("({index}, e{index} == {})", value.unwrap_or_else(|| panic!("no value for {code}: {all:#?}")))
    };
    let comparisons: Vec<String> = expressions.iter().enumerate().map(comparison).collect();
    if installed("ghc") {
        let wrong = format!("[index | (index, False) <- [{}]]", comparisons.join(", "));
        let output = command("ghc", folder.path()).args(["-w", "-e", &wrong, "Values.hs"]).output().unwrap();
        assert_eq!(text(&output.stdout).trim(), "[]", "{wrong}\n{}", text(&output.stderr));
    }
}

#[test]
fn denying_assumptions_looks_for_a_run_that_breaks_them() {
    let args = ["fixtures/library/pos/Assumed.hs", "--no-cache", "--deny-assumptions"];
    let output = text(&lhfluid(Path::new(env!("CARGO_MANIFEST_DIR")), &args).stdout);
    for call in ["`next 255`", "`price (Data.Map.fromList [])`"] {
        assert!(output.contains(&format!("has a counterexample: {call}")), "{output}");
    }
}

#[test]
fn no_run_breaks_a_spec_of_the_library() {
    let args = ["--library", "--no-cache", "--deny-assumptions", "--format", "json"];
    let report: Value = serde_json::from_slice(&lhfluid(Path::new(env!("CARGO_MANIFEST_DIR")), &args).stdout).unwrap();
    let (assumed, others): (Vec<_>, Vec<_>) =
        report["declarations"].as_array().unwrap().iter().partition(|it| it["verdict"] == "assumed");
    // `*** Admit` claims anything, and each use of `Admit` is an assumption.
    let admits = |it: &Value| it["name"] == "***" && it["counterexample"]["q"] != "QED";
    let failed: Vec<_> = others.into_iter().filter(|it| it["verdict"] != "verified" && !admits(it)).collect();
    assert!(!assumed.is_empty() && failed.is_empty(), "{failed:#?}");
}
