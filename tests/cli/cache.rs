//! The cache never changes a report.

use crate::common::{BINARY, command, lhfluid, project, seeds, text};
use std::fs;
use std::path::Path;
use std::process::Stdio;

/// Two modules, each part of which has a right and a wrong form.
fn write_project(folder: &Path, wrong: &[bool; 7], padding: usize) {
    let pick = |index: usize, right: &'static str, other: &'static str| if wrong[index] { other } else { right };
    let base = format!(
        "module Base where\n{}data N = Z | S N{}\n\
         {{-@ reflect add @-}}\nadd :: N -> N -> N\nadd (S n) m = S (add n m)\nadd _ m = {}\n\
         {{-@ reflect size @-}}\n{{-@ size :: N -> {} @-}}\nsize :: N -> Int\nsize (S n) = 1 + size n\nsize _ = {}\n",
        "\n".repeat(padding),
        pick(0, "", " | Extra"),
        pick(1, "m", "S m"),
        pick(2, "Nat", "Int"),
        pick(3, "0", "-1"),
    );
    let laws = format!(
        "module Laws (zero, grows, total) where\nimport Base\n\
         {{-@ zero :: n:N -> {{ add n Z == n }} @-}}\nzero :: N -> ()\nzero (S n) = {}\nzero _ = ()\n\
         {{-@ grows :: n:N -> {{ size (S n) > {} }} @-}}\ngrows :: N -> ()\ngrows _ = ()\n\
         {{-@ total :: [Nat] -> Nat @-}}\ntotal :: [Int] -> Int\ntotal = go 0\n  where\n    go a [] = a\n    go a (x : xs) = go (a {} x) xs\n",
        pick(4, "zero n", "()"),
        pick(5, "0", "1"),
        pick(6, "+", "-"),
    );
    fs::write(folder.join("Base.hs"), base).unwrap();
    fs::write(folder.join("Laws.hs"), laws).unwrap();
}

fn report(folder: &Path, flags: &[&str]) -> (Option<i32>, String) {
    let output = lhfluid(folder, &[&["Laws.hs", "--format", "json"], flags].concat());
    (output.status.code(), text(&output.stdout))
}

fn assert_as_cold(folder: &Path) -> Option<i32> {
    let cold = report(folder, &["--no-cache"]);
    assert_eq!(report(folder, &[]), cold);
    cold.0
}

#[test]
fn cached_and_cold_reports_are_equal_over_random_edits() {
    let (folder, mut random) = (project(&[]), fastrand::Rng::with_seed(7));
    let mut codes = std::collections::BTreeSet::new();
    for _ in 0..16 {
        write_project(folder.path(), &std::array::from_fn(|_| random.u8(..8) == 0), random.usize(..3));
        codes.insert(assert_as_cold(folder.path()));
        assert_as_cold(folder.path());
    }
    assert_eq!(codes, [Some(0), Some(1)].into());
}

/// A project, in which each `<<right|other|..>>` is a choice.
const CHOICES: [(&str, &str); 9] = [
    (
        "p.cabal",
        "cabal-version: 2.4\nname: p\nversion: 1\n<<|-- moved\n>>library\n  exposed-modules: Base A B C D E F<<| Extra>>\n  \
         build-depends: base\n  include-dirs: .\n  cpp-options: -DSTEP=<<1|0>>\n  default-extensions: CPP<<| Strict>>\n  \
         ghc-options: <<-Wall|-fplugin=Other|-fplugin-opt=LiquidHaskell:--no-totality|-fplugin-opt=LiquidHaskell:--what>>\n",
    ),
    ("limits.h", "<<|/* moved */\n>>#define LEAST <<0|-1>>\n#define AT_LEAST(n) {v:Int | v >= n}\n"),
    (
        "Base.hs",
        "module Base where\n#include \"limits.h\"\n<<|-- moved\n|\n\n>>{-@ type Small = AT_LEAST(<<0|1>>) @-}\n\
         {-@ <<reflect|lazy>> size @-}\nsize :: [a] -> Int\nsize [] = LEAST\nsize (_ : xs) = STEP + size xs\n\
         {-@ sized :: xs:[a] -> { size xs >= <<0|-5>> } @-}\nsized :: [a] -> ()\nsized [] = ()\n\
         sized (_ : xs) = <<sized xs|()|sized {- why -} xs|sized (reverse xs)>>\n\
         {-@ half :: Int -> {v:Int | v <<>|>=>> 0} -> Int @-}\nhalf :: Int -> Int -> Int\nhalf a b = <<div a b|0>>\n\
         {-@ pick :: Int -> Nat @-}\npick :: Int -> Int\npick n = <<1|2|abs n|n>>\n\
         plain :: Int -> Int\nplain n = <<n|n + 1>>\nclass Shape a where\n  {-@ area :: a -> Nat @-}\n  area :: a -> Int\n",
    ),
    (
        "A.hs",
        "module A where\nimport Base\n<<|{- moved -}\n>>{-@ grows :: xs:[Int] -> { size (0 : xs) > 0 } @-}\n\
         grows :: [Int] -> ()\ngrows xs = <<sized xs|()|other xs>>\n\
         {-@ other :: xs:[Int] -> { size xs >= 0 } @-}\nother :: [Int] -> ()\nother xs = <<sized xs|grows xs>>\n",
    ),
    (
        "B.hs",
        "module B where\nimport Base\n{-@ one :: Int -> {v:Int | v == 1} @-}\none :: Int -> Int\none n = <<1|pick n|half n 0|(>>\n",
    ),
    (
        "C.hs",
        "module C (total<<|, go>>) where\nimport Base\n{-@ total :: [Nat] -> Small @-}\ntotal :: [Int] -> Int\ntotal = go <<0|1|(-1)>>\n\
         go :: Int -> [Int] -> Int\ngo a [] = a\ngo a (x : xs) = go (a <<+|->> x) xs\n<<|sum :: Int\nsum = 1\n>>",
    ),
    (
        "D.hs",
        "module D where\nimport Base\n<<|instance Shape Bool where\n  area _ = 1\n|instance Shape Bool where\n  area _ = -1\n>>",
    ),
    (
        "E.hs",
        "module E where\nimport Base\n<<|{-@ reflect plain @-}\n>>{-@ same :: n:Int -> { <<true|plain n == n>> } @-}\n\
         same :: Int -> ()\nsame _ = ()\n<<|{-@ fail same @-}\n>>",
    ),
    (
        "F.hs",
        "module F where\n<<|-- moved\n>>f :: [Int] -> Int\nf xs = if null xs then 0 else y where y = <<head xs|sum xs|last (0 : xs)>>\n",
    ),
];

/// `LHFLUID_SEEDS=N` makes N series of edits instead of one.
#[test]
fn cached_and_cold_reports_are_equal_as_a_project_is_edited_in_one_place_at_a_time() {
    let places = CHOICES.iter().map(|(_, text)| text.matches("<<").count()).sum();
    for mut random in seeds() {
        let (folder, mut chosen, mut codes) = (project(&[]), vec![0; places], std::collections::BTreeSet::new());
        for step in 0..40 {
            let mut choices = chosen.iter();
            for (name, template) in CHOICES {
                let mut pieces = template.split("<<");
                let mut text = pieces.next().unwrap().to_owned();
                for (options, rest) in pieces.map(|piece| piece.rsplit_once(">>").unwrap()) {
                    let options: Vec<&str> = options.split('|').collect();
                    text.extend([options[choices.next().unwrap() % options.len()], rest]);
                }
                fs::write(folder.path().join(name), text).unwrap();
            }
            let [cold, warm] = [&["--no-cache"][..], &[]]
                .map(|flags| lhfluid(folder.path(), &[&["--format", "json"], flags].concat()));
            assert_eq!((text(&warm.stdout), warm.status), (text(&cold.stdout), cold.status), "step {step}: {chosen:?}");
            codes.insert(cold.status.code());
            let changed: Vec<usize> = (0..places).filter(|place| chosen[*place] != 0).collect();
            match random.choice(&changed).filter(|_| random.usize(..6) < changed.len()) {
                Some(place) => chosen[*place] = 0,
                None => chosen[random.usize(..places)] = random.usize(1..12),
            }
        }
        assert!(codes.contains(&Some(0)) && codes.contains(&Some(1)), "{codes:?}");
    }
}

#[test]
fn the_cache_keeps_within_its_limit_and_leaves_other_files_alone() {
    let folder = project(&[(".cache/mine", "")]);
    for index in 0..6 {
        let name = format!("M{index}.hs");
        fs::write(folder.path().join(&name), "n :: Int\nn = 1\n").unwrap();
        assert!(
            command(BINARY, folder.path()).arg(name).env("LHFLUID_CACHE_MB", "0.02").output().unwrap().status.success()
        );
    }
    // Five blocks, and the other file.
    assert_eq!(fs::read_dir(folder.path().join(".cache")).unwrap().count(), 6);
    assert!(folder.path().join(".cache/mine").exists());
}

#[test]
fn a_new_module_that_hides_an_embedded_one_is_noticed() {
    let laws = "module Laws where\nimport Data.Maybe\n{-@ n :: Nat @-}\nn :: Int\nn = fromMaybe 1 Nothing\n";
    let folder = project(&[("Laws.hs", laws)]);
    assert_eq!(assert_as_cold(folder.path()), Some(0));
    fs::create_dir(folder.path().join("Data")).unwrap();
    let shadowing = "module Data.Maybe where\nfromMaybe :: Int -> Maybe a -> Int\nfromMaybe n _ = negate n\n";
    fs::write(folder.path().join("Data/Maybe.hs"), shadowing).unwrap();
    assert_eq!(assert_as_cold(folder.path()), Some(1));
}

#[test]
fn options_are_part_of_the_key() {
    let folder = project(&[("Laws.hs", "module Laws where\nn :: Int\nn = undefined\n")]);
    assert_eq!(report(folder.path(), &[]).0, Some(0));
    assert_eq!(report(folder.path(), &["--deny-assumptions"]).0, Some(1));
}

#[test]
fn a_damaged_or_unwritable_cache_is_ignored() {
    let folder = project(&[]);
    write_project(folder.path(), &[false; 7], 0);
    let cache = folder.path().join(".cache");
    for damage in
        [|bytes: &mut Vec<u8>| bytes.truncate(bytes.len() / 2), |bytes: &mut Vec<u8>| bytes[40] ^= 1, Vec::clear]
    {
        assert_eq!(assert_as_cold(folder.path()), Some(0));
        for entry in fs::read_dir(&cache).unwrap() {
            let (path, mut bytes) = entry.map(|entry| (entry.path(), fs::read(entry.path()).unwrap())).unwrap();
            damage(&mut bytes);
            fs::write(path, bytes).unwrap();
        }
    }
    assert_eq!(assert_as_cold(folder.path()), Some(0));
    // Not even the superuser can make a folder where a file is.
    fs::remove_dir_all(&cache).unwrap();
    fs::write(&cache, "").unwrap();
    assert_eq!(assert_as_cold(folder.path()), Some(0));
}

#[test]
fn the_cache_survives_killed_and_simultaneous_runs() {
    let folder = project(&[]);
    for round in 0..6 {
        write_project(folder.path(), &std::array::from_fn(|index| index == round + 4), round);
        let start = || {
            command(BINARY, folder.path()).arg("Laws.hs").stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
        };
        let mut runs = [start(), start(), start()];
        std::thread::sleep(std::time::Duration::from_millis(15 * round as u64));
        runs[0].kill().unwrap();
        let codes = runs.map(|mut run| run.wait().unwrap().code());
        assert_eq!([codes[1], codes[2]], [assert_as_cold(folder.path()); 2]);
    }
}

/// The edit replaces a text in the last of the files.
fn assert_edit_is_seen(files: &[(&str, &str)], old: &str, new: &str) {
    let folder = project(files);
    let verdicts = || report(folder.path(), &["--no-cache"]);
    let (before, (name, text)) = (verdicts(), files[files.len() - 1]);
    assert_as_cold(folder.path());
    fs::write(folder.path().join(name), text.replace(old, new)).unwrap();
    assert_ne!(verdicts(), before);
    assert_as_cold(folder.path());
}

#[test]
fn a_caller_at_a_sized_integer_sees_the_body_of_polymorphic_code() {
    let module = "module Laws where\nimport Data.Word\n{-@ up :: (Ord a, Num a) => x:a -> {v:a | v >= x} @-}\n\
        up :: (Ord a, Num a) => a -> a\nup x = x\n{-@ use :: x:Word8 -> {v:Word8 | v >= x} @-}\nuse :: Word8 -> Word8\nuse x = up x\n";
    assert_edit_is_seen(&[("Laws.hs", module)], "up x = x", "up x = x + 1");
}

#[test]
fn a_method_that_a_distant_instance_comes_to_define_is_noticed() {
    let generic = "module A where\n{-@ f :: Monad m => n:Int -> (() -> m {v:() | n /= 0}) -> m Int @-}\n\
        f :: Monad m => Int -> (() -> m ()) -> m Int\nf n act = (act () >> (return $! div 1 n)) >> return 1 >>= return\n";
    let instance = "module Laws where\nimport A\ndata M a = No\ninstance Functor M where fmap _ _ = No\n\
        instance Applicative M where { pure _ = No; _ <*> _ = No }\ninstance Monad M where { _ >>= _ = No }\n";
    assert_edit_is_seen(&[("A.hs", generic), ("Laws.hs", instance)], "_ >>= _ = No", "_ >>= _ = No; _ >> b = seq b No");
}

#[test]
fn a_lemma_about_a_local_function_sees_its_code() {
    let lemma = "module Laws where\nimport A\n{-@ base :: { go@size [] == 0 } @-}\nbase :: ()\nbase = ()\n";
    let owner = "module A where\n{-@ size :: [a] -> Nat @-}\nsize :: [a] -> Int\n\
        size = go where { go [] = 0; go (_ : xs) = 1 + go xs }\n";
    assert_edit_is_seen(&[("Laws.hs", lemma), ("A.hs", owner)], "go [] = 0", "go [] = 1");
}

#[test]
fn modules_that_an_edit_does_not_reach_still_count_for_an_overlapping_instance() {
    let instance = "module I where\ninstance {-# OVERLAPPING #-} Show [Bool] where show _ = \"bits\"\n";
    let user = "module B where\nimport I\nb :: String\nb = show (Just [True])\n";
    let others = [("X.hs", "module X where"), ("Y.hs", "module Y where")];
    let folder = project(&[&[("I.hs", instance), ("B.hs", user)], &others[..]].concat());
    let is_denied = || lhfluid(folder.path(), &["--deny-assumptions", "."]).status.code() == Some(1);
    assert!(is_denied());
    fs::write(folder.path().join("B.hs"), format!("{user}c :: Int\nc = 1\n")).unwrap();
    assert!(is_denied());
}

#[test]
fn importers_notice_what_an_edited_body_comes_to_trust_or_to_return() {
    let base = |proof: &str, value: &str| {
        format!(
            "module Base where\n{{-@ lemma :: xs:[Int] -> {{ xs ++ [] == xs }} @-}}\nlemma :: [Int] -> ()\n\
             lemma [] = ()\nlemma (_ : xs) = {proof}\n{{-@ pick :: Int -> Nat @-}}\npick :: Int -> Int\npick _ = {value}\n"
        )
    };
    let user = "module User where\nimport Base\n{-@ again :: xs:[Int] -> { xs ++ [] == xs } @-}\n\
        again :: [Int] -> ()\nagain xs = lemma xs\n";
    let runner =
        "module Runner where\nimport Base\n{-@ one :: Int -> {v:Int | v == 1} @-}\none :: Int -> Int\none n = pick n\n";
    let top = "module Laws where\nimport Runner\nimport User\nimport X\nimport Y\nimport Z\n";
    let others = [("X.hs", "module X where"), ("Y.hs", "module Y where"), ("Z.hs", "module Z where")];
    let folder = project(&[&[("User.hs", user), ("Runner.hs", runner), ("Laws.hs", top)], &others[..]].concat());
    let edits = [
        ("lemma xs", "2"),
        ("(lemma xs)", "2"),
        ("undefined", "2"),
        ("lemma xs", "3"),
        ("()", "3"),
        ("lemma xs", "1"),
        ("lemma xs", "2"),
    ];
    let reports = edits.map(|(proof, value)| {
        fs::write(folder.path().join("Base.hs"), base(proof, value)).unwrap();
        assert_as_cold(folder.path());
        report(folder.path(), &[]).1
    });
    assert!(reports[0] == reports[1] && reports[1..].windows(2).all(|pair| pair[0] != pair[1]));
}
