//! The abbreviations of `[define]`, which may use each other in any order.

use std::collections::HashMap;

use crate::{
    Error,
    error::{Fault, quote},
    file::Text,
    lexer::{Lexer, Token},
    parser::evaluate,
    scope::Scope,
};

/// Expands each abbreviation once, after those that it uses, and binds its name.
///
/// The search is depth-first on a stack of its own, so a chain may be of any length.
pub(crate) fn bind_all(definitions: &[(Text, Text)], scope: &mut Scope) -> Result<(), Error> {
    let names = definitions.iter().map(|(name, _)| name.value.as_str());
    let index_of: HashMap<&str, usize> = names.zip(0..).collect();
    let mut started = vec![false; definitions.len()];
    let start = |index: usize| (index, Lexer::new(&definitions[index].1.value));

    for root in 0..definitions.len() {
        let mut stack = Vec::from_iter((!started[root]).then(|| start(root)));
        while let Some((index, lexer)) = stack.last_mut() {
            started[*index] = true;
            let (name, expression) = &definitions[*index];
            match lexer.advance().map_err(|fault| expression.place(fault))? {
                (Token::Name(used), offset) if !scope.knows(used) => match index_of.get(used) {
                    Some(&other) if started[other] => {
                        return Err(expression.place(circular(&name.value, used, offset)));
                    }
                    Some(&other) => stack.push(start(other)),
                    None => {}
                },
                (Token::End, _) => {
                    let value = evaluate(&expression.value, scope);
                    scope.bind(&name.value, value.map_err(|fault| expression.place(fault))?);
                    stack.pop();
                }
                _ => {}
            }
        }
    }
    Ok(())
}

fn circular(name: &str, used: &str, offset: usize) -> Fault {
    let (name, used) = (quote(name), quote(used));
    let cause = if name == used {
        format!("circular definition: {name} uses itself")
    } else {
        format!("circular definition: {name} uses {used}, which needs {name}")
    };
    Fault::new(
        offset,
        cause,
        "write it in terms of the fields and couplings",
    )
}
