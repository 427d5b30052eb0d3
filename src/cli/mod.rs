//! The command line: arguments into a command, its output and its exit code.

mod args;
mod check;
mod codes;
mod export;
mod ghc;
mod lsp;
mod prove;
mod teach;
mod test;
mod watch;

use crate::report::{self, Report};
use crate::source::{Diagnostic, Severity};
use args::{Cli, Command, Format};
use clap::{ColorChoice, CommandFactory, FromArgMatches, ValueEnum};
use std::ffi::OsString;
use std::io::{IsTerminal, Write};
use std::process::ExitCode;

/// The passes recurse over expressions, whose depth the front end limits.
const STACK: usize = 256 << 20;

/// Runs `lhfluid` with the arguments of this process.
pub fn main() -> ExitCode {
    let args = with_liquid_flags(with_command(std::env::args_os().collect()));
    if let [_, help, code] = args.as_slice()
        && let Some(text) = code.to_str().filter(|_| help == "help").and_then(codes::explanation)
    {
        Output::new(ColorChoice::Never).print(&text);
        return ExitCode::SUCCESS;
    }
    let format = requested_format(&args);
    let version = format!("{} (Z3 {})", env!("CARGO_PKG_VERSION"), crate::smt::version());
    let parsed =
        Cli::command().version(version).try_get_matches_from(args).and_then(|matches| Cli::from_arg_matches(&matches));
    let cli = match parsed {
        Ok(cli) => cli,
        Err(error) if error.use_stderr() && format != Format::Human => {
            return fail("usage", &error.to_string(), format);
        }
        Err(error) => {
            _ = error.print();
            return ExitCode::from(if error.use_stderr() { 2 } else { 0 });
        }
    };
    let workers = rayon::ThreadPoolBuilder::new().num_threads(cli.jobs.map_or(0, |jobs| jobs.get())).stack_size(STACK);
    if let Err(error) = workers.build_global() {
        return fail("usage", &format!("cannot start the workers: {error}"), format);
    }
    ExitCode::from(survive(|| run(&cli)).unwrap_or_else(|| check::show(&bug_report(), format, Output::new(cli.color))))
}

/// The result of `work`, unless it panics.
fn survive<T>(work: impl FnOnce() -> T) -> Option<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).ok()
}

fn bug_report() -> Report {
    let message = "lhfluid has a bug and verified nothing: please report the message on its standard error";
    Report { diagnostics: vec![Diagnostic::new(Severity::Error, "internal", message)], ..Report::default() }
}

/// Starts a thread with a stack like the workers'.
fn spawn(work: impl FnOnce() + Send + 'static) -> std::io::Result<()> {
    std::thread::Builder::new().stack_size(STACK).spawn(work).map(drop)
}

fn run(cli: &Cli) -> u8 {
    let output = Output::new(cli.color);
    match &cli.command {
        Command::Check(args) => rayon::scope(|_| check::run(args, output)),
        Command::Audit(args) => rayon::scope(|_| check::audit(args, output)),
        Command::Watch(args) => watch::run(args, output),
        Command::Prove(args) => rayon::scope(|_| prove::run(args, output)),
        Command::Test(args) => rayon::scope(|_| test::run(args, output)).unwrap_or_else(|why| output.io_error(why)),
        Command::Compare(args) => rayon::scope(|_| teach::compare(args, output)),
        Command::Explain(args) => rayon::scope(|_| teach::explain(args, output)),
        Command::Report(args) => rayon::scope(|_| teach::report(args, output)),
        Command::Fluid(args) => rayon::scope(|_| teach::fluid(args, output)),
        Command::Lsp(args) => lsp::run(args),
        Command::Lib { dir } => export::run(dir, output),
        Command::Ghc(args) => rayon::scope(|_| ghc::run(args)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "lhfluid", &mut script);
            output.print(&String::from_utf8_lossy(&script));
            0
        }
    }
}

/// Puts a command before arguments that name no command.
fn with_command(mut args: Vec<OsString>) -> Vec<OsString> {
    let command = Cli::command();
    let mut rest = args.iter().skip(1).map(|arg| arg.to_str().unwrap_or_default());
    let first = loop {
        match rest.next() {
            Some("-j" | "--jobs" | "--color") => _ = rest.next(),
            Some(arg) if ["-j", "--jobs=", "--color="].iter().any(|flag| arg.starts_with(flag)) => {}
            other => break other.unwrap_or_default(),
        }
    };
    if command.find_subcommand(first).is_none() && !["help", "-h", "--help", "-V", "--version"].contains(&first) {
        args.insert(args.len().min(1), if ghc::is_invocation(&args) { "ghc" } else { "check" }.into());
    }
    args
}

/// Spells each flag of Liquid Haskell that the command does not have itself as `--liquid=FLAG`.
fn with_liquid_flags(args: Vec<OsString>) -> Vec<OsString> {
    let cli = Cli::command();
    let command = args.iter().skip(1).find_map(|arg| cli.find_subcommand(arg));
    let has = |name| command.is_some_and(|command| command.get_arguments().any(|arg| arg.get_long() == Some(name)));
    let (mut spelled, mut rest, mut is_over) = (Vec::<OsString>::new(), args.iter(), !has("liquid"));
    while let Some(arg) = rest.next() {
        let word = arg.to_str().unwrap_or_default();
        is_over |= word == "--";
        let is_ours = is_over
            || spelled.last().is_some_and(|last| last == "--liquid")
            || has(word.trim_start_matches('-').split('=').next().unwrap_or(word));
        spelled.push(match crate::syntax::liquid_flag_arity(word).filter(|_| !is_ours) {
            Some(0) => format!("--liquid={word}").into(),
            Some(_) => {
                format!("--liquid={word}={}", rest.next().map(|it| it.to_string_lossy()).unwrap_or_default()).into()
            }
            None => arg.clone(),
        });
    }
    spelled
}

/// The format for errors that come before the arguments are understood.
fn requested_format(args: &[OsString]) -> Format {
    let words: Vec<&str> = args.iter().filter_map(|arg| arg.to_str()).flat_map(|arg| arg.splitn(2, '=')).collect();
    let named = words.windows(2).find(|pair| pair[0] == "--format");
    named.and_then(|pair| Format::from_str(pair[1], false).ok()).unwrap_or_default()
}

fn fail(code: &str, message: &str, format: Format) -> ExitCode {
    let diagnostic = Diagnostic::new(Severity::Error, code, message.trim_start_matches("error: ").trim_end());
    let report = Report { diagnostics: vec![diagnostic], ..Report::default() };
    ExitCode::from(check::show(&report, format, Output::new(ColorChoice::Auto)))
}

#[derive(Clone, Copy)]
struct Output {
    color: bool,
}

impl Output {
    fn new(choice: ColorChoice) -> Output {
        let wanted =
            std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        Output { color: choice == ColorChoice::Always || choice == ColorChoice::Auto && wanted }
    }

    /// A reader that has gone away is no error: the exit code still tells the verdict.
    fn print(self, text: &str) {
        self.reaches_reader(text);
    }

    fn reaches_reader(self, text: &str) -> bool {
        let mut stdout = std::io::stdout().lock();
        stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).is_ok()
    }

    fn io_error(self, message: String) -> u8 {
        self.complain(&Report {
            diagnostics: vec![Diagnostic::new(Severity::Error, "io", message)],
            ..Report::default()
        })
    }

    /// Shows the diagnostics of a command whose output is something else, and returns their exit code.
    fn complain(self, report: &Report) -> u8 {
        _ = std::io::stderr().write_all(report::diagnostics(report, self.color).as_bytes());
        report.exit_code()
    }
}
