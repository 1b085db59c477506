//! The declared fields and couplings, and the variables that stand for them.

use std::collections::HashSet;

use crate::{
    Error,
    error::quote,
    file::{File, Text},
    lexer::is_name,
    limits,
    polynomial::{Monomial, Polynomial},
    scope::{IMAGINARY_UNIT, Scope},
    value::Value,
};

/// How many fields there are of each kind.
///
/// The variables are the bilinears K_ab row by row, the real singlets, each complex singlet followed
/// by its conjugate, and last the couplings.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Layout {
    pub doublets: usize,
    pub real: usize,
    pub complex: usize,
}

impl Layout {
    pub fn bilinear(self, a: usize, b: usize) -> usize {
        a * self.doublets + b
    }

    fn first_real(self) -> usize {
        self.doublets * self.doublets
    }

    fn first_complex(self) -> usize {
        self.first_real() + self.real
    }

    /// The number of variables that are not couplings.
    pub fn invariants(self) -> usize {
        self.first_complex() + 2 * self.complex
    }

    /// The number of real fields after gauge fixing.
    pub fn components(self) -> usize {
        (4 * self.doublets).saturating_sub(3) + self.real + 2 * self.complex
    }

    /// The degree in the fields.
    pub fn degree(self, monomial: &Monomial) -> usize {
        let degree = |&(variable, exponent): &(u16, u16)| match usize::from(variable) {
            v if v < self.first_real() => 2 * usize::from(exponent),
            v if v < self.invariants() => usize::from(exponent),
            _ => 0,
        };
        monomial.iter().map(degree).sum()
    }

    pub fn conj(self, polynomial: &Polynomial) -> Polynomial {
        let (d, first) = (self.doublets, self.first_complex());
        polynomial.conj(|variable| match usize::from(variable) {
            v if v < self.first_real() => self.bilinear(v % d, v / d) as u16,
            v if (first..self.invariants()).contains(&v) => (first + ((v - first) ^ 1)) as u16,
            _ => variable,
        })
    }
}

/// The names that a model declares.
#[derive(Clone, Debug)]
pub(crate) struct Fields {
    pub doublets: Vec<String>,
    pub real: Vec<String>,
    pub complex: Vec<String>,
    pub couplings: Vec<String>,
}

impl Fields {
    /// Checks the declarations of a file of `bytes` bytes, and binds each name to its value.
    pub fn declare(file: &File, bytes: usize) -> Result<(Self, Scope), Error> {
        check_names(file)?;
        let names = |list: &[Text]| list.iter().map(|name| name.value.clone()).collect();
        let mut fields = Self {
            doublets: names(&file.doublets),
            real: names(&file.real_fields),
            complex: names(&file.complex_fields),
            couplings: names(&file.parameters),
        };
        let complex = file.complex_parameters.iter();
        fields.couplings.extend(complex.flat_map(parts));
        fields.check_counts(file)?;

        let layout = fields.layout();
        let mut scope = Scope::new(layout, bytes);
        for (index, name) in fields.doublets.iter().enumerate() {
            scope.bind(name, Value::doublet(index));
        }
        let real = fields.real.iter().zip(layout.first_real()..);
        let complex = fields
            .complex
            .iter()
            .zip((layout.first_complex()..).step_by(2));
        let couplings = fields.couplings.iter().zip(layout.invariants()..);
        for (name, variable) in real.chain(complex).chain(couplings) {
            scope.bind(name, Value::Scalar(Polynomial::variable(variable)));
        }
        let first = layout.invariants() + file.parameters.len();
        for (name, re) in file.complex_parameters.iter().zip((first..).step_by(2)) {
            scope.bind(&name.value, Value::Scalar(Polynomial::complex_variable(re)));
        }
        Ok((fields, scope))
    }

    pub fn layout(&self) -> Layout {
        Layout {
            doublets: self.doublets.len(),
            real: self.real.len(),
            complex: self.complex.len(),
        }
    }

    /// The names of the variables that are not couplings.
    pub fn invariant_names(&self) -> Vec<String> {
        let mut names = Vec::new();
        for a in &self.doublets {
            names.extend(self.doublets.iter().map(|b| format!("dag({a})*{b}")));
        }
        names.extend(self.real.iter().cloned());
        for name in &self.complex {
            names.extend([name.clone(), format!("conj({name})")]);
        }
        names
    }

    fn check_counts(&self, file: &File) -> Result<(), Error> {
        let components = self.layout().components();
        let fields = [&file.doublets, &file.real_fields, &file.complex_fields];
        let couplings = [&file.parameters, &file.complex_parameters];
        for (count, limit, what, lists) in [
            (components, limits::FIELDS, "fields", &fields[..]),
            (
                self.couplings.len(),
                limits::COUPLINGS,
                "couplings",
                &couplings,
            ),
        ] {
            let last = lists.iter().copied().flatten().last();
            if let Some(last) = last.filter(|_| count > limit) {
                let cause = format!("{count} real {what} are past the limit of {limit}");
                return Err(last.error(cause, format!("study the model with fewer {what}")));
            }
        }
        if components == 0 {
            return Err(file.potential.error(
                "the model declares no fields",
                "list them in `doublets`, `real_fields` or `complex_fields`, above [define]",
            ));
        }
        Ok(())
    }
}

/// The two real couplings of a complex one.
fn parts(name: &Text) -> [String; 2] {
    ["re", "im"].map(|part| format!("{}_{part}", name.value))
}

fn check_names(file: &File) -> Result<(), Error> {
    let implied: HashSet<String> = file.complex_parameters.iter().flat_map(parts).collect();
    let declared = [
        &file.doublets,
        &file.real_fields,
        &file.complex_fields,
        &file.parameters,
        &file.complex_parameters,
    ];
    let abbreviations = file.definitions.iter().map(|(name, _)| name);
    let mut seen = HashSet::new();
    for name in declared.into_iter().flatten().chain(abbreviations) {
        let (cause, help) = if !is_name(&name.value) {
            let help =
                "a name is a letter followed by letters, digits, _ or ', and at most 64 long";
            ("is not a valid name", help)
        } else if name.value == IMAGINARY_UNIT {
            ("is the imaginary unit", "choose another name")
        } else if implied.contains(&name.value) {
            let help = "a complex parameter X declares X_re and X_im itself; rename or remove this";
            ("is already a part of a complex parameter", help)
        } else if !seen.insert(&name.value) {
            ("is declared twice", "rename or remove one of the two")
        } else {
            continue;
        };
        return Err(name.error(format!("{} {cause}", quote(&name.value)), help));
    }
    Ok(())
}
