//! `miner scan` on files as people save them.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::{Finished, Sandbox, repository};

/// Bounded exactly if b > -2√(ac) and a, c > 0.
const PORTAL: &str = r#"
name = "portal"
real_fields = ["x", "y"]
parameters = ["L1", "L2", "L3", "m2"]
potential = "m2*x^2 + L1*x^4 + L2*y^4 + L3*x^2*y^2"
"#;

fn scan(file: impl AsRef<[u8]>, options: &str) -> Finished {
    let sandbox = Sandbox::new();
    sandbox.write("portal.toml", PORTAL);
    sandbox.write("points", file);
    sandbox.run(&format!("scan portal.toml points {options}"))
}

#[track_caller]
fn assert_scans(file: impl AsRef<[u8]>, options: &str, expected: &str) -> Finished {
    let run = scan(file, options).exits(0);
    assert_eq!(run.stdout, expected);
    run
}

#[test]
fn rows_keep_their_order_and_their_other_columns() {
    let path = repository("tests/reference/verdicts/idm.csv");
    let reference = fs::read_to_string(&path).unwrap();
    let (header, rows) = reference.split_once('\n').unwrap();
    let sandbox = Sandbox::new();
    let input = format!("{header}\n{}", rows.repeat(20));
    sandbox.write("points.csv", &input);
    let run = sandbox
        .run("scan idm points.csv --minimum --threads 4")
        .exits(0);
    assert_eq!(run.stdout.lines().count(), input.lines().count());
    for (row, scanned) in input.lines().zip(run.stdout.lines()).skip(1) {
        assert!(scanned.starts_with(row));
        let cells: Vec<_> = scanned.rsplit(',').collect();
        assert_eq!(cells[1], cells[3], "{scanned}");
        let [found, expected] = [0, 2].map(|place| cells[place].parse::<f64>().unwrap());
        assert!((found - expected).abs() < 1e-9, "{scanned}");
    }
    run.prints(&format!("{header},verdict,minimum\n"))
        .notes(" rows: ");
}

#[test]
fn each_dialect_is_written_back_as_it_came() {
    for (file, expected) in [
        (
            "L1\tL2\tL3\n1\t1\t-2,5\n",
            "L1\tL2\tL3\tverdict\tminimum\n1\t1\t-2,5\tunbounded\t-0,125\n",
        ),
        (
            "L1;L2;L3\r\n1;1;-1,5\r\n",
            "L1;L2;L3;verdict;minimum\n1;1;-1,5;bounded;0,125\n",
        ),
        (
            "L1,L2,L3\r1,1,\"-1,5\"",
            "L1,L2,L3,verdict,minimum\n1,1,\"-1,5\",bounded,0.125\n",
        ),
        (
            "#  L1  L2     L3\n   1   7/7  -0.3D+01 \n",
            "#  L1  L2     L3 verdict minimum\n   1   7/7  -0.3D+01 unbounded -0.25\n",
        ),
        (
            "L1\t\tL2\tL3\n1\t1\t-15*^-1\n",
            "L1\t\tL2\tL3 verdict minimum\n1\t1\t-15*^-1 bounded 0.125\n",
        ),
    ] {
        assert_scans(file, "--minimum", expected);
    }
}

#[test]
fn encodings_make_no_difference() {
    let (file, expected) = (
        "λ1,λ2,λ3\r\n1,1,−3\r\n",
        "λ1,λ2,λ3,verdict\n1,1,−3,unbounded\n",
    );
    for file in [file.to_owned(), format!("\u{feff}{file}")] {
        assert_scans(&file, "", expected).notes("L3 <- column 3 (λ3)");
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_scans(
                file.encode_utf16().flat_map(order).collect::<Vec<_>>(),
                "",
                expected,
            );
        }
    }
    scan(b"who,L1,L2,L3\nK\xf6pke,1,1,1\n", "")
        .exits(0)
        .prints("pke,1,1,1,bounded");
    scan(b"PK\x03\x04", "").exits(2).notes("save it as CSV");
}

#[test]
fn titles_and_comments_that_name_couplings_are_not_the_header() {
    let file = "Scan of L1 L2 L3\nseed,42\n# L3,L2,L1\n\nL1,L2,L3\n,,\n# first\n1,1,-1 # fine, it is\nL1,L2,L3\n-1,1,1,\n";
    assert_scans(
        file,
        "",
        "L1,L2,L3,verdict\n1,1,-1,bounded\n-1,1,1,unbounded\n",
    );
    assert_scans(
        "Varying L1 today\n# columns: L1 L2 L3\n--- --- ---\n1 1 -1\n",
        "",
        "# columns: L1 L2 L3 verdict\n1 1 -1 bounded\n",
    );
    scan("# L1,L2,L3\nL1,L2,mass\n1,1,1\n", "")
        .exits(2)
        .notes("no column for L3");
}

#[test]
fn index_column_is_found_with_or_without_its_header_cell() {
    let expected = ",L1,L2,L3,verdict\n0,1,1,-1,bounded\n1,1,1,-3,unbounded\n";
    for header in [",L1,L2,L3", "L1,L2,L3"] {
        assert_scans(format!("{header}\n0,1,1,-1\n1,1,1,-3\n"), "", expected);
    }
    assert_scans(
        "   L1 L2 L3\nA   1  1 -1\n",
        "",
        "index    L1 L2 L3 verdict\nA   1  1 -1 bounded\n",
    );
    scan("L1,L2,L3\n0.5,1,1,7\n0.7,1,1,8\n", "")
        .exits(2)
        .notes("one cell more");
}

#[test]
fn quoted_text_may_hold_delimiters_and_line_breaks() {
    let file = "L1,L2,L3,note\n1,1,1,\"a, \"\"b\"\"\n\n# c\"\n1,1,-3,run #3\n";
    let expected =
        "L1,L2,L3,note,verdict\n1,1,1,\"a, \"\"b\"\"\n\n# c\",bounded\n1,1,-3,run #3,unbounded\n";
    assert_scans(file, "", expected);
}

#[test]
fn bad_rows_are_marked_and_the_others_decided() {
    let run = scan(
        "L1,L2,L3\n1,1,1,5\n1,nan,1\n1,1,-3\n1,1\n1,,1\n1,1,\"1\n1,1,1\n1e999999999,1,1\n",
        "",
    )
    .exits(2);
    let expected = "L1,L2,L3,verdict\n1,1,\"1,5\",error\n1,nan,1,error\n1,1,-3,unbounded\n1,1,,error\n1,,1,error\n\
                    1,1,\"\"\"1\",error\n1,1,1,bounded\n1e999999999,1,1,error\n";
    assert_eq!(run.stdout, expected);
    let run = run.notes("points, line 3, column 2 (L2): `nan` is not a number");
    run.notes("line 5, column 3 (L3): the row has 2 cells")
        .notes("8 rows: 1 bounded, 1 unbounded, 6 error");
    scan("L1;L2;L3\n1.250;0,5;1\n", "")
        .exits(2)
        .notes("thousands separator");
}

#[test]
fn missing_and_ambiguous_couplings_are_named_and_can_be_supplied() {
    scan("L1,L2\n1,1\n", "").exits(2).notes("no column for L3");
    assert_scans(
        "L1,L2\n1,1\n",
        "--set L3=-3",
        "L1,L2,verdict\n1,1,unbounded\n",
    );
    scan("L1,L2,L3\n1,1,1\n", "--set L3=-3")
        .exits(2)
        .notes("L3 is given both");
    let twice = "L1,L2,L3,lam_3\n1,1,1,-3\n";
    scan(twice, "")
        .exits(2)
        .notes("L3 is ambiguous: it could be column 3 (L3) or column 4 (lam_3)");
    scan(twice, "--column L3=lam_3")
        .exits(0)
        .prints(",unbounded");
    scan(twice, "--column L3=3").exits(0).prints(",bounded");
    scan(twice, "--column L3=lam3")
        .exits(2)
        .notes("did you mean `lam_3`");
    scan("1 1 -3\n", "")
        .exits(2)
        .notes("found no header")
        .notes("--column");
    assert_scans(
        "-3 1 1\n1 1 1\n",
        "--column L3=1,L1=2,L2=3",
        "-3 1 1 unbounded\n1 1 1 bounded\n",
    );
    scan("", "").exits(2).notes("is empty");
    assert_scans("L1,L2,L3\n", "", "L1,L2,L3,verdict\n");
}

#[test]
fn complex_coupling_in_one_column_is_real_but_half_of_one_is_missing() {
    let sandbox = Sandbox::new();
    let scan = |file: &str| {
        sandbox.write("points", file);
        sandbox.run("scan 2hdm points --set L1=1,L2=1,L3=0,L4=0,L6=0,L7=0")
    };
    scan("lambda5\n0.5\n")
        .exits(0)
        .prints("0.5,bounded")
        .notes("L5_im = 0");
    scan("L5\n0,5\n1,5\n").exits(0).prints("0,5 bounded");
    scan("re_L5,L5i\n0.5,2\n").exits(0).prints(",unbounded");
    scan("L5,Im(L5)\n0.5,2\n").exits(0).prints(",unbounded");
    scan("L5_re\n0.5\n").exits(2).notes("no column for L5_im");
}

#[test]
fn json_holds_the_rows_and_their_count() {
    let result = scan("L1,L2,L3\n1,1,-3\n1,x,1\n", "--json --minimum")
        .exits(2)
        .json();
    assert_eq!(result["rows"][0]["minimum"], -0.25);
    assert_eq!(
        (&result["rows"][1]["verdict"], &result["rows"][1]["line"]),
        (&"error".into(), &3.into())
    );
    assert_eq!(result["counts"]["unbounded"], 1);
}

#[test]
fn endless_line_ends_the_scan_and_keeps_the_rows_before_it() {
    let run = scan(
        format!("L1,L2,L3\n1,1,1\n{}", "1".repeat(5 << 20)),
        "--json",
    )
    .exits(2);
    assert_eq!(
        run.notes("line 3 is longer than").json()["counts"]["bounded"],
        1
    );
}

#[test]
fn each_point_from_a_pipe_is_answered_before_the_next_and_a_closed_pipe_ends_it() {
    let sandbox = Sandbox::new();
    let mut child = sandbox
        .command(&["scan", "idm"])
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap()).lines().skip(1);
    writeln!(input, "L1,L2,L3,L4,L5").unwrap();
    for (point, verdict) in [("1,1,1,0,0", "bounded"), ("1,1,-3,0,0", "unbounded")] {
        writeln!(input, "{point}").unwrap();
        assert_eq!(
            output.next().unwrap().unwrap(),
            format!("{point},{verdict}")
        );
    }
    drop(output);
    while writeln!(input, "1,1,1,0,0").is_ok() {}
    let run = Finished::from(child.wait_with_output().unwrap()).exits(0);
    assert_eq!(
        run.stderr
            .lines()
            .filter(|line| line.contains("error"))
            .count(),
        0
    );
}
