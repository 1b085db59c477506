//! Files that appear whole or not at all, and their checksums.

use std::{
    fs::{self, File},
    io::{self, Read},
    path::Path,
};

use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use crate::Error;

/// The SHA-256 of a text, in hexadecimal.
pub(crate) fn sha256(text: &str) -> String {
    format!("{:x}", Sha256::digest(text))
}

/// The size and the SHA-256 of a file.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Fingerprint {
    pub size: u64,
    pub sha256: String,
}

impl Fingerprint {
    /// `None` if there is no such file.
    pub fn of(path: &Path) -> Result<Option<Self>, Error> {
        match File::open(path).and_then(Self::of_bytes) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            result => result.map(Some).map_err(Error::reading(path)),
        }
    }

    pub fn of_bytes(mut bytes: impl Read) -> io::Result<Self> {
        let mut hasher = Sha256::new();
        let size = io::copy(&mut bytes, &mut hasher)?;
        let sha256 = format!("{:x}", hasher.finalize());
        Ok(Self { size, sha256 })
    }
}

/// A hidden file in `folder` that disappears unless it is [`commit`]ted.
pub(crate) fn draft(folder: &Path) -> Result<NamedTempFile, Error> {
    fs::create_dir_all(folder).map_err(Error::writing(folder))?;
    // A temporary file is private by default, and tables are for sharing.
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let draft = tempfile::Builder::new()
        .prefix(".draft-")
        .make_in(folder, create);
    draft.map_err(Error::writing(folder))
}

/// Gives a draft its name, once its bytes are safely on disk.
pub(crate) fn commit(draft: NamedTempFile, path: &Path) -> Result<(), Error> {
    draft.as_file().sync_all().map_err(Error::writing(path))?;
    let named = draft.persist(path).map_err(io::Error::from);
    named.map(drop).map_err(Error::writing(path))
}
