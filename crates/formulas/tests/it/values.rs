//! What formulas evaluate to.

use miner_formulas::Builder;
use rug::{Float, Rational};

use crate::{evaluate, formulas};

fn exact(couplings: &str, text: &str, point: &str) -> String {
    let balls = evaluate(&formulas(couplings, text).unwrap(), point, 64);
    let balls = balls.unwrap().unwrap();
    assert!(balls.are_exact(), "{text}");
    Vec::from_iter(balls.midpoints.iter().map(Rational::to_string)).join(" ")
}

#[test]
fn rational_values_stay_exact() {
    for (expression, value) in [
        ("1/3 - x^2/0.1", "-269/3"),
        ("-x^2 + 2^-1 + 2^3^2 - 12/x/2", "1003/2"),
        ("x**2 − 1.5D+01 · [x - {2}]", "-6"),
        ("sqrt(x^2 + 16)/abs(-2*x)", "5/6"),
        ("(sqrt(x) + sqrt(12))^2", "27"),
        ("1/sqrt(2)*sqrt(8*x)/x^(1/2)", "2"),
        ("27^(-2/x) + (-2)^x", "-71/9"),
        (
            "sin(x - 3) + Cos[x - 3] + ln(x - 2) + exp(0) + ArcTan(0)",
            "2",
        ),
        ("(x - 3)*pi + atan2(0, x)", "0"),
        ("abs(x + 4*I) + im((1 + I)/(x - I))", "27/5"),
    ] {
        assert_eq!(exact("a", &format!("a = {expression}"), "x=3"), value);
    }
}

#[test]
fn lines_come_in_any_order_and_may_run_on() {
    let text = "\u{feff}# title\na = k +  # why\n  1;\n\nk = 2*b\n  - x";
    assert_eq!(exact("a b", text, "x=1 b=5"), "10 5");
}

#[test]
fn complex_couplings_are_defined_whole_or_by_parts() {
    let couplings = "a z_re z_im";
    assert_eq!(exact(couplings, "z = (x + I)^2\na = z_im", "x=2"), "4 3 4");
    assert_eq!(exact(couplings, "z = x\na = 1", "x=2"), "1 2 0");
    assert_eq!(
        exact(couplings, "z_re = x\na = z*conj(z)", "x=2 z_im=1"),
        "5 2 1"
    );
}

#[test]
fn balls_hold_the_value_and_shrink_with_the_bits() {
    type Reference = fn(Float) -> Float;
    let references: [(&str, Reference); 12] = [
        ("sqrt(x) + 1", |x| x.sqrt() + 1),
        ("exp(x)", Float::exp),
        ("log(x)", Float::ln),
        ("sin(pi*x)", Float::sin_pi),
        ("re(exp(I*x))", Float::cos),
        ("tan(x)", Float::tan),
        ("asin(x)", Float::asin),
        ("acos(x)", Float::acos),
        ("acot(1/x)", Float::atan),
        ("csc(x)", Float::csc),
        ("tanh(x)*cosh(x)", Float::sinh),
        ("x^(1/3)", Float::cbrt),
    ];
    for (expression, reference) in references {
        let value = reference(Float::with_val(4000, 3) / 10);
        let formulas = formulas("a", &format!("a = {expression}")).unwrap();
        for bits in [64, 1000] {
            let balls = evaluate(&formulas, "x=0.3", bits).unwrap().unwrap();
            assert!(
                (value.clone() - &balls.midpoints[0]).abs() <= balls.radii[0],
                "{expression}"
            );
            assert!(balls.radii[0].clone() << (bits - 10) < 1, "{expression}");
        }
    }
}

#[test]
fn point_outside_the_domain_names_its_formula() {
    for expression in [
        "sqrt(x - 3)",
        "sqrt(sin(-x))",
        "1/(x - 2)",
        "0/(x - 2)",
        "log(2 - x)",
        "asin(x)",
        "acos(sqrt(x))",
        "(-x)^(1/3)",
        "(-x)^pi",
        "(x - 2)^(-x)",
        "0*log(-x)",
        "1/0",
    ] {
        let formulas = formulas("a", &format!("a = 1 + k + x\nk = {expression}")).unwrap();
        let error = evaluate(&formulas, "x=2", 64).unwrap_err().to_string();
        assert!(
            error.contains("the formula for k "),
            "{expression}: {error}"
        );
    }
}

#[test]
fn edge_of_a_domain_needs_bits_or_stays_open() {
    let near = formulas("a", "a = sqrt(1 - cos(x))").unwrap();
    assert_eq!(evaluate(&near, "x=1e-30", 128), Ok(None));
    assert!(evaluate(&near, "x=1e-30", 512).unwrap().is_some());
    let pole = formulas("a", "a = x*tan(pi/2)").unwrap();
    assert_eq!(evaluate(&pole, "x=0", 512), Ok(None));
}

#[test]
fn formulas_that_no_coupling_uses_need_no_input_and_no_domain() {
    let formulas = formulas("a", "a = x\nmass = sqrt(y)").unwrap();
    let needed = formulas.inputs().iter().map(|input| input.is_needed);
    assert_eq!(Vec::from_iter(needed), [true, false]);
    assert!(evaluate(&formulas, "x=1 y=-1", 64).is_ok());
}

#[test]
fn branch_that_is_not_taken_may_be_outside_its_domain() {
    let mut builder = Builder::new();
    let x = builder.input("x", Some(4.into()));
    let root = builder.call("sqrt", &[x]).unwrap();
    let chosen = builder.choose(x, [x, x, root]);
    let inner = builder.finish(&[chosen]).unwrap();
    let outer = inner.preceded_by("x = -9*y", "file").unwrap();
    for (point, value) in [("y=1", -9), ("y=-1", 3)] {
        assert_eq!(
            evaluate(&outer, point, 64).unwrap().unwrap().midpoints,
            [value]
        );
    }
}

#[test]
fn repeated_squaring_takes_no_more_memory_than_a_ball() {
    let lines = (1..2000).map(|line| format!("x{line} = x{}^2\n", line - 1));
    let formulas = formulas("a", &format!("a = x1999\n{}", String::from_iter(lines))).unwrap();
    let error = evaluate(&formulas, "x0=3/2", 64).unwrap_err().to_string();
    assert!(error.contains("x21 has a value past the limit"), "{error}");
}

#[test]
fn tower_of_powers_is_an_error_and_not_the_edge_of_a_domain() {
    for text in ["a = 9^9^9", "a = 9^9^9^9", "a = exp(1e30)"] {
        let error = evaluate(&formulas("a", text).unwrap(), "", 160).unwrap_err();
        assert!(error.to_string().contains("a has a value past the limit"));
    }
}
