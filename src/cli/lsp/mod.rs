//! `cekko lsp`: a language server.
//!
//! It keeps only the text of each open document, and its latest findings. Every answer comes from a
//! fresh dry run, so none is out of date and nothing grows. `answers` has one function for each
//! request, and `diagnostics` tells the client of the findings.

mod answers;
mod diagnostics;
mod positions;

use std::collections::BTreeMap;
use std::error::Error;
use std::path::PathBuf;
use std::time::Duration;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notifications, Notification as _};
use lsp_types::request::{self as requests, Request as _};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    DocumentSymbolParams, Position, TextDocumentPositionParams, Uri,
};
use serde::Serialize;
use serde_json::{Value, from_value, json};

use super::settings::Settings;
use super::workspace::{Workspace, identity};
use crate::process::streams::complain;
use crate::reader;
use answers::Cursor;
use diagnostics::{Document, Published};
use positions::{Lines, path_of};

/// How long the client must have been quiet before the documents that have changed are checked.
const PAUSE: Duration = Duration::from_millis(30);

struct Server<'a> {
    workspace: Workspace<'a>,
    documents: BTreeMap<PathBuf, Document>,
    published: Published,
}

pub fn main(settings: &Settings) -> u8 {
    let (connection, threads) = Connection::stdio();
    let ended = serve(&connection, settings);
    drop(connection);
    // After an error of ours, the thread that reads would wait for a client that is waiting too.
    match ended.and_then(|was_shut_down| Ok(threads.join().map(|()| was_shut_down)?)) {
        Ok(was_shut_down) => u8::from(!was_shut_down),
        Err(error) => {
            complain(&format_args!("error: the editor's messages make no sense: {error}"));
            1
        }
    }
}

/// Tells whether the client has ended the session properly.
fn serve(connection: &Connection, settings: &Settings) -> Result<bool, Box<dyn Error>> {
    let id = match connection.initialize_start() {
        Err(error) if error.channel_is_disconnected() => return Ok(false),
        started => started?.0,
    };
    let about = json!({
        "serverInfo": { "name": "cekko", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::FULL, "save": true },
            "hoverProvider": true,
            "signatureHelpProvider": { "triggerCharacters": [" "] },
            "completionProvider": {},
            "definitionProvider": true,
            "documentSymbolProvider": true,
        },
    });
    connection.sender.send(Response::new_ok(id, about).into())?;

    let (documents, published) = Default::default();
    let mut server = Server { workspace: Workspace::new(settings), documents, published };
    let (mut is_settled, mut is_shut_down) = (true, false);
    loop {
        let message = match is_settled {
            true => connection.receiver.recv().ok(),
            false => match connection.receiver.recv_timeout(PAUSE) {
                Err(error) if error.is_timeout() => {
                    let Server { workspace, documents, published } = &mut server;
                    for news in published.update(workspace, documents) {
                        let method = notifications::PublishDiagnostics::METHOD.into();
                        connection.sender.send(Notification::new(method, news).into())?;
                    }
                    is_settled = true;
                    continue;
                }
                message => message.ok(),
            },
        };
        match message {
            None => return Ok(is_shut_down),
            Some(Message::Request(request)) => {
                is_shut_down |= request.method == requests::Shutdown::METHOD;
                connection.sender.send(server.respond(request).into())?;
            }
            Some(Message::Notification(Notification { method, params })) => {
                is_settled = false;
                if let Err(error) = server.hear(&method, params) {
                    complain(&format_args!("warning: ignoring a malformed {method}: {error}"));
                }
            }
            Some(Message::Response(_)) => {}
        }
    }
}

impl Server<'_> {
    fn hear(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        match method {
            notifications::DidOpenTextDocument::METHOD => {
                let it = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                self.edit(it.uri, it.version, it.text);
            }
            notifications::DidChangeTextDocument::METHOD => {
                let mut params: DidChangeTextDocumentParams = from_value(params)?;
                if let Some(change) = params.content_changes.pop() {
                    self.edit(params.text_document.uri, params.text_document.version, change.text);
                }
            }
            notifications::DidCloseTextDocument::METHOD => {
                let params: DidCloseTextDocumentParams = from_value(params)?;
                let path = path_of(&params.text_document.uri);
                self.documents.remove(&path);
                self.workspace.unsaved.remove(&path);
                self.expect_changes_on_disk();
            }
            notifications::DidSaveTextDocument::METHOD => self.expect_changes_on_disk(),
            _ => {}
        }
        Ok(())
    }

    fn edit(&mut self, uri: Uri, version: i32, text: String) {
        let path = path_of(&uri);
        self.workspace.unsaved.insert(path.clone(), reader::with_plain_line_ends(text));
        if self.documents.insert(path.clone(), Document::new(uri, version)).is_none() {
            self.expect_changes_on_disk();
        }
        for document in self.documents.values_mut() {
            document.checked.take_if(|checked| checked.files.contains(&path));
        }
    }

    fn expect_changes_on_disk(&mut self) {
        self.workspace.forget_mentions();
        self.documents.values_mut().for_each(|document| document.checked = None);
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let answer = match &*method {
            requests::HoverRequest::METHOD => self.at_cursor(params, answers::hover),
            requests::SignatureHelpRequest::METHOD => self.at_cursor(params, answers::signature),
            requests::Completion::METHOD => self.at_cursor(params, answers::completions),
            requests::GotoDefinition::METHOD => self.at_cursor(params, answers::definitions),
            requests::DocumentSymbolRequest::METHOD => {
                from_value(params).map(|it: DocumentSymbolParams| {
                    self.answer(&it.text_document.uri, Position::default(), answers::symbols)
                })
            }
            requests::Shutdown::METHOD => Ok(Value::Null),
            _ => {
                let message = format!("there is no method {method}");
                return Response::new_err(id, ErrorCode::MethodNotFound as i32, message);
            }
        };
        match answer {
            Ok(answer) => Response::new_ok(id, answer),
            Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
        }
    }

    fn at_cursor<T: Serialize>(
        &mut self,
        params: Value,
        answer: fn(&Cursor) -> Option<T>,
    ) -> serde_json::Result<Value> {
        let TextDocumentPositionParams { text_document, position } = from_value(params)?;
        Ok(self.answer(&text_document.uri, position, answer))
    }

    fn answer<T: Serialize>(
        &mut self,
        uri: &Uri,
        position: Position,
        answer: fn(&Cursor) -> Option<T>,
    ) -> Value {
        let path = path_of(uri);
        let program = match self.documents.get_mut(&path) {
            Some(document) => &document.check(&mut self.workspace, &path).program,
            None => &path,
        };
        json!(self.workspace.dry_run(program, |run, _| {
            // What was expanded before a limit was reached is still worth asking about.
            run.cx.host.budget.close();
            let sources = &run.notes.borrow().sources;
            let &(source, _) =
                sources.iter().find(|(it, _)| it.path().is_some_and(|it| identity(it) == path))?;
            let lines = Lines::new(source.text());
            answer(&Cursor { run, uri, source, offset: lines.offset(position), lines })
        }))
    }
}
