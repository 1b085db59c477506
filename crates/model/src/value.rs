//! What an expression evaluates to, and the rules by which doublets contract.

use std::collections::BTreeMap;

use crate::{
    Error, Gaussian,
    error::quote,
    fields::Layout,
    limits,
    polynomial::{Budget, Polynomial},
    suggest::closest,
};

const CONTRACT: &str = "a doublet enters only as dag(a)*b, which is a number";
const FUNCTIONS: [&str; 5] = ["dag", "conj", "re", "im", "abs2"];

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Scalar(Polynomial),
    /// A linear combination of the doublets, or of their adjoints.
    Doublet {
        adjoint: bool,
        components: BTreeMap<usize, Polynomial>,
    },
}

impl Value {
    pub fn number(value: Gaussian) -> Self {
        Self::Scalar(Polynomial::constant(value))
    }

    pub fn doublet(index: usize) -> Self {
        Self::Doublet {
            adjoint: false,
            components: [(index, Polynomial::constant(Gaussian::new(1, 0)))].into(),
        }
    }

    pub fn into_scalar(self) -> Result<Polynomial, Error> {
        match self {
            Self::Scalar(polynomial) => Ok(polynomial),
            Self::Doublet { .. } => Err(Error::new("a doublet is left uncontracted", CONTRACT)),
        }
    }

    pub fn weight(&self) -> usize {
        match self {
            Self::Scalar(polynomial) => polynomial.weight(),
            Self::Doublet { components, .. } => components.values().map(Polynomial::weight).sum(),
        }
    }

    fn as_constant(&self) -> Option<Gaussian> {
        match self {
            Self::Scalar(polynomial) => polynomial.as_constant(),
            Self::Doublet { .. } => None,
        }
    }
}

/// The operations on values.
pub(crate) struct Algebra {
    pub layout: Layout,
    pub budget: Budget,
}

impl Algebra {
    pub fn negate(&mut self, mut value: Value) -> Result<Value, Error> {
        self.budget.spend(value.weight())?;
        match &mut value {
            Value::Scalar(polynomial) => polynomial.negate(),
            Value::Doublet { components, .. } => {
                components.values_mut().for_each(Polynomial::negate)
            }
        }
        Ok(value)
    }

    pub fn add(&mut self, sum: &mut Value, term: Value) -> Result<(), Error> {
        match (sum, term) {
            (Value::Scalar(sum), Value::Scalar(term)) => sum.add(term, &mut self.budget),
            (
                Value::Doublet {
                    adjoint: left,
                    components: sum,
                },
                Value::Doublet {
                    adjoint,
                    components,
                },
            ) if *left == adjoint => components.into_iter().try_for_each(|(index, term)| {
                sum.entry(index).or_default().add(term, &mut self.budget)
            }),
            _ => Err(Error::new(
                "this adds a doublet to something of another kind",
                CONTRACT,
            )),
        }
    }

    pub fn mul(&mut self, left: &Value, right: &Value) -> Result<Value, Error> {
        use Value::{Doublet, Scalar};
        let budget = &mut self.budget;
        match (left, right) {
            (Scalar(a), Scalar(b)) => Ok(Scalar(a.mul(b, budget)?)),
            (Scalar(_), Doublet { .. }) => self.mul(right, left),
            (
                Doublet {
                    adjoint,
                    components,
                },
                Scalar(factor),
            ) => Ok(Doublet {
                adjoint: *adjoint,
                components: components
                    .iter()
                    .map(|(&index, component)| Ok((index, component.mul(factor, budget)?)))
                    .collect::<Result<_, Error>>()?,
            }),
            (
                Doublet {
                    adjoint: true,
                    components: rows,
                },
                Doublet {
                    adjoint: false,
                    components: columns,
                },
            ) => {
                let mut sum = Polynomial::default();
                for (&a, row) in rows {
                    for (&b, column) in columns {
                        let bilinear = Polynomial::variable(self.layout.bilinear(a, b));
                        let term = row.mul(column, budget)?.mul(&bilinear, budget)?;
                        sum.add(term, budget)?;
                    }
                }
                Ok(Scalar(sum))
            }
            _ => Err(Error::new(
                "this product of two doublets is not gauge-invariant",
                "write dag(a)*b, with the dag on the left",
            )),
        }
    }

    pub fn reciprocal(&self, value: &Value) -> Result<Value, Error> {
        let constant = value.as_constant().ok_or_else(|| {
            Error::new(
                "only a number can be a divisor or have a negative power",
                "the expression must be a polynomial; give a ratio such as c/M^2 a name of its own",
            )
        })?;
        let inverse = constant.inverse().map(Value::number);
        inverse.ok_or_else(|| Error::new("division by zero", "check the divisor"))
    }

    pub fn pow(&mut self, base: Value, exponent: &Value) -> Result<Value, Error> {
        let exponent = exponent
            .as_constant()
            .filter(|exponent| exponent.im.is_zero() && exponent.re.is_integer())
            .ok_or_else(|| {
                let help = "the expression must be a polynomial; absorb roots in the couplings";
                Error::new("an exponent must be a whole number", help)
            })?
            .re;
        let limit = limits::EXPONENT;
        let size = exponent.numer().as_abs().to_u16();
        let size = size.filter(|&size| size <= limit).ok_or_else(|| {
            let cause = format!("this exponent is past the limit of {limit}");
            Error::new(cause, "use a smaller one")
        })?;
        let base = if exponent < 0 {
            self.reciprocal(&base)?
        } else {
            base
        };
        let power = base.into_scalar()?.pow(size, &mut self.budget)?;
        Ok(Value::Scalar(power))
    }

    /// The Hermitian conjugate.
    pub fn adjoint(&mut self, value: &Value) -> Result<Value, Error> {
        self.budget.spend(value.weight())?;
        Ok(match value {
            Value::Scalar(polynomial) => Value::Scalar(self.layout.conj(polynomial)),
            Value::Doublet {
                adjoint,
                components,
            } => Value::Doublet {
                adjoint: !adjoint,
                components: components
                    .iter()
                    .map(|(&index, component)| (index, self.layout.conj(component)))
                    .collect(),
            },
        })
    }

    /// Applies a function that [`check_function`] has passed.
    pub fn apply(&mut self, function: &str, mut argument: Value) -> Result<Value, Error> {
        let conjugate = self.adjoint(&argument)?;
        match (function, &argument) {
            ("dag", Value::Doublet { .. }) | ("conj", Value::Scalar(_)) => Ok(conjugate),
            ("dag", Value::Scalar(_)) => Err(Error::new(
                "`dag` takes a doublet, but this is a singlet",
                "use conj(…) for its conjugate or abs2(…) for |…|^2; a real field needs neither",
            )),
            ("abs2", Value::Doublet { adjoint: true, .. }) => self.mul(&argument, &conjugate),
            ("abs2", _) => self.mul(&conjugate, &argument),
            (_, Value::Doublet { .. }) => Err(Error::new(
                format!("`{function}` takes a number, but this is a doublet"),
                CONTRACT,
            )),
            ("re", _) => {
                self.add(&mut argument, conjugate)?;
                self.mul(&argument, &Value::number(Gaussian::new((1, 2), 0)))
            }
            _ => {
                let conjugate = self.negate(conjugate)?;
                self.add(&mut argument, conjugate)?;
                self.mul(&argument, &Value::number(Gaussian::new(0, (-1, 2))))
            }
        }
    }
}

pub(crate) fn is_function(name: &str) -> bool {
    FUNCTIONS.contains(&name)
}

/// Refuses a name that stands before a bracket and is no function.
pub(crate) fn check_function(name: &str) -> Result<(), Error> {
    if is_function(name) {
        return Ok(());
    }
    let lower = name.to_lowercase();
    let extended = FUNCTIONS.into_iter().find(|f| lower.starts_with(f));
    let help = match extended.or_else(|| closest(name, FUNCTIONS)) {
        _ if lower == "sqrt" => "numbers must be rational: absorb the root in a coupling".into(),
        _ if lower == "abs" => "write |z|^2 as abs2(z)".into(),
        Some(function) => format!("did you mean `{function}`?"),
        None => format!(
            "a product needs a `*`, and the functions are {}",
            FUNCTIONS.join(", ")
        ),
    };
    let cause = format!("{} is not a function", quote(name));
    Err(Error::new(cause, help))
}
