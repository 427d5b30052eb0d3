//! How much an edit costs. That the reports are right is tested on the binary.

use super::Store;
use crate::driver::{Options, Progress, Request, check};
use std::time::{Duration, Instant};

const BASE: &str = "module Base where
{-@ reflect double @-}
double :: [Int] -> [Int]
double [] = []
double (x : xs) = x : x : double xs
{-@ twice :: xs:[Int] -> { len (double xs) == 2 * len xs } @-}
twice :: [Int] -> ()
twice [] = ()
twice (_ : xs) = twice xs
";

const USER: &str = "module User where
import Base
{-@ grows :: xs:[Int] -> { len (double xs) >= len xs } @-}
grows :: [Int] -> ()
grows xs = twice xs
{-@ wrong :: xs:[Int] -> { len (double xs) > len xs } @-}
wrong :: [Int] -> ()
wrong xs = grows xs
{-@ apart :: Nat @-}
apart :: Int
apart = 1
";

#[test]
fn an_edit_costs_the_units_that_can_see_it() {
    let folder = tempfile::tempdir().unwrap();
    let options = Options { cache: Some(Store::in_memory()), ..Options::default() };
    let request = Request { paths: vec![folder.path().into()], ..Request::default() };
    let pool = rayon::ThreadPoolBuilder::new().stack_size(64 << 20).build().unwrap();
    let cost = |base: &str, user: &str| {
        std::fs::write(folder.path().join("Base.hs"), base).unwrap();
        std::fs::write(folder.path().join("User.hs"), user).unwrap();
        let progress = Progress::default();
        assert_eq!(pool.install(|| check(&request, &options, &progress)).exit_code(), 1);
        progress.steps()
    };
    assert_eq!(cost(BASE, USER), 5);
    assert_eq!(
        cost(&format!("-- moved\n\n{BASE}"), &USER.replace("grows xs = twice xs", "grows xs = twice xs -- why")),
        0
    );
    assert_eq!(cost(&BASE.replace("twice (_ : xs) = twice xs", "twice (_ : ys) = twice ys"), USER), 1);
    assert_eq!(cost(BASE, USER), 0, "an edit is undone");
    assert_eq!(cost(BASE, &format!("{USER}{{-@ more :: Nat @-}}\nmore :: Int\nmore = 2\n")), 1);
    assert_eq!(cost(&BASE.replace("x : x :", "0 : x :"), USER), 4, "all but `apart` see the definition");
}

#[test]
fn errors_are_told_as_they_are_found_and_the_edited_one_first() {
    let folder = tempfile::tempdir().unwrap();
    let options = Options { cache: Some(Store::in_memory()), ..Options::default() };
    let request = Request { paths: vec![folder.path().into()], ..Request::default() };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(64 << 20).build().unwrap();
    let told = |least: u32, last: u32| {
        let each = [("a", 0), ("b", 0), ("c", last)]
            .map(|(name, value)| format!("{{-@ {name} :: Big @-}}\n{name} :: Int\n{name} = {value}\n"));
        let module = format!("module M where\n{{-@ type Big = {{v:Int | v > {least}}} @-}}\n{}", each.concat());
        std::fs::write(folder.path().join("M.hs"), module).unwrap();
        let (sender, heard) = std::sync::mpsc::channel();
        let progress = Progress::default().with_listener(Instant::now(), move |early| {
            early.diagnostics.iter().for_each(|error| sender.send(error.message[1..2].to_owned()).unwrap())
        });
        pool.install(|| check(&request, &options, &progress));
        let names: String = (0..3).map(|_| heard.recv_timeout(Duration::from_secs(60)).unwrap()).collect();
        progress.finish();
        names
    };
    assert_eq!(told(5, 0), "abc");
    assert_eq!(told(6, 1), "cab", "the alias makes all three new, and `c` is edited");
}
