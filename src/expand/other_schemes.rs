//! What other Schemes call things, for people who bring a program from one.

/// The libraries whose names need no `import`. An earlier one wins.
#[rustfmt::skip]
pub const STANDARD: &[&str] = &[
    "cekko shared", "scheme base", "scheme write", "cekko program", "scheme cxr", "scheme char", "scheme inexact",
    "scheme case-lambda", "scheme complex", "scheme eval", "scheme file", "scheme lazy", "scheme load",
    "scheme process-context", "scheme read", "scheme repl", "scheme time", "scheme r5rs",
    "cekko classic", "cekko gc", "cekko weak", "cekko session", "srfi 1", "srfi 8", "srfi 27",
    "srfi 48", "srfi 69", "srfi 132", "srfi 151", "cekko compat", "cekko debug", "cekko syntax",
    "cekko strings", "srfi 14", "cekko keywords", "cekko control", "cekko printers", "cekko system",
    "cekko guile", "cekko chez", "cekko mit", "rnrs base", "rnrs lists", "rnrs conditions",
    "rnrs records syntactic", "rnrs records procedural", "rnrs records inspection", "rnrs hashtables",
    "rnrs bytevectors", "rnrs io ports", "rnrs arithmetic fixnums", "rnrs arithmetic flonums",
    "rnrs arithmetic bitwise",
];

/// The parts of `(rnrs)`.
#[rustfmt::skip]
const RNRS: &[&str] = &[
    "rnrs base", "rnrs control", "rnrs lists", "rnrs sorting", "rnrs exceptions", "rnrs conditions",
    "rnrs records syntactic", "rnrs records procedural", "rnrs records inspection", "rnrs hashtables",
    "rnrs unicode", "rnrs bytevectors", "rnrs io simple", "rnrs io ports", "rnrs files", "rnrs programs",
    "rnrs arithmetic fixnums", "rnrs arithmetic flonums", "rnrs arithmetic bitwise", "rnrs syntax-case",
    "rnrs enums", "rnrs io conditions",
];

/// The built-in libraries that `name` stands for, which may be another Scheme's name. An earlier one wins.
pub fn libraries(name: &str) -> Vec<String> {
    let number = ["srfi srfi-", "srfi :", "srfi s"].iter().find_map(|it| name.strip_prefix(it));
    let own: &[&str] = match name {
        "rnrs" => RNRS,
        "guile" | "mit legacy runtime" => STANDARD,
        "chezscheme" | "scheme" => &[&["cekko chez"], RNRS, STANDARD].concat(),
        "srfi srfi-9 gnu" => &["cekko printers"],
        _ if let Some(number) = number => {
            return vec![format!("srfi {}", number.split(' ').next().unwrap_or(number))];
        }
        "rnrs io ports" | "rnrs io simple" | "rnrs files" => &[name, "rnrs io conditions"],
        "scheme list" => &["srfi 1"],
        "scheme charset" => &["srfi 14"],
        "scheme stream" => &["srfi 41"],
        "scheme box" => &["srfi 111"],
        "scheme set" => &["srfi 113"],
        "scheme regex" => &["srfi 115"],
        "scheme ephemeron" => &["srfi 124"],
        "scheme hash-table" => &["srfi 125"],
        "scheme comparator" => &["srfi 128"],
        "scheme sort" => &["srfi 132"],
        "scheme vector" => &["srfi 133"],
        "scheme fixnum" => &["srfi 143"],
        "scheme flonum" => &["srfi 144"],
        "scheme bitwise" => &["srfi 151"],
        "scheme generator" => &["srfi 158"],
        "scheme bytevector" => &["rnrs bytevectors"],
        "ice-9 match" | "chibi match" => &["cekko match"],
        "ice-9 receive" => &["srfi 8"],
        "ice-9 and-let-star" => &["srfi 2"],
        "ice-9 pretty-print" => &["cekko compat"],
        "ice-9 optargs" => &["cekko keywords"],
        "ice-9 control" => &["cekko control"],
        "ice-9 rdelim" => &["ice-9 rdelim", "scheme base"],
        "ice-9 textual-ports" | "ice-9 binary-ports" => &["ice-9 ports"],
        "ice-9 curried-definitions" | "ice-9 syncase" | "ice-9 hash-table" | "ice-9 string-fun" => {
            &["cekko guile"]
        }
        _ => &[name],
    };
    own.iter().map(|&it| it.into()).collect()
}

/// Whether `name` is that of a library which the first release lacked.
pub fn is_later(name: &str) -> bool {
    const FIRST_SRFIS: &str =
        "0 1 2 6 8 9 11 16 23 26 27 28 30 34 38 39 41 45 46 48 62 64 69 87 98 111 124 132 151";
    match libraries(name).first().and_then(|it| it.split_once(' ')) {
        Some(("srfi", number)) => !FIRST_SRFIS.split(' ').any(|it| it == number),
        Some(("scheme" | "cekko", _)) => !name.contains(' '),
        _ => !matches!(name, "ice-9 rdelim" | "ice-9 format"),
    }
}

/// What to use in place of a library whose name begins with `family`.
pub fn instead_of_library(family: &str) -> Option<&'static str> {
    Some(match family {
        "oop" => "cekko has no object system; use define-record-type",
        "system" => "cekko has no foreign functions; a Rust host can add procedures",
        "chibi" | "ice-9" | "guile" | "mit" | "gauche" | "chicken" => {
            "it belongs to another Scheme; a file with no import sees the usual names"
        }
        _ => return None,
    })
}

/// What to use in place of a name that another Scheme defines.
pub fn instead_of(name: &str) -> Option<&'static str> {
    Some(match name {
        "defun" => "use (define (name parameter ...) ...)",
        "define-struct" | "struct" => "use define-record-type",
        "define-module" => "only a file can start a module; here, use define-library",
        "define-class" | "define-method" | "define-generic" => {
            "cekko has no object system; use define-record-type"
        }
        "foreign-procedure" | "load-shared-object" | "dynamic-link" => {
            "cekko has no foreign functions; a Rust host can add procedures"
        }
        "with-handlers" | "condition-case" => "use guard",
        "print" | "println" | "displayln" => "use display and newline",
        "until" | "dotimes" => "use do or a named let",
        "current-milliseconds" => "use current-second, current-jiffy or runtime",
        _ => return None,
    })
}
