//! `miner scan --grid`, and what `--plot` draws.

use std::fs;
use std::io::Cursor;

use crate::support::Sandbox;

const BOUNDED: [u8; 3] = [0xdd, 0xaa, 0x33];
const UNBOUNDED: [u8; 3] = [0x00, 0x44, 0x88];

#[test]
fn grid_includes_both_ends_and_prints_what_it_decides() {
    let run = Sandbox::new()
        .run("scan example-quartic --grid a=1:2:4 --grid b=1:-1.25:2 --set c=1")
        .exits(0);
    let expected = "a,b,verdict\n1,1,bounded\n1,-1.25,unbounded\n1.3333333333,1,bounded\n1.3333333333,-1.25,unbounded\n\
                    1.6666666667,1,bounded\n1.6666666667,-1.25,bounded\n2,1,bounded\n2,-1.25,bounded\n";
    assert_eq!(run.stdout, expected);
}

/// The two planes of the figure in arXiv:1802.07976, against the paper's closed conditions.
#[test]
fn planes_of_the_paper() {
    type Point = fn(f64, f64) -> [f64; 5];
    let planes: [(&str, Point); 2] = [
        (
            "--grid L2=-2:10:24 --grid L3=-10:10:24 --set L1=5,L4=1,L5=5",
            |x, y| [5.0, x, y, 1.0, 5.0],
        ),
        (
            "--grid L4=-10:10:24 --grid L5=-10:10:24 --set L1=1,L2=1,L3=1",
            |x, y| [1.0, 1.0, 1.0, x, y],
        ),
    ];
    for (options, point) in planes {
        let run = Sandbox::new().run(&format!("scan idm {options}")).exits(0);
        assert_eq!(run.stdout.lines().count(), 1 + 24 * 24);
        for row in run.stdout.lines().skip(1) {
            let cells: Vec<_> = row.split(',').collect();
            let [l1, l2, l3, l4, l5] = point(cells[0].parse().unwrap(), cells[1].parse().unwrap());
            let bounded = l2 > 0.0 && l3 + (l4 - l5.abs()).min(0.0) > -2.0 * (l1 * l2).sqrt();
            assert_eq!(
                cells[2],
                if bounded { "bounded" } else { "unbounded" },
                "{row}"
            );
        }
    }
}

#[test]
fn png_has_the_first_grid_across_and_the_second_upwards() {
    let sandbox = Sandbox::new();
    // Bounded only where a and c are both positive: the right quarter of the upper half.
    sandbox
        .run("scan example-quartic --grid a=-3:1:40 --grid c=-1:1:20 --set b=0 --plot plane.png")
        .exits(0);
    let bytes = fs::read(sandbox.path("plane.png")).unwrap();
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let image = reader.next_frame(&mut pixels).unwrap();
    let colour = |across: f32, down: f32| {
        let (x, y) = (
            (across * image.width as f32) as usize,
            (down * image.height as f32) as usize,
        );
        &pixels[y * image.line_size + 3 * x..][..3]
    };
    assert_eq!(colour(0.87, 0.25), BOUNDED);
    for (across, down) in [(0.65, 0.25), (0.3, 0.25), (0.87, 0.65)] {
        assert_eq!(colour(across, down), UNBOUNDED);
    }
}

#[test]
fn svg_has_labels_and_a_legend_and_markup_stays_text() {
    let sandbox = Sandbox::new();
    let options = "--grid L4=-5:5:5 --grid L5=0:1e-3:5 --set L1=1/3,L2=1,L3=0.5 --label L5=<b>&_x";
    sandbox
        .run(&format!("scan idm {options} --plot plane.svg"))
        .exits(0);
    let svg = fs::read_to_string(sandbox.path("plane.svg")).unwrap();
    for text in [
        ">bounded<",
        ">unbounded<",
        ">−4<",
        ">0.0004<",
        " = 1/3,",
        " = 0.5",
        ">&lt;b&gt;&amp;<",
        ">4</tspan>",
    ] {
        assert!(svg.contains(text), "no {text} in {svg}");
    }
    assert!(!svg.contains("undecided"));
}

#[test]
fn closed_pipe_does_not_cost_the_plot() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&[
        "scan",
        "example-quartic",
        "--grid=a=1:2:3,b=1:2:3",
        "--set=c=1",
        "--plot=x.svg",
    ]);
    assert!(command.stdout(writer).output().unwrap().status.success());
    assert!(sandbox.path("x.svg").is_file());
}

#[test]
fn bad_grids_are_refused_before_any_work() {
    let sandbox = Sandbox::new();
    for (options, message) in [
        ("--grid a=0:1 --set b=1,c=1", "FIRST:LAST:COUNT"),
        ("--grid a=0:1:0.1 --set b=1,c=1", "whole number"),
        ("--grid a=1:1:5 --set b=1,c=1", "two different ends"),
        ("--grid a=0:1:5 --set b=1", "no value for c"),
        ("--grid a=0:1:5 --set a=1,b=1,c=1", "given twice"),
        ("--grid a=0:1:99999,b=0:1:99999,c=0:1:99999", "at most"),
        ("--grid a=0:1:5 --set b=1,c=1 --plot x.svg", "exactly two"),
        (
            "--grid a=0:1:5,b=0:1:5 --set c=1 --plot x.pdf",
            ".svg or .png",
        ),
        (
            "--grid a=0:1:5,b=0:1:5 --set c=1 --plot no/x.png",
            "does not exist",
        ),
    ] {
        let run = sandbox.run(&format!("scan example-quartic {options}"));
        assert_eq!(run.exits(2).notes(message).stdout, "");
    }
}
