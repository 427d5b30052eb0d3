//! The command line's grammar.

use crate::driver::{Mending, Options, Request, Stage, Store};
use crate::project::{Build, Scope, Version, flag_setting};
use crate::prove::{EngineKind, Schedule};
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

/// Verify Haskell modules with Liquid Haskell annotations.
///
/// `lhfluid PATH...` is short for `lhfluid check PATH...`. `lhfluid help CODE` explains a diagnostic.
#[derive(Parser)]
#[command(name = "lhfluid")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// The number of workers [default: one for each core]
    #[arg(short, long, global = true, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
}

#[derive(Subcommand)]
pub enum Command {
    /// Verify files, folders or the project in the current folder
    Check(Check),
    /// Check again whenever a file changes
    Watch(Check),
    /// List what a project trusts, and what rests on each item
    Audit(Check),
    /// Find proofs, and print them or write them into the file
    Prove(super::prove::Args),
    /// Run a regression suite of proof files
    Test(super::test::Args),
    /// Show each declaration's verdict and cost under the three engines
    Compare(super::teach::Compare),
    /// Show how a declaration's obligations are unfolded
    Explain(super::teach::Explain),
    /// Write one web page of the source, with each engine's verdicts and their explanations
    Report(super::teach::Report),
    /// Say whether the definitions are in the FLUID fragment
    Fluid(super::teach::Fluid),
    /// Serve an editor over the Language Server Protocol
    Lsp(Serve),
    /// Write out the proof combinator modules, for GHC to compile
    Lib {
        /// A source folder of the project
        dir: PathBuf,
    },
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
    /// What `-F -pgmF lhfluid` runs
    #[command(hide = true)]
    Ghc(Preprocess),
}

/// Where the modules are.
#[derive(Args, Clone)]
pub struct Input {
    /// Files and folders [default: the project in the current folder]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub building: Building,
}

/// How the modules are compiled.
#[derive(Args, Clone)]
pub struct Building {
    /// Also look for imports in this folder
    #[arg(short, long, value_name = "DIR")]
    pub include: Vec<PathBuf>,
    /// Which modules are checked
    #[arg(long, value_enum, default_value_t)]
    pub scope: Scope,
    /// Set a flag of the package, or with `-f-FLAG` clear it
    #[arg(short = 'f', long = "flags", value_name = "FLAG", allow_hyphen_values = true)]
    flags: Vec<String>,
    /// Define a macro for the C preprocessor
    #[arg(short = 'D', value_name = "NAME[=TEXT]")]
    defines: Vec<String>,
    /// Also look for headers in this folder
    #[arg(short = 'I', value_name = "DIR")]
    header_dirs: Vec<PathBuf>,
    /// Switch an extension on, or with `-XNoNAME` off
    #[arg(short = 'X', value_name = "NAME")]
    extensions: Vec<String>,
    /// Answer conditions for this GHC [default: the project's, or else 9.8.4]
    #[arg(long, value_name = "VERSION")]
    ghc_version: Option<Version>,
    /// A flag of Liquid Haskell for every module. One such as `--no-termination` may also be given by itself
    #[arg(long, value_name = "FLAG", allow_hyphen_values = true)]
    liquid: Vec<String>,
}

/// How obligations are proved.
#[derive(Args, Clone)]
pub struct Proving {
    /// How definitions are unfolded
    #[arg(long, value_enum, default_value_t)]
    pub engine: EngineKind,
    /// The order of unfoldings
    #[arg(long, value_enum, default_value_t)]
    pub schedule: Schedule,
    /// Give each declaration this many seconds, instead of a fixed amount of work
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

#[derive(Args, Clone)]
pub struct Check {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub proving: Proving,
    /// Check only this declaration or module, and what it rests on
    #[arg(long, value_name = "NAME")]
    pub only: Vec<String>,
    /// Search for the inductions and lemmas that unproved theorems lack
    #[arg(long)]
    pub auto: bool,
    /// Take each QuickCheck property as a theorem, and search for its proof as `--auto` does
    #[arg(long)]
    pub properties: bool,
    /// Neither read nor write the cache
    #[arg(long)]
    pub no_cache: bool,
    /// Fail if anything is trusted
    #[arg(long)]
    pub deny_assumptions: bool,
    /// Fail only on what is worse than this record, which is created if it is missing
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Rewrite the baseline to say what happens now
    #[arg(long, requires = "baseline")]
    pub bless: bool,
    /// Print what a stage produces, instead of the report
    #[arg(long, value_enum, value_name = "STAGE")]
    pub dump: Option<Stage>,
    /// Where `--dump smt` writes its files
    #[arg(long, value_name = "DIR", default_value = "lhfluid-smt")]
    pub dump_dir: PathBuf,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Verify the embedded library
    #[arg(long)]
    pub library: bool,
}

#[derive(Args)]
pub struct Serve {
    #[command(flatten)]
    pub building: Building,
    #[command(flatten)]
    pub proving: Proving,
    /// Accepted for the editors that pass it
    #[arg(long, hide = true)]
    stdio: bool,
}

#[derive(Args)]
pub struct Preprocess {
    pub original: PathBuf,
    pub input: PathBuf,
    pub output: PathBuf,
    #[command(flatten)]
    pub building: Building,
    #[command(flatten)]
    pub proving: Proving,
    #[arg(long)]
    pub deny_assumptions: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Human,
    Json,
    Sarif,
    /// One line for each error, in GHC's form
    Short,
}

fn seconds(text: &str) -> Result<Duration, String> {
    const YEAR: f64 = 365.0 * 24.0 * 3600.0;
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds > 0.0 && *seconds <= YEAR);
    seconds.map(Duration::from_secs_f64).ok_or_else(|| "expected a positive number of seconds".into())
}

impl Input {
    pub fn request(&self) -> Request {
        self.building.request(&self.paths)
    }
}

impl Building {
    pub fn request(&self, paths: &[PathBuf]) -> Request {
        let folders = self.header_dirs.iter().map(|folder| std::path::absolute(folder).unwrap_or(folder.clone()));
        let arguments = folders.map(|folder| format!("-I{}", folder.display()));
        let arguments = arguments.chain(self.defines.iter().map(|definition| format!("-D{definition}")));
        let liquid_dirs = self.liquid.iter().filter_map(|flag| flag.strip_prefix("--idirs=")).map(PathBuf::from);
        let build = Build {
            scope: self.scope,
            flags: self.flags.iter().flat_map(|flags| flags.split_whitespace()).map(flag_setting).collect(),
            ghc_arguments: arguments.chain(self.extensions.iter().map(|name| format!("-X{name}"))).collect(),
            ghc_version: self.ghc_version.clone(),
            import_dirs: self.include.iter().cloned().chain(liquid_dirs).collect(),
        };
        Request { paths: paths.to_vec(), build, liquid_flags: self.liquid.clone(), ..Request::default() }
    }
}

impl Proving {
    pub fn options(&self) -> Options {
        Options { engine: self.engine, schedule: self.schedule, timeout: self.timeout, ..Options::default() }
    }
}

impl Check {
    pub fn request(&self) -> Request {
        Request { library: self.library, ..self.input.request() }
    }

    pub fn options(&self) -> Options {
        let mending = if self.auto { Mending::Auto } else { Mending::Help };
        let cache = (!self.no_cache).then(Store::open);
        Options {
            mending,
            cache,
            only: self.only.clone(),
            deny_assumptions: self.deny_assumptions,
            properties: self.properties,
            ..self.proving.options()
        }
    }
}
