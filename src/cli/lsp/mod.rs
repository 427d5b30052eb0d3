//! `lhfluid lsp`: a language server on standard input and output.

mod checker;
mod convert;
mod documents;
mod hover;
mod repair;
mod wire;

use super::args::Serve;
use crate::driver::{Options, Store};
use checker::Checker;
use documents::Documents;
use serde_json::{Value, json};
use std::sync::{Arc, Mutex};
use wire::{Answer, Refusal};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

/// The ids of the requests that are being worked on. Whoever takes one out answers it.
#[derive(Clone, Default)]
struct Pending(Arc<Mutex<Vec<Value>>>);

impl Pending {
    fn settle(&self, is_meant: impl Fn(&Value) -> bool, answer: Answer) {
        if let Ok(mut ids) = self.0.lock() {
            ids.extract_if(.., |id| is_meant(id)).for_each(|id| wire::answer(&id, answer.clone()));
        }
    }

    fn cancel(&self, is_meant: impl Fn(&Value) -> bool) {
        self.settle(is_meant, Err((Refusal::Cancelled, "the request is cancelled".into())));
    }
}

struct Server {
    phase: Phase,
    options: Options,
    documents: Documents,
    checker: Checker,
    pending: Pending,
}

/// Exits 0 after `shutdown`, and 1 without it.
pub fn run(args: &Serve) -> u8 {
    match serve(args) {
        Ok(phase) => u8::from(phase != Phase::ShutDown),
        Err(error) => {
            eprintln!("lhfluid: {error}");
            1
        }
    }
}

fn serve(args: &Serve) -> std::io::Result<Phase> {
    let options = Options { cache: Some(Store::open()), ..args.proving.options() };
    let (checker, documents) = (Checker::start(options.clone())?, Documents::new(args.building.request(&[])));
    let mut server = Server { phase: Phase::Starting, options, documents, checker, pending: Pending::default() };
    let mut input = std::io::stdin().lock();
    while let Some(message) = wire::read(&mut input)? {
        let Ok(message) = message.map_err(|why| wire::answer(&Value::Null, Err((Refusal::Parse, why)))) else {
            continue;
        };
        let id = message.get("id").filter(|id| id.is_number() || id.is_string());
        match (message["method"].as_str(), id) {
            (Some("exit"), None) => break,
            (Some(method), None) => server.notification(method, &message["params"]),
            (Some(method), Some(id)) => server.request(method, id, &message["params"])?,
            (None, _) if message.get("result").or(message.get("error")).is_some() => {}
            (None, _) => {
                wire::answer(id.unwrap_or(&Value::Null), Err((Refusal::InvalidRequest, "it has no method".into())))
            }
        }
    }
    Ok(server.phase)
}

impl Server {
    fn notification(&mut self, method: &str, params: &Value) {
        if method == "$/cancelRequest" {
            self.pending.cancel(|id| *id == params["id"]);
        } else if self.phase == Phase::Serving && self.documents.update(method, params).is_some() {
            self.checker.check(&self.documents);
        }
    }

    fn request(&mut self, method: &str, id: &Value, params: &Value) -> std::io::Result<()> {
        const WHOLE_TEXT: u8 = 1;
        let refuse = |code, why: &str| Err((code, why.into()));
        let answer = match (self.phase, method) {
            (Phase::Starting, "initialize") => {
                self.phase = Phase::Serving;
                let capabilities = json!({
                    "textDocumentSync": { "openClose": true, "change": WHOLE_TEXT, "save": true },
                    "hoverProvider": true,
                    "codeActionProvider": { "codeActionKinds": ["quickfix"] },
                });
                Ok(
                    json!({ "capabilities": capabilities, "serverInfo": { "name": "lhfluid", "version": env!("CARGO_PKG_VERSION") } }),
                )
            }
            (Phase::Starting, _) => refuse(Refusal::NotInitialized, "`initialize` comes first"),
            (Phase::ShutDown, _) => refuse(Refusal::InvalidRequest, "the server is shut down"),
            (_, "initialize") => refuse(Refusal::InvalidRequest, "the server is initialized already"),
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                self.checker.cancel();
                self.pending.cancel(|_| true);
                Ok(Value::Null)
            }
            (_, "textDocument/hover" | "textDocument/codeAction") if params["textDocument"]["uri"].is_string() => {
                return self.work_on(method == "textDocument/hover", id.clone(), params.clone());
            }
            (_, "textDocument/hover" | "textDocument/codeAction") => {
                refuse(Refusal::InvalidParams, "it names no document")
            }
            _ => refuse(Refusal::MethodNotFound, method),
        };
        wire::answer(id, answer);
        Ok(())
    }

    fn work_on(&self, is_hover: bool, id: Value, params: Value) -> std::io::Result<()> {
        let (open, options, latest) = (self.documents.request.clone(), self.options.clone(), self.checker.latest());
        let pending = self.pending.clone();
        pending.0.lock().into_iter().for_each(|mut ids| ids.push(id.clone()));
        super::spawn(move || {
            let result = super::survive(|| match is_hover {
                true => hover::hover(&open, &latest.now(), &params).unwrap_or_default(),
                false => repair::actions(&open, &options, &latest.settled(), &params).unwrap_or(json!([])),
            });
            pending.settle(|other| *other == id, result.ok_or((Refusal::Internal, "lhfluid has a bug".into())));
        })
    }
}
