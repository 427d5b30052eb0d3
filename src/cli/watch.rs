//! `lhfluid watch`: checks again whenever a module or a manifest changes.

use super::Output;
use super::args::Check;
use crate::source::identity;
use notify::{Event, EventKind, RecursiveMode, Watcher};
use std::collections::BTreeSet;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, Instant};

/// Editors save in several steps, so a run waits until the files have been still for this long.
const QUIET: Duration = Duration::from_millis(15);
const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

pub fn run(args: &Check, output: Output) -> u8 {
    watch(args, output).map_or_else(|error| output.io_error(format!("cannot watch the files: {error}")), |()| 0)
}

/// Ends when nobody reads the output any more.
fn watch(args: &Check, output: Output) -> notify::Result<()> {
    let (sender, changes) = mpsc::channel();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        event.into_iter().filter(|event| !event.kind.is_access()).for_each(|event| _ = sender.send(event));
    })?;
    let here = [PathBuf::from(".")];
    let roots = if args.input.paths.is_empty() { &here[..] } else { &args.input.paths };
    let trees: Vec<PathBuf> = roots
        .iter()
        .chain(&args.input.building.include)
        .filter(|path| path.is_dir())
        .filter_map(|path| path.canonicalize().ok())
        .collect();
    trees.iter().try_for_each(|tree| watcher.watch(tree, RecursiveMode::Recursive))?;
    // A file is watched through its folder, as saving often replaces it.
    let mut folders = BTreeSet::new();
    let mut follow =
        |file: &Path| match file.canonicalize().ok().filter(|file| file.is_file()).as_deref().and_then(Path::parent) {
            Some(folder) if !trees.iter().any(|tree| folder.starts_with(tree)) && folders.insert(folder.to_owned()) => {
                watcher.watch(folder, RecursiveMode::NonRecursive)
            }
            _ => Ok(()),
        };
    if let Some(missing) = roots.iter().find(|root| !root.exists()) {
        return Err(notify::Error::path_not_found().add_path(missing.clone()));
    }
    roots.iter().try_for_each(|root| follow(root))?;
    let options = args.options();
    loop {
        let report = rayon::scope(|_| super::check::report(args, &options));
        report.sources.files().try_for_each(|file| follow(&file.path))?;
        let clear = if std::io::stdout().is_terminal() { CLEAR_SCREEN } else { "" };
        let text = super::check::render(&report, args.format, output);
        if !output.reaches_reader(&format!("{clear}{text}")) {
            return Ok(());
        }
        let read = report.sources.files().map(|file| identity(&file.path)).collect();
        if !changes.iter().any(|event| matters(&event, &read)) {
            return Ok(());
        }
        let mut last = Instant::now();
        while let Some(event) = QUIET.checked_sub(last.elapsed()).and_then(|left| changes.recv_timeout(left).ok()) {
            last = if matters(&event, &read) { Instant::now() } else { last };
        }
    }
}

/// `read` are the files of the last run, among which a header may have any name.
fn matters(event: &Event, read: &BTreeSet<PathBuf>) -> bool {
    let is_input = |path: &Path| {
        let known = path.extension().is_some_and(|extension| {
            ["hs", "lhs", "h", "cabal", "yaml", "project", "local", "freeze"].iter().any(|known| extension == *known)
        });
        let built =
            path.components().any(|part| part.as_os_str() == "dist-newstyle" || part.as_os_str() == ".stack-work");
        !built
            && (known
                || matches!(
                    event.kind,
                    EventKind::Create(notify::event::CreateKind::Folder)
                        | EventKind::Remove(notify::event::RemoveKind::Folder)
                ))
    };
    event.paths.iter().any(|path| is_input(path) || read.contains(path))
}
