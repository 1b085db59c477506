//! Write, read, export, publish and fetch tables of characteristic polynomials.
