//! Messages on the standard streams. A message that cannot be read costs that message, not the session.

use serde_json::{Value, json};
use std::io::{self, BufRead, Read, Write};

/// The protocol's error codes.
#[derive(Clone, Copy)]
pub enum Refusal {
    Parse = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    Internal = -32603,
    NotInitialized = -32002,
    Cancelled = -32800,
}

/// The next message, or why it is not JSON. None at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Result<Value, String>>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = String::new();
        if input.by_ref().take(1 << 16).read_line(&mut line)? == 0 {
            return Ok(None);
        }
        match line.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => length = value.trim().parse().ok(),
            None if line.trim().is_empty() && has_header => break,
            _ => {}
        }
        has_header |= !line.trim().is_empty();
    }
    let length: u64 = length.ok_or_else(|| io::Error::other("a message has no Content-Length"))?;
    let mut body = Vec::new();
    let is_whole = input.by_ref().take(length).read_to_end(&mut body)? as u64 == length;
    let parse = || serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(&body)));
    Ok(is_whole.then(|| parse().map_err(|error| error.to_string())))
}

/// An editor's text may hold half of a pair, which no Rust string can. U+FFFD takes its place, and is as wide.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(at) = rest.find('\\') {
        mended.push_str(&rest[..at]);
        rest = &rest[at..];
        let (length, replacement) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, None),
            (Some(0xd800..0xe000), _) => (6, Some("\\ufffd")),
            _ => (if rest.starts_with("\\\\") { 2 } else { 1 }, None),
        };
        mended.push_str(replacement.unwrap_or(&rest[..length]));
        rest = &rest[length..];
    }
    mended + rest
}

/// A client that has gone away is noticed by the reader.
fn send(message: Value) {
    let (text, mut output) = (message.to_string(), io::stdout().lock());
    _ = write!(output, "Content-Length: {}\r\n\r\n{text}", text.len()).and_then(|()| output.flush());
}

pub fn notify(method: &str, params: Value) {
    send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
}

pub type Answer = Result<Value, (Refusal, String)>;

pub fn answer(id: &Value, answer: Answer) {
    send(match answer {
        Ok(result) => json!({ "jsonrpc": "2.0", "id": id, "result": result }),
        Err((code, why)) => json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": why } }),
    });
}
