//! The limits on input. They lie well above real use, and input past one is refused quickly.

/// The size of a model file or of an expression, in bytes.
pub const FILE_BYTES: usize = 4 << 20;
/// How deep brackets and towers of powers may nest.
pub const NESTING: usize = 200;
/// The largest exponent, as written or after expansion.
pub const EXPONENT: u16 = 1000;
/// The digits of a number as written, and also the size of its decimal exponent.
pub const DIGITS: usize = 10_000;
/// The bits of a coefficient's numerator or denominator after expansion.
pub const COEFFICIENT_BITS: u32 = 100_000;
/// The real fields that are left after gauge fixing.
pub const FIELDS: usize = 64;
/// The real couplings of a model, or the names in an expression.
pub const COUPLINGS: usize = 1000;
/// The degree of a potential in the fields.
pub const ORDER: usize = 32;
/// The characters of a name.
pub const NAME_CHARACTERS: usize = 64;
/// The terms of an expression after expansion.
pub const TERMS: usize = 200_000;
/// The operations on terms that expanding may take, on top of one for each byte of the input.
pub const OPERATIONS: usize = 2_000_000;
