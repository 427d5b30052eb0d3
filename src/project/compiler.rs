//! The GHC that a build is taken to use, the packages that come with it, and the macros that say so.

use super::version::{Range, Version};
use crate::source::host;
use std::fmt::Write;

const PACKAGES: [&str; 4] = ["base", "ghc-prim", "template-haskell", "containers"];

/// The last release of each series, the Stackage LTS majors that use the series, and the versions of `PACKAGES` in it.
const RELEASES: [(&str, &[u32], [&str; 4]); 13] = [
    ("8.0.2", &[], ["4.9.1.0", "0.5.0.0", "2.11.1.0", "0.5.7.1"]),
    ("8.2.2", &[], ["4.10.1.0", "0.5.1.1", "2.12.0.0", "0.5.10.2"]),
    ("8.4.4", &[], ["4.11.1.0", "0.5.2.0", "2.13.0.0", "0.5.11.0"]),
    ("8.6.5", &[], ["4.12.0.0", "0.5.3", "2.14.0.0", "0.6.0.1"]),
    ("8.8.4", &[], ["4.13.0.0", "0.5.3", "2.15.0.0", "0.6.2.1"]),
    ("8.10.7", &[17, 18], ["4.14.3.0", "0.6.1", "2.16.0.0", "0.6.5.1"]),
    ("9.0.2", &[19], ["4.15.1.0", "0.7.0", "2.17.0.0", "0.6.4.1"]),
    ("9.2.8", &[20], ["4.16.4.0", "0.8.0", "2.18.0.0", "0.6.5.1"]),
    ("9.4.8", &[21], ["4.17.2.1", "0.9.1", "2.19.0.0", "0.6.7"]),
    ("9.6.7", &[22], ["4.18.3.0", "0.10.0", "2.20.0.0", "0.6.7"]),
    ("9.8.4", &[23], ["4.19.2.0", "0.11.0", "2.21.0.0", "0.6.8"]),
    ("9.10.3", &[24], ["4.20.2.0", "0.12.0", "2.22.0.0", "0.7"]),
    ("9.12.2", &[], ["4.21.0.0", "0.13.0", "2.23.0.0", "0.7"]),
];

#[derive(Clone, Debug)]
pub struct Compiler(pub Version);

impl Default for Compiler {
    fn default() -> Compiler {
        Compiler(Version(vec![9, 8, 4]))
    }
}

impl Compiler {
    /// The compiler that `ghc-9.6.7`, a path to it, or `lts-22.4` names.
    pub fn named(name: &str) -> Option<Compiler> {
        let name = name.trim().rsplit('/').next()?;
        if let Some(snapshot) = name.strip_prefix("lts-") {
            let major = snapshot.split('.').next()?.parse().ok()?;
            return RELEASES.iter().find(|release| release.1.contains(&major))?.0.parse().ok().map(Compiler);
        }
        name.strip_prefix("ghc-")?.parse().ok().map(Compiler)
    }

    /// The version of a package that comes with this series.
    pub fn ships(&self, package: &str) -> Option<Version> {
        if package == "ghc" {
            return Some(self.0.clone());
        }
        let series = format!("{}.{}.", self.0.part(0), self.0.part(1));
        let release = RELEASES.iter().find(|release| release.0.starts_with(&series))?;
        release.2[PACKAGES.iter().position(|name| *name == package)?].parse().ok()
    }

    /// The macros of GHC itself, and those of the packages that every installation has.
    pub fn macros(&self) -> String {
        let ((os, arch), version) = (host(), &self.0);
        let (series, patch) = (version.part(0).saturating_mul(100).saturating_add(version.part(1)), version.part(2));
        let mut text = format!(
            "#define __GLASGOW_HASKELL__ {series}\n#define __GLASGOW_HASKELL_FULL_VERSION__ \"{version}\"\n\
             #define __GLASGOW_HASKELL_PATCHLEVEL1__ {patch}\n#define MIN_VERSION_GLASGOW_HASKELL(a,b,c,d) \
             ((a)*100+(b) < {series} || (a)*100+(b) == {series} && ((c) < {patch} || (c) == {patch} && (d) <= 0))\n"
        );
        let machine = ["HOST", "BUILD"].map(|place| format!("{os}_{place}_OS {arch}_{place}_ARCH")).join(" ");
        let vectors = if arch == "x86_64" { "__SSE__ __SSE2__" } else { "" };
        for name in format!("{machine} {vectors} __GLASGOW_HASKELL_TH__ __IO_MANAGER_MIO__").split_whitespace() {
            _ = writeln!(text, "#define {name} 1");
        }
        text
    }

    /// The macros that tell of these packages, as they are without a manifest.
    pub fn shipped_macros(&self) -> String {
        PACKAGES.iter().map(|name| version_macros(name, self.ships(name), &Range::any())).collect()
    }
}

/// `VERSION_p` and `MIN_VERSION_p`. A package whose version is not known, or not allowed, is the newest that is allowed.
pub fn version_macros(package: &str, known: Option<Version>, allowed: &Range) -> String {
    let known = known.filter(|version| allowed.contains(version));
    let test = match known.as_ref().or(allowed.limit()) {
        Some(bound) => {
            // Below 1.2.3.4 there is a version that is at least 1.2.3. Below 1.2.3 there is none.
            let last = if known.is_some() || bound.0.len() > 3 { "<=" } else { "<" };
            let [a, b, c] = [0, 1, 2].map(|index| bound.part(index));
            format!("((a) < {a} || (a) == {a} && ((b) < {b} || (b) == {b} && (c) {last} {c}))")
        }
        None => "1".into(),
    };
    let (name, shown) = (package.replace('-', "_"), known.map_or("unknown".into(), |version| version.to_string()));
    format!("#define VERSION_{name} \"{shown}\"\n#define MIN_VERSION_{name}(a,b,c) {test}\n")
}
