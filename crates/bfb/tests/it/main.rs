//! Verdicts and spectra against reference values, closed conditions and identities.

mod closed_conditions;
mod hard_points;
mod other_models;
mod reference;
mod spectrum;
mod support;
