//! Bytes into text and back.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    /// UTF-8 behind a byte-order mark.
    Utf8Marked,
    Utf16 {
        big_endian: bool,
        marked: bool,
    },
    Latin1,
}

const MARK: char = '\u{feff}';

impl Encoding {
    /// Finds the encoding of a file and decodes it. Bytes that are neither UTF-8 nor UTF-16 are Latin-1.
    pub fn decode(bytes: &[u8]) -> (String, Encoding) {
        let wide = match bytes {
            [0xff, 0xfe, ..] => Some((false, true)),
            [0xfe, 0xff, ..] => Some((true, true)),
            [1..=255, 0, _, 0, ..] => Some((false, false)),
            [0, 1..=255, 0, _, ..] => Some((true, false)),
            _ => None,
        };
        if let Some((big_endian, marked)) = wide {
            let decoder = if big_endian { encoding_rs::UTF_16BE } else { encoding_rs::UTF_16LE };
            let body = &bytes[if marked { 2 } else { 0 }..];
            if let Some(text) = decoder.decode_without_bom_handling_and_without_replacement(body) {
                return (text.into_owned(), Encoding::Utf16 { big_endian, marked });
            }
        }
        match std::str::from_utf8(bytes) {
            Ok(text) => match text.strip_prefix(MARK) {
                Some(rest) => (rest.into(), Encoding::Utf8Marked),
                None => (text.into(), Encoding::Utf8),
            },
            Err(_) => (encoding_rs::mem::decode_latin1(bytes).into_owned(), Encoding::Latin1),
        }
    }

    /// The bytes of a file with this text, unless the encoding lacks one of its characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Encoding::Utf8 => Some(text.into()),
            Encoding::Utf8Marked => Some(format!("{MARK}{text}").into()),
            Encoding::Utf16 { big_endian, marked } => {
                let units = marked.then_some(MARK as u16).into_iter().chain(text.encode_utf16());
                Some(units.flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes }).collect())
            }
            Encoding::Latin1 => text.chars().map(|c| u8::try_from(c).ok()).collect(),
        }
    }
}
