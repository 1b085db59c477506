//! A scene as SVG. Text stays text, so that it can be edited for a paper.

use super::scene::{Anchor, Rectangle, Scene, Text};

pub fn draw(scene: &Scene) -> Vec<u8> {
    let (width, height) = (scene.width, scene.height);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}pt\" height=\"{height}pt\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"DejaVu Sans, Verdana, sans-serif\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n"
    );
    // One path for a colour: viewers draw seams between shapes that only touch.
    for ([red, green, blue], rectangles) in scene.fills.iter().filter(|(_, all)| !all.is_empty()) {
        let outline =
            |&Rectangle {
                 x: [left, right],
                 y: [top, bottom],
             }| { format!("M{left:.3} {top:.3}H{right:.3}V{bottom:.3}H{left:.3}z") };
        let path: String = rectangles.iter().map(outline).collect();
        svg += &format!("<path fill=\"#{red:02x}{green:02x}{blue:02x}\" d=\"{path}\"/>\n");
    }
    svg.extend(scene.texts.iter().map(text));
    (svg + "</svg>\n").into_bytes()
}

fn text(text: &Text) -> String {
    let anchor = match text.anchor {
        Anchor::Start => "start",
        Anchor::Middle => "middle",
        Anchor::End => "end",
    };
    let ([x, y], size) = (text.at, text.size);
    let turn = if text.upright { " rotate(-90)" } else { "" };
    let mut svg = format!(
        "<text transform=\"translate({x:.2} {y:.2}){turn}\" font-size=\"{size}\" text-anchor=\"{anchor}\" xml:space=\"preserve\">"
    );
    let mut drop = 0.0;
    for span in text.spans.iter().filter(|span| !span.text.is_empty()) {
        let escaped = span
            .text
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        if span.drop == 0.0 && drop == 0.0 {
            svg += &escaped;
        } else {
            let (down, size) = ((span.drop - drop) * size, span.scale * size);
            svg += &format!("<tspan dy=\"{down:.2}\" font-size=\"{size:.2}\">{escaped}</tspan>");
        }
        drop = span.drop;
    }
    svg + "</text>\n"
}
