//! The cache's files. Each is replaced whole and carries a checksum, so a kill or a second run cannot tear one.

use serde::Serialize;
use serde::de::DeserializeOwned;
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;
use std::{env, fs};

/// A file that has not been written for this long is deleted.
const LIFETIME: Duration = Duration::from_secs(30 * 24 * 3600);
const PREFIX: &str = "lhfluid-";

pub struct Store {
    folder: PathBuf,
    project: String,
    /// Tells this build, and this Z3, from every other.
    build: String,
}

impl Store {
    pub fn open(request: &str) -> Option<Store> {
        let named = |variable| env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from);
        let shared =
            || Some(named("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")))?.join("lhfluid"));
        let binary = fs::metadata(env::current_exe().ok()?).ok()?;
        let project = blake3::hash(format!("{:?} {request}", env::current_dir().ok()?).as_bytes());
        Some(Store {
            folder: named("LHFLUID_CACHE_DIR").or_else(shared)?,
            project: project.to_hex()[..32].into(),
            build: format!(
                "{} {} {} {:?}",
                env!("CARGO_PKG_VERSION"),
                crate::smt::version(),
                binary.len(),
                binary.modified().ok()?
            ),
        })
    }

    fn path(&self, part: &str) -> PathBuf {
        self.folder.join(format!("{PREFIX}{}.{part}", self.project))
    }

    fn checksum(&self, bytes: &[u8]) -> blake3::Hash {
        blake3::Hasher::new().update(self.build.as_bytes()).update(bytes).finalize()
    }

    pub fn read<T: DeserializeOwned>(&self, part: &str) -> Option<T> {
        let bytes = fs::read(self.path(part)).ok()?;
        let (checksum, content) = bytes.split_first_chunk::<{ blake3::OUT_LEN }>()?;
        postcard::from_bytes(Some(content).filter(|content| self.checksum(content) == *checksum)?).ok()
    }

    pub fn write(&self, part: &str, value: &impl Serialize) {
        let write = || -> Option<()> {
            let content = postcard::to_stdvec(value).ok()?;
            fs::create_dir_all(&self.folder).ok()?;
            if !self.path(part).exists() {
                self.forget_old();
            }
            let mut file = tempfile::Builder::new().prefix(PREFIX).tempfile_in(&self.folder).ok()?;
            file.write_all(self.checksum(&content).as_bytes()).and_then(|()| file.write_all(&content)).ok()?;
            file.persist(self.path(part)).ok().map(drop)
        };
        write();
    }

    fn forget_old(&self) {
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
            if entry.file_name().to_string_lossy().starts_with(PREFIX) && age().is_some_and(|age| age > LIFETIME) {
                _ = fs::remove_file(entry.path());
            }
        }
    }
}
