//! The cache's files. Each is replaced whole and carries a checksum, so a kill or a second run cannot tear one.

use super::Key;
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::io::Write;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};
use std::{env, fs};

/// A file that has not been used for this long is deleted.
const LIFETIME: Duration = Duration::from_secs(30 * 24 * 3600);
const DEFAULT_MEGABYTES: f64 = 256.0;
/// Files take up whole blocks of this size.
const BLOCK: u64 = 4096;
const PREFIX: &str = "lhfluid-";

#[derive(Debug)]
pub struct Store {
    folder: Option<PathBuf>,
    /// Tells this build, and this Z3, from every other.
    build: String,
    /// How many bytes the folder may hold.
    limit: u64,
    has_grown: AtomicBool,
    /// What could not be written, for the next runs of this process.
    unsaved: Mutex<FxHashMap<Key, Vec<u8>>>,
}

impl Store {
    pub fn open() -> Arc<Store> {
        let named = |variable| env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from);
        let shared =
            || Some(named("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")))?.join("lhfluid"));
        let binary = env::current_exe().and_then(fs::metadata).and_then(|file| Ok((file.len(), file.modified()?))).ok();
        let megabytes = env::var("LHFLUID_CACHE_MB").ok().and_then(|text| text.parse().ok());
        Arc::new(Store {
            folder: named("LHFLUID_CACHE_DIR").or_else(shared).filter(|_| binary.is_some()),
            build: format!("{} {} {binary:?}", env!("CARGO_PKG_VERSION"), crate::smt::version()),
            limit: (megabytes.unwrap_or(DEFAULT_MEGABYTES) * f64::from(1 << 20)) as u64,
            has_grown: AtomicBool::new(false),
            unsaved: Mutex::default(),
        })
    }

    #[cfg(test)]
    pub fn in_memory() -> Arc<Store> {
        Arc::new(Store { folder: None, ..Arc::into_inner(Store::open()).unwrap() })
    }

    fn path(&self, name: Key) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(format!("{PREFIX}{name:032x}")))
    }

    fn checksum(&self, name: Key, bytes: &[u8]) -> blake3::Hash {
        blake3::Hasher::new().update(self.build.as_bytes()).update(&name.to_le_bytes()).update(bytes).finalize()
    }

    pub(super) fn read<T: DeserializeOwned>(&self, name: Key) -> Option<T> {
        if let Some(content) = self.unsaved.lock().ok()?.get(&name) {
            return postcard::from_bytes(content).ok();
        }
        let path = self.path(name)?;
        let bytes = fs::read(&path).ok()?;
        // The files that were used longest ago go first.
        _ = fs::File::open(&path).and_then(|file| file.set_modified(SystemTime::now()));
        let (checksum, content) = bytes.split_first_chunk::<{ blake3::OUT_LEN }>()?;
        postcard::from_bytes(Some(content).filter(|content| self.checksum(name, content) == *checksum)?).ok()
    }

    pub(super) fn write(&self, name: Key, value: &impl Serialize) {
        let Ok(content) = postcard::to_stdvec(value) else { return };
        let is_saved = self.save(name, &content).is_some();
        if let Ok(mut unsaved) = self.unsaved.lock() {
            _ = if is_saved { unsaved.remove(&name) } else { unsaved.insert(name, content) };
        }
    }

    fn save(&self, name: Key, content: &[u8]) -> Option<()> {
        let (folder, path) = (self.folder.as_ref()?, self.path(name)?);
        let size = Some((content.len() + blake3::OUT_LEN) as u64).filter(|size| *size <= self.limit)?;
        let before = fs::metadata(&path).map_or(0, |file| file.len());
        self.has_grown.fetch_or(size.div_ceil(BLOCK) > before.div_ceil(BLOCK), Ordering::Relaxed);
        fs::create_dir_all(folder).ok()?;
        let mut file = tempfile::Builder::new().prefix(PREFIX).tempfile_in(folder).ok()?;
        file.write_all(self.checksum(name, content).as_bytes()).and_then(|()| file.write_all(content)).ok()?;
        file.persist(path).ok().map(drop)
    }

    /// If the folder has grown, deletes what is stale, and then the oldest files until it is within its limit.
    pub fn trim(&self) {
        let Some(folder) = self.folder.as_ref().filter(|_| self.has_grown.swap(false, Ordering::Relaxed)) else {
            return;
        };
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let ours = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(PREFIX));
        let describe = |entry: fs::DirEntry| {
            let file = entry.metadata().ok()?;
            Some((
                file.modified().ok()?.elapsed().unwrap_or_default(),
                file.len().next_multiple_of(BLOCK),
                entry.path(),
            ))
        };
        let (mut files, mut total) = (ours.filter_map(describe).collect::<Vec<_>>(), 0);
        files.sort();
        for (age, size, path) in files {
            total += size;
            if total > self.limit || age > LIFETIME {
                _ = fs::remove_file(path);
            }
        }
    }
}
