//! The SVG elements that the pictures are made of, in pixels with y downwards.

use std::fmt::{self, Display, Write};

use crate::error::Result;
use crate::formats::text::{Text, put};
use crate::math::vec2::Vec2;

pub(super) const MARGIN: f64 = 20.0;
pub(super) const GREY: &str = "#777";

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub(super) fn colour(curve: usize) -> &'static str {
    const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
    COLOURS[curve % COLOURS.len()]
}

pub(super) struct Canvas(Text);

impl Canvas {
    pub fn new(width: f64, height: f64, title: Option<&str>) -> Self {
        let (mut text, height) = (Text::default(), height.ceil());
        put!(text, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#);
        put!(
            text,
            r#"viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="11" stroke-linejoin="round">"#
        );
        if let Some(title) = title {
            put!(text, "\n<title>{}</title>", Escaped(title));
        }
        put!(text, "\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n");
        Self(text)
    }

    pub fn heading(&mut self, x: f64, y: f64, words: &str) {
        put!(self.0, "<text x=\"{x}\" y=\"{y}\" font-size=\"14\" fill=\"#222\">{}</text>\n", Escaped(words));
    }

    /// Our own words, which need no escapes. `anchor` is "start", "middle" or "end".
    pub fn label(&mut self, at: Vec2, anchor: &str, words: impl Display) {
        put!(
            self.0,
            "<text x=\"{:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\" fill=\"#444\">{words}</text>\n",
            at.x,
            at.y
        );
    }

    /// One path of polylines, with a class that names its part in the picture.
    pub fn strokes<L>(&mut self, class: &str, colour: &str, width: f64, lines: impl IntoIterator<Item = L>)
    where
        L: IntoIterator<Item = Vec2>,
    {
        put!(self.0, "<path class=\"{class}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\" d=\"");
        for line in lines {
            for (i, point) in line.into_iter().enumerate() {
                put!(self.0, "{}{:.2} {:.2}", if i == 0 { 'M' } else { 'L' }, point.x, point.y);
            }
        }
        put!(self.0, "\"/>\n");
    }

    pub fn dots(&mut self, class: &str, colour: &str, centres: impl IntoIterator<Item = Vec2>) {
        put!(self.0, "<g class=\"{class}\" fill=\"#fff\" stroke=\"{colour}\">");
        for centre in centres {
            put!(self.0, "<circle cx=\"{:.2}\" cy=\"{:.2}\" r=\"2.2\"/>", centre.x, centre.y);
        }
        put!(self.0, "</g>\n");
    }

    pub fn check(&self) -> Result<()> {
        self.0.check()
    }

    pub fn finish(mut self) -> Result<Vec<u8>> {
        put!(self.0, "</svg>\n");
        self.0.finish()
    }
}

/// A user's words as XML text. Characters that XML cannot hold become the replacement character.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '\t' | '\n' | '\r' => write!(out, "&#{};", u32::from(character)),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => out.write_char(char::REPLACEMENT_CHARACTER),
            _ => out.write_char(character),
        })
    }
}

/// A number rounded to the decade of a step, and no longer than that needs.
pub(super) struct Rounded(pub f64, pub f64);

impl Display for Rounded {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self(value, step) = *self;
        let decade = |value: f64| (libm::log10(value.abs()) + 1e-9).floor() as i32;
        if value.abs() < 0.5 * libm::exp10(decade(step).into()) {
            out.write_char('0')
        } else if decade(step) >= -6 && value.abs() < 1e10 {
            write!(out, "{value:.*}", (-decade(step)).max(0) as usize)
        } else {
            write!(out, "{value:.*e}", (decade(value) - decade(step)).clamp(0, 16) as usize)
        }
    }
}

/// The largest of 1, 2 and 5 times a power of ten that is at most `limit`, which is positive.
pub(super) fn round_step(limit: f64) -> f64 {
    let power = libm::exp10(libm::log10(limit).floor());
    [5.0, 2.0].into_iter().map(|digit| digit * power).find(|&step| step <= limit).unwrap_or(power)
}
