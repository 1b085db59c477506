//! The names that an expression may use.

use std::collections::HashMap;

use crate::{
    Error, Gaussian,
    error::quote,
    fields::Layout,
    limits,
    polynomial::{Budget, Polynomial},
    suggest::closest,
    value::{Algebra, Value, is_function},
};

pub(crate) const IMAGINARY_UNIT: &str = "I";

pub(crate) struct Scope {
    pub algebra: Algebra,
    values: HashMap<String, Value>,
    /// Where any name is allowed: those met so far, each a real variable.
    pub discovered: Option<Vec<String>>,
}

impl Scope {
    /// A scope for an input of `bytes` bytes, in which only `I` is known.
    pub fn new(layout: Layout, bytes: usize) -> Self {
        let budget = Budget::for_input(bytes);
        Self {
            algebra: Algebra { layout, budget },
            values: [(IMAGINARY_UNIT.into(), Value::number(Gaussian::new(0, 1)))].into(),
            discovered: None,
        }
    }

    pub fn bind(&mut self, name: &str, value: Value) {
        self.values.insert(name.to_owned(), value);
    }

    pub fn knows(&self, name: &str) -> bool {
        self.values.contains_key(name)
    }

    pub fn look_up(&mut self, name: &str) -> Result<Value, Error> {
        if let Some(value) = self.values.get(name) {
            self.algebra.budget.spend(value.weight())?;
            return Ok(value.clone());
        }
        let Some(names) = &mut self.discovered else {
            return Err(self.unknown(name));
        };
        if names.len() == limits::COUPLINGS {
            let cause = format!("this passes the limit of {} names", limits::COUPLINGS);
            return Err(Error::new(cause, "put numbers in the place of some"));
        }
        let value = Value::Scalar(Polynomial::variable(names.len()));
        names.push(name.to_owned());
        self.bind(name, value.clone());
        Ok(value)
    }

    fn unknown(&self, name: &str) -> Error {
        const DECLARE: &str = "add it to `parameters`, to a list of fields or to [define]";
        let mut known: Vec<&str> = self.values.keys().map(String::as_str).collect();
        known.retain(|&other| other != IMAGINARY_UNIT || name == "i");
        known.sort_unstable();
        let help = match closest(name, known) {
            _ if is_function(name) => format!("give the function an argument: {name}(…)"),
            _ if name == "hc" => "did you mean `h.c.`?".into(),
            Some(other) => format!("did you mean `{other}`? If not, {DECLARE}"),
            None => DECLARE.into(),
        };
        Error::new(format!("unknown name {}", quote(name)), help)
    }
}
