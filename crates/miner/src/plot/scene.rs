//! What a figure is made of. Lengths are in points, from the top left.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef};

/// Built in, because a cluster's nodes have no fonts.
pub static FONT: LazyLock<FontRef> =
    LazyLock::new(|| FontRef::try_from_slice(dejavu::sans::regular()).expect("the font is valid"));

/// Red, green and blue.
pub type Colour = [u8; 3];

/// Shapes on a white ground, the last on top.
pub struct Scene {
    pub width: f32,
    pub height: f32,
    pub fills: Vec<(Colour, Vec<Rectangle>)>,
    pub texts: Vec<Text>,
}

/// Each range runs from its low to its high end.
#[derive(Clone, Copy)]
pub struct Rectangle {
    pub x: [f32; 2],
    pub y: [f32; 2],
}

/// One line of black text.
pub struct Text {
    pub spans: Vec<Span>,
    pub size: f32,
    /// A point of the baseline.
    pub at: [f32; 2],
    /// Which point of the text that is.
    pub anchor: Anchor,
    /// Whether it reads from the bottom up.
    pub upright: bool,
}

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// Characters of one size, on one baseline.
#[derive(Clone)]
pub struct Span {
    pub text: String,
    /// Its size, as a part of the line's.
    pub scale: f32,
    /// How far it is lowered, as a part of the line's size.
    pub drop: f32,
}

impl Span {
    pub fn plain(text: impl Into<String>) -> Self {
        Self {
            text: text.into().replace(char::is_control, " "),
            scale: 1.0,
            drop: 0.0,
        }
    }

    pub fn subscript(text: &str) -> Self {
        Self {
            scale: 0.72,
            drop: 0.2,
            ..Self::plain(text)
        }
    }
}

/// The font's units in one em.
pub fn em() -> f32 {
    FONT.units_per_em().expect("the font has an em")
}

/// How far `character` moves the pen, as a part of its size.
pub fn advance(character: char) -> f32 {
    FONT.h_advance_unscaled(FONT.glyph_id(character)) / em()
}

/// The length of a line of text.
pub fn width(spans: &[Span], size: f32) -> f32 {
    let width = |span: &Span| span.scale * span.text.chars().map(advance).sum::<f32>();
    size * spans.iter().map(width).sum::<f32>()
}
