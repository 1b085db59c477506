//! Characteristic polynomials of scalar potentials.
