//! Names, numbers and colours as the formats spell them.

use std::fmt;
use std::io::{self, Write};

use glam::Vec3;

pub(crate) const GENERATOR: &str = concat!("Lifeform ", env!("CARGO_PKG_VERSION"));

/// Eight bits a channel, in sRGB.
pub(crate) type Colour = [u8; 3];

pub(crate) fn rounded(colour: [f32; 3]) -> Colour {
    colour.map(|channel| (channel * 255.0).round() as u8)
}

pub(crate) fn fractions(colour: Colour) -> [f32; 3] {
    colour.map(|channel| f32::from(channel) / 255.0)
}

/// The colour in linear light.
pub(crate) fn linear(colour: Colour) -> [f32; 3] {
    fractions(colour).map(|level| match level <= 0.040_45 {
        true => level / 12.92,
        false => libm::powf((level + 0.055) / 1.055, 2.4),
    })
}

pub(crate) fn hexadecimal([red, green, blue]: Colour) -> String {
    format!("{red:02X}{green:02X}{blue:02X}")
}

/// Printable ASCII on one line, for a comment. Anything else is written as an escape.
pub(crate) fn ascii_line(name: &str) -> String {
    let escaped = |letter: char| match letter {
        ' '..='~' => letter.to_string(),
        _ => letter.escape_default().to_string(),
    };
    name.chars().map(escaped).collect()
}

/// One word with nothing that starts a comment or continues a line, for OBJ.
pub(crate) fn word(name: &str) -> String {
    let is_unsafe = |letter: char| letter.is_whitespace() || letter.is_control() || "#\\".contains(letter);
    if name.is_empty() { "_".into() } else { name.replace(is_unsafe, "_") }
}

/// Text for an XML element or an attribute in double quotes.
pub(crate) fn xml(name: &str) -> String {
    let escaped = |letter: char| match letter {
        // lib3mf reads no numbered references.
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '"' => "&quot;".into(),
        // XML has no way to write most of these.
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => " ".into(),
        _ => letter.to_string(),
    };
    name.chars().map(escaped).collect()
}

/// A unit vector's coordinates, without the digits that no one can see.
pub(crate) fn shortened(direction: Vec3) -> Vec3 {
    (direction * 1e4).round() / 1e4 + 0.0
}

/// Numbers with a separator between them. Each reads back as exactly the same number.
pub(crate) struct Joined<const N: usize>(pub(crate) [f32; N], pub(crate) &'static str);

impl<const N: usize> fmt::Display for Joined<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, number) in self.0.iter().enumerate() {
            if index > 0 {
                f.write_str(self.1)?;
            }
            spell(*number, |text| f.write_str(text))?;
        }
        Ok(())
    }
}

/// Gives `take` the shortest text that reads back as the number.
fn spell<Taken>(number: f32, take: impl FnOnce(&str) -> Taken) -> Taken {
    let mut buffer = zmij::Buffer::new();
    match number.abs() {
        0.0 => take("0"),
        1e-4..1e9 => {
            let text = buffer.format_finite(number);
            take(text.strip_suffix(".0").unwrap_or(text))
        }
        _ => take(&format!("{number:e}")),
    }
}

/// Puts together the lines of which a file has millions, for which `write!` is too slow.
#[derive(Default)]
pub(crate) struct Line(Vec<u8>);

impl Line {
    pub(crate) fn text(&mut self, text: &str) -> &mut Self {
        self.0.extend_from_slice(text.as_bytes());
        self
    }

    pub(crate) fn whole(&mut self, number: impl itoa::Integer) -> &mut Self {
        self.text(itoa::Buffer::new().format(number))
    }

    /// As in [`Joined`].
    pub(crate) fn number(&mut self, number: f32) -> &mut Self {
        spell(number, |text| self.text(text))
    }

    /// Writes the line, and begins another.
    pub(crate) fn end(&mut self, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        self.0.push(b'\n');
        out.write_all(&self.0)?;
        self.0.clear();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_and_read_back_exactly() {
        let numbers = [-0.0, 1.0, -250.0, 0.1, 1e-4, 1.5e-9, 123_456_790.0, 2e9];
        assert_eq!(Joined(numbers, " ").to_string(), "0 1 -250 0.1 0.0001 1.5e-9 123456790 2e9");
        for number in (1..u32::MAX).step_by(65_521).map(f32::from_bits).filter(|it| it.is_finite()) {
            let text = Joined([number], "").to_string();
            assert_eq!(text.parse(), Ok(number), "{text}");
        }
    }
}
