//! Liquid Haskell's flags into the options that mean something here.

use crate::core::Options;
use crate::source::{Diagnostic, Severity, Span};

/// The spellings of a flag, without dashes and in lower case, and its effect given its value.
type Flag = (&'static str, fn(&mut Options, &str) -> Option<()>);

fn set(option: &mut bool, value: &str) -> Option<()> {
    *option = match value.to_ascii_lowercase().as_str() {
        "" | "true" | "yes" | "on" | "1" => true,
        "false" | "no" | "off" | "0" => false,
        _ => return None,
    };
    Some(())
}

const FLAGS: [Flag; 15] = [
    ("overflow", |options, value| set(&mut options.overflow, value)),
    ("notermination noterminationcheck", |options, value| set(&mut options.no_termination, value)),
    ("nostructuraltermination nostructuralterm", |options, value| set(&mut options.no_structural_termination, value)),
    ("nototality", |options, value| set(&mut options.no_totality, value)),
    ("nopositivity nopositivitycheck", |options, value| set(&mut options.no_positivity, value)),
    ("extensionality", |options, value| set(&mut options.extensionality, value)),
    ("etabeta", |options, value| set(&mut options.eta_beta, value)),
    ("ple prooflogiceval", |options, value| set(&mut options.ple, value)),
    ("automaticinstances", |options, value| set(&mut options.ple, if value == "liquidinstances" { "" } else { "no" })),
    ("plewithundecidedguards", |options, value| set(&mut options.ple_undecided_guards, value)),
    ("fuel", |options, value| value.parse().ok().map(|fuel| options.fuel = Some(fuel))),
    ("checkvar checks", |options, value| (!value.is_empty()).then(|| options.check_only.push(value.into()))),
    ("expectanyerror", |options, value| set(&mut options.expect_any_error, value)),
    ("expecterrorcontaining", |options, value| {
        (!value.is_empty()).then(|| options.expect_errors_containing.push(value.into()))
    }),
    (TUNING, |_, _| Some(())),
];

/// Flags that tune Liquid Haskell's own machinery or switch on what is always on here.
const TUNING: &str = "adt allowunsafeconstructors alphaequivalence autoproofs auxinline betaequivalence bscope cabaldir \
    caseexpanddepth cfiles checkderived checkimports checkrefs compilespec cores counterexamples dependantcase \
    dependentcase diff diffcheck dumpopaquereflections dumpnormalizedcore dumpprenormalizedcore eliminate elimbound \
    elimstats environmentreduction exactdc exactdatacons excludeautomaticassumptionsfor fast files full fullcheck \
    gdepth ghcoption ginteractive gradual higherorder higherorderqs idirs ignoremodule inlineanfbindings interpreter \
    json linear loggingverbosity maxcaseexpand maxparams maxpartsize maxrworderingconstraints minimal minpartsize \
    modern noadt noannotations nocaseexpand nocheckimports nocheckunknown noclasscheck noeliminate \
    noenvironmentreduction noinlineanfbindings nointerpreter nolazyple noliftedimports nomeasurefields nonlincuts \
    nopatterninline noprune nosimplifycore noslice nostrings notimeouts notruetypes nowarnings normal normalform oldple \
    pandochtml patterninline plelocal prooflogicevallocal proofmethod pruneunsorted quiet rankntypes reflection \
    restordering rwterminationcheck save savebfqonerror savequery scrapeimports scrapeinternals scrapeusedimports \
    shorterrors shortnames skipmodule smtsolver smttimeout strata stringtheory structural timebinds totalhaskell \
    totality trustinternals trustsizes typeclass typedholes unsorted untidycore verbose warnontermholes";

/// Flags whose value may be the next word.
const VALUED: [&str; 7] = ["fuel", "checkvar", "cores", "maxcaseexpand", "maxparams", "smtsolver", "smttimeout"];

fn normalise(name: &str) -> String {
    name.replace(['-', '_'], "").to_ascii_lowercase()
}

/// Like Liquid Haskell, this takes any prefix that names one flag.
fn find(name: &str) -> Option<&'static Flag> {
    let exact = FLAGS.iter().find(|flag| flag.0.split(' ').any(|spelling| spelling == name));
    let mut longer = FLAGS.iter().filter(|flag| flag.0.split(' ').any(|spelling| spelling.starts_with(name)));
    exact.or_else(|| longer.next().filter(|_| longer.next().is_none()))
}

/// If a word is one of Liquid Haskell's flags, spelled in full: how many of the next words are its value.
pub fn liquid_flag_arity(word: &str) -> Option<usize> {
    let name = normalise(word.strip_prefix("--")?.split('=').next()?);
    let is_known = FLAGS.iter().any(|flag| flag.0.split(' ').any(|spelling| spelling == name));
    is_known.then(|| usize::from(VALUED.contains(&name.as_str()) && !word.contains('=')))
}

pub fn options(flags: &[(String, Span)], diagnostics: &mut Vec<Diagnostic>) -> Options {
    let mut options = Options::default();
    let mut flags = flags.iter().peekable();
    while let Some((flag, span)) = flags.next() {
        let (name, mut value) = flag.split_once('=').unwrap_or((flag, ""));
        let name = normalise(name);
        if value.is_empty() && VALUED.contains(&name.as_str()) {
            value = flags.next_if(|(next, _)| !next.starts_with('-')).map_or("", |(next, _)| next);
        }
        let message = match find(&name).map(|(_, apply)| apply(&mut options, value)) {
            Some(Some(())) => continue,
            Some(None) => format!("the flag `{flag}` needs another value"),
            None => format!("unknown flag `{flag}`"),
        };
        diagnostics.push(Diagnostic::new(Severity::Warning, "flag", message).label(*span, "this is ignored"));
    }
    options
}
