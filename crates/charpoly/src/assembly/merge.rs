//! Many polynomials as one product.

use std::collections::HashMap;

use miner_factored::{Combination, Factor, Factored, Symbol};

/// The product, with each combination, list of terms and factor stored once.
pub(crate) fn merge(couplings: &[String], pieces: impl IntoIterator<Item = Factored>) -> Factored {
    let mut whole = super::empty(couplings);
    let (mut list_of, mut factor_of) = (HashMap::new(), HashMap::new());
    for piece in pieces {
        whole.constant *= piece.constant;
        let mut places: Vec<usize> = Vec::new();
        let moved = |symbols: &[Symbol], places: &[usize]| {
            let moved = |&symbol: &Symbol| {
                if let Symbol::Combination(index) = symbol {
                    Symbol::Combination(places[index])
                } else {
                    symbol
                }
            };
            symbols.iter().map(moved).collect::<Vec<_>>()
        };
        for combination in piece.combinations {
            let arguments = moved(&combination.arguments, &places);
            places.push(super::define(
                &mut whole,
                Combination {
                    arguments,
                    ..combination
                },
            ));
        }
        let mut list = |terms| {
            let next = list_of.len();
            *list_of.entry(terms).or_insert(next)
        };
        let lists: Vec<usize> = piece.term_lists.into_iter().map(&mut list).collect();
        for factor in piece.factors {
            let (term_list, arguments) =
                (lists[factor.term_list], moved(&factor.arguments, &places));
            let divisors: Vec<_> = factor
                .divisors
                .iter()
                .map(|&(index, power)| (places[index], power))
                .collect();
            let place = *factor_of
                .entry((term_list, arguments.clone(), divisors.clone()))
                .or_insert(whole.factors.len());
            match whole.factors.get_mut(place) {
                Some(earlier) => earlier.multiplicity += factor.multiplicity,
                None => whole.factors.push(Factor {
                    term_list,
                    arguments,
                    divisors,
                    ..factor
                }),
            }
        }
    }
    let mut lists: Vec<_> = list_of.into_iter().collect();
    lists.sort_by_key(|&(_, index)| index);
    whole.term_lists = lists.into_iter().map(|(terms, _)| terms).collect();
    whole
}
