//! Verdicts and spectra against reference values, closed conditions and identities.

mod other_models;
mod support;
