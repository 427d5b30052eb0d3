//! Part of the build script: writes the table of the modules in `hs`, with their templates expanded.
//!
//! A line `#expand Sized: T as Int8; Ord k => as` stands for `templates/Sized.hs`, with those whole words replaced.

use std::path::{Path, PathBuf};
use std::{env, fs};

const HOME: &str = "src/library";

pub fn write_table() -> Result<(), String> {
    println!("cargo::rerun-if-changed={HOME}/hs");
    println!("cargo::rerun-if-changed={HOME}/templates");
    let (root, mut files) = (Path::new(HOME).join("hs"), Vec::new());
    list(&root, &mut files)?;
    files.sort_by_key(|file| (*file != root.join("Builtin.hs"), file.clone()));
    let mut table = String::from("[\n");
    for file in &files {
        let (path, text) = (file.strip_prefix(&root).unwrap_or(file), expanded(&read(file)?)?);
        table += &format!("Embedded {{ path: {path:?}, text: {text:?} }},\n");
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("library.rs");
    fs::write(&out, table + "]").map_err(|error| format!("cannot write {}: {error}", out.display()))
}

fn read(path: &Path) -> Result<String, String> {
    fs::read_to_string(path).map_err(|error| format!("cannot read {}: {error}", path.display()))
}

fn list(folder: &Path, files: &mut Vec<PathBuf>) -> Result<(), String> {
    let entries = fs::read_dir(folder).map_err(|error| format!("cannot list {}: {error}", folder.display()))?;
    for path in entries.flatten().map(|entry| entry.path()) {
        match path.extension() {
            None => list(&path, files)?,
            Some(extension) => files.extend((extension == "hs").then(|| path.clone())),
        }
    }
    Ok(())
}

fn expanded(text: &str) -> Result<String, String> {
    let mut whole = String::new();
    for line in text.split_inclusive('\n') {
        let Some(request) = line.strip_prefix("#expand ") else {
            whole += line;
            continue;
        };
        let (name, changes) = request.split_once(':').unwrap_or((request, ""));
        let template = read(&Path::new(HOME).join(format!("templates/{}.hs", name.trim())))?;
        let changes = changes.split(';').filter_map(|change| change.rsplit_once(" as"));
        let changes: Vec<_> = changes.map(|(old, new)| (old.trim(), new.trim())).collect();
        whole += &replaced(&expanded(&template)?, &changes);
    }
    Ok(whole)
}

/// At each place the first change that fits is made.
fn replaced(mut rest: &str, changes: &[(&str, &str)]) -> String {
    let is_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'');
    let joins = |left: &str, right: &str| left.ends_with(is_word) && right.starts_with(is_word);
    let mut done = String::new();
    while let Some(next) = rest.chars().next() {
        let fits = |(old, _): &&(&str, &str)| {
            rest.strip_prefix(old).is_some_and(|after| !joins(&done, old) && !joins(old, after))
        };
        let (old, new) =
            changes.iter().find(fits).copied().unwrap_or((&rest[..next.len_utf8()], &rest[..next.len_utf8()]));
        done += new;
        rest = &rest[old.len()..];
    }
    done
}
