//! The hidden file that a download grows in. It outlives a failed run, so that the next can resume.

use std::{
    fs::{self, File, TryLockError},
    path::{Path, PathBuf},
};

use crate::{Entry, Error};

pub(super) struct Partial {
    file: File,
    path: PathBuf,
}

impl Partial {
    /// The name comes from the checksum, so bytes of one table are never continued with another's.
    pub fn open(folder: &Path, entry: &Entry) -> Result<Self, Error> {
        fs::create_dir_all(folder).map_err(Error::writing(folder))?;
        let path = folder.join(format!(".{}.part", entry.sha256));
        loop {
            let file = File::options()
                .write(true)
                .create(true)
                .truncate(false)
                .open(&path);
            let file = file.map_err(Error::writing(&path))?;
            // Where the file system has no locks, the checksum still guards the result.
            let busy = matches!(file.try_lock(), Err(TryLockError::WouldBlock));
            if !busy {
                return Ok(Self { file, path });
            }
            // The other process renames or removes the file, so it has to be opened anew.
            file.lock().map_err(Error::writing(&path))?;
        }
    }

    pub fn file(&mut self) -> &mut File {
        &mut self.file
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn is_empty(&self) -> bool {
        self.file.metadata().is_ok_and(|data| data.len() == 0)
    }

    /// Forgets the bytes. If that fails, the checksum turns them down again next time.
    pub fn discard(&self) {
        self.file.set_len(0).ok();
    }

    pub fn commit(self, path: &Path) -> Result<(), Error> {
        let named = self
            .file
            .sync_all()
            .and_then(|()| fs::rename(&self.path, path));
        named.map_err(Error::writing(path))
    }
}

impl Drop for Partial {
    fn drop(&mut self) {
        if self.is_empty() {
            fs::remove_file(&self.path).ok();
        }
    }
}
