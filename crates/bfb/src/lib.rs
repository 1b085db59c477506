//! Exact verdicts on whether a scalar potential is bounded from below.
