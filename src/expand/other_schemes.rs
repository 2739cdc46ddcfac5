//! What other Schemes call things, for people who bring a program from one.

/// The name that cekko has for a library, of which `name` may be another Scheme's name.
pub fn library(name: &str) -> String {
    if let Some(number) = name.strip_prefix("srfi srfi-").or_else(|| name.strip_prefix("srfi :")) {
        return format!("srfi {number}");
    }
    let own = match name {
        "scheme list" => "srfi 1",
        "scheme stream" => "srfi 41",
        "scheme box" => "srfi 111",
        "scheme ephemeron" => "srfi 124",
        "scheme sort" => "srfi 132",
        "scheme bitwise" => "srfi 151",
        "scheme charset" => "srfi 14",
        "scheme comparator" => "srfi 128",
        "scheme vector" => "srfi 133",
        "ice-9 match" | "chibi match" => "cekko match",
        "ice-9 receive" => "srfi 8",
        "ice-9 format" => "srfi 48",
        "ice-9 rdelim" => "scheme base",
        "ice-9 pretty-print" => "cekko compat",
        _ => name,
    };
    own.into()
}

/// What to use in place of a library whose name begins with `family`.
pub fn instead_of_library(family: &str) -> Option<&'static str> {
    Some(match family {
        "rnrs" | "chezscheme" => "cekko is an R7RS Scheme: start from (scheme base)",
        "chibi" | "ice-9" | "guile" | "mit" | "gauche" | "chicken" => {
            "it belongs to another Scheme; a file with no import sees the usual names"
        }
        _ => return None,
    })
}

/// What to use in place of a name that another Scheme defines.
pub fn instead_of(name: &str) -> Option<&'static str> {
    Some(match name {
        "define*" | "lambda*" => "for optional arguments, use case-lambda or a rest parameter",
        "defun" | "define-integrable" | "define-public" => "use (define (name parameter ...) ...)",
        "define-structure" | "define-struct" | "struct" => "use define-record-type",
        "define-module" => "use define-library",
        "with-handlers" | "condition-case" => "use guard",
        "condition-message" => "use error-object-message",
        "the-environment" | "current-module" => "use (interaction-environment)",
        "print" | "println" | "displayln" | "write-line" => "use display and newline",
        "while" | "until" | "dotimes" => "use do or a named let",
        "printf" => "use (format #t text object ...)",
        "current-time" | "current-milliseconds" => "use current-second, current-jiffy or runtime",
        "hash-table-count" => "use hash-table-size",
        "hash-table-contains?" => "use hash-table-exists?",
        _ => return None,
    })
}
