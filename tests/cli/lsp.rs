//! `cekko lsp`, spoken to as an editor would. A `|` in a text marks the cursor.
//!
//! The test with Neovim needs `cargo test --test cli -- --ignored`.

use std::fs;
use std::io::BufReader;
use std::process::{Child, ChildStdout, Command};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{CEKKO, finish, start};

struct Editor {
    server: Child,
    replies: BufReader<ChildStdout>,
    folder: TempDir,
    version: i32,
    cursor: Value,
}

fn folder_of(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

impl Editor {
    /// Opens `main.scm`, which is empty, in a folder of `files`.
    fn among(files: &[(&str, &str)]) -> Self {
        let folder = folder_of(files);
        let mut server = start(Command::new(CEKKO).arg("lsp").current_dir(&folder));
        let replies = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Editor { server, replies, folder, version: 0, cursor: Value::Null };
        editor.request("initialize", json!({ "capabilities": {} })).unwrap();
        editor.notify("initialized", json!({}));
        editor.open("main.scm", "");
        editor
    }

    fn uri(&self, name: &str) -> String {
        format!("file://{}/{name}", self.folder.path().display())
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.into(), params));
    }

    fn receive(&mut self) -> Message {
        Message::read(&mut self.replies).unwrap().expect("the server has ended")
    }

    /// The result, or the code of the error.
    fn request(&mut self, method: &str, params: Value) -> Result<Value, i64> {
        self.send(Request::new(1.into(), method.into(), params));
        loop {
            if let Message::Response(response) = self.receive() {
                let response = json!(response);
                return response["error"]["code"]
                    .as_i64()
                    .map_or(Ok(response["result"].clone()), Err);
            }
        }
    }

    fn open(&mut self, name: &str, text: &str) {
        let uri = self.uri(name);
        let document = json!({ "uri": uri, "languageId": "scheme", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn edit(&mut self, text: &str) -> &mut Self {
        let before = text.split('|').next().unwrap();
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        self.cursor = json!({ "line": before.matches('\n').count(), "character": column });
        self.version += 1;
        let document = json!({ "uri": self.uri("main.scm"), "version": self.version });
        let changes = json!([{ "text": text.replacen('|', "", 1) }]);
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
        self
    }

    fn ask(&mut self, method: &str) -> Value {
        let document = json!({ "uri": self.uri("main.scm") });
        let params = json!({ "textDocument": document, "position": self.cursor });
        self.request(&format!("textDocument/{method}"), params).unwrap()
    }

    /// The next diagnostics for the latest edit, each as `line:column message`.
    fn diagnostics(&mut self) -> Vec<String> {
        loop {
            if let Message::Notification(Notification { params, .. }) = self.receive()
                && params["version"] == self.version
            {
                let line = |it: &Value| format!("{} {}", place(&it["range"]), text(&it["message"]));
                return each(&params["diagnostics"], line);
            }
        }
    }

    /// Each as `file:line:column`.
    fn definitions(&mut self) -> Vec<String> {
        let folder = self.uri("");
        each(&self.ask("definition"), |it| {
            format!("{}:{}", text(&it["uri"]).replace(&folder, ""), place(&it["range"]))
        })
    }

    fn completions(&mut self) -> Vec<String> {
        each(&self.ask("completion")["items"], |it| text(&it["label"]))
    }

    fn hover(&mut self) -> String {
        text(&self.ask("hover")["contents"]["value"])
    }

    /// The signature that is shown, and its parameter that is highlighted.
    fn signature(&mut self) -> (String, Option<u64>) {
        let help = self.ask("signatureHelp");
        let shown = &help["signatures"][help["activeSignature"].as_u64().unwrap() as usize];
        (text(&shown["label"]), help["activeParameter"].as_u64())
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.server.stdin = None;
        self.server.wait().unwrap();
    }
}

fn text(string: &Value) -> String {
    string.as_str().unwrap_or_else(|| panic!("{string} is no string")).to_owned()
}

fn each(array: &Value, show: impl Fn(&Value) -> String) -> Vec<String> {
    array.as_array().into_iter().flatten().map(show).collect()
}

fn place(range: &Value) -> String {
    format!("{}:{}", range["start"]["line"], range["start"]["character"])
}

const CART: (&str, &str) = (
    "shop/cart.sld",
    "(define-library (shop cart) (export (rename sum total)) (import (scheme base))
  (begin
    ;; What `prices` come to.
    (define (sum prices tax) (* tax (apply + prices)))))",
);

#[test]
fn diagnostics_come_and_go_with_the_edits() {
    let mut editor = Editor::among(&[]);
    let found = editor.edit("(list \"𝄞\" (lenght 1))\r\n(car)").diagnostics();
    let unbound = "0:12 unbound variable: lenght (did you mean `length`?)";
    assert_eq!(found, [unbound, "1:0 car: expected 1 argument, got 0"]);
    assert_eq!(editor.edit("(length '())").diagnostics(), [""; 0]);
}

#[test]
fn an_unsaved_library_takes_the_place_of_its_file() {
    let mut editor = Editor::among(&[CART]);
    assert_eq!(editor.edit("(import (shop cart))\n(total 1)").diagnostics().len(), 1);
    editor.open(CART.0, &CART.1.replace("prices tax) (* tax", "prices) (*"));
    assert_eq!(editor.diagnostics(), [""; 0]);
}

#[test]
fn hover_shows_the_doc_of_a_builtin_or_the_comment_of_a_definition() {
    let mut editor = Editor::among(&[CART]);
    assert!(editor.edit("(vec|tor-ref v 0)").hover().starts_with("(vector-ref vector "));
    let shown = editor.edit("(import (shop cart)) (tot|al").hover();
    assert!(shown.starts_with("(total prices tax)\n\nWhat `prices` come to."), "{shown}");
    assert_eq!(editor.edit("(define (f car)\n ca|r)").hover(), "car\n\nVariable bound on line 1.");
    assert_eq!(editor.edit("\"ca|r\"").ask("hover"), Value::Null);
}

#[test]
fn signature_help_follows_the_operands_of_a_call_that_is_not_closed() {
    let mut editor = Editor::among(&[]);
    for (typed, parameter) in [("|", 0), ("(+ 1 2)|", 0), ("1 |", 1), ("1 2 3 4|", 2)] {
        let shown = editor.edit(&format!("(define (f a b . more) a)\n(f {typed}")).signature();
        assert_eq!(shown, ("(f a b . more)".into(), Some(parameter)), "{typed}");
    }
}

#[test]
fn completion_offers_what_is_in_scope_in_a_form_that_is_half_typed() {
    let mut editor = Editor::among(&[CART]);
    let program = "(import (scheme base) (shop cart))
(define (other totem) 1)
(define (f tot-a)
  (let ((tot-b 1))
    (+ 1 (tot|
(define tot-later 2)";
    assert_eq!(editor.edit(program).completions(), ["tot-a", "tot-b", "tot-later", "total"]);
    assert_eq!(editor.edit("; vector-r|").completions(), [""; 0]);
}

#[test]
fn a_definition_is_found_across_files_libraries_and_macros() {
    let mut editor = Editor::among(&[CART, ("part.scm", "\n(define limit 1)")]);
    for (program, found) in [
        ("(import (prefix (shop cart) c:)) (c:to|tal 1 2)", "shop/cart.sld:3:13"),
        ("(import (shop ca|rt))", "shop/cart.sld:0:0"),
        ("(load \"part.scm\") lim|it", "part.scm:1:8"),
        ("(define x 1) (let ((x 2)) |x)", "main.scm:0:20"),
        ("(do ((i 0 (+ |i 1))) (#t))", "main.scm:0:6"),
        ("(define-record-type p (mk x) p? (x p-x)) (p-|x 1)", "main.scm:0:35"),
        ("(define-syntax m (syntax-rules () ((_) 1))) (|m)", "main.scm:0:15"),
    ] {
        assert_eq!(editor.edit(program).definitions(), [found], "{program}");
    }
}

#[test]
fn the_symbols_are_the_top_level_definitions() {
    let mut editor = Editor::among(&[]);
    let program = "(define a 1)\n(define (b) (define inner\n(define-syntax c (syntax-rules ()))";
    let symbols = editor.edit(program).ask("documentSymbol");
    let shown = each(&symbols, |it| format!("{} {}", text(&it["name"]), it["kind"]));
    assert_eq!(shown, ["a 13", "b 12", "c 25"]);
}

#[test]
fn every_request_is_answered_at_every_point_of_typing_a_file() {
    let program = "(define (f λ) #;x \"é\\n\" `(,@λ . #\\a))\n#0=(let l ((v #u8(1))) (l #0#)) #!x";
    let mut editor = Editor::among(&[]);
    for (end, _) in program.char_indices() {
        editor.edit(&program[..end]);
        for method in ["hover", "signatureHelp", "completion", "definition"] {
            editor.ask(method);
        }
        let symbols = editor.ask("documentSymbol");
        assert!(end < "(define (f λ) #;x \"é\\n\"".len() || symbols[0]["name"] == "f", "{end}");
    }
}

#[test]
fn an_open_file_does_no_harm() {
    let mut editor = Editor::among(&[("kept", "")]);
    let program = "(delete-file \"kept\") (exit) (include \"/dev/null\")
(define-syntax spin (syntax-rules () ((_) (spin)))) (spin)";
    let found = editor.edit(program).diagnostics();
    assert!(found[0].contains("not a regular file") && found[1].contains("deep"), "{found:?}");
    assert!(editor.folder.path().join("kept").exists());
}

#[test]
fn a_bad_message_gets_an_error_and_the_session_goes_on() {
    let mut editor = Editor::among(&[]);
    editor.notify("textDocument/didChange", json!({ "nonsense": 1 }));
    assert_eq!(editor.request("no/such", json!({})), Err(-32601));
    assert_eq!(editor.request("textDocument/hover", json!([1])), Err(-32602));
    editor.cursor = json!({ "line": 99, "character": 99 });
    assert_eq!(editor.ask("hover"), Value::Null);
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));
}

#[test]
#[cfg(target_os = "linux")]
fn memory_is_flat_over_many_edits() {
    let mut editor = Editor::among(&[]);
    let mut resident_kb_after = |edits| {
        for _ in 0..edits {
            let name = format!("{}{}", "n".repeat(20_000), editor.version);
            editor.edit(&format!("(define ({name}) (ca|r 1))")).hover();
        }
        let status = fs::read_to_string(format!("/proc/{}/status", editor.server.id())).unwrap();
        let size = status.split("RssAnon:").nth(1).unwrap().split_whitespace().next();
        size.unwrap().parse::<usize>().unwrap()
    };
    // To keep one copy of each text would take 6 MB.
    let (early, late) = (resident_kb_after(50), resident_kb_after(300));
    assert!(late < early + 3000, "{early} KB, and then {late} KB");
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_shows_each_feature_with_the_manuals_set_up() {
    let manual = include_str!("../../docs/editors.md");
    let set_up = manual.split("```lua\n").nth(1).unwrap().split("```").next().unwrap();
    let main = ("main.scm", "(import (scheme base) (shop cart))\n(define (f xs)\n  (total xs))\n");
    let script = ("neovim.lua", include_str!("neovim.lua"));
    let folder = folder_of(&[CART, main, ("init.lua", set_up), script]);
    let binaries = std::path::Path::new(CEKKO).parent().unwrap().display();
    let mut neovim = Command::new("nvim");
    neovim.env("PATH", format!("{binaries}:{}", std::env::var("PATH").unwrap()));
    neovim.envs(["XDG_CACHE_HOME", "XDG_STATE_HOME"].map(|name| (name, folder.path())));
    neovim.args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-S", "neovim.lua", main.0]);
    let (status, output, errors) = finish(start(neovim.current_dir(&folder)));
    assert_eq!((status, &*output), (0, "passed"), "{errors}");
}
