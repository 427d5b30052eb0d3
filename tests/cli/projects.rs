//! What is checked in a project, and under which flags.

use crate::common::{command, installed, lhfluid, project, run, text};

fn module(name: &str, claim: &str, imports: &str, value: &str) -> String {
    format!("module {name} where\n{imports}\n{{-@ n :: {{v:Int | {claim}}} @-}}\nn :: Int\nn = {value}\n")
}

fn constant(name: &str, value: i32) -> String {
    module(name, &format!("v == {value}"), "", &value.to_string())
}

/// A module that verifies only if its import of `of` means the one whose `n` is `value`.
fn expecting(name: &str, of: &str, value: i32) -> String {
    module(name, &format!("v == {value}"), &format!("import qualified {of} as Other"), "Other.n")
}

fn cabal(name: &str, rest: &str) -> String {
    format!("cabal-version: 3.0\nname: {name}\nversion: 1.2\n{rest}")
}

/// The exit code and the last line.
fn summary(files: &[(&str, &str)], line: &str) -> (i32, String) {
    let (code, output) = run(project(files).path(), line);
    (code, output.lines().last().unwrap_or_default().into())
}

const LAZY: &str = "module M where\nf :: [Int] -> Int\nf xs = if null xs then 0 else y where y = head xs\n";

#[test]
fn every_spelling_of_a_manifest_keeps_its_extensions() {
    let cabals = [
        "library { exposed-modules: M\n default-extensions: Strict\n}",
        "Library\n\tExposed-Modules : M\n\tDefault-Extensions:\n-- none\n\t\t, \"Strict\"",
        "library\n exposed-modules: M\n if(impl(ghc>=8)&&!os(windows)){default-extensions:Strict}",
        "library\n exposed-modules: M\n if false {\n } elif arch(vax) {\n } else {\n ghc-options: -XStrict\n }",
        "library\n exposed-modules: M\n if true\n  ghc-options: -XStrict\n ghc-options: -XNoStrict",
        "common a -- one\n default-extensions: { Strict }\ncommon b\n import: a\nlibrary\n import: b\n exposed-modules: M",
        "flag Eager\nlibrary\n exposed-modules: M\n if flag(eager)\n  extensions: Strict",
        "flag old\nlibrary\n exposed-modules: M\n if flag(old)\n  build-depends: base < 3\n else\n  extensions: Strict",
        "library\n exposed-modules: M\nexecutable e\n other-modules: M\n default-extensions: Strict",
    ];
    let yamls = [
        "_a: &a {default-extensions: Strict}\nlibrary: {<<: *a, source-dirs: .}",
        "library:\n  source-dirs: .\n  when:\n  - {condition: os(windows), then: {}, else: {ghc-options: -XStrict}}",
        "defaults: {local: shared.yaml}\nlibrary: {source-dirs: .}",
        "<<: !include shared.yaml\nlibrary: {source-dirs: .}",
        "library: {source-dirs: ., verbatim: {default-extensions: Strict}}",
        "library:\n  source-dirs: .\n  verbatim: |\n    if true\n      extensions: Strict",
    ];
    let cabals = cabals.map(|rest| ("p.cabal", cabal("p", rest)));
    for (name, manifest) in cabals.into_iter().chain(yamls.map(|text| ("package.yaml", text.to_owned()))) {
        let files = |manifest| [(name, manifest), ("M.hs", LAZY), ("shared.yaml", "default-extensions: [Strict]")];
        assert_eq!(summary(&files(&manifest), "check").0, 1, "{manifest}");
    }
    assert_eq!(summary(&[("p.cabal", &cabal("p", "library\n exposed-modules: M")), ("M.hs", LAZY)], "check").0, 0);
}

#[test]
fn a_workspace_gives_flags_options_and_a_compiler() {
    let rest = "flag eager\n default: False\nlibrary\n exposed-modules: M\n if flag(eager) || impl(ghc < 9.4)\n  extensions: Strict";
    let package = cabal("p", rest);
    let verdict = |name, workspace, line| {
        summary(&[(name, workspace), ("pkgs/p/p.cabal", &package), ("pkgs/p/M.hs", LAZY)], line).0
    };
    let strict = [
        ("cabal.project", "packages: pkgs/*/*.cabal\npackage p\n  flags: +eager"),
        ("cabal.project", "packages: pkgs/{p,q}/\nconstraints: p +eager, base > 4"),
        ("cabal.project", "optional-packages: */*\nif impl(ghc)\n  package *\n    ghc-options: -XStrict"),
        ("cabal.project", "packages: pkgs/p\nwith-compiler: ghc-9.2.8"),
        ("stack.yaml", "packages: [pkgs/p]\nflags: {p: {eager: true}}"),
        ("stack.yaml", "packages: [pkgs/p]\nghc-options: {$locals: -O -XStrict}"),
        ("stack.yaml", "packages: [pkgs/p]\nresolver: lts-20.26"),
    ];
    for (name, workspace) in strict {
        assert_eq!([verdict(name, workspace, "check"), verdict(name, workspace, "pkgs/p/M.hs")], [1, 1], "{workspace}");
    }
    let lines = ["check", "-f eager", "-feager -f-eager", "--ghc-version 9.0.2", "-XStrict", "-f other"];
    assert_eq!(lines.map(|line| verdict("cabal.project", "packages: pkgs/p", line)), [0, 1, 0, 1, 1, 2]);
}

#[test]
fn what_cannot_be_obeyed_is_an_error_at_its_place() {
    let cases = [
        ("p.cabal", "library\n if flag(none)\n  extensions: Strict", "no `flag` section declares `none`"),
        ("p.cabal", "library\n if os(linux) and true\n  extensions: Strict", "cannot read the condition"),
        ("p.cabal", "library\n default-extensions Strict", "not a conditional, nor a field"),
        ("p.cabal", "library {\n extensions: Strict", "never closed"),
        ("p.cabal", "library\n import: gone", "no common stanza `gone`"),
        ("p.cabal", "common c\nlibrary\n extensions: CPP\n import: c", "not first in its section"),
        ("p.cabal", "cabal-version: 2.0\nlibrary\n if true\n elif true", "before `cabal-version: 2.2`"),
        ("package.yaml", "library: [", "this is not YAML"),
        ("package.yaml", "defaults: someone/something@v1", "not fetched"),
        ("package.yaml", "a: !include package.yaml", "nested too deeply"),
        ("cabal.project", "import: cabal.project", "imports itself"),
    ];
    for (name, manifest, message) in cases {
        let (code, output) = run(project(&[(name, manifest), ("M.hs", LAZY)]).path(), "check");
        assert!(code == 2 && output.contains(message) && output.contains(&format!("{name}:")), "{manifest}\n{output}");
    }
}

#[test]
fn imports_follow_the_search_path_and_the_dependencies() {
    let main = cabal(
        "p",
        "library\n hs-source-dirs: first, second\n exposed-modules: A, B, C, D, E\n other-modules: Shadowed\n \
         build-depends: base, inner, q\n mixins: q (Q as Renamed, Again)\n\
         library inner\n hs-source-dirs: inner\n exposed-modules: Inner\n build-depends: base",
    );
    let other = cabal(
        "q",
        "library\n exposed-modules: Q\n other-modules: Inner\n reexported-modules: Q as Again\n build-depends: base",
    );
    let files = [
        ("cabal.project", "packages: . q".into()),
        ("p.cabal", main),
        ("q/q.cabal", other),
        ("first/Shadowed.hs", constant("Shadowed", 1)),
        ("second/Shadowed.hs", module("Shadowed", "false", "", "2")),
        ("inner/Inner.hs", constant("Inner", 3)),
        ("q/Inner.hs", constant("Inner", 4)),
        ("q/Q.hs", constant("Q", 5)),
        ("second/A.hs", expecting("A", "Shadowed", 1)),
        ("second/B.hs", expecting("B", "Inner", 3)),
        ("second/C.hs", expecting("C", "Renamed", 5)),
        ("second/D.hs", expecting("D", "Again", 5)),
        ("second/E.hs", format!("{{-# LANGUAGE PackageImports #-}}\n{}", expecting("E", "\"this\" Shadowed", 1))),
    ];
    let files = files.each_ref().map(|(name, text)| (*name, text.as_str()));
    assert_eq!(summary(&files, "check"), (0, "9 verified in 9 modules; 1 module left out".into()));
}

#[test]
fn a_module_that_the_build_replaces_is_not_the_one_imported() {
    let (user, stale) = (expecting("M", "Parser", 1), constant("Parser", 1));
    let manifest = cabal("p", "library\n exposed-modules: M Parser\n build-depends: base");
    let files = [("p.cabal", &*manifest), ("M.hs", &user), ("Parser.hs", &stale), ("Parser.y", "")];
    assert_eq!(summary(&files[..3], "check").0, 0);
    assert_ne!(summary(&files, "check").0, 0);
    let length = module("M", "v == 0", "", "length []");
    for (dependencies, verifies) in
        [("base", true), ("base, other\n mixins: base hiding (Prelude)", false), ("rerebase", false)]
    {
        let manifest = cabal("p", &format!("library\n exposed-modules: M\n build-depends: {dependencies}"));
        assert_eq!(summary(&[("p.cabal", &manifest), ("M.hs", &length)], "check").0 == 0, verifies, "{dependencies}");
    }
}

#[test]
fn the_scope_of_the_plugin_trusts_the_other_modules_and_hides_their_errors() {
    let manifest = cabal(
        "p",
        "flag verify\n default: False\n manual: True\nlibrary\n hs-source-dirs: src\n exposed-modules: A\n \
         build-depends: base, plain\n if flag(verify)\n  ghc-options: -fplugin=LiquidHaskell\n\
         library plain\n hs-source-dirs: plain\n exposed-modules: Wrong Asks\n build-depends: base",
    );
    let files = [
        ("p.cabal", manifest),
        ("src/A.hs", expecting("A", "Wrong", 1)),
        ("src/Unlisted.hs", "(".into()),
        ("plain/Wrong.hs", module("Wrong", "v == 1", "", "0") + "broken = (\n"),
        ("plain/Asks.hs", format!("{{-# OPTIONS_GHC -fplugin=LiquidHaskell #-}}\n{}", constant("Asks", 1))),
    ];
    let folder = project(&files.each_ref().map(|(name, text)| (*name, text.as_str())));
    let (code, output) = run(folder.path(), "--scope plugin");
    assert!(code == 0 && output.contains("`n`, whose module Wrong is not in scope"), "{output}");
    assert!(output.ends_with("1 verified, 1 assumed in 2 modules; 2 modules left out\n"), "{output}");
    assert!(run(folder.path(), "--scope plugin -f-verify").1.ends_with("1 verified in 1 module; 3 modules left out\n"));
    let codes = ["--scope plugin --deny-assumptions", "--scope all", "--scope plugin plain/Wrong.hs"];
    assert_eq!(codes.map(|line| run(folder.path(), line).0), [1, 2, 2]);
}

#[test]
fn macros_come_from_the_manifest_the_headers_and_the_command_line() {
    let manifest = cabal(
        "p",
        "library\n exposed-modules: M\n include-dirs: inc\n build-depends: base, other < 2.1\n cpp-options: -DA=1",
    );
    let value = "A + B + C\n#if MIN_VERSION_other(2,1,0) || !MIN_VERSION_other(2,0,9) || MIN_VERSION_base(4,20,0) \
        || defined(MIN_VERSION_absent)\n  + 100\n#endif";
    let source = format!("{{-# LANGUAGE CPP #-}}\n{}", module("M", "v == 7", "#include <b.h>", value));
    let folder = project(&[("p.cabal", &manifest), ("M.hs", &source), ("inc/b.h", "#define B 2")]);
    assert_eq!(["-DC=4", "-D C=5"].map(|line| run(folder.path(), line).0), [0, 1]);
    std::fs::write(folder.path().join("inc/b.h"), "#define B 1").unwrap();
    assert_eq!(["-DC=4", "-D C=5"].map(|line| run(folder.path(), line).0), [1, 0]);
}

#[test]
fn other_tools_of_the_build_are_assumptions_or_errors() {
    let with =
        |options: &str, code: &str| summary(&[("M.hs", &format!("{{-# OPTIONS_GHC {options} #-}}\n{code}"))], "M.hs");
    assert_eq!(with("-fplugin=Other", LAZY), (0, "0 verified, 1 assumed in 1 module".into()));
    assert_eq!(with("-F -pgmF rewrite", LAZY).0, 2);
    assert_eq!(with("-F -pgmF hspec-discover", ""), (0, "0 verified in 0 modules; 1 module left out".into()));
    let unused = "start x = head x\nmain :: IO ()\nmain = return ()\n";
    assert_eq!(with("-main-is start", unused).0, 1);
}

#[test]
fn the_flags_of_liquid_haskell_are_accepted() {
    let files = [("M.hs", "module M where\nf :: Int -> Int\nf 0 = f 1\n")];
    let lines =
        ["M.hs --no-termination", "--no-totality --fuel 3 --no-termination --short-names M.hs", "M.hs --no-such"];
    assert_eq!(lines.map(|line| summary(&files, line).0), [1, 0, 2]);
    assert!(
        text(&lhfluid(project(&files).path(), &["--dump=project", "--ple"]).stdout).contains("Liquid Haskell: --ple")
    );
}

#[test]
fn under_ghc_the_text_that_it_compiles_is_checked() {
    if !installed("ghc") {
        return;
    }
    let fast =
        format!("{{-# LANGUAGE CPP #-}}\n{}", module("Fast", "v > 0", "", "\n#ifdef FAST\n  0\n#else\n  1\n#endif"));
    let folder = project(&[("Fast.hs", &fast), ("M.hs", LAZY)]);
    let errors = |arguments: &[&str]| {
        let mut ghc = command("ghc", folder.path());
        let output = ghc.args(["-fno-code", "-F", "-pgmF", "lhfluid"]).args(arguments).output().unwrap();
        (!output.status.success()).then(|| text(&output.stderr))
    };
    assert_eq!(errors(&["Fast.hs", "M.hs"]), None);
    assert!(errors(&["-DFAST", "Fast.hs"]).unwrap().contains("Fast.hs:8:3: error"));
    assert!(errors(&["-XStrict", "M.hs"]).unwrap().contains("lhfluid::precondition"));
}
