//! Compiled code as text: one `let` of A-normal form on each line.
//!
//! There is no `match` on instructions here. What one reads and writes comes from [`Op::accesses`],
//! and its name and other operands from its derived `Debug` form. So a new one is listed as it is.

use super::abbreviate::{head, one_line, quoted};
use super::edges::operand_of;
use crate::code::Code;
use crate::code::op::{Access, Op, Slot};
use crate::compile;
use crate::value::{Cx, Outcome, Value};
use crate::view::View;

/// The column at which the source of an instruction is given, and the most that is given.
const SOURCE_COLUMN: usize = 44;
const SOURCE_CHARS: usize = 30;

/// How many instructions are searched for the name of a result.
const LOOKAHEAD: usize = 32;

/// The code of `procedure`, and then that of each procedure which is written inside it. It is
/// empty unless the procedure is written in Scheme.
pub fn listing<'gc>(cx: Cx<'gc>, procedure: Value<'gc>) -> Outcome<'gc, String> {
    let mut listed: Vec<Code> = Vec::new();
    let mut waiting = vec![procedure];
    while let Some(value) = waiting.pop() {
        let code = match value.view() {
            View::Closure(closure) => compile::ensure_compiled(cx, closure)?,
            View::Code(code) => code,
            // A local procedure that captures nothing is kept in a global of its own.
            View::Global(global) if global.home.is_none() => {
                waiting.extend(global.get());
                continue;
            }
            View::CaseLambda(cases) => {
                waiting.extend(Vec::from_iter(cases.iter()).into_iter().rev());
                continue;
            }
            _ => continue,
        };
        if !listed.contains(&code) {
            listed.push(code);
            waiting.extend(code.ops().rev().filter_map(operand_of));
        }
        cx.poll()?;
    }
    Ok(listed.into_iter().map(|code| procedure_text(cx, code)).collect::<Vec<_>>().join("\n"))
}

fn procedure_text<'gc>(cx: Cx<'gc>, code: Code<'gc>) -> String {
    let mut words = vec![code.name().map_or("lambda".into(), |name| name.to_string())];
    let parameters = code.parameters.iter().zip(1..);
    words.extend(
        parameters.map(|(name, slot)| format!("{}.{slot}", name.map_or("t", |it| it.name()))),
    );
    if code.arity.min != code.arity.max {
        words.insert(code.arity.min + 1, ".".into());
    }
    let mut text = format!("({})\n", words.join(" "));

    let slow_paths =
        code.slow_paths.iter().copied().chain(code.guards.iter().map(|guard| guard.slow_path));
    let end = slow_paths.filter(|&at| at != 0).min().map_or(code.ops().len(), |at| at as usize);
    let mut last_span = code.span;
    for (position, op) in code.ops().enumerate().take(end) {
        let mut line = format!("{position:>4}  {}", instruction(cx, code, position, op));
        let span = code.places.get(position).and_then(|place| place.span);
        if let Some(span) = span.filter(|&span| last_span.replace(span) != Some(span)) {
            let source = head(&one_line(span.text()), SOURCE_CHARS);
            line = format!("{line:SOURCE_COLUMN$} ; {source}");
        }
        text += &format!("{line}\n");
    }
    if end < code.ops().len() {
        let count = code.ops().len() - end;
        text += &format!("      and {count} more, for unusual operands and redefined names\n");
    }
    text
}

fn instruction<'gc>(cx: Cx<'gc>, code: Code<'gc>, position: usize, op: Op<'gc>) -> String {
    let named = |slot: Slot, at: usize| {
        let local = code.locals_at(at + 1).filter(|local| local.slot == slot).last();
        format!("{}.{slot}", local.map_or("t", |local| local.name.name()))
    };
    let written = |slot| named(slot, first_use(code, position, slot));
    let debug = format!("{op:?}");
    let fields = Fields::of(&debug);

    let mut accesses = Vec::new();
    op.accesses(&mut accesses);
    let mut statements = Vec::new();
    for (dst, src) in fields.transfers().filter(|(dst, src)| dst != src) {
        statements.push(format!("{} = {}", written(dst), named(src, position)));
        let is_copy = |pair: &[Access]| matches!(*pair, [Access::Read(a), Access::Write(b)] if (b, a) == (dst, src));
        if let Some(at) = accesses.windows(2).position(is_copy) {
            accesses.drain(at..at + 2);
        }
    }

    let mut operands = Vec::from_iter(fields.get("builtin").map(String::from));
    let constant = operand_of(op).map(|value| match value.view() {
        View::Global(global) => global.name.to_string(),
        View::Code(code) => code.name().map_or("lambda".into(), |name| name.to_string()),
        _ => quoted(cx, value),
    });
    let (global, constant) = match fields.get("global").or(fields.get("code")) {
        Some(_) => (constant, None),
        None => (None, constant.or(fields.get("k").map(String::from))),
    };
    operands.extend(global);
    let mut results = Vec::new();
    for access in accesses {
        match access {
            Access::Read(slot) => operands.push(named(slot, position)),
            Access::Write(slot) => results.push(written(slot)),
        }
    }
    operands.extend(constant);
    operands.extend(
        ["index", "path", "kind"].map(|it| fields.get(it)).into_iter().flatten().map(String::from),
    );

    let is_only_copies = operands.is_empty() && results.is_empty() && op.offset().is_none();
    let call = match fields.name().as_str() {
        "const" | "get-global" => operands.concat(),
        _ if fields.get("builtin").is_some() => format!("({})", operands.join(" ")),
        name => format!("({})", [vec![name.into()], operands].concat().join(" ")),
    };
    let target = op.offset().map(|offset| (position + 1).saturating_add_signed(offset as isize));
    statements.extend(match (target, fields.get("when")) {
        (Some(to), Some(when)) => {
            let test = call.replacen("(if-", "(", 1);
            Some(format!("{} {test} goto {to}", if when == "true" { "when" } else { "unless" }))
        }
        (Some(to), None) if op.falls_through() => Some(format!("{call} goto {to}")),
        (Some(to), None) => Some(format!("goto {to}")),
        _ if is_only_copies && !statements.is_empty() => None,
        _ if results.is_empty() => Some(call),
        _ => Some(format!("{} = {call}", results.join(", "))),
    });
    statements.join("; ")
}

/// A position at which the value that is stored in `slot` has its name, if it gets one. A `let`
/// computes all of its values before any of its variables is in scope.
fn first_use(code: Code<'_>, position: usize, slot: Slot) -> usize {
    let touches = |at: &usize| {
        let mut accesses = Vec::new();
        code.op(*at).inspect(|op| op.accesses(&mut accesses));
        accesses.iter().any(|&(Access::Read(it) | Access::Write(it))| it == slot)
    };
    let goes_on = |at: &usize| code.op(at - 1).is_some_and(|op| op.falls_through());
    (position + 1..).take(LOOKAHEAD).take_while(goes_on).find(touches).unwrap_or(position)
}

/// The words of an instruction's `Debug` form, such as `AddK { dst: 3, a: 1, k: 1 }`.
struct Fields<'a>(Vec<&'a str>);

impl<'a> Fields<'a> {
    fn of(debug: &'a str) -> Self {
        Fields(debug.split([' ', ',', '(', ')', '{', '}']).filter(|it| !it.is_empty()).collect())
    }

    /// The instruction's name, spelled as a Schemer would.
    fn name(&self) -> String {
        let words = self.0[0].chars().flat_map(|c| [c.is_uppercase().then_some('-'), Some(c)]);
        let name = words.flatten().skip(1).collect::<String>().to_lowercase();
        name.strip_suffix("-k").map_or(name.clone(), String::from)
    }

    fn get(&self, field: &str) -> Option<&'a str> {
        self.0.windows(2).find(|pair| pair[0].strip_suffix(':') == Some(field)).map(|pair| pair[1])
    }

    /// The destination and source of each copy that the instruction makes first.
    fn transfers(&self) -> impl Iterator<Item = (Slot, Slot)> {
        self.0.windows(5).filter_map(|words| match *words {
            ["Transfer", "dst:", dst, "src:", src] => dst.parse().ok().zip(src.parse().ok()),
            _ => None,
        })
    }
}
