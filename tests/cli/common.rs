//! Running the binary in a scratch folder.

use std::path::Path;
use std::process::{Command, Output};
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_lhfluid");

/// A scratch folder that holds these files.
pub fn project(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

/// A program that runs in `folder`, with `lhfluid` on its path and its cache inside that folder.
pub fn command(program: &str, folder: &Path) -> Command {
    let path =
        format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), std::env::var("PATH").unwrap_or_default());
    let mut command = Command::new(program);
    command.current_dir(folder).env("PATH", path).env("LHFLUID_CACHE_DIR", folder.join(".cache"));
    command
}

pub fn lhfluid(folder: &Path, args: &[&str]) -> Output {
    command(BINARY, folder).args(args).output().unwrap()
}

pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The exit code and standard output of `lhfluid` with these arguments.
pub fn run(folder: &Path, line: &str) -> (i32, String) {
    let output = lhfluid(folder, &line.split(' ').collect::<Vec<_>>());
    (output.status.code().unwrap(), text(&output.stdout))
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

/// Outside CI, a test whose tool is missing says so and passes.
pub fn installed(tool: &str) -> bool {
    let found = std::process::Command::new(tool).arg("--version").output().is_ok();
    assert!(found || std::env::var_os("CI").is_none(), "CI must install {tool}");
    if !found {
        eprintln!("skipped: {tool} is not installed");
    }
    found
}

/// One seeded generator, or as many as `LHFLUID_SEEDS` says.
pub fn seeds() -> impl Iterator<Item = fastrand::Rng> {
    (0..std::env::var("LHFLUID_SEEDS").map_or(1, |count| count.parse().unwrap())).map(fastrand::Rng::with_seed)
}
