//! Files that appear whole or not at all, and their checksums.

use std::{
    fs::{self, File},
    io,
    path::Path,
};

use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use crate::Error;

/// The SHA-256 of a text, in hexadecimal.
pub(crate) fn sha256(text: &str) -> String {
    format!("{:x}", Sha256::digest(text))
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
