use super::*;
use crate::syntax::ast::DeclKind;

/// Loads `paths` from a folder that holds `files`.
fn load_in(files: &[(&str, &str)], paths: &[&str]) -> Loaded {
    let root = tempfile::Builder::new().prefix("project").tempdir().unwrap();
    for (name, text) in files {
        let path = root.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    load(&Request { paths: paths.iter().map(|path| root.path().join(path)).collect(), ..Request::default() })
}

fn users(loaded: &Loaded) -> Vec<&LoadedModule> {
    loaded.modules.iter().filter(|module| !module.library).collect()
}

fn names(loaded: &Loaded) -> Vec<&str> {
    users(loaded).into_iter().map(|module| module.name.as_str()).collect()
}

fn messages(loaded: &Loaded) -> Vec<&str> {
    loaded.diagnostics.iter().map(|diagnostic| diagnostic.message.as_str()).collect()
}

#[test]
fn the_whole_library_parses() {
    let loaded = load(&Request { library: true, ..Request::default() });
    assert_eq!((messages(&loaded).len(), loaded.modules[0].name.as_str()), (0, "Builtin"));
    assert_eq!(loaded.modules.iter().filter(|module| module.root).count(), library::MODULES.len());
    assert!(loaded.modules.iter().flat_map(|module| &module.imports).all(Option::is_some));
}

#[test]
fn only_the_needed_part_of_the_library_is_parsed() {
    let loaded = load_in(&[("A.hs", "import Data.List\nf xs = reverse xs -- sort")], &["A.hs"]);
    let library = loaded.modules.iter().filter(|module| module.library).flat_map(|module| &module.ast.decls);
    let functions =
        library.filter_map(|decl| if let DeclKind::Function(name, _) = &decl.kind { Some(name) } else { None });
    let texts: Vec<_> = functions.map(|name| loaded.sources.text(name.span)).collect();
    assert_eq!((texts, messages(&loaded)), (vec!["++", "reverse"], vec![]));
}

#[test]
fn imports_are_found_under_the_implied_root_and_win_over_the_library() {
    let files = [
        ("src/A/B.hs", "module A.B where\nimport Data.List\nimport Data.Unheard\nimport Prelude"),
        ("src/A/Prelude.hs", "module A.Prelude where"),
        ("src/Data/List.lhs", "> module Data.List where"),
    ];
    let loaded = load_in(&files, &["src/A/B.hs"]);
    assert_eq!((names(&loaded), messages(&loaded)), (vec!["Data.List", "A.B"], vec![]));
    let imported = |index: &Option<usize>| index.map(|index| loaded.modules[index].library);
    assert_eq!(users(&loaded)[1].imports.iter().map(imported).collect::<Vec<_>>(), [Some(false), None, Some(true)]);
    assert!(!users(&loaded)[0].root && users(&loaded)[1].root);
}

#[test]
fn two_folders_may_hold_modules_of_one_name() {
    let (lib, main) = ("module Lib where", "import Lib");
    let loaded = load_in(&[("a/Lib.hs", lib), ("a/M.hs", main), ("b/01-lib.hs", lib), ("b/M.hs", main)], &[""]);
    assert_eq!((names(&loaded), messages(&loaded)), (vec!["Lib", "Main", "Lib", "Main"], vec![]));
    assert_ne!(users(&loaded)[1].imports[0], users(&loaded)[3].imports[0]);
}

#[test]
fn cycles_and_missing_files_are_reported_and_the_rest_is_loaded() {
    let files = [("A.hs", "module A where\nimport B\nimport Gone"), ("B.hs", "module B where\nimport A")];
    let loaded = load_in(&files, &["A.hs", "None.hs"]);
    assert_eq!(names(&loaded), ["B", "A"]);
    assert!(messages(&loaded)[0].starts_with("cannot read"));
    assert_eq!(messages(&loaded)[1..], ["these modules import each other: A -> B -> A"]);
}

#[test]
fn a_boot_import_closes_no_cycle_and_its_module_is_loaded() {
    let files = [("A.hs", "module A where\nimport {-# SOURCE #-} B"), ("B.hs", "module B where\nimport A")];
    let loaded = load_in(&files, &["A.hs"]);
    assert_eq!((names(&loaded), messages(&loaded)), (vec!["A", "B"], vec![]));
    assert!(users(&loaded)[0].ast.imports[0].source && users(&loaded)[0].imports[0].is_none());
}

#[test]
fn a_manifest_gives_folders_extensions_and_flags() {
    let cabal = "name: p\ncommon shared\n  default-extensions:\n    NoImplicitPrelude\nlibrary\n  import: shared\n  \
        -- hs-source-dirs: docs\n  Hs-Source-Dirs: src, app\n  cpp-options: -DWHOLE\n  if !os(plan9)\n    \
        ghc-options: -fplugin=LiquidHaskell -fplugin-opt=LiquidHaskell:--no-totality\n";
    let yaml = "name: p\ndefault-extensions:\n- NoImplicitPrelude # why\nlibrary:\n  source-dirs: [src, \"app\"]\n  \
        cpp-options: -DWHOLE\n  \
        ghc-options:\n    - -fplugin-opt=LiquidHaskell:--no-totality\n";
    for manifest in [("p.cabal", cabal), ("package.yaml", yaml)] {
        let files = [
            manifest,
            ("app/M.hs", "{-# LANGUAGE CPP #-}\nmodule M where\n#ifdef WHOLE\nimport L\n#else\n(\n#endif\n"),
            ("src/L.hs", "module L where"),
            ("docs/Other.hs", "("),
            ("src/dist-newstyle/Built.hs", "("),
            ("src/ignored.hs", "("),
            (".gitignore", "ignored.hs"),
        ];
        for path in ["", "app/M.hs"] {
            let loaded = load_in(&files, &[path]);
            assert_eq!((names(&loaded), messages(&loaded)), (vec!["L", "M"], vec![]));
            assert!(users(&loaded)[0].options.no_totality && users(&loaded)[0].imports.is_empty());
        }
    }
}

#[test]
fn unsaved_text_stands_in_for_a_file() {
    let root = tempfile::tempdir().unwrap();
    let (a, b) = (root.path().join("A.hs"), root.path().join("B.hs"));
    std::fs::write(&a, "(").unwrap();
    let overlay = [(a.clone(), "module A where\nimport B".into()), (b, "module B where".into())].into();
    let loaded = load(&Request { paths: vec![a], overlay, ..Request::default() });
    assert_eq!((names(&loaded), messages(&loaded)), (vec!["B", "A"], vec![]));
}
