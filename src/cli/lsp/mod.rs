//! `lhfluid lsp`: a language server on standard input and output.

mod checker;
mod convert;
mod hover;
mod repair;

use super::args::Serve;
use crate::driver::Request;
use checker::Checker;
use lsp_server::{Connection, ErrorCode, Message, Notification, Response};
use serde_json::{Value, json};
use std::error::Error;

pub fn run(args: &Serve) -> u8 {
    let (connection, threads) = Connection::stdio();
    match serve(connection, args).and_then(|()| Ok(threads.join()?)) {
        Ok(()) => 0,
        Err(error) => {
            eprintln!("lhfluid: {error}");
            2
        }
    }
}

fn serve(connection: Connection, args: &Serve) -> Result<(), Box<dyn Error>> {
    const WHOLE_TEXT: u8 = 1;
    connection.initialize(json!({
        "textDocumentSync": { "openClose": true, "change": WHOLE_TEXT, "save": true },
        "hoverProvider": true,
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
    }))?;
    let checker = Checker::start(connection.sender.clone(), args.proving.options())?;
    let mut open = args.building.request(&[]);
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => {
                let (sender, open, report) = (connection.sender.clone(), open.clone(), checker.last_report());
                let options = args.proving.options();
                super::spawn(move || {
                    let answer = super::survive(|| match request.method.as_str() {
                        "textDocument/hover" => Some(hover::hover(&open, &report, &request.params).unwrap_or_default()),
                        "textDocument/codeAction" => {
                            Some(repair::actions(&open, &options, &report, &request.params).unwrap_or(json!([])))
                        }
                        _ => None,
                    });
                    _ = sender.send(Message::Response(match answer {
                        Some(Some(result)) => Response::new_ok(request.id, result),
                        Some(None) => Response::new_err(request.id, ErrorCode::MethodNotFound as i32, request.method),
                        None => {
                            Response::new_err(request.id, ErrorCode::InternalError as i32, "lhfluid has a bug".into())
                        }
                    }));
                })?;
            }
            Message::Notification(notification) if notification.method == "exit" => {
                return Err("exit before shutdown".into());
            }
            Message::Notification(notification) => {
                if edit(&mut open, &notification).is_some() {
                    open.paths = open.overlay.keys().cloned().collect();
                    checker.check(open.clone());
                }
            }
            Message::Response(_) => {}
        }
    }
    Ok(())
}

/// Applies a notification to the open documents, if it is about one.
fn edit(open: &mut Request, Notification { method, params }: &Notification) -> Option<()> {
    let path = convert::path(params)?;
    let text: &Value = match method.as_str() {
        "textDocument/didOpen" => &params["textDocument"]["text"],
        "textDocument/didChange" => &params["contentChanges"].as_array()?.last()?["text"],
        "textDocument/didClose" => return open.overlay.remove(&path).map(drop),
        "textDocument/didSave" => return Some(()),
        _ => return None,
    };
    open.overlay.insert(path, text.as_str()?.trim_start_matches('\u{feff}').into());
    Some(())
}
