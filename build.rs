//! Embeds the library. Finds a Z3 that is new enough, and makes it the one that is linked and loaded.

#[path = "src/library/embed.rs"]
mod embed;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const OLDEST: [u32; 3] = [4, 13, 3];
const WHEEL: &str = "z3-solver==5.5.0.0";
const OVERRIDE: &str = "LHFLUID_Z3_DIR";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed={OVERRIDE}");
    if let Err(message) = embed::write_table().and_then(|()| find()).and_then(|folder| link(&folder)) {
        println!("cargo::error={message}");
    }
}

fn is_macos() -> bool {
    env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "macos")
}

fn library() -> &'static str {
    if is_macos() { "libz3.dylib" } else { "libz3.so" }
}

/// The folder that holds the library.
fn find() -> Result<PathBuf, String> {
    if let Some(folder) = env::var_os(OVERRIDE).map(PathBuf::from) {
        let missing = format!("{OVERRIDE} is {}, which holds no {}", folder.display(), library());
        return folder.canonicalize().ok().filter(|folder| folder.join(library()).exists()).ok_or(missing);
    }
    let checkout = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let personal = env::home_dir().unwrap_or_default().join(".local/share/lhfluid");
    system()
        .or_else(|| wheel(&checkout.join(".z3")))
        .or_else(|| wheel(&personal))
        .or_else(|| wheel(Path::new(&importable()?).parent()?))
        .ok_or_else(|| {
            let [major, minor, patch] = OLDEST;
            let command = format!("python3 -m pip install --upgrade --target '{}' {WHEEL}", personal.display());
            format!("lhfluid needs Z3 {major}.{minor}.{patch} or later. To get it, run: {command}")
        })
}

fn system() -> Option<PathBuf> {
    let folder = PathBuf::from(output("pkg-config", &["--variable=libdir", "z3"])?);
    let version = output("pkg-config", &["--modversion", "z3"])?;
    (is_new_enough(&version) && folder.join(library()).exists()).then_some(folder)
}

/// The library folder of the wheel that is installed among these Python packages.
fn wheel(packages: &Path) -> Option<PathBuf> {
    let mut names = fs::read_dir(packages).ok()?.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let suits = names.any(|name| name.strip_prefix("z3_solver-").is_some_and(is_new_enough));
    let folder = packages.join("z3/lib");
    (suits && folder.join(library()).exists()).then_some(folder)
}

fn importable() -> Option<String> {
    output("python3", &["-c", "import importlib.util as u; print(u.find_spec('z3').submodule_search_locations[0])"])
}

fn is_new_enough(version: &str) -> bool {
    version.split('.').map_while(|part| part.parse::<u32>().ok()).ge(OLDEST)
}

fn output(program: &str, args: &[&str]) -> Option<String> {
    let output = Command::new(program).args(args).output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8(output.stdout).ok()?.trim().to_owned())
}

/// Cargo searches folders of the build before all others, so a link there wins over an old Z3 that `z3-sys` found.
fn link(folder: &Path) -> Result<(), String> {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    let (target, alias) = (folder.join(library()), out.join(library()));
    let _ = fs::remove_file(&alias);
    std::os::unix::fs::symlink(&target, &alias).map_err(|error| format!("cannot make {}: {error}", alias.display()))?;
    println!("cargo::rerun-if-changed={}", target.display());
    println!("cargo::rustc-link-search=native={}", out.display());
    // A release archive carries the library beside the binary or in `lib` beside `bin`, and the wheel in `lib/lhfluid`.
    let origin = if is_macos() { "@loader_path" } else { "$ORIGIN" };
    for path in [
        origin.to_owned(),
        format!("{origin}/../lib/lhfluid"),
        format!("{origin}/../lib"),
        folder.display().to_string(),
    ] {
        println!("cargo::rustc-link-arg=-Wl,-rpath,{path}");
    }
    Ok(())
}
