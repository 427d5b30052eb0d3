//! Generated manifests and macros, as lhfluid reads them and as Cabal, hpack and GHC do.
//! `LHFLUID_SEEDS=N` tries N seeds instead of one.

use crate::common::{command, installed, lhfluid, project, seeds, text};
use fastrand::Rng;
use std::collections::BTreeMap;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn succeed(folder: &Path, program: &str, arguments: &[&str]) -> String {
    let output = command(program, folder).args(arguments).output().unwrap();
    assert!(output.status.success(), "{program}: {}{}", text(&output.stdout), text(&output.stderr));
    text(&output.stdout)
}

fn condition(random: &mut Rng, depth: u32) -> String {
    let tests = [
        "true",
        "False",
        "os(linux)",
        "os(Darwin)",
        "os(windows)",
        "arch(x86_64)",
        "arch( aarch64 )",
        "flag(on)",
        "flag(OFF)",
        "impl(ghc)",
        "impl(ghcjs)",
        "impl(ghc >= 9)",
        "impl(ghc<9.0.2)",
        "impl(ghc == 9.0.*)",
        "impl(ghc ^>= 8.10 || > 9.0.2)",
        "impl(ghc > 9.0 && <= 9.0.2)",
    ];
    match random.u32(..if depth == 0 { 1 } else { 5 }) {
        0 | 1 => pick(random, &tests).into(),
        2 => format!("!({})", condition(random, depth - 1)),
        _ => {
            format!("{} {} {}", condition(random, depth - 1), pick(random, &["&&", "||"]), condition(random, depth - 1))
        }
    }
}

/// The name of a field in Cabal, and a few values for it.
fn setting(random: &mut Rng) -> (&'static str, Vec<&'static str>) {
    let fields: [(_, &[_]); 5] = [
        ("default-extensions", &["Strict", "NoStrict", "GADTs", "NoGADTs", "CPP"]),
        ("ghc-options", &["-XStrict", "-XNoStrict", "-XArrows", "-DG=1,2"]),
        ("cpp-options", &["-DA", "-DB=[0,1]", "\"-DC=1 + 2\"", "-UA"]),
        ("hs-source-dirs", &["a", "b", "c"]),
        ("include-dirs", &["a", "b", "c"]),
    ];
    let (name, values) = fields[random.usize(..fields.len())];
    (name, (0..random.usize(1..4)).map(|_| pick(random, values)).collect())
}

fn cabal_body(random: &mut Rng, margin: &str, depth: u32) -> String {
    let mut body = String::new();
    for _ in 0..random.usize(1..5) {
        if depth == 0 || random.u32(..3) > 0 {
            let (name, values) = setting(random);
            let (name, below) =
                (if random.bool() { name.into() } else { name.to_uppercase() }, format!("\n-- c\n{margin}  "));
            let separator = pick(random, &[" ", &below, if name.len() == 11 { "  " } else { " , " }]).to_owned();
            body += &format!(
                "{margin}{name}{}{}\n",
                pick(random, &[":", " : ", &format!(":{below}")]),
                values.join(&separator)
            );
            continue;
        }
        let (inner, braces) = (format!("{margin}{}", pick(random, &[" ", "    "])), random.bool());
        let mut heads = vec![format!("if{}({})", pick(random, &["", " "]), condition(random, 2))];
        heads.extend(random.bool().then(|| format!("elif {}", condition(random, 1))));
        heads.extend(random.bool().then(|| "else".to_owned()));
        for head in heads {
            let (open, close) = if braces { (" {", format!("{margin}}}\n")) } else { (" -- c", String::new()) };
            body += &format!("{margin}{head}{open}\n{}{close}", cabal_body(random, &inner, depth - 1));
        }
    }
    body
}

/// What matters of GHC's arguments, in order: the last word on each extension, the macros, and the search paths.
fn meaning<'a>(arguments: impl Iterator<Item = &'a str>) -> String {
    let (mut extensions, mut macros, mut folders) = (BTreeMap::new(), Vec::new(), Vec::new());
    for word in arguments {
        match word.strip_prefix("-X") {
            Some(name) => _ = extensions.insert(name.trim_start_matches("No"), name),
            None if ["-D", "-optP-D", "-optP-U"].iter().any(|flag| word.starts_with(flag)) => macros.push(word),
            None if word.len() == 3 && word[..2].eq_ignore_ascii_case("-i") && !folders.contains(&word) => {
                folders.push(word)
            }
            None => {}
        }
    }
    folders.sort_by_key(|word| &word[..2]);
    format!("{:?} {macros:?} {folders:?}", extensions.values())
}

/// The meaning of each component in `--dump project`, with its modules if `with_modules`.
fn planned(folder: &Path, version: &str, with_modules: bool) -> BTreeMap<String, String> {
    let dump = succeed(folder, "lhfluid", &["--dump", "project", "--ghc-version", version]);
    let component = |part: &str| {
        let field = |name| part.lines().filter_map(move |line| line.strip_prefix("    ")?.strip_prefix(name));
        let quoted = field("GHC arguments: ").flat_map(|line| line.split('"').enumerate());
        let words = quoted.flat_map(|(index, part)| part.split(move |c| c == ' ' && index % 2 == 0)).map(String::from);
        let folders = field("search path: ").flat_map(|line| line.split(' ')).map(|folder| format!("-i{folder}"));
        let mut modules: Vec<_> =
            field("module ").filter(|line| with_modules && line.starts_with(['A', 'C'])).collect();
        modules.sort();
        modules.dedup();
        let arguments: Vec<_> = words.chain(folders).collect();
        (part.lines().next().unwrap().into(), meaning(arguments.iter().map(String::as_str)) + &modules.concat())
    };
    dump.split("\n  executable ").skip(1).map(component).collect()
}

const SOURCES: [(&str, &str); 7] = [
    ("Main.hs", ""),
    ("a/Main.hs", ""),
    ("b/Main.hs", ""),
    ("c/Main.hs", ""),
    ("a/A.hs", ""),
    ("b/A.hs", ""),
    ("c/C/D.hs", ""),
];

#[test]
fn cabal_gives_ghc_the_arguments_of_the_plan() {
    // A compiler that notes what it is asked to build, and builds nothing.
    const NOTING: &str = "#!/bin/sh\ncase \"$*\" in *dist/build/*) printf '%s\\t' \"$@\" >> calls; echo >> calls;; *) exec ghc \"$@\";; esac\n";
    for mut random in seeds().filter(|_| installed("cabal") && installed("ghc")) {
        let mut manifest = "cabal-version: 3.0\nname: p\nversion: 0\nflag on\n manual: True\nflag off\n default: False\n manual: True\n".to_owned();
        manifest += &format!(
            "common one\n{}common two\n  import: one\n{}",
            cabal_body(&mut random, "  ", 1),
            cabal_body(&mut random, "  ", 1)
        );
        for index in 0..25 {
            let import = pick(&mut random, &["", "", "  import: one\n", "  import: two, one\n"]);
            manifest +=
                &format!("executable e{index}\n{import}  main-is: Main.hs\n{}", cabal_body(&mut random, "  ", 2));
        }
        let folder = project(&[&SOURCES[..], &[("p.cabal", &manifest), ("noting", NOTING)]].concat());
        let (folder, noting) = (folder.path(), folder.path().join("noting"));
        std::fs::set_permissions(&noting, PermissionsExt::from_mode(0o755)).unwrap();
        let configure = ["act-as-setup", "--", "configure", "--with-hc-pkg=ghc-pkg", "-w", noting.to_str().unwrap()];
        succeed(folder, "cabal", &configure);
        succeed(folder, "cabal", &["act-as-setup", "--", "build"]);
        let calls = std::fs::read_to_string(folder.join("calls")).unwrap();
        let plan = planned(folder, succeed(folder, "ghc", &["--numeric-version"]).trim(), false);
        assert_eq!(plan.len(), 25);
        for (name, ours) in plan {
            let call = calls.lines().find(|call| call.contains(&format!("/{name}-tmp"))).unwrap();
            assert_eq!(ours, meaning(call.split('\t')), "{name} of\n{manifest}");
        }
    }
}

/// The pairs of a YAML map, each in flow style.
fn yaml_pairs(random: &mut Rng, depth: u32) -> Vec<String> {
    let mut pairs = BTreeMap::new();
    for _ in 0..random.usize(1..4) {
        let (name, values) = setting(random);
        let value = if values.len() == 1 { format!("'{}'", values[0]) } else { format!("['{}']", values.join("', '")) };
        pairs.insert(name.trim_start_matches("hs-"), value);
    }
    let branch = |random: &mut Rng| {
        let (test, yes) = (condition(random, 1), yaml_pairs(random, depth - 1).join(", "));
        match random.bool() {
            true => format!("{{condition: '{test}', {yes}}}"),
            false => format!("{{condition: '{test}', then: {{{yes}}}, else: *shared}}"),
        }
    };
    if depth > 0 && random.bool() {
        pairs.insert("when", format!("[{}, {}]", branch(random), branch(random)));
    }
    pairs.into_iter().map(|(key, value)| format!("{key}: {value}")).collect()
}

#[test]
fn a_package_yaml_means_what_hpack_writes_for_it() {
    for mut random in seeds().filter(|_| installed("hpack")) {
        let mut yaml =
            "name: p\nflags: {'on': {default: true, manual: true}, 'off': {default: no, manual: yes}}\n".to_owned();
        yaml += &format!("_shared: &shared {{{}}}\n", yaml_pairs(&mut random, 0).join(", "));
        yaml += &format!("{}\nexecutables:\n", yaml_pairs(&mut random, 1).join("\n"));
        for index in 0..25 {
            let extra = pick(&mut random, &["", "<<: *shared", "defaults: {local: more.yaml}", "other-modules: A"]);
            yaml += &format!(
                "  e{index}:\n    main: Main.hs\n    {extra}\n    {}\n",
                yaml_pairs(&mut random, 2).join("\n    ")
            );
        }
        let more = yaml_pairs(&mut random, 0).join("\n");
        let folder = project(&[&SOURCES[..], &[("package.yaml", &yaml), ("more.yaml", &more)]].concat());
        let ours = planned(folder.path(), "9.0.2", true);
        succeed(folder.path(), "hpack", &[]);
        std::fs::remove_file(folder.path().join("package.yaml")).unwrap();
        let theirs = planned(folder.path(), "9.0.2", true);
        assert_eq!(theirs.len(), 25);
        theirs.iter().for_each(|(name, theirs)| assert_eq!(&ours[name], theirs, "{name} of\n{yaml}\n{more}"));
    }
}

fn macro_text(random: &mut Rng, names: &[&str]) -> String {
    let plain = [
        "x",
        "y",
        " ",
        " ",
        "1",
        "+",
        "'",
        "\"",
        "\"x \\\" y\"",
        "'x'",
        "(x)",
        "/**/",
        "/* x\n*/",
        "\\\n",
        "\\",
        "-- ",
        "é",
    ];
    let piece = |random: &mut Rng| match names.split_last() {
        Some(_) if random.u32(..3) == 0 => {
            let name = pick(random, names);
            let arguments: Vec<_> = (0..name.len() - 1)
                .map(|_| pick(random, &["x", " a ", "", "(1,2)", "\"\\n\"", "A", "b\n c"]))
                .collect();
            if name.len() == 1 {
                format!(" {name} ")
            } else {
                format!(" {name}{}({})", pick(random, &["", " "]), arguments.join(","))
            }
        }
        _ => pick(random, &plain).into(),
    };
    (0..random.usize(..8)).map(|_| piece(random)).collect()
}

fn macro_module(random: &mut Rng) -> String {
    let (names, mut source) = (["A", "FF", "B", "GGG"], "{-# LANGUAGE CPP #-}\n".to_owned());
    for (index, head) in ["A", "FF(x)", "B", "GGG(x, y)"].into_iter().enumerate() {
        source += &format!("#define {head} {} \n", macro_text(random, &names[..index]).replace("b\n c", "b"));
    }
    for _ in 0..6 {
        let test = [
            "if defined A && 2 > 1",
            "ifdef C",
            "ifndef C",
            " if WORD_SIZE_IN_BITS == 64",
            "if linux_HOST_OS",
            "if 3 % 2 - 1",
        ];
        let [one, two] = [(); 2].map(|()| macro_text(random, &names));
        let include = pick(random, &["", "#include \"MachDeps.h\"\n", "#include \"h.h\"\n"]);
        source += &format!("{include}#{}\n {one}.\n#else\n {two}.\n#endif\n", pick(random, &test));
    }
    source
}

#[test]
fn the_preprocessor_gives_the_text_that_ghc_gets() {
    let code = |text: &str| {
        let lines = text.lines().filter(|line| !line.starts_with("# ") && !line.starts_with("{-# LINE"));
        lines.map(str::trim_end).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
    };
    for mut random in seeds().filter(|_| installed("ghc")) {
        let mut compared = 0;
        for _ in 0..20 {
            let source = macro_module(&mut random);
            let folder = project(&[("M.hs", &source), ("h.h", "#ifndef C\n#define C\nheader A\n#endif\n")]);
            let ours = lhfluid(folder.path(), &["M.hs", "--dump", "source"]);
            if command("ghc", folder.path()).args(["-E", "M.hs"]).output().unwrap().status.success() {
                let theirs = std::fs::read_to_string(folder.path().join("M.hspp")).unwrap();
                assert_eq!((code(&text(&ours.stdout)), text(&ours.stderr)), (code(&theirs), String::new()), "{source}");
                compared += 1;
            }
        }
        assert!(compared >= 5, "GHC rejects too many of the modules");
    }
}
