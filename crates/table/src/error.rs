//! What can go wrong with a table.

use std::{
    io,
    path::{Path, PathBuf},
};

/// Why a table cannot be read, written, published or fetched.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or folder cannot be opened.
    #[error("cannot read {}: {cause}; check the path and its permissions", path.display())]
    Reading {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A file or folder cannot be written.
    #[error("cannot write {}: {cause}; check the permissions and the free space", path.display())]
    Writing {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// What was given is not a table or an index that this version can use, or is refused.
    #[error("{0}")]
    Invalid(String),
    /// A download failed, or brought something else than its index promised.
    #[error("{0}")]
    Download(String),
    /// A table does not hold the polynomial of its model.
    #[error("{0}")]
    Wrong(String),
}

impl Error {
    /// Whether the user's input is at fault, and not the work.
    pub fn is_bad_input(&self) -> bool {
        matches!(self, Self::Reading { .. } | Self::Invalid(_))
    }

    pub(crate) fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        |cause| Self::Reading {
            path: path.to_owned(),
            cause,
        }
    }

    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        |cause| Self::Writing {
            path: path.to_owned(),
            cause,
        }
    }
}

/// Text from a file or a server as it may stand in a message: short, and harmless to a terminal.
pub(crate) fn printable(text: impl ToString) -> String {
    const LONGEST: usize = 400;
    let text = text.to_string();
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut short: String = characters.by_ref().take(LONGEST).collect();
    short.extend(characters.next().map(|_| '…'));
    short
}
