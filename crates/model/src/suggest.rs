//! "Did you mean …?"

use crate::limits;

/// The candidate that `word` is most likely a misspelling of, if any is close.
///
/// ```
/// let keys = ["doublets", "parameters"];
/// assert_eq!(miner_model::closest("Paramters", keys), Some("parameters"));
/// assert_eq!(miner_model::closest("author", keys), None);
/// ```
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = word.chars().count();
    if length > 2 * limits::NAME_CHARACTERS {
        return None;
    }
    let word = word.to_lowercase();
    let distance = |candidate: &str| strsim::osa_distance(&word, &candidate.to_lowercase());
    candidates
        .into_iter()
        .map(|candidate| (distance(candidate), candidate))
        .filter(|&(distance, _)| distance <= length.div_ceil(3))
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}
