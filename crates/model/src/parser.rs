//! The grammar of expressions. They are expanded as they are read, so there is no tree to overflow.
//!
//! ```text
//! sum     = product { ("+" | "-") product } [ ("+" | "-") "h.c." ]
//! product = signed { ("*" | "/") signed }
//! signed  = { "+" | "-" } atom [ "^" signed ]
//! atom    = number | name | [ function ] "(" sum ")"
//! ```

use crate::{
    Error, Form,
    error::Fault,
    fields::Layout,
    lexer::{Lexer, Token},
    limits,
    polynomial::{Monomial, exponents},
    scope::Scope,
    value::{Value, check_function, is_function},
};

/// Expands an expression in which every name but `I` is a real variable.
///
/// Returns the names in the order of their first appearance, and the polynomial in them. The grammar
/// and the [`limits`] are those of a model file.
///
/// ```
/// let (names, form) = miner_model::parse_polynomial("(y + x/2)^2")?;
/// assert_eq!(names, ["y", "x"]);
/// assert_eq!(form[&vec![0, 2]].to_string(), "1/4");
/// # Ok::<(), miner_model::Error>(())
/// ```
///
/// # Errors
/// With the line and column, if the text is no polynomial or passes a limit.
pub fn parse_polynomial(text: &str) -> Result<(Vec<String>, Form), Error> {
    check_size(text.len())?;
    let mut scope = Scope::new(Layout::default(), text.len());
    scope.discovered = Some(Vec::new());
    let value = evaluate(text, &mut scope).map_err(|fault| fault.error.at(text, fault.offset))?;
    let polynomial = value.into_scalar()?;
    let (names, terms) = (scope.discovered.unwrap_or_default(), polynomial.terms());
    let budget = &mut scope.algebra.budget;
    budget.spend_on_exponents(terms.len(), names.len())?;
    let form = terms
        .iter()
        .map(|(monomial, value)| (exponents(monomial, 0..names.len()), value.clone()))
        .collect();
    Ok((names, form))
}

pub(crate) fn check_size(bytes: usize) -> Result<(), Error> {
    if bytes <= limits::FILE_BYTES {
        return Ok(());
    }
    Err(Error::new(
        format!(
            "this is past the size limit of {} MiB",
            limits::FILE_BYTES >> 20
        ),
        "check that it is the right file",
    ))
}

pub(crate) fn evaluate(text: &str, scope: &mut Scope) -> Result<Value, Fault> {
    Parser::new(text, scope)?.all()
}

/// Where the first summand that contributes to `monomial` starts.
pub(crate) fn locate(text: &str, scope: &mut Scope, monomial: &Monomial) -> Option<usize> {
    let mut parser = Parser::new(text, scope).ok()?;
    while !matches!(parser.token, Token::End) {
        if parser.token == Token::Operator('+') {
            parser.advance().ok()?;
        }
        let start = parser.offset;
        let summand = parser.product().ok()?.into_scalar().ok()?;
        if summand.terms().contains_key(monomial) {
            return Some(start);
        }
    }
    None
}

struct Parser<'a> {
    scope: &'a mut Scope,
    lexer: Lexer<'a>,
    token: Token<'a>,
    offset: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, scope: &'a mut Scope) -> Result<Self, Fault> {
        let mut lexer = Lexer::new(text);
        let (token, offset) = lexer.advance()?;
        Ok(Self {
            scope,
            lexer,
            token,
            offset,
            depth: 0,
        })
    }

    /// Consumes the current token.
    fn advance(&mut self) -> Result<(Token<'a>, usize), Fault> {
        let (token, offset) = self.lexer.advance()?;
        let token = std::mem::replace(&mut self.token, token);
        Ok((token, std::mem::replace(&mut self.offset, offset)))
    }

    fn fault(&self, cause: impl Into<String>, help: impl Into<String>) -> Fault {
        Fault::new(self.offset, cause, help)
    }

    fn missing_operator(&self) -> Fault {
        let help = "write a product with `*`, as in 2*a*x";
        self.fault("an operator is missing before this", help)
    }

    fn all(&mut self) -> Result<Value, Fault> {
        let value = self.sum()?;
        match self.token {
            Token::End => Ok(value),
            Token::Close(bracket) => Err(self.fault(
                format!("unbalanced bracket: this `{bracket}` closes nothing"),
                "remove it, or add the opening bracket",
            )),
            _ => Err(self.missing_operator()),
        }
    }

    fn sum(&mut self) -> Result<Value, Fault> {
        let mut sum = self.product()?;
        while let Token::Operator(sign @ ('+' | '-')) = self.token {
            self.advance()?;
            let here = Fault::at(self.offset);
            let mut term = match self.token {
                Token::Conjugate => self.conjugate(&sum)?,
                _ => self.product()?,
            };
            if sign == '-' {
                term = self.scope.algebra.negate(term).map_err(&here)?;
            }
            self.scope.algebra.add(&mut sum, term).map_err(here)?;
        }
        Ok(sum)
    }

    /// Reads `h.c.` and returns what it stands for.
    fn conjugate(&mut self, sum: &Value) -> Result<Value, Fault> {
        const BRACKET: &str = "put brackets around the terms that it conjugates: (… + h.c.)";
        let (_, offset) = self.advance()?;
        if !matches!(self.token, Token::Close(_) | Token::End) {
            return Err(Fault::new(offset, "`h.c.` must close a bracket", BRACKET));
        }
        let conjugate = self.scope.algebra.adjoint(sum).map_err(Fault::at(offset))?;
        // Without a bracket, authors disagree on whether real terms are doubled.
        if let (0, Value::Scalar(a), Value::Scalar(b)) = (self.depth, sum, &conjugate)
            && a.terms().keys().any(|term| b.terms().contains_key(term))
        {
            let cause = "without a bracket it is unclear which terms `h.c.` conjugates";
            return Err(Fault::new(offset, cause, BRACKET));
        }
        Ok(conjugate)
    }

    fn product(&mut self) -> Result<Value, Fault> {
        let mut product = self.signed()?;
        while let Token::Operator(operator @ ('*' | '/')) = self.token {
            let here = Fault::at(self.advance()?.1);
            let mut factor = self.signed()?;
            if operator == '/' {
                factor = self.scope.algebra.reciprocal(&factor).map_err(&here)?;
            }
            product = self.scope.algebra.mul(&product, &factor).map_err(here)?;
        }
        Ok(product)
    }

    fn signed(&mut self) -> Result<Value, Fault> {
        let start = self.offset;
        let mut negative = false;
        while let Token::Operator(sign @ ('+' | '-')) = self.token {
            negative ^= sign == '-';
            self.advance()?;
        }
        let mut value = self.atom()?;
        if self.token == Token::Operator('^') {
            let here = Fault::at(self.advance()?.1);
            let exponent = self.nested(Self::signed)?;
            value = self.scope.algebra.pow(value, &exponent).map_err(here)?;
        }
        if negative {
            value = self.scope.algebra.negate(value).map_err(Fault::at(start))?;
        }
        Ok(value)
    }

    fn atom(&mut self) -> Result<Value, Fault> {
        let (token, offset) = self.advance()?;
        let here = Fault::at(offset);
        match (token, &self.token) {
            (Token::Number(value), _) => Ok(Value::number(value.into())),
            (Token::Open(close), _) => self.bracket(close, offset),
            (Token::Name(name), &Token::Open(close)) => {
                if self.scope.knows(name) && !is_function(name) {
                    return Err(self.missing_operator());
                }
                check_function(name).map_err(&here)?;
                let (_, open) = self.advance()?;
                let argument = self.bracket(close, open)?;
                self.scope.algebra.apply(name, argument).map_err(here)
            }
            (Token::Name(name), _) => self.scope.look_up(name).map_err(here),
            (Token::Conjugate, _) => Err(Fault::new(
                offset,
                "`h.c.` must be added to something",
                "write (… + h.c.)",
            )),
            _ => Err(Fault::new(
                offset,
                "a term is missing here",
                "write a name, a number or a bracket, or remove the operator",
            )),
        }
    }

    /// Reads up to and including `close`. The opening bracket stood at `open`.
    fn bracket(&mut self, close: char, open: usize) -> Result<Value, Fault> {
        let value = self.nested(Self::sum)?;
        match self.token {
            Token::Close(bracket) if bracket == close => self.advance().map(|_| value),
            Token::Close(bracket) => Err(self.fault(
                format!("unbalanced bracket: `{bracket}` does not match the opening bracket"),
                format!("close that one with `{close}`"),
            )),
            Token::End => Err(Fault::new(
                open,
                "unbalanced bracket: this one is never closed",
                format!("add the missing `{close}`"),
            )),
            _ => Err(self.missing_operator()),
        }
    }

    fn nested(&mut self, rule: fn(&mut Self) -> Result<Value, Fault>) -> Result<Value, Fault> {
        if self.depth == limits::NESTING {
            let cause = format!("this nests past the limit of {} levels", limits::NESTING);
            return Err(self.fault(cause, "remove brackets, or multiply them out"));
        }
        self.depth += 1;
        let value = rule(self);
        self.depth -= 1;
        value
    }
}
