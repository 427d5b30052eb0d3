//! The language server, against the letter of LSP 3.17.

use crate::common::{BINARY, command, project};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};
use tempfile::TempDir;

struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    folder: TempDir,
}

impl Client {
    fn start() -> Client {
        let folder = project(&[]);
        let mut server = command("timeout", folder.path())
            .args(["120", BINARY, "lsp"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        Client { output: BufReader::new(server.stdout.take().unwrap()), server, folder }
    }

    fn initialized() -> Client {
        let mut client = Client::start();
        assert!(client.ask("initialize", json!({ "capabilities": {} }))["result"]["capabilities"].is_object());
        client.tell("initialized", json!({}));
        client
    }

    fn send(&mut self, text: &str) {
        write!(self.server.stdin.as_ref().unwrap(), "content-length:{}\r\nContent-Type: a\r\n\r\n{text}", text.len())
            .unwrap();
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(self.output.read_line(&mut header).unwrap() > 0, "the server has gone");
        }
        let mut body = vec![0; header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(&json!({ "jsonrpc": "2.0", "id": method, "method": method, "params": params }).to_string());
        std::iter::repeat_with(|| self.receive()).find(|message| message["id"] == method).unwrap()
    }

    /// Opens a document, whose text is a JSON string, and returns the first diagnostics.
    fn open(&mut self, uri: &str, text: &str) -> Value {
        self.send(&format!(r#"{{"method":"textDocument/didOpen","params":{{"textDocument":{{"uri":"{uri}","version":3,"text":"{text}"}}}}}}"#));
        self.receive()["params"].take()
    }

    fn exit(mut self) -> Option<i32> {
        self.tell("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

#[test]
fn requests_out_of_turn_are_refused_and_the_exit_code_tells_of_shutdown() {
    let mut client = Client::start();
    assert_eq!(client.ask("shutdown", Value::Null)["error"]["code"], -32002);
    assert_eq!(client.exit(), Some(1));
    assert_eq!(Client::initialized().exit(), Some(1));

    let mut client = Client::initialized();
    for (method, code) in [("initialize", -32600), ("$/other", -32601), ("textDocument/hover", -32602)] {
        assert_eq!(client.ask(method, json!({}))["error"]["code"], code);
    }
    for (text, code) in [("{", -32700), ("[]", -32600)] {
        client.send(text);
        assert_eq!(client.receive()["error"]["code"], code);
    }
    assert_eq!(client.ask("shutdown", Value::Null).get("result"), Some(&Value::Null));
    client.tell("$/cancelRequest", json!({ "id": 1 }));
    assert_eq!(client.ask("textDocument/hover", json!({}))["error"]["code"], -32600);
    assert_eq!(client.exit(), Some(0));
}

#[test]
fn a_document_is_answered_under_the_uri_that_it_was_opened_with() {
    for (scheme, name) in [("file:", "A.hs"), ("file://localhost", "a(1)+b.hs"), ("file://", "%c3%a9%20%41.hs")] {
        let mut client = Client::initialized();
        let uri = format!("{scheme}{}/{name}", client.folder.path().display());
        let published = client.open(&uri, r"n :: Int\nn = head []\n");
        assert_eq!((&published["uri"], &published["diagnostics"][0]["code"]), (&json!(uri), &json!("precondition")));
        assert_eq!(published["version"], 3);
        client.tell("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
        let cleared = std::iter::repeat_with(|| client.receive()).find(|it| it["params"]["diagnostics"] == json!([]));
        assert_eq!(cleared.unwrap()["params"]["uri"], uri);
        client.exit();
    }
}

#[test]
fn positions_count_a_lone_carriage_return_and_half_a_surrogate_pair() {
    let mut client = Client::initialized();
    let uri = format!("file://{}/A.hs", client.folder.path().display());
    let published = client.open(&uri, r"-- a\rb \\ud800\r\nn :: Int\nn = {- \ud800 \ud83d\ude00 -} True\n");
    assert_eq!(published["diagnostics"][0]["range"]["start"], json!({ "line": 3, "character": 15 }));
    let (start, end) = (json!({ "line": 3, "character": 15 }), json!({ "line": 3, "character": 99 }));
    let change = json!({ "range": { "start": start, "end": end }, "text": "1" });
    client.tell(
        "textDocument/didChange",
        json!({ "textDocument": { "uri": uri, "version": 4 }, "contentChanges": [change] }),
    );
    let next = std::iter::repeat_with(|| client.receive()).find(|message| message["params"]["version"] == 4).unwrap();
    assert_eq!(next["params"]["diagnostics"], json!([]));
    let hover = client.ask(
        "textDocument/hover",
        json!({ "textDocument": { "uri": uri }, "position": { "line": 3, "character": 0 } }),
    );
    assert!(hover["result"]["contents"]["value"].as_str().unwrap().contains("n :: Int"), "{hover}");
    client.exit();
}

#[test]
fn a_later_clause_is_hovered_as_its_function() {
    let mut client = Client::initialized();
    let uri = format!("file://{}/A.hs", client.folder.path().display());
    client.open(&uri, r"f :: [a] -> Int\nf [] = 0\nf (_ : _) = 1\n");
    let position = json!({ "line": 2, "character": 0 });
    let hover = client.ask("textDocument/hover", json!({ "textDocument": { "uri": uri }, "position": position }));
    assert!(hover["result"]["contents"]["value"].as_str().unwrap().contains("f :: [a] -> Int"), "{hover}");
    client.exit();
}
