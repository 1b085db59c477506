//! Where each key's records are, from reading the headers in everyone's journals.

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::Error;
use crate::journal::Name;
use crate::record::{Header, JobDigest, MAGIC};

/// How often to look again for a journal that its writer has just renamed.
pub const RENAME_RETRIES: usize = 4;

/// A key that has a record.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The key.
    pub key: String,
    /// The length of its value.
    pub bytes: u64,
    /// When it was last saved, by the writer's clock.
    pub saved_at: SystemTime,
}

/// A part of a journal that is lost.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Damage {
    pub(crate) writer: String,
    pub(crate) path: PathBuf,
    pub(crate) offset: u64,
    pub(crate) truncated: bool,
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (path, offset) = (self.path.display(), self.offset);
        if self.truncated {
            write!(f, "damaged checkpoint {path}: truncated at byte {offset}")
        } else {
            write!(
                f,
                "damaged checkpoint {path}: bad checksum at byte {offset}"
            )
        }
    }
}

#[derive(Clone, Debug)]
pub struct Location {
    pub writer: String,
    pub offset: u64,
    pub header: Header,
}

#[derive(Debug, Default)]
pub struct Index {
    /// The copies of each key, oldest first. No list is empty.
    records: BTreeMap<String, Vec<Location>>,
    names: HashMap<String, Name>,
    /// How far each writer's journal has been read.
    scanned: HashMap<String, u64>,
    pub damage: Vec<Damage>,
}

impl Index {
    pub fn newest(&self, key: &str) -> Option<&Location> {
        self.records.get(key)?.last()
    }

    pub fn name(&self, writer: &str) -> &Name {
        &self.names[writer]
    }

    pub fn entries(&self, prefix: &str) -> Vec<Entry> {
        self.records
            .range(prefix.to_owned()..)
            .take_while(|(key, _)| key.starts_with(prefix))
            .filter_map(|(_, copies)| copies.last())
            .map(|Location { header, .. }| Entry {
                key: header.key.clone(),
                bytes: header.value_bytes,
                saved_at: header.saved_at(),
            })
            .collect()
    }

    /// Adds the record at `offset` in the journal `name`, and returns where it ends.
    pub fn insert(&mut self, name: &Name, offset: u64, header: Header) -> u64 {
        let end = offset + header.encoded_bytes() + header.value_bytes;
        self.names.insert(name.writer.clone(), name.clone());
        self.scanned.insert(name.writer.clone(), end);
        let copies = self.records.entry(header.key.clone()).or_default();
        let place = copies.partition_point(|copy| copy.header.saved_at() <= header.saved_at());
        let location = Location {
            writer: name.writer.clone(),
            offset,
            header,
        };
        copies.insert(place, location);
        end
    }

    pub fn forget(&mut self, lost: &Location) {
        if let Some(copies) = self.records.get_mut(&lost.header.key) {
            copies.retain(|copy| (&copy.writer, copy.offset) != (&lost.writer, lost.offset));
            if copies.is_empty() {
                self.records.remove(&lost.header.key);
            }
        }
    }

    pub fn note_damage(&mut self, folder: &Path, name: &Name, offset: u64, truncated: bool) {
        let known = |damage: &Damage| damage.writer == name.writer && damage.offset == offset;
        if !self.damage.iter().any(known) {
            self.damage.push(Damage {
                writer: name.writer.clone(),
                path: name.path(folder),
                offset,
                truncated,
            });
        }
    }

    /// Reads what was appended to any journal since the last call.
    pub fn refresh(&mut self, folder: &Path, job: &JobDigest) -> Result<(), Error> {
        for _ in 0..RENAME_RETRIES {
            let mut missed = false;
            for name in list(folder).map_err(Error::during("read", folder))? {
                match self.scan(folder, job, &name) {
                    Err(cause) if cause.kind() == ErrorKind::NotFound => missed = true,
                    other => other.map_err(Error::during("read", &name.path(folder)))?,
                }
            }
            if !missed {
                break;
            }
        }
        Ok(())
    }

    fn scan(&mut self, folder: &Path, job: &JobDigest, name: &Name) -> io::Result<()> {
        let file = File::open(name.path(folder))?;
        let length = file.metadata()?.len();
        self.names.insert(name.writer.clone(), name.clone());
        let mut offset = self.scanned.get(&name.writer).copied().unwrap_or(0);
        let mut reader = BufReader::new(file);
        reader.seek(SeekFrom::Start(offset))?;
        while offset < length {
            let header = match Header::decode(job, &mut reader) {
                // Past the committed length, this is a write under way or cut short by a kill.
                Err(cause) if cause.kind() == ErrorKind::UnexpectedEof => {
                    if offset >= name.committed || length < name.committed {
                        break;
                    }
                    None
                }
                other => other?,
            };
            match header {
                Some(header) if offset + header.encoded_bytes() + header.value_bytes > length => {
                    break;
                }
                Some(header) => {
                    reader.seek_relative(header.value_bytes as i64)?;
                    offset = self.insert(name, offset, header);
                }
                None => {
                    self.note_damage(folder, name, offset, false);
                    offset = seek_magic(&mut reader, offset + 1)?;
                    self.scanned.insert(name.writer.clone(), offset);
                }
            }
        }
        if length < name.committed {
            self.note_damage(folder, name, length, true);
        }
        Ok(())
    }
}

fn list(folder: &Path) -> io::Result<Vec<Name>> {
    let files = match fs::read_dir(folder) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        other => other?,
    };
    let mut names = Vec::new();
    for file in files {
        names.extend(file?.file_name().to_str().and_then(Name::parse));
    }
    Ok(names)
}

/// Moves to the first [`MAGIC`] from `start` on, or to the end, and returns that offset.
fn seek_magic(reader: &mut BufReader<File>, start: u64) -> io::Result<u64> {
    reader.seek(SeekFrom::Start(start))?;
    let rest = &MAGIC[1..];
    while reader.skip_until(MAGIC[0])? > 0 {
        // The buffer may end inside the magic; the header's checksum then decides.
        let ahead = reader.fill_buf()?;
        if !ahead.is_empty() && ahead.iter().zip(rest).all(|(byte, magic)| byte == magic) {
            reader.seek_relative(-1)?;
            break;
        }
    }
    reader.stream_position()
}
