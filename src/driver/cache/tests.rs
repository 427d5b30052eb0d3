//! How much an edit costs. That the reports are right is tested on the binary.

use super::Store;
use crate::driver::{Options, Progress, Request, check};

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
