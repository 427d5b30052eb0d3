//! lhfluid inside GHC, cabal and Neovim.

use crate::common::{command, installed, lhfluid, project, text};
use std::path::Path;

const PROOF: &str = "{-# OPTIONS_GHC -F -pgmF lhfluid #-}
module Proof where

import Language.Haskell.Liquid.ProofCombinators

<-@ double :: x:Int
           -> {v:Int | v == 2 * x} @->
double :: Int -> Int
double x = x + x ? trivial
";

/// Whether the tool succeeds, and all that it prints.
fn run(tool: &str, folder: &Path, args: &[&str]) -> (bool, String) {
    let output = command("timeout", folder)
        .args(["180", tool])
        .args(args)
        .env("CABAL_DIR", folder.join(".cabal"))
        .output()
        .unwrap();
    (output.status.success(), text(&output.stdout) + &text(&output.stderr))
}

#[test]
fn ghc_compiles_what_verifies_and_keeps_its_lines() {
    if !installed("ghc") {
        return;
    }
    let compile = |module: &str| {
        let folder = project(&[("Proof.hs", module)]);
        assert!(lhfluid(folder.path(), &["lib", "."]).status.success());
        run("ghc", folder.path(), &["-fno-code", "-Wmissing-signatures", "-optF", "--deny-assumptions", "Proof.hs"])
    };
    let (compiled, output) = compile(&format!("{PROOF}unsigned = True\n"));
    assert!(compiled && output.contains("Proof.hs:10:1: warning"), "{output}");
    let (compiled, output) = compile(&PROOF.replace("x + x", "x + 1"));
    assert!(
        !compiled && output.contains("Proof.hs:9:12: error") && output.contains("lhfluid::postcondition"),
        "{output}"
    );
}

#[test]
fn cabal_builds_a_project_with_the_exported_library() {
    if !installed("cabal") {
        return;
    }
    let modules =
        ["ProofCombinators", "Equational", "Prelude", "Bag"].map(|name| format!("Language.Haskell.Liquid.{name}"));
    let manifest = format!(
        "cabal-version: 2.2\nname: proof\nversion: 1\nlibrary\n  hs-source-dirs: src\n  exposed-modules: Proof\n  \
         other-modules: {}\n  build-depends: base, containers\n  default-language: Haskell2010\n  ghc-options: -O0\n",
        modules.join(", ")
    );
    let folder = project(&[("proof.cabal", &manifest), ("src/Proof.hs", PROOF), (".cabal/config", "")]);
    assert!(lhfluid(folder.path(), &["lib", "src"]).status.success());
    let (built, output) = run("cabal", folder.path(), &["build", "--offline"]);
    assert!(built, "{output}");
    assert_eq!(text(&lhfluid(folder.path(), &[]).stdout), "1 verified in 1 module\n");
    std::fs::write(folder.path().join("src/Proof.hs"), PROOF.replace("x + x", "x")).unwrap();
    let (built, output) = run("cabal", folder.path(), &["build", "--offline"]);
    assert!(!built && output.contains("src/Proof.hs:9:12: error"), "{output}");
}

#[test]
fn lib_leaves_an_edited_copy_alone() {
    let path = "Language/Haskell/Liquid/Bag.hs";
    let folder = project(&[(path, "-- mine\n")]);
    assert_eq!(lhfluid(folder.path(), &["lib", "."]).status.code(), Some(2));
    assert_eq!(std::fs::read_to_string(folder.path().join(path)).unwrap(), "-- mine\n");
}

#[test]
fn neovim_shows_diagnostics_and_hovers_and_applies_a_proof() {
    if !installed("nvim") {
        return;
    }
    let module = include_str!("../editor/Lists.hs");
    let folder = project(&[("a λ/Lists.hs", module), ("session.lua", include_str!("../editor/session.lua"))]);
    let (passed, output) = run(
        "nvim",
        folder.path(),
        &["--headless", "-n", "-u", "NONE", "-i", "NONE", "a λ/Lists.hs", "+luafile session.lua"],
    );
    assert!(passed && output.contains("session complete"), "{output}");
    assert_eq!(std::fs::read_to_string(folder.path().join("a λ/Lists.hs")).unwrap(), module);
}
