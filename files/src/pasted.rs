//! The characters that web pages, word processors and input methods put in place of plain ones.

/// From a full-width form down to its ASCII character.
const FULL_WIDTH_OFFSET: u32 = 0xfee0;

/// The text with dashes, quotes, spaces, ligatures and full-width forms as they would be typed in
/// ASCII, and without the characters that cannot be seen.
#[doc(hidden)]
pub fn as_typed(text: &str) -> String {
    if text.is_ascii() {
        return text.to_owned();
    }
    let mut typed = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}' => {}
            '\u{2010}'..='\u{2015}' | '\u{2212}' => typed.push('-'),
            '\u{201c}'..='\u{201f}' | '\u{2033}' | '«' | '»' => typed.push('"'),
            '\u{2018}' | '\u{2019}' => typed.push('\''),
            '\u{fb00}'..='\u{fb04}' => typed += ["ff", "fi", "fl", "ffi", "ffl"][character as usize - 0xfb00],
            '\u{ff01}'..='\u{ff5e}' => typed.extend(char::from_u32(u32::from(character) - FULL_WIDTH_OFFSET)),
            '\u{2254}' => typed += ":=",
            _ if character.is_whitespace() && !character.is_ascii() => typed.push(' '),
            _ => typed.push(character),
        }
    }
    typed
}
