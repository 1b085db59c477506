use miner_model::parse_polynomial;

use crate::Builder;

fn readable(text: &str) -> String {
    let ordered = format!("0*a*b*c*λ + {text}");
    Builder::new()
        .factor(&ordered, 0, 1, &[])
        .0
        .printer()
        .factor(0)
}

#[test]
fn factors_read_as_a_person_writes_them() {
    for text in [
        "a - λ",
        "λ - 2*a",
        "2*(a - λ)*(2*c - λ) - b^2",
        "(a - λ)*(c - λ) - b^2",
        "4*(a - λ)*(c - λ) - (b - 2*λ)^2",
        "λ^2 - (a + b)^2*λ - a*b",
    ] {
        assert_eq!(readable(text), text);
    }
}

#[test]
fn tidying_keeps_the_polynomial() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..200 {
        let mut piece = || {
            let (name, shift) = (["a", "b", "c", "1"][random.usize(..4)], random.i32(-2..3));
            format!("({}*{name} + {shift}*λ)", random.i32(1..4))
        };
        let text = format!("{}*{} - {}^2", piece(), piece(), piece());
        let value = |text: &str| parse_polynomial(&format!("0*a*b*c*λ + {text}")).unwrap();
        assert_eq!(value(&readable(&text)), value(&text), "{text}");
    }
}

#[test]
fn eigenvalue_is_not_confused_with_a_coupling_of_its_name() {
    let mut polynomial = Builder::new().factor("a - λ", 1, 1, &[]).0;
    polynomial.couplings[0] = "λ".into();
    assert_eq!(polynomial.printer().factor(0), "λ - λ'");
}
