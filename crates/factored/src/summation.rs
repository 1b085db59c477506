//! Sums a list of terms at about one multiply-add for each.
//!
//! Each monomial is cut into a head and a tail. A dense polynomial of T terms has far fewer than T
//! distinct heads and tails, and each of those is one product of two shorter ones. What is left for
//! every term is to add its coefficient times its tail to the sum that belongs to its head.

use std::hash::Hash;

use miner_flint::Terms;
use rustc_hash::FxHashMap;

use crate::ring::Ring;

/// The distinct items in order of appearance, and where each item is among them.
fn distinct<T: Copy + Hash + Eq>(items: impl Iterator<Item = T>) -> (Vec<T>, Vec<u32>) {
    let mut list = Vec::new();
    let mut seen = FxHashMap::default();
    let mut index = |item| {
        *seen.entry(item).or_insert_with(|| {
            list.push(item);
            list.len() as u32 - 1
        })
    };
    let indices = items.map(&mut index).collect();
    (list, indices)
}

/// A recipe for the values of some monomials.
enum Monomials {
    /// Powers of one variable, or of none.
    Powers(Vec<u16>),
    /// Products of an entry of the first recipe and one of the second.
    Products(Box<[Monomials; 2]>, Vec<(u32, u32)>),
}

impl Monomials {
    /// The recipe for the distinct ones among `rows`, and the entry that belongs to each row.
    fn new(rows: &mut dyn Iterator<Item = &[u16]>, width: usize) -> (Self, Vec<u32>) {
        let (rows, indices) = distinct(rows);
        if width <= 1 {
            let exponents = rows.iter().map(|row| row.iter().sum());
            return (Self::Powers(exponents.collect()), indices);
        }
        let half = width / 2;
        let (left, lefts) = Self::new(&mut rows.iter().map(|row| &row[..half]), half);
        let (right, rights) = Self::new(&mut rows.iter().map(|row| &row[half..]), width - half);
        let pairs = lefts.into_iter().zip(rights).collect();
        (Self::Products(Box::new([left, right]), pairs), indices)
    }

    fn values<R: Ring>(&self, arguments: &[R], one: &R) -> Vec<R> {
        match self {
            Self::Powers(exponents) => {
                let base = arguments.first().unwrap_or(one);
                exponents.iter().map(|&e| base.power(e.into())).collect()
            }
            Self::Products(halves, pairs) => {
                let (left, right) = arguments.split_at(arguments.len() / 2);
                let (left, right) = (halves[0].values(left, one), halves[1].values(right, one));
                let product = |&(l, r): &(u32, u32)| left[l as usize].times(&right[r as usize]);
                pairs.iter().map(product).collect()
            }
        }
    }
}

/// A list of terms, prepared for evaluation at many points.
pub(crate) struct Summation<'a> {
    terms: &'a Terms,
    kept: Option<usize>,
    heads: Monomials,
    tails: Monomials,
    /// Terms are grouped by head, exponent of the kept variable, and degree in the others.
    groups: Vec<(u32, u16, u32)>,
    group_of_term: Vec<u32>,
    tail_of_term: Vec<u32>,
}

impl<'a> Summation<'a> {
    /// The variable `kept`, if any, stays symbolic.
    pub fn new(terms: &'a Terms, kept: Option<usize>) -> Self {
        let rows = terms.iter().map(|(_, exponents)| exponents);
        let (half, width) = (terms.variables() / 2, terms.variables());
        let (heads, head_of_term) = Monomials::new(&mut rows.clone().map(|r| &r[..half]), half);
        let (tails, tail_of_term) =
            Monomials::new(&mut rows.clone().map(|r| &r[half..]), width - half);
        let (groups, group_of_term) = distinct(rows.zip(head_of_term).map(|(row, head)| {
            let power = kept.map_or(0, |variable| row[variable]);
            let degree: u32 = row.iter().copied().map(u32::from).sum();
            (head, power, degree - u32::from(power))
        }));
        Self {
            terms,
            kept,
            heads,
            tails,
            groups,
            group_of_term,
            tail_of_term,
        }
    }

    /// The highest degree in the variables that are not kept.
    pub fn degree(&self) -> u32 {
        self.groups.iter().map(|group| group.2).max().unwrap_or(0)
    }

    /// The sum at `numerators` over `denominator`, times `denominator` to the power
    /// [`degree`](Self::degree). It is given by powers of the kept variable, and is never empty.
    pub fn at<R: Ring>(&self, mut numerators: Vec<R>, denominator: &R) -> Vec<R> {
        let (zero, one) = (denominator.small(0), denominator.small(1));
        if let Some(variable) = self.kept {
            numerators[variable] = one.clone();
        }
        let (left, right) = numerators.split_at(numerators.len() / 2);
        let (heads, tails) = (
            self.heads.values(left, &one),
            self.tails.values(right, &one),
        );

        let mut sums = vec![zero.clone(); self.groups.len()];
        let places = self.group_of_term.iter().zip(&self.tail_of_term);
        for ((coefficient, _), (&group, &tail)) in self.terms.iter().zip(places) {
            sums[group as usize].add_multiple(coefficient, &tails[tail as usize]);
        }

        let top = self.degree();
        let length = self.groups.iter().map(|group| group.1).max().unwrap_or(0);
        let mut result = vec![zero; usize::from(length) + 1];
        let mut fillers = FxHashMap::default();
        for (&(head, power, degree), sum) in self.groups.iter().zip(sums) {
            let mut term = sum.times(&heads[head as usize]);
            if degree < top {
                let filler = || denominator.power((top - degree).into());
                term = term.times(fillers.entry(degree).or_insert_with(filler));
            }
            result[usize::from(power)] = result[usize::from(power)].plus(&term);
        }
        result
    }
}
