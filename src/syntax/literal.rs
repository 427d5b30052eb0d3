//! The values of literals.

use crate::core::Lit;
use num_bigint::BigInt;
use num_rational::BigRational;

/// Beyond any `Double`, and small enough to write out.
const MAX_EXPONENT: u32 = 5000;

const CONTROL_NAMES: &str = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP";

/// The value of a number, a character or a string, unless it is malformed.
pub fn literal(text: &str) -> Option<Lit> {
    if let Some(rest) = text.strip_prefix('"') {
        return Some(Lit::String(unescape(rest.strip_suffix('"')?)?.into()));
    }
    if let Some(rest) = text.strip_prefix('\'') {
        let chars = unescape(rest.strip_suffix('\'')?)?;
        return chars.parse().ok().map(Lit::Char);
    }
    let text = text.replace('_', "").to_ascii_lowercase();
    if let Some(digits) = text.strip_prefix("0x").filter(|digits| digits.contains(['.', 'p'])) {
        return hexadecimal_fraction(digits);
    }
    for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
        if let Some(digits) = text.strip_prefix(prefix) {
            return BigInt::parse_bytes(digits.as_bytes(), radix).map(Lit::Int);
        }
    }
    if !text.contains(['.', 'e']) {
        return text.parse().ok().map(Lit::Int);
    }
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<i32>().ok()?.checked_sub(fraction.len().try_into().ok()?)?;
    let digits = BigRational::from_integer(format!("{whole}{fraction}").parse().ok()?);
    let ten = BigRational::from_integer(10.into());
    (exponent.unsigned_abs() <= MAX_EXPONENT).then(|| Lit::Real(digits * ten.pow(exponent)))
}

/// The value of `1#` or `-1#`, if it fits in 64 bits.
pub fn unboxed_int(text: &str) -> Option<Lit> {
    let digits = text.strip_suffix('#')?;
    let (sign, digits) = digits.strip_prefix('-').map_or((1, digits), |rest| (-1, rest));
    let Lit::Int(magnitude) = literal(digits).filter(|_| digits.starts_with(|c: char| c.is_ascii_digit()))? else {
        return None;
    };
    i64::try_from(magnitude * sign).ok().map(|number| Lit::Int(number.into()))
}

/// What follows the `0x` of `0x1.8p-2`.
fn hexadecimal_fraction(text: &str) -> Option<Lit> {
    let (mantissa, exponent) = text.split_once('p').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<i32>().ok()?.checked_sub((4 * fraction.len()).try_into().ok()?)?;
    let digits = BigRational::from_integer(BigInt::parse_bytes(format!("{whole}{fraction}").as_bytes(), 16)?);
    (exponent.unsigned_abs() <= MAX_EXPONENT)
        .then(|| Lit::Real(digits * BigRational::from_integer(2.into()).pow(exponent)))
}

/// Whether a character or a string holds a code such as `\xD800`, which Haskell allows and Rust's `char` does not.
pub fn has_surrogate(text: &str) -> bool {
    text.starts_with(['"', '\''])
        && codes(text).is_some_and(|all| all.iter().any(|code| (0xD800..0xE000).contains(code)))
}

fn unescape(text: &str) -> Option<String> {
    codes(text)?.into_iter().map(char::from_u32).collect()
}

fn codes(mut text: &str) -> Option<Vec<u32>> {
    let mut out = Vec::new();
    while let Some((plain, rest)) = text.split_once('\\') {
        out.extend(plain.chars().map(u32::from));
        text = if rest.starts_with(char::is_whitespace) {
            rest.trim_start().strip_prefix('\\')?
        } else if let Some(rest) = rest.strip_prefix('&') {
            rest
        } else {
            let (code, length) = escape(rest)?;
            out.push(code);
            &rest[length..]
        };
    }
    out.extend(text.chars().map(u32::from));
    Some(out)
}

/// The code and the length of the escape that follows a backslash.
fn escape(text: &str) -> Option<(u32, usize)> {
    let number = |skip: usize, radix: u32| {
        let end = text[skip..].find(|c: char| !c.is_digit(radix)).map_or(text.len(), |length| skip + length);
        Some((u32::from_str_radix(&text[skip..end], radix).ok()?, end))
    };
    match text.as_bytes() {
        [b'x', ..] => number(1, 16),
        [b'o', ..] => number(1, 8),
        [b'0'..=b'9', ..] => number(0, 10),
        [b'^', control @ b'@'..=b'_', ..] => Some((u32::from(control - b'@'), 2)),
        [same @ (b'\\' | b'"' | b'\''), ..] => Some((u32::from(*same), 1)),
        [letter @ b'a'..=b'z', ..] => Some((7 + "abtnvfr".find(char::from(*letter))? as u32, 1)),
        _ => {
            let mut names = (0..).zip(CONTROL_NAMES.split(' ')).chain([(127, "DEL")]);
            names.find(|(_, name)| text.starts_with(name)).map(|(code, name)| (code, name.len()))
        }
    }
}
