//! The cache never changes a report.

use crate::common::{BINARY, command, lhfluid, project, text};
use std::fs;
use std::path::Path;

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
    for _ in 0..24 {
        write_project(folder.path(), &std::array::from_fn(|_| random.u8(..8) == 0), random.usize(..3));
        codes.insert(assert_as_cold(folder.path()));
        assert_as_cold(folder.path());
    }
    assert_eq!(codes, [Some(0), Some(1)].into());
    assert_eq!(fs::read_dir(folder.path().join(".cache")).unwrap().count(), 2);
}

#[test]
fn a_new_module_that_hides_an_embedded_one_is_noticed() {
    let laws = "module Laws where\nimport Data.Maybe\n{-@ n :: Nat @-}\nn :: Int\nn = fromMaybe 1 Nothing\n";
    let folder = project(&[("Laws.hs", laws)]);
    assert_eq!(assert_as_cold(folder.path()), Some(0));
    fs::create_dir(folder.path().join("Data")).unwrap();
    let own = "module Data.Maybe where\nfromMaybe :: Int -> Maybe a -> Int\nfromMaybe n _ = negate n\n";
    fs::write(folder.path().join("Data/Maybe.hs"), own).unwrap();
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
        let start =
            || command(BINARY, folder.path()).arg("Laws.hs").stdout(std::process::Stdio::null()).spawn().unwrap();
        let mut runs = [start(), start(), start()];
        std::thread::sleep(std::time::Duration::from_millis(15 * round as u64));
        runs[0].kill().unwrap();
        let codes = runs.map(|mut run| run.wait().unwrap().code());
        assert_eq!([codes[1], codes[2]], [assert_as_cold(folder.path()); 2]);
    }
}
