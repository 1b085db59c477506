//! Local minimisation on the unit sphere by a damped Newton method.
//!
//! The damping is proportional to the gradient, which keeps convergence quadratic where a symmetry
//! makes the Hessian singular. A step costs one pass over the terms and one Cholesky factorisation.

use super::Landscape;
use crate::{
    coefficients::Fractions,
    matrix::{add_multiple, cholesky, clear, dot, solve},
    real::{DOUBLE, Real},
};

/// The potential at one point of coupling space, with room to descend in.
pub(crate) struct Descent<'a, T> {
    landscape: &'a Landscape,
    bits: u32,
    /// For all runs together. There is no limit unless the caller sets one.
    pub(crate) steps_left: usize,
    /// The coefficient of each term of the Hessian.
    coefficients: Vec<T>,
    products: Vec<T>,
    /// Lower triangle of the Hessian on the sphere, plus x·xᵀ to make it regular.
    hessian: Vec<T>,
    factor: Vec<T>,
    gradient: Vec<T>,
    step: Vec<T>,
}

impl<'a, T: Real> Descent<'a, T> {
    pub(crate) fn new(landscape: &'a Landscape, coefficients: &Fractions, bits: u32) -> Self {
        let (mut rounded, roots) = (coefficients.rounded::<T>(bits), landscape.roots::<T>(bits));
        for (coefficient, term) in rounded.iter_mut().zip(&landscape.terms) {
            let weighted = term.iter().filter(|&&v| landscape.weights[v] != 1);
            weighted.for_each(|&v| *coefficient /= &roots[v]);
        }
        Self {
            landscape,
            bits,
            steps_left: usize::MAX,
            coefficients: landscape
                .hessian
                .iter()
                .map(|h| rounded[h.term].clone().times(h.factor))
                .collect(),
            products: vec![T::new(1.0, bits); landscape.products.len() + 1],
            hessian: Vec::new(),
            factor: Vec::new(),
            gradient: Vec::new(),
            step: Vec::new(),
        }
    }

    /// Moves `best` downhill, to a local minimum or below `target`, and returns the value there.
    /// If `best` is shorter than the list of components, the others stay at zero.
    pub(crate) fn run(&mut self, best: &mut [T], target: f64) -> T {
        self.run_with_zeros(best, &[], target)
    }

    /// Sets as many components of a minimum `x` to zero as keep the value below `level`. That fixes
    /// the gauge and the symmetries, which would otherwise leave the components arbitrary.
    pub(crate) fn simplify(&mut self, x: &mut Vec<T>, level: &T) {
        let mut zeros = Vec::new();
        for component in (0..x.len()).rev() {
            let mut trial = x.clone();
            trial[component].set(0.0);
            zeros.push(component);
            if trial.iter().any(|x| *x != 0.0)
                && self.run_with_zeros(&mut trial, &zeros, f64::NEG_INFINITY) < *level
            {
                *x = trial;
            } else {
                zeros.pop();
            }
        }
    }

    /// Like [`run`](Self::run), with the components in `zeros` kept at zero too.
    pub(crate) fn run_with_zeros(&mut self, best: &mut [T], zeros: &[usize], target: f64) -> T {
        // Along a curved valley that is almost level, a useful step first climbs the wall. The next
        // few steps come back down, so they are taken before the move is judged.
        let patience = if self.bits > DOUBLE {
            self.bits.ilog2() + 4
        } else {
            1
        };
        let noise = T::tiny(self.bits - 2, self.bits);
        let mut least = self.examine(best);
        let mut x = best.to_vec();
        let (mut damping, mut climbs, mut expected) = (1.0, 0, noise.clone());
        for _ in 0..self.steps_left.min(2 * self.bits.min(1024) as usize) {
            self.steps_left -= 1;
            if least < target || !self.find_step(zeros, &mut damping, &noise) {
                break;
            }
            if climbs == 0 {
                expected = dot(&self.gradient, &self.step, self.bits);
            }
            x.iter_mut()
                .zip(&self.step)
                .for_each(|(x, step)| *x -= step);
            let value = self.examine(&mut x);
            climbs += 1;
            if value < least {
                (least, climbs, damping) = (value, 0, f64::max(damping / 3.0, 1e-3));
                best.clone_from_slice(&x);
            } else if climbs >= patience {
                if expected < noise {
                    break;
                }
                (climbs, damping) = (0, damping * 8.0);
                x.clone_from_slice(best);
                self.examine(&mut x);
            }
        }
        least
    }

    /// Scales `x` to the sphere, stores the gradient and the Hessian there, and returns the value.
    fn examine(&mut self, x: &mut [T]) -> T {
        let (n, bits, order) = (x.len(), self.bits, self.landscape.order as f64);
        let length = dot(x, x, bits).square_root();
        x.iter_mut().for_each(|x| *x /= &length);
        self.evaluate_hessian(x);

        // Euler's identity gives the gradient and the value from the Hessian.
        let (slope, scale) = (&mut self.step, T::new(order - 1.0, bits));
        slope.resize(n, scale.clone());
        clear(slope);
        for (i, row) in self.hessian.chunks(n).enumerate() {
            add_multiple(&mut slope[..i], &x[i], row);
            slope[i] += &dot(&row[..=i], x, bits);
        }
        self.gradient.clone_from(slope);
        self.gradient.iter_mut().for_each(|entry| *entry /= &scale);
        let mut radial = dot(&self.gradient, x, bits);
        let inwards = -radial.clone();
        add_multiple(&mut self.gradient, &inwards, x);

        // With w = (H − radial)·x − (1 + xᵀ(H − radial)x)·x/2, the projection is H − radial − x·wᵀ − w·xᵀ.
        add_multiple(slope, &inwards, x);
        let along = T::new(-1.0, bits).minus(&dot(slope, x, bits)).times(0.5);
        add_multiple(slope, &along, x);
        for (i, row) in self.hessian.chunks_mut(n).enumerate() {
            row[i] -= &radial;
            for j in 0..=i {
                row[j].sub_product(&x[i], &slope[j]);
                row[j].sub_product(&slope[i], &x[j]);
            }
        }
        radial /= &T::new(order, bits);
        radial
    }

    fn evaluate_hessian(&mut self, x: &[T]) {
        let n = x.len();
        for (index, &(earlier, variable)) in self.landscape.products.iter().enumerate() {
            let (known, rest) = self.products.split_at_mut(index + 1);
            rest[0].set(0.0);
            if let Some(x) = x.get(variable) {
                rest[0].add_product(&known[earlier], x);
            }
        }
        self.hessian.resize(n * n, x[0].clone());
        clear(&mut self.hessian);
        for (term, coefficient) in self.landscape.hessian.iter().zip(&self.coefficients) {
            if term.row < n {
                self.hessian[term.row * n + term.column]
                    .add_product(coefficient, &self.products[term.product]);
            }
        }
    }

    /// Solves for the next step, with more damping where the Hessian needs it. Returns false at a
    /// stationary point.
    fn find_step(&mut self, zeros: &[usize], damping: &mut f64, noise: &T) -> bool {
        let n = self.gradient.len();
        for &i in zeros {
            self.gradient[i].set(0.0);
            (0..n).for_each(|j| self.hessian[i.max(j) * n + i.min(j)].set(f64::from(i == j)));
        }
        let steepness = dot(&self.gradient, &self.gradient, self.bits).square_root();
        while steepness > noise.clone().times(16.0) && *damping < 1e12 {
            let shift = steepness.clone().times(*damping);
            self.factor.clone_from(&self.hessian);
            self.factor
                .iter_mut()
                .step_by(n + 1)
                .for_each(|diagonal| *diagonal += &shift);
            if cholesky(&mut self.factor, n) {
                self.step.clone_from(&self.gradient);
                solve(&self.factor, &mut self.step);
                return true;
            }
            *damping *= 4.0;
        }
        false
    }
}
