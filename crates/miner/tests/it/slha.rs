//! `miner check --slha`.

use crate::support::{Finished, Sandbox};

const SPECTRUM: &str = "\
# A point of the two-doublet model
Block MINPAR   # input
    1     1.00000000E+00   # lambda_1
    2     1.00000000D+00   # lambda_2
    5     5.00000000E-01
BLOCK IMMINPAR
    5     2.0
DECAY 25 4.0E-03
    3     9.9
block lam Q= 1.00000000E+03
  1  2   -3.0
BLOCK LAM Q=9.11876E+01
  1  2   -0.5
";

fn check(options: &str) -> Finished {
    let sandbox = Sandbox::new();
    sandbox.write("point.slha", SPECTRUM.replace('\n', "\r\n"));
    let common = "--slha point.slha --entry L1=MINPAR:1,L2=minpar:2 --set L4=0,L6=0,L7=0 --json";
    sandbox.run(&format!("check 2hdm {common} {options}"))
}

#[test]
fn entries_give_the_same_point_as_set() {
    let from_file = check("--entry L3=LAM:1:2,L5=MINPAR:5 --scale 91.2")
        .exits(0)
        .json();
    let typed = Sandbox::new()
        .run("check 2hdm --set L1=1,L2=1,L3=-0.5,L4=0,L5_re=0.5,L5_im=2,L6=0,L7=0 --json");
    assert_eq!(from_file["minimum"], typed.exits(0).json()["minimum"]);
    assert_eq!(from_file["verdict"], "unbounded");
}

#[test]
fn doubtful_entries_are_errors() {
    check("--entry L3=LAM:1:2 --set L5=0")
        .exits(2)
        .notes("lines 11 and 13")
        .notes("--scale");
    check("--entry L3=LAM:1:2 --set L5=0 --scale 500")
        .exits(2)
        .notes("1000, 91.1876");
    check("--entry L3=MINPAR:3 --set L5=0")
        .exits(2)
        .notes("MINPAR has no entry `3`");
    check("--entry L3=MINPRA:1 --set L5=0")
        .exits(2)
        .notes("did you mean MINPAR");
    check("--entry L3=MINPAR:1 --set L3=1,L5=0")
        .exits(2)
        .notes("keep one");
    check("--set L5=0").exits(2).notes("no value for L3");
}
