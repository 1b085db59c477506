//! A scene as PNG.

use ab_glyph::{Font, point};
use png::{ColorType, Encoder, PixelDimensions, Unit};

use super::scene::{self, Anchor, Colour, FONT, Scene, Text};

/// 360 pixels to the inch, which is more than journals ask for.
const PIXELS_IN_A_POINT: f32 = 5.0;
const POINTS_IN_A_METRE: f32 = 72.0 / 0.0254;

struct Image {
    width: usize,
    pixels: Vec<Colour>,
}

fn pixel(points: f32) -> usize {
    (points * PIXELS_IN_A_POINT).round() as usize
}

pub fn draw(scene: &Scene) -> Vec<u8> {
    let (width, height) = (pixel(scene.width), pixel(scene.height));
    let mut image = Image {
        width,
        pixels: vec![[255; 3]; width * height],
    };
    for (colour, rectangles) in &scene.fills {
        for rectangle in rectangles {
            let [left, right] = rectangle.x.map(|x| pixel(x).min(width));
            let [top, bottom] = rectangle.y.map(|y| pixel(y).min(height));
            for row in top..bottom {
                image.pixels[row * width..][left..right].fill(*colour);
            }
        }
    }
    scene.texts.iter().for_each(|text| image.write(text));

    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, width as u32, height as u32);
    encoder.set_color(ColorType::Rgb);
    let density = (PIXELS_IN_A_POINT * POINTS_IN_A_METRE).round() as u32;
    encoder.set_pixel_dims(Some(PixelDimensions {
        xppu: density,
        yppu: density,
        unit: Unit::Meter,
    }));
    let written = encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(image.pixels.as_flattened()));
    written.expect("the image has the size of its header, and memory takes every write");
    bytes
}

impl Image {
    fn write(&mut self, text: &Text) {
        let size = text.size * PIXELS_IN_A_POINT;
        let [x, y] = text.at.map(|points| pixel(points) as f32);
        let before = match text.anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => 0.5,
            Anchor::End => 1.0,
        };
        let mut pen = -before * scene::width(&text.spans, size);
        for span in &text.spans {
            // ab_glyph scales by the line's height, and a font size is that of the em.
            let height = span.scale * size * FONT.height_unscaled() / scene::em();
            for character in span.text.chars() {
                let glyph = FONT
                    .glyph_id(character)
                    .with_scale_and_position(height, point(pen, span.drop * size));
                pen += scene::advance(character) * span.scale * size;
                let Some(outline) = FONT.outline_glyph(glyph) else {
                    continue;
                };
                let corner = outline.px_bounds().min;
                outline.draw(|along, down, ink| {
                    let (along, down) = (corner.x + along as f32, corner.y + down as f32);
                    match text.upright {
                        true => self.darken(x + down, y - along, ink),
                        false => self.darken(x + along, y + down, ink),
                    }
                });
            }
        }
    }

    fn darken(&mut self, x: f32, y: f32, ink: f32) {
        if (0.0..self.width as f32).contains(&x)
            && y >= 0.0
            && let Some(pixel) = self.pixels.get_mut(y as usize * self.width + x as usize)
        {
            *pixel = pixel.map(|channel| (f32::from(channel) * (1.0 - ink)) as u8);
        }
    }
}
