use miner_model::{Model, limits, parse_number, parse_polynomial};

use crate::model;

fn assert_past_limit(potential: &str, rest: &str) {
    let error = model(potential, rest).unwrap_err();
    assert!(error.cause().contains("limit"), "{error}");
    assert!(error.to_string().len() < 600, "the message is short");
}

#[test]
fn huge_expressions_are_refused() {
    for potential in [
        "(x + y + z)^1000000",
        "(x + y + z + a + lambda + c)^1000",
        "(x^1000)^1000",
        "((9^1000)^1000)^1000*x^4",
        "9^9^9^9*x^4",
        "1e999999999*x^4",
        "1e-99999999999999999999999*x^4",
        "x^34",
        &"9".repeat(limits::DIGITS + 1),
        &"x".repeat(100_000),
        &"(".repeat(100_000),
        &"re(".repeat(100_000),
        &format!("x{}", "^1".repeat(100_000)),
        &" ".repeat(limits::FILE_BYTES),
    ] {
        assert_past_limit(potential, "");
    }
    assert!(parse_number("1e999999999").is_err());
}

#[test]
fn exponentially_growing_definitions_are_refused() {
    for seed in ["x + y + z", "x", "3"] {
        let squares: String = (0..99)
            .map(|i| format!("d{} = \"d{i}*d{i}\"\n", i + 1))
            .collect();
        assert_past_limit("d99", &format!("[define]\nd0 = \"{seed}\"\n{squares}"));
    }
}

#[test]
fn long_input_does_not_overflow_the_stack() {
    let expected = model("50000*a*x^2*y^2", "").unwrap().content();
    let sum = vec!["a*x^2*y^2"; 50_000].join(" + ");
    assert_eq!(model(&sum, "").unwrap().content(), expected);

    let chain: String = (0..50_000)
        .map(|i| format!("d{i} = \"d{} + 1\"\n", i + 1))
        .collect();
    let signs = "-".repeat(100_000);
    let define = format!("[define]\n{chain}d50000 = \"0\"");
    let chained = model(&format!("{signs}d0*a*x^2*y^2"), &define);
    assert_eq!(chained.unwrap().content(), expected);

    let (open, close) = ("(".repeat(limits::NESTING), ")".repeat(limits::NESTING));
    assert!(parse_polynomial(&format!("{open}x{close}")).is_ok());
}

#[test]
fn sum_of_50000_distinct_terms_is_read() {
    let term = |i| format!("3/7*x^{}*y^{}*z^{}", i % 50, i / 50 % 50, i / 2500);
    let sum: Vec<String> = (0..50_000).map(term).collect();
    assert_eq!(parse_polynomial(&sum.join(" - ")).unwrap().1.len(), 50_000);
}

#[test]
fn deep_toml_does_not_overflow_the_stack() {
    for rest in [
        format!("title = {}", "[".repeat(100_000)),
        format!("title = {}", "{a = ".repeat(100_000)),
        format!("{}a = 1", "a.".repeat(100_000)),
        format!("[{}a]", "a.".repeat(100_000)),
    ] {
        assert!(model("x^4", &rest).unwrap_err().cause().contains("TOML"));
    }
}

#[test]
fn too_many_fields_or_components_are_refused() {
    let many = |count: usize, potential: &str| {
        let names: Vec<String> = (0..count).map(|i| format!("h{i}")).collect();
        let text = format!("name = \"m\"\ndoublets = {names:?}\npotential = \"{potential}\"");
        Model::parse(&text, "m").map_err(|error| error.cause().to_owned())
    };
    assert!(many(16, "abs2(h0)^2").is_ok());
    assert!(
        many(17, "abs2(h0)^2")
            .unwrap_err()
            .contains("65 real fields")
    );
    let swollen = many(5, "abs2(dag(h1)*h2)^4*abs2(dag(h3)*h4)^4");
    assert!(swollen.unwrap_err().contains("in real fields"));
}
