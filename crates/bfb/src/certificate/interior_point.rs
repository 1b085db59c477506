//! A primal-dual interior-point method for small semidefinite programs.
//!
//! It takes the direction of Helmberg, Rendl, Vanderbei and Wolkowicz (SIAM J. Optim. 6 (1996) 342)
//! with Mehrotra's corrector, from an infeasible start. A step gains about one decimal digit and
//! costs [`Relaxation::cost`] products.

use super::{Relaxation, program::Program};
use crate::{
    coefficients::Fractions,
    matrix::{self, add_multiple, cholesky, cholesky_skipping, clear, dot, multiply},
    real::Real,
};

/// The step lengths that are tried, in turn. The first leaves room for a full step.
const LENGTHS: [f64; 22] = [
    1.1, 1.0, 0.99, 0.97, 0.94, 0.9, 0.85, 0.8, 0.72, 0.64, 0.55, 0.45, 0.35, 0.25, 0.17, 0.1,
    0.05, 0.02, 5e-3, 1e-3, 1e-4, 0.0,
];
/// How many steps may bring no better bound.
const PATIENCE: usize = 6;

/// How far the method has come. None of it is proved.
pub(crate) struct Progress<T> {
    /// The best bound so far.
    pub(crate) bound: T,
    /// What no bound from this relaxation can exceed, once that is known.
    pub(crate) ceiling: Option<T>,
    /// The Cholesky factor of the Gram matrix that gives `bound`.
    pub(crate) factor: Vec<T>,
}

/// Raises the bound until it is `enough`, or rounding stops it.
pub(crate) fn solve<T: Real>(
    relaxation: &Relaxation,
    target: &Fractions,
    bits: u32,
    enough: impl Fn(&Progress<T>) -> bool,
) -> Progress<T> {
    let mut method = Method::new(&relaxation.program, target.rounded(bits), bits);
    let mut progress = Progress {
        bound: T::new(f64::NEG_INFINITY, bits),
        ceiling: None,
        factor: method.x.clone(),
    };
    let mut idle = 0;
    for _ in 0..bits {
        if !method.factorise() {
            break;
        }
        let bound = method.bound();
        if bound > progress.bound {
            (progress.bound, idle) = (bound, 0);
            progress.factor.clone_from(&method.x_factor);
        } else {
            idle += 1;
        }
        if method.infeasibility < f64::EPSILON {
            progress.ceiling = Some(dot(&method.target, &method.y, bits));
        }
        if idle > PATIENCE || enough(&progress) {
            break;
        }
        method.step();
    }
    progress
}

/// The primal X holds the squares. The dual is S = Σ y_i·A_i with y_0 = 1, where y acts like an
/// average over the sphere.
struct Method<'a, T> {
    program: &'a Program,
    bits: u32,
    values: Vec<T>,
    target: Vec<T>,
    x: Vec<T>,
    s: Vec<T>,
    y: Vec<T>,
    dx: Vec<T>,
    ds: Vec<T>,
    dy: Vec<T>,
    x_factor: Vec<T>,
    s_inverse: Vec<T>,
    schur: Vec<T>,
    /// The target less what X gives.
    residual: Vec<T>,
    /// The part of the first mismatch between S and y that is left.
    infeasibility: f64,
    /// How near the boundary a step goes.
    boldness: f64,
    scratch: [Vec<T>; 3],
    correction: Vec<T>,
}

impl<'a, T: Real> Method<'a, T> {
    fn new(program: &'a Program, target: Vec<T>, bits: u32) -> Self {
        let zeros = |count| vec![T::new(0.0, bits); count];
        let (matrix, vector) = (|| zeros(program.places()), || zeros(program.rows));
        let (mut x, mut s, mut y) = (matrix(), matrix(), vector());
        for block in &program.blocks {
            for place in block.places.clone().step_by(block.size + 1) {
                x[place].set(1.0);
                s[place].set(2.0);
            }
        }
        y[0].set(1.0);
        Self {
            program,
            bits,
            values: program
                .entries
                .iter()
                .map(|entry| T::new(entry.value as f64, bits))
                .collect(),
            target,
            x,
            s,
            y,
            dx: matrix(),
            ds: matrix(),
            dy: vector(),
            x_factor: matrix(),
            s_inverse: matrix(),
            schur: zeros((program.rows - 1).pow(2)),
            residual: vector(),
            infeasibility: 1.0,
            boldness: 0.9,
            scratch: [matrix(), matrix(), matrix()],
            correction: vector(),
        }
    }

    /// Factors X and inverts S. Returns false if rounding has spoilt either.
    fn factorise(&mut self) -> bool {
        self.x_factor.clone_from(&self.x);
        self.scratch[0].clone_from(&self.s);
        clear(&mut self.s_inverse);
        self.program.blocks.iter().all(|block| {
            let (n, factor) = (block.size, &mut self.scratch[0][block.places.clone()]);
            let positive =
                cholesky(&mut self.x_factor[block.places.clone()], n) && cholesky(factor, n);
            for (i, row) in self.s_inverse[block.places.clone()]
                .chunks_mut(n)
                .enumerate()
            {
                row[i].set(1.0);
                matrix::solve(factor, row);
            }
            positive
        })
    }

    /// Updates the residual, and estimates what [`Relaxation::prove`] would give.
    fn bound(&mut self) -> T {
        self.residual.clone_from(&self.target);
        self.program
            .subtract_products(&self.values, &self.x, &mut self.residual);
        self.residual[1..]
            .iter()
            .fold(self.residual[0].clone(), |bound, left| {
                bound.minus(&left.clone().magnitude().times(2.0))
            })
    }

    fn step(&mut self) {
        let (program, bits) = (self.program, self.bits);
        let [first, second, _] = &mut self.scratch;
        program.schur_complement(
            &self.values,
            [&self.x, &self.s_inverse],
            [first, second],
            &mut self.schur,
        );
        cholesky_skipping(&mut self.schur, program.rows - 1, &T::tiny(bits, bits));
        let gap = dot(&self.x, &self.s, bits);

        clear(&mut self.dx);
        self.find_direction(1);
        let [primal, dual] = self.lengths().map(|length| T::new(length.min(1.0), bits));
        let [x, s, _] = &mut self.scratch;
        x.clone_from(&self.x);
        s.clone_from(&self.s);
        add_multiple(x, &primal, &self.dx);
        add_multiple(s, &dual, &self.ds);
        let mut centring = dot(x, s, bits);
        let mut ratio = centring.clone();
        ratio /= &gap;
        centring *= &ratio;
        centring *= 1.0
            / program
                .blocks
                .iter()
                .map(|block| block.size as f64)
                .sum::<f64>();

        self.scratch[2].clone_from(&self.ds);
        sandwich(program, &self.dx, &self.s_inverse, &mut self.scratch);
        clear(&mut self.dx);
        subtract_symmetric_part(program, &mut self.dx, &self.scratch[1], bits);
        add_multiple(&mut self.dx, &centring, &self.s_inverse);
        // Near the end the Schur complement is ill-conditioned, and the equations need refining.
        self.find_direction(if gap < T::tiny(bits / 3, bits) { 3 } else { 1 });

        let [primal, dual] = self.lengths().map(|length| {
            if length > 1.0 {
                1.0
            } else {
                self.boldness * length
            }
        });
        add_multiple(&mut self.x, &T::new(primal, bits), &self.dx);
        add_multiple(&mut self.s, &T::new(dual, bits), &self.ds);
        add_multiple(&mut self.y, &T::new(dual, bits), &self.dy);
        self.infeasibility *= 1.0 - dual;
        self.boldness = 0.9 + 0.09 * primal.min(dual);
    }

    /// Solves dX + X + sym(X·dS·S⁻¹) = (what `dx` holds), with X + dX and S + dS feasible.
    fn find_direction(&mut self, passes: usize) {
        self.dx.iter_mut().zip(&self.x).for_each(|(dx, x)| *dx -= x);
        clear(&mut self.ds);
        clear(&mut self.dy);
        if self.infeasibility > 0.0 {
            self.scratch[2]
                .iter_mut()
                .zip(&self.s)
                .for_each(|(change, s)| *change = -s.clone());
            self.program
                .add_combination(&self.values, &self.y, &mut self.scratch[2]);
            self.change_dual();
        }
        for _ in 0..passes {
            self.correction.clone_from(&self.residual);
            self.program
                .subtract_products(&self.values, &self.dx, &mut self.correction);
            self.correction[0].set(0.0);
            matrix::solve(&self.schur, &mut self.correction[1..]);
            for (dy, correction) in self.dy.iter_mut().zip(&mut self.correction) {
                *correction *= -1.0;
                *dy += correction;
            }
            clear(&mut self.scratch[2]);
            self.program
                .add_combination(&self.values, &self.correction, &mut self.scratch[2]);
            self.change_dual();
        }
    }

    /// Adds the last scratch matrix to dS, and changes dX to match.
    fn change_dual(&mut self) {
        self.ds
            .iter_mut()
            .zip(&self.scratch[2])
            .for_each(|(ds, change)| *ds += change);
        sandwich(self.program, &self.x, &self.s_inverse, &mut self.scratch);
        subtract_symmetric_part(self.program, &mut self.dx, &self.scratch[1], self.bits);
    }

    /// The longest of [`LENGTHS`] that keep X and S positive definite.
    fn lengths(&mut self) -> [f64; 2] {
        [(&self.x, &self.dx), (&self.s, &self.ds)].map(|(start, change)| {
            let mut index = 0;
            for block in &self.program.blocks {
                let trial = &mut self.scratch[0][block.places.clone()];
                while LENGTHS[index] > 0.0 {
                    trial.clone_from_slice(&start[block.places.clone()]);
                    add_multiple(
                        trial,
                        &T::new(LENGTHS[index], self.bits),
                        &change[block.places.clone()],
                    );
                    if cholesky(trial, block.size) {
                        break;
                    }
                    index += 1;
                }
            }
            LENGTHS[index]
        })
    }
}

/// Sets the second scratch matrix to `left`·(the third)·`right`.
fn sandwich<T: Real>(
    program: &Program,
    left: &[T],
    right: &[T],
    [half, product, middle]: &mut [Vec<T>; 3],
) {
    for block in &program.blocks {
        let places = || block.places.clone();
        multiply(
            &mut half[places()],
            &middle[places()],
            &right[places()],
            block.size,
        );
        multiply(
            &mut product[places()],
            &left[places()],
            &half[places()],
            block.size,
        );
    }
}

fn subtract_symmetric_part<T: Real>(program: &Program, target: &mut [T], source: &[T], bits: u32) {
    let half = T::new(0.5, bits);
    for block in &program.blocks {
        let (n, start) = (block.size, block.places.start);
        for i in 0..n {
            for j in 0..=i {
                let (below, above) = (start + i * n + j, start + j * n + i);
                target[below].sub_product(&half, &source[below]);
                target[below].sub_product(&half, &source[above]);
                target[above] = target[below].clone();
            }
        }
    }
}
