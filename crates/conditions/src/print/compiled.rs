//! C and Fortran, in doubles.

use std::fmt::Write;

use super::{
    expression::{Notation, Writer},
    names::{purpose, wrapped, writer},
    sheet::Sheet,
};
use crate::{Conditions, Error};

const C: Notation = Notation {
    times: " * ",
    power: "pow(#, @)",
    number: "#.0",
    root: "sqrt(fmax(#, 0.0))",
    absolute: "fabs(#)",
    relations: ["< 0", "== 0", "<= 0", "> 0", "!= 0", ">= 0"],
};

const FORTRAN: Notation = Notation {
    times: " * ",
    power: "#**@",
    number: "#d0",
    root: "sqrt(max(#, 0d0))",
    absolute: "abs(#)",
    relations: ["< 0", "== 0", "<= 0", "> 0", "/= 0", ">= 0"],
};

/// Fortran allows 255 continuation lines, of about this many characters in all.
const LONGEST_STATEMENT: usize = 18_000;

const CAVEAT: &str = "It computes in doubles, so a point within rounding errors of the boundary may \
    be misjudged. The Python form is exact.";

/// Keeps a short name such as `L5_re` or `LHS`. Any other, which could be a keyword, a macro or a
/// function of either language, gets a prefix.
fn spell(name: &str) -> String {
    let mut name = miner_table::Language::Python.spell(name);
    name.truncate(50);
    let lower = name.to_lowercase();
    let is_library = ["m_", "fp_", "huge_", "math_"]
        .iter()
        .any(|start| lower.starts_with(start));
    let reserved = "abs and asm auto bfb_conditions bool break case char class const continue default \
        delete do domain double else enum extern fabs false float fmax for goto huge i if infinity inline \
        int is_bounded kind linux long max nan new not or overflow ploss pow private public register restrict \
        return short signed sing sizeof sqrt static struct switch template this tloss true typedef typeof underflow \
        union unix unsigned void volatile while xor";
    match is_library || reserved.split_whitespace().any(|word| word == lower) {
        true => format!("my_{name}"),
        false => name,
    }
}

/// The lines, if doubles gave the exact answer at every point of the check.
fn accurate(conditions: &Conditions, notation: Notation) -> Result<(Sheet, Writer), Error> {
    let refused = |why: &str| {
        Error::Refused(format!(
            "doubles would not be accurate: {why}. The Python and Mathematica forms are exact"
        ))
    };
    if conditions.is_closed() && !conditions.roots.is_empty() {
        return Err(refused("an inequality is too long to be multiplied out"));
    }
    if let Some(clause) = conditions.roots.iter().max_by_key(|clause| clause.degree) {
        return Err(refused(&format!(
            "these conditions test the roots of a polynomial of degree {}, in which many digits cancel",
            clause.degree
        )));
    }
    let written = conditions.written.as_ref();
    let sheet =
        Sheet::for_code(written.ok_or_else(|| refused("these conditions need exact ties"))?);
    let is_right = |(point, answer): &(Vec<rug::Rational>, bool)| {
        sheet.holds_in_doubles(&point.iter().map(|x| x.to_f64()).collect::<Vec<_>>()) == *answer
    };
    if !conditions.samples.iter().all(is_right) {
        return Err(refused("rounding misjudged a point of the check"));
    }
    let writer = writer(
        notation,
        &conditions.couplings(),
        sheet.definitions.len(),
        spell,
    );
    Ok((sheet, writer))
}

/// The comment at the top, with the names that had to change.
fn comment(conditions: &Conditions, writer: &Writer, marker: &str) -> String {
    let pairs = conditions.couplings().into_iter().zip(&writer.variables);
    let renamed = pairs
        .filter(|(old, new)| old != new)
        .map(|(old, new)| format!(" {old} is {new} here."));
    let text = format!(
        "{marker} {} {CAVEAT}{}",
        purpose(conditions),
        renamed.collect::<String>()
    );
    wrapped(&text, &format!("\n{marker} "))
}

pub(super) fn c(conditions: &Conditions) -> Result<String, Error> {
    let (sheet, writer) = accurate(conditions, C)?;
    let parameters: Vec<String> = writer
        .variables
        .iter()
        .map(|name| format!("double {name}"))
        .collect();
    let parameters = if parameters.is_empty() {
        "void".into()
    } else {
        parameters.join(", ")
    };
    let mut code = format!(
        "{}\n\n#include <math.h>\n\n",
        comment(conditions, &writer, "//")
    );
    let mut line =
        |text: String| writeln!(code, "{}", wrapped(&text, "\n            ")).unwrap_or_default();
    line(format!("int is_bounded({parameters})"));
    line("{".into());
    let finite: Vec<String> = writer
        .variables
        .iter()
        .map(|name| format!("isfinite({name})"))
        .collect();
    if !finite.is_empty() {
        line(format!("    if (!({})) return 0;", finite.join(" && ")));
    }
    for (name, sum) in writer.named.iter().zip(&sheet.definitions) {
        line(format!("    const double {name} = {};", writer.sum(sum)));
    }
    for clause in &sheet.lines {
        let test = writer.alternatives(clause).join(" || ");
        code += &format!("    // {}\n", clause.label);
        let test = format!(
            "    if (!({})) return 0;",
            if test.is_empty() { "0" } else { &test }
        );
        code += &(wrapped(&test, "\n            ") + "\n");
    }
    Ok(code + "    return 1;\n}\n")
}

pub(super) fn fortran(conditions: &Conditions) -> Result<String, Error> {
    let (sheet, writer) = accurate(conditions, FORTRAN)?;
    let parameters = writer.variables.join(", ");
    let mut body = vec![format!("  pure logical function is_bounded({parameters})")];
    if !parameters.is_empty() {
        body.push(format!("    double precision, intent(in) :: {parameters}"));
    }
    if !writer.named.is_empty() {
        body.push(format!(
            "    double precision :: {}",
            writer.named.join(", ")
        ));
    }
    body.push("    is_bounded = .false.".into());
    let finite = writer
        .variables
        .iter()
        .map(|name| format!("abs({name}) <= huge(1d0)"));
    let finite = finite.collect::<Vec<_>>().join(" .and. ");
    body.extend((!finite.is_empty()).then(|| format!("    if (.not. ({finite})) return")));
    for (name, sum) in writer.named.iter().zip(&sheet.definitions) {
        body.push(format!("    {name} = {}", writer.sum(sum)));
    }
    for clause in &sheet.lines {
        let test = writer.alternatives(clause).join(" .or. ");
        body.push(format!("    ! {}", clause.label));
        body.push(format!(
            "    if (.not. ({})) return",
            if test.is_empty() { ".false." } else { &test }
        ));
    }
    let is_too_long = |line: &String| {
        line.len() > LONGEST_STATEMENT || line.split(' ').any(|word| word.len() > 110)
    };
    if body.iter().any(is_too_long) {
        return Err(Error::Refused(
            "an inequality is longer than a Fortran statement may be; the C form has no such limit"
                .into(),
        ));
    }
    let joint = |line: &str| {
        if line.starts_with("    !") {
            "\n    ! "
        } else {
            " &\n        "
        }
    };
    let body: Vec<String> = body.iter().map(|line| wrapped(line, joint(line))).collect();
    Ok(format!(
        "{}\n\nmodule bfb_conditions\n  implicit none\ncontains\n{}\n    is_bounded = .true.\n  \
         end function is_bounded\nend module bfb_conditions\n",
        comment(conditions, &writer, "!"),
        body.join("\n")
    ))
}
