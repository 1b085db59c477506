//! Scalar potentials with symbolic couplings, read from model files.
