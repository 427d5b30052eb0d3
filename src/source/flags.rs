//! What GHC's flags say of a module, whether they come from its manifest or from its pragmas.

use super::{Name, Span, tidy};
use crate::trust::Trust;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// An argument, and where it is written, unless that is the command line.
pub type Word = (String, Option<Span>);

#[derive(Clone, Debug, Default)]
pub struct GhcFlags {
    /// Where GHC runs, which relative paths start from.
    pub folder: PathBuf,
    /// Languages and extensions in the order given, with the `No` forms.
    pub extensions: Vec<Name>,
    /// The definitions that GHC and Cabal put before every module.
    pub predefined: Arc<str>,
    /// Whether `MIN_VERSION_p` is defined for every `p`, as it is without a manifest.
    pub any_package: bool,
    /// What `-D`, `-U` and `-include` stand for.
    pub directives: Vec<Word>,
    pub include_dirs: Vec<PathBuf>,
    /// From `-i`.
    pub import_dirs: Vec<PathBuf>,
    /// The plugins other than Liquid Haskell's.
    pub plugins: Vec<Word>,
    /// Whether the module is handed to Liquid Haskell, as a plugin or through `-pgmF lhfluid`.
    pub liquid: bool,
    pub liquid_flags: Vec<Word>,
    /// From `-main-is`.
    pub main: Option<String>,
    /// `-F` is given.
    filtered: bool,
    /// What `-pgmF`, `-pgmL` and `-pgmP` name, by that letter.
    programs: BTreeMap<char, Word>,
    /// The flags that let ill-typed code run, or change the modules of other packages.
    lenient: Vec<Word>,
    /// The options of the C preprocessor that are not understood.
    cpp_options: Vec<Word>,
}

const GLASGOW_EXTS: &str = "ConstrainedClassMethods DeriveDataTypeable DeriveFoldable DeriveFunctor DeriveGeneric \
    DeriveTraversable EmptyDataDecls ExistentialQuantification ExplicitNamespaces FlexibleContexts FlexibleInstances \
    ForeignFunctionInterface FunctionalDependencies GeneralizedNewtypeDeriving ImplicitParams InterruptibleFFI \
    KindSignatures LiberalTypeSynonyms MagicHash MultiParamTypeClasses ParallelListComp PatternGuards PostfixOperators \
    RankNTypes RecursiveDo ScopedTypeVariables StandaloneDeriving TypeOperators TypeSynonymInstances UnboxedTuples \
    UnicodeSyntax UnliftedFFITypes";

/// The old `-f` spellings of extensions. Each has a `-fno-` form.
const OLD_SPELLINGS: [(&str, &str); 14] = [
    ("glasgow-exts", GLASGOW_EXTS),
    ("allow-incoherent-instances", "IncoherentInstances"),
    ("allow-overlapping-instances", "OverlappingInstances"),
    ("allow-undecidable-instances", "UndecidableInstances"),
    ("arrows", "Arrows"),
    ("bang-patterns", "BangPatterns"),
    ("extended-default-rules", "ExtendedDefaultRules"),
    ("ffi", "ForeignFunctionInterface"),
    ("fi", "ForeignFunctionInterface"),
    ("implicit-params", "ImplicitParams"),
    ("implicit-prelude", "ImplicitPrelude"),
    ("monomorphism-restriction", "MonomorphismRestriction"),
    ("scoped-type-variables", "ScopedTypeVariables"),
    ("th", "TemplateHaskell"),
];

/// The flags that take a value, which may be the next word. One that begins another comes after it.
const VALUED: &str = "-fplugin-opt -fplugin-library -fplugin -main-is -pgmF -pgmL -pgmP -optP -optF -optL -optc -optl \
    -opta -with-rtsopts -package-id -package-db -package -D -U -I";

/// Splits off a flag that has a value: `-fplugin P`, `-fplugin=P` or `-pgmFP`.
fn valued<'a>(word: &'a str, flags: &'static str, next: impl FnOnce() -> Option<&'a str>) -> (&'a str, &'a str) {
    let found = flags.split_whitespace().find_map(|flag| Some((flag, word.strip_prefix(flag)?)));
    match found {
        Some((flag, "")) => (flag, next().unwrap_or_default()),
        Some((flag, value)) if flag.len() <= "-optP".len() || value.starts_with('=') => {
            (flag, value.strip_prefix('=').unwrap_or(value))
        }
        _ => (word, ""),
    }
}

impl GhcFlags {
    pub fn in_folder(folder: &Path) -> GhcFlags {
        GhcFlags { folder: folder.into(), ..GhcFlags::default() }
    }

    /// Takes in more arguments. Those that are passed over choose warnings, optimisations and outputs.
    pub fn read(&mut self, arguments: &[Word]) {
        let (mut rest, mut for_cpp) = (arguments.iter(), Vec::new());
        while let Some((word, span)) = rest.next() {
            let (flag, value) = valued(word, VALUED, || rest.next().map(|(next, _)| next.as_str()));
            let argument = (value.to_owned(), *span);
            match flag {
                "-cpp" => self.extensions.push("CPP".into()),
                "-D" | "-U" | "-I" => for_cpp.push((format!("{flag}{value}"), *span)),
                "-optP" => for_cpp.push(argument),
                "-F" => self.filtered = true,
                "-pgmF" | "-pgmL" | "-pgmP" => self.programs.extend(flag.chars().last().map(|phase| (phase, argument))),
                "-main-is" => self.main = Some(value.into()),
                "-fplugin" if is_liquid(value) => self.liquid = true,
                "-fplugin" | "-fplugin-library" => self.plugins.push(argument),
                "-fclear-plugins" => (self.liquid, self.plugins) = Default::default(),
                "-fplugin-opt" => {
                    let given = value.split_once(':').filter(|(plugin, _)| is_liquid(plugin));
                    self.liquid_flags.extend(given.map(|(_, flag)| (flag.into(), *span)));
                }
                "-package" | "-package-id" if value.contains('(') => {
                    self.lenient.push((format!("{flag} {value}"), *span))
                }
                "-fdefer-type-errors" | "-fdefer-typed-holes" | "-fdefer-out-of-scope-variables" => {
                    self.lenient.push((flag.into(), *span));
                }
                _ if flag.starts_with('@') => self.lenient.push((flag.into(), *span)),
                _ => self.read_joined(flag),
            }
        }
        self.liquid |= self.filtered && self.programs.get(&'F').is_some_and(|(program, _)| is_lhfluid(program));
        self.read_for_cpp(&for_cpp);
    }

    fn read_joined(&mut self, flag: &str) {
        if let Some(extension) = flag.strip_prefix("-X") {
            self.extensions.push(extension.into());
        } else if let Some(folders) = flag.strip_prefix("-i").filter(|_| !flag.starts_with("-ignore-")) {
            let folders = folders.split(':').filter(|folder| !folder.is_empty());
            self.import_dirs.extend(folders.map(|folder| tidy(&self.folder.join(folder))));
        } else if let Some(name) = flag.strip_prefix("-f") {
            let (prefix, name) = name.strip_prefix("no-").map_or(("", name), |name| ("No", name));
            self.lenient.retain(|(given, _)| prefix.is_empty() || given.strip_prefix("-f") != Some(name));
            let names =
                OLD_SPELLINGS.iter().filter(|(old, _)| *old == name).flat_map(|(_, new)| new.split_whitespace());
            self.extensions.extend(names.map(|name| Name::from(format!("{prefix}{name}"))));
        }
    }

    fn read_for_cpp(&mut self, arguments: &[Word]) {
        let mut rest = arguments.iter();
        while let Some((word, span)) = rest.next() {
            let (flag, value) = valued(word, "-D -U -I -include", || rest.next().map(|(next, _)| next.as_str()));
            let directive = match (flag, flag.strip_prefix("-include")) {
                ("-D", _) => {
                    let (name, body) = value.split_once('=').unwrap_or((value, "1"));
                    format!("#define {name} {}", body.lines().next().unwrap_or_default())
                }
                ("-U", _) => format!("#undef {value}"),
                (_, Some(joined)) => format!("#include \"{joined}{value}\""),
                ("-I", _) => {
                    self.include_dirs.push(tidy(&self.folder.join(value)));
                    continue;
                }
                ("-P" | "-w" | "-E" | "-undef" | "-traditional" | "-traditional-cpp" | "--cpp", _) => continue,
                _ if flag.starts_with("-W") && !flag.starts_with("-Wp,") => continue,
                _ => {
                    self.cpp_options.push((word.clone(), *span));
                    continue;
                }
            };
            self.directives.push((directive, *span));
        }
    }

    /// Whether the last mention of an extension switches it on.
    pub fn mentions(&self, extension: &str) -> bool {
        let mut named = self.extensions.iter().filter(|name| name.strip_prefix("No").unwrap_or(name) == extension);
        named.next_back().is_some_and(|name| name == extension)
    }

    /// Another program that GHC hands the file to, and compiles the output of.
    pub fn rewriter(&self, literate: bool) -> Option<&Word> {
        let filter = self.programs.get(&'F').filter(|(program, _)| self.filtered && !is_lhfluid(program));
        filter.or(self.programs.get(&'L').filter(|_| literate))
    }

    /// What must be trusted for the module to mean what its text says.
    pub fn caveats(&self, literate: bool) -> Vec<Word> {
        let uses_cpp = self.mentions("CPP");
        type Claim = fn(Name) -> Trust;
        let groups: [(Vec<&Word>, Claim); 5] = [
            (self.plugins.iter().collect(), Trust::Plugin),
            (self.rewriter(literate).into_iter().collect(), Trust::Preprocessor),
            (self.programs.get(&'P').filter(|_| uses_cpp).into_iter().collect(), Trust::CppProgram),
            (self.cpp_options.iter().filter(|_| uses_cpp).collect(), Trust::CppOption),
            (self.lenient.iter().collect(), Trust::Lenience),
        ];
        let each = groups.into_iter().flat_map(|(words, claim)| words.into_iter().map(move |word| (word, claim)));
        each.map(|((name, span), claim)| (claim(name.into()).to_string(), *span)).collect()
    }

    /// What decides a module's results once it is preprocessed. It has the places of caveats, as those are reported.
    pub fn meaning(&self) -> impl std::hash::Hash {
        let places = |words: Vec<Word>| {
            words.into_iter().map(|(text, span)| (text, span.map(|it| it.start))).collect::<Vec<_>>()
        };
        (&self.extensions, &self.main, places(self.liquid_flags.clone()), places(self.caveats(true)))
    }

    /// Whether a module means the same under both, leaving aside where its imports are found.
    pub fn means_the_same(&self, other: &GhcFlags) -> bool {
        let texts = |words: &[Word]| words.iter().map(|(text, _)| text.clone()).collect::<Vec<_>>();
        let key =
            |flags: &GhcFlags| (texts(&flags.directives), texts(&flags.caveats(true)), flags.include_dirs.clone());
        self.extensions == other.extensions
            && key(self) == key(other)
            && (!other.liquid || self.liquid && texts(&self.liquid_flags) == texts(&other.liquid_flags))
    }
}

fn is_liquid(plugin: &str) -> bool {
    matches!(plugin, "LiquidHaskell" | "LiquidHaskellBoot" | "Language.Haskell.Liquid.GHC.Plugin")
}

fn is_lhfluid(program: &str) -> bool {
    Path::new(program).file_stem().is_some_and(|name| name == "lhfluid")
}
