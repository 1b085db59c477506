//! The critical pairs that Buchberger's algorithm has still to treat.

use super::{Monomial, Monomials};

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub rules: [usize; 2],
    pub lcm: Monomial,
}

/// Pairs of rules, thinned by the criteria of Gebauer and Möller (1988).
#[derive(Default)]
pub(super) struct Pairs {
    leads: Vec<Monomial>,
    /// The rules whose leading monomial no later rule's divides.
    pub active: Vec<usize>,
    pending: Vec<Pair>,
}

impl Pairs {
    /// Takes in the next rule, whose leading monomial is `lead`.
    pub fn add(&mut self, table: &mut Monomials, lead: Monomial) {
        let new = self.leads.len();
        self.pending.retain(|pair| {
            !table.divides(lead, pair.lcm)
                || pair
                    .rules
                    .iter()
                    .any(|&rule| table.lcm(self.leads[rule], lead) == pair.lcm)
        });

        let mut candidates = Vec::new();
        for &old in &self.active {
            let lcm = table.lcm(self.leads[old], lead);
            let coprime = table.degree(lcm) == table.degree(lead) + table.degree(self.leads[old]);
            candidates.push((
                Pair {
                    rules: [old, new],
                    lcm,
                },
                coprime,
            ));
        }
        candidates.sort_by_key(|&(pair, coprime)| (table.degree(pair.lcm), !coprime));
        let mut least: Vec<Monomial> = Vec::new();
        for (pair, coprime) in candidates {
            if !least.iter().any(|&lcm| table.divides(lcm, pair.lcm)) {
                least.push(pair.lcm);
                self.pending.extend((!coprime).then_some(pair));
            }
        }

        self.active
            .retain(|&old| !table.divides(lead, self.leads[old]));
        self.active.push(new);
        self.leads.push(lead);
    }

    pub fn lowest_degree(&self, table: &Monomials) -> Option<u32> {
        self.pending.iter().map(|pair| table.degree(pair.lcm)).min()
    }

    pub fn take(&mut self, table: &Monomials, degree: u32) -> Vec<Pair> {
        self.pending
            .extract_if(.., |pair| table.degree(pair.lcm) == degree)
            .collect()
    }
}
