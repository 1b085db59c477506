//! `--slha`: couplings from a file of the SUSY Les Houches Accord (hep-ph/0311123).

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use miner_model::{Model, closest, decode_text, parse_number};
use rug::Rational;

use super::{Coupling, Set, complete_point, pairs};
use crate::error::{Error, Result};

const LARGEST_FILE: u64 = 64 << 20;
/// Files print a scale with more digits than anyone types.
const SCALE_TOLERANCE: f64 = 1e-3;

/// The options that read a point from SLHA.
#[derive(clap::Args)]
pub struct Slha {
    /// Read couplings from this SLHA file; --entry says where each one is
    #[arg(long, value_name = "FILE")]
    slha: Option<PathBuf>,

    /// A coupling's block and entry, as in L1=MINPAR:1 or L12=LAMBDA:1:2 (may be repeated)
    #[arg(long, value_name = "COUPLING=BLOCK:INDEX,...", requires = "slha")]
    entry: Vec<String>,

    /// The scale to read at, for blocks that the file has at several
    #[arg(long, value_name = "Q", requires = "slha")]
    scale: Option<f64>,
}

/// A line inside a block.
struct Entry {
    line: usize,
    block: String,
    scale: Option<f64>,
    /// The indices, and then the value.
    words: Vec<String>,
}

impl Slha {
    /// A value for every coupling, from the file and from `set`.
    pub fn point(&self, set: &Set, model: &Model) -> Result<Vec<Rational>> {
        let Some(path) = &self.slha else {
            return set.point(model);
        };
        let entries = parse(&read(path)?);
        let mut values = set.values(model.couplings())?;
        let wanted = pairs(&self.entry, "--entry", "L1=MINPAR:1")?;
        if wanted.is_empty() {
            return Err(Error::bad_input(
                "--slha needs the block and entry of each coupling, as in --entry L1=MINPAR:1",
            ));
        }
        let mut real_couplings = Vec::new();
        for (name, place) in wanted {
            let wrong = |cause| {
                Error::BadInput(format!(
                    "{}: --entry {name}={place}: {cause}",
                    path.display()
                ))
            };
            let coupling = Coupling::find(name, model.couplings(), "--entry")?;
            let place = place.to_uppercase();
            let mut words = place.split([':', ' ']).filter(|word| !word.is_empty());
            let (block, indices) = (words.next().unwrap_or_default(), words.collect::<Vec<_>>());
            let value = self.look_up(&entries, block, &indices).map_err(wrong)?;
            let value = value.ok_or_else(|| wrong(absence(&entries, block, &indices)))?;
            if values[coupling.real_part()].replace(value).is_some() {
                return Err(wrong(format!("{name} has a value already; keep one")));
            }
            // SLHA2 (arXiv:0801.0045) keeps imaginary parts in blocks whose names start with IM.
            if let Coupling::Complex { im, .. } = coupling {
                real_couplings.push((
                    im,
                    self.look_up(&entries, &format!("IM{block}"), &indices)
                        .map_err(wrong)?,
                ));
            }
        }
        for (im, value) in real_couplings {
            values[im].get_or_insert(value.unwrap_or_default());
        }
        complete_point(model, values)
    }

    fn look_up(
        &self,
        entries: &[Entry],
        block: &str,
        indices: &[&str],
    ) -> std::result::Result<Option<Rational>, String> {
        let is_at_scale = |entry: &Entry| match (self.scale, entry.scale) {
            (Some(wanted), Some(scale)) => (scale - wanted).abs() <= SCALE_TOLERANCE * wanted.abs(),
            _ => true,
        };
        let at_any_scale: Vec<_> = entries
            .iter()
            .filter(|entry| entry.is_at(block, indices))
            .collect();
        let scales = || {
            let scales = at_any_scale
                .iter()
                .filter_map(|entry| Some(entry.scale?.to_string()));
            scales.collect::<Vec<_>>().join(", ")
        };
        let mut found: Option<(&Entry, Rational)> = None;
        for &entry in at_any_scale.iter().filter(|entry| is_at_scale(entry)) {
            let value = parse_number(&entry.words[indices.len()])
                .map_err(|cause| format!("line {}: {cause}", entry.line))?;
            match &found {
                Some((first, earlier)) if *earlier != value => {
                    let advice = match first.scale == entry.scale {
                        true => "keep one point in the file".to_owned(),
                        false => format!("choose with --scale, from {}", scales()),
                    };
                    return Err(format!(
                        "lines {} and {} give different values; {advice}",
                        first.line, entry.line
                    ));
                }
                _ => found = Some((entry, value)),
            }
        }
        if found.is_none() && !at_any_scale.is_empty() {
            return Err(format!(
                "the block is not given at that --scale, but at {}",
                scales()
            ));
        }
        Ok(found.map(|(_, value)| value))
    }
}

impl Entry {
    fn is_at(&self, block: &str, indices: &[&str]) -> bool {
        let same = |(word, index): (&String, &&str)| {
            word.parse::<i64>()
                .is_ok_and(|word| index.parse() == Ok(word))
        };
        self.block == block
            && self.words.len() == indices.len() + 1
            && self.words.iter().zip(indices).all(same)
    }
}

fn absence(entries: &[Entry], block: &str, indices: &[&str]) -> String {
    if entries.iter().any(|entry| entry.block == block) {
        return format!(
            "block {block} has no entry `{}`; if the coupling is zero, say so with --set",
            indices.join(" ")
        );
    }
    match closest(block, entries.iter().map(|entry| entry.block.as_str())) {
        Some(guess) => format!("there is no block {block}; did you mean {guess}?"),
        None => format!("there is no block {block}; write the place like MINPAR:1"),
    }
}

fn read(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    let read =
        File::open(path).and_then(|file| file.take(LARGEST_FILE + 1).read_to_end(&mut bytes));
    if read.map_err(|cause| Error::reading(path, cause))? as u64 > LARGEST_FILE {
        return Err(Error::reading(
            path,
            format!(
                "it is over {} MB; give one point's file",
                LARGEST_FILE >> 20
            ),
        ));
    }
    // Only comments hold anything but ASCII, so a legacy code page does no harm.
    Ok(decode_text(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into_owned()))
}

fn parse(text: &str) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut block = None;
    for (line, content) in (1..).zip(text.lines()) {
        let content = content.split('#').next().unwrap_or_default().to_uppercase();
        let words: Vec<String> = content.split_whitespace().map(String::from).collect();
        match (words.first().map(String::as_str), &block) {
            (Some("BLOCK"), _) => {
                let scale = content
                    .split_once('=')
                    .and_then(|(_, scale)| scale.trim().replace('D', "E").parse().ok());
                block = words.get(1).map(|name| (name.clone(), scale));
            }
            (Some("DECAY" | "DECAY1L" | "XSECTION"), _) => block = None,
            (Some(_), Some((block, scale))) => entries.push(Entry {
                line,
                block: block.clone(),
                scale: *scale,
                words,
            }),
            _ => {}
        }
    }
    entries
}
