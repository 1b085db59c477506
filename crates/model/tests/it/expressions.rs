use miner_model::{decode_text, parse_number, parse_polynomial};

use crate::model;

#[test]
fn numbers_are_exact() {
    for (text, value) in [
        ("0.1", "1/10"),
        (" +2 ", "2"),
        ("-3/7", "-3/7"),
        ("1e-3", "1/1000"),
        ("1.5D-03", "3/2000"),
        ("1.5*^-3", "3/2000"),
        ("−.5E+1", "-5"),
        ("5.", "5"),
        ("0.5/-1.5", "-1/3"),
        ("010", "10"),
        ("99999999999999999999", "99999999999999999999"),
    ] {
        assert_eq!(parse_number(text).unwrap().to_string(), value, "{text}");
    }
}

#[test]
fn what_is_no_number_is_refused() {
    for text in [
        "", ".", "-", "nan", "inf", "1,5", "1e", "1/0", "1/2/3", "--1", "0x10", "1_000", "1 2",
    ] {
        assert!(parse_number(text).is_err(), "{text}");
    }
}

#[test]
fn precedence_is_that_of_mathematics() {
    for (text, same) in [
        ("-x^2", "0 - x*x"),
        ("x**2^3", "x^8"),
        ("x/2*3", "1.5*x"),
        ("x/2/4", "x*2^-3"),
        ("x - 1 - 1", "x - 2"),
        ("x*-2", "-2·x"),
        ("[x + {1}]^2 # a square", "x^2 + 2*x + 1"),
        ("(x + I)*(x - I)", "x^2 + 1"),
        ("x/I", "-I*x"),
    ] {
        assert_eq!(parse_polynomial(text), parse_polynomial(same), "{text}");
        assert!(parse_polynomial(text).is_ok(), "{text}");
    }
}

#[test]
fn spellings_of_one_potential_have_one_content() {
    let define = "[define]\nK = \"dag(phi1)*psi\"\npsi = \"phi2\"\nhalf = 0.5";
    for (text, same) in [
        ("(c*K^2 + h.c.)", "2*re(c*K^2)"),
        ("c*K^2 + H.c.", "2*c_re*re(K^2) - 2*c_im*im(K^2)"),
        ("I*(K^2 - h.c.)", "-2*im(K^2)"),
        ("(x^4 + h.c.)*half", "x^4 + a*x^2"),
        ("λ1*abs2(K)", "λ1*dag(phi1)*phi2*dag(phi2)*phi1"),
        ("abs2(phi1 + I*phi2)", "abs2(phi1) + abs2(phi2) - 2*im(K)"),
        ("lambda*abs2(S)^2", "lambda*(re(S)^2 + im(S)^2)*S*conj(S)"),
    ] {
        let content = |potential| model(potential, define).unwrap().content();
        assert_eq!(content(text), content(same), "{text}");
    }
}

#[test]
fn text_is_decoded_as_editors_save_it() {
    let units = || "\u{FEFF}aλ\r\nb\r".encode_utf16();
    let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
    let utf8 = "\u{FEFF}aλ\r\nb\n".as_bytes();
    for bytes in [&little, &little[2..], &big, &big[2..], utf8] {
        assert_eq!(decode_text(bytes).unwrap(), "aλ\nb\n");
    }
    let latin = decode_text(b"a\nK\xF6pke").unwrap_err();
    assert_eq!(latin.position(), Some((2, 2)));
}
