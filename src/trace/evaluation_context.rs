//! A frame's evaluation context: what it has left to do, in the words of its source.
//!
//! The outline of unoptimised code tells which expressions an instruction is inside. Going outwards
//! through them, the text grows round a focus: an operand that is done gives way to its value,
//! and an `if` or a `let` that has nothing left to do but its last part gives way to that part.

use std::ptr;

use crate::code::Code;
use crate::code::form::{Expr, Form};
use crate::code::op::Op;
use crate::code::outline::{Outline, Part};
use crate::inspect::abbreviate::{head, one_line, quoted, tail};
use crate::value::{Cx, Span, Value};

/// The most expressions that are shown round the focus.
const MAX_CONTEXT: usize = 24;

/// The most characters of the focus, and of each side of it.
const MAX_CHARS: usize = 72;

/// A variable whose value takes more characters than this reads better by its name.
const MAX_INLINED_CHARS: usize = 20;

pub struct EvaluationContext<'gc> {
    pub before: String,
    pub focus: String,
    pub after: String,
    /// Where the focus is in the source.
    pub span: Option<Span<'gc>>,
}

/// One instruction of unoptimised code, in a frame.
#[derive(Clone, Copy)]
pub struct ProgramPoint<'a, 'gc> {
    pub cx: Cx<'gc>,
    pub code: Code<'gc>,
    pub outline: &'gc Outline<'gc>,
    pub position: usize,
    pub slots: &'a [Value<'gc>],
}

fn same<'gc>(a: Expr<'gc>, b: Expr<'gc>) -> bool {
    ptr::eq(a.form(), b.form())
}

/// Whether `inner` has text of its own in `outer`. What a macro made up has the span of its use.
fn is_inside<'gc>(inner: Span<'gc>, outer: Span<'gc>) -> bool {
    inner != outer
        && inner.source == outer.source
        && outer.start <= inner.start
        && inner.end <= outer.end
}

impl<'gc> ProgramPoint<'_, 'gc> {
    /// The expressions that the instruction is inside, innermost first.
    pub fn enclosing(self) -> impl Iterator<Item = &'gc Part<'gc>> {
        let position = self.position as u32;
        self.outline.parts.iter().rev().filter(move |part| (part.from..part.to).contains(&position))
    }

    /// The test that a branch looks at, unless a macro has made that up.
    pub fn written_test(self) -> Option<Expr<'gc>> {
        let pairs = self.enclosing().zip(self.enclosing().skip(1));
        let (test, whole) = pairs.map(|(inner, outer)| (inner.expr, outer.expr)).find(
            |&(inner, outer)| matches!(outer.form(), Form::If(test, ..) if same(*test, inner)),
        )?;
        is_inside(test.span()?, whole.span()?).then_some(test)
    }

    pub fn slot(self, slot: impl Into<usize>) -> Option<Value<'gc>> {
        self.slots.get(slot.into()).copied().filter(|&value| value != Value::BLANK)
    }

    /// The work of the running frame, with the focus on what the instruction does.
    pub fn running(self) -> EvaluationContext<'gc> {
        let Some(mut expr) = self.enclosing().next().map(|part| part.expr) else {
            return self.grown(None, self.code.span, head(&source_of(self.code.span), MAX_CHARS));
        };
        let mut span = expr.span().or(self.code.places[self.position].span);
        let is_variable = |expr: Expr| match expr.form() {
            Form::Local(variable) => variable.name.is_some(),
            form => matches!(form, Form::Global(_)),
        };
        let mut splices = match expr.form() {
            Form::Let(..) => self.bound_in(expr),
            _ => self.values_in(expr, false),
        };
        let mut value = None;
        match self.code.op(self.position) {
            Some(Op::IfTrue { a, .. }) if let Some(test) = self.written_test() => {
                (expr, span, splices) = (test, test.span(), Vec::new());
                value = self.slot(a).filter(|_| !is_variable(test));
            }
            Some(Op::Closure { code, .. }) => span = code.span.or(span),
            Some(Op::Return { a }) if !is_variable(expr) => value = self.slot(a),
            Some(Op::ReturnK { k }) => value = Some(k),
            _ => {}
        }
        let text = match (value, span) {
            (Some(value), _) => quoted(self.cx, value),
            (None, Some(whole)) => {
                span = Some(narrowed(expr, whole));
                spliced(narrowed(expr, whole), &splices)
            }
            (None, None) => String::new(),
        };
        self.grown(Some(expr), span, head(&text, MAX_CHARS))
    }

    /// The work of a frame that waits for this call, with a hole for its value.
    pub fn waiting(self) -> EvaluationContext<'gc> {
        let call = self.enclosing().next().map(|part| part.expr);
        let mut context = self.grown(call, self.code.places[self.position].span, "_".into());
        if context.before.is_empty() && context.after.is_empty() {
            context.after = format!(" in {}", head(&source_of(context.span), MAX_CHARS));
        }
        context
    }

    /// Puts the text of the expressions outside `innermost` round `focus`.
    fn grown(
        self,
        innermost: Option<Expr<'gc>>,
        span: Option<Span<'gc>>,
        focus: String,
    ) -> EvaluationContext<'gc> {
        let waiting = focus == "_";
        let (mut before, mut after) = (String::new(), String::new());
        let chain: Vec<_> = (self.enclosing().map(|part| part.expr))
            .skip_while(|&expr| innermost.is_none_or(|innermost| !same(expr, innermost)))
            .take(MAX_CONTEXT)
            .collect();
        // The text so far came from the first span, and stands for the second.
        let mut spans = [span; 2];
        for (&inner, &outer) in chain.iter().zip(chain.iter().skip(1)) {
            let Some(whole) = outer.span() else { continue };
            let gap = spans.into_iter().rev().flatten().find(|&span| is_inside(span, whole));
            let (left, right) = match (outer.form(), gap) {
                // The text is that of the macro's use, which has all the rest in it already.
                (Form::Seq(..), _) if spans[0] == Some(whole) => continue,
                (Form::If(test, ..), Some(gap)) if same(*test, inner) => around(whole, gap, &[]),
                (Form::Seq(effects, last), _) if !same(*last, inner) => {
                    let later = effects.iter().skip_while(|&&it| !same(it, inner)).skip(1);
                    ("(begin ".into(), format!("{})", sequel(later.chain([last]), whole)))
                }
                (Form::Let(bindings, body), _)
                    if is_body(whole)
                        && let Some((variable, _)) =
                            bindings.iter().find(|it| same(it.1, inner)) =>
                {
                    let (open, close) = match variable.name {
                        Some(name) => (format!("(define {name} "), ")"),
                        None => (String::new(), ""),
                    };
                    (format!("(begin {open}"), format!("{close}{})", sequel([body], whole)))
                }
                (Form::Let(_, body), Some(gap)) if !same(*body, inner) => {
                    around(whole, gap, &self.bound_in(outer))
                }
                (
                    Form::Call(..) | Form::Define(..) | Form::SetLocal(..) | Form::SetGlobal(..),
                    Some(gap),
                ) => around(whole, gap, &self.values_in(outer, waiting)),
                _ => {
                    spans[1] = outer.span();
                    continue;
                }
            };
            before.insert_str(0, &left);
            after.push_str(&right);
            spans = [Some(whole); 2];
        }
        EvaluationContext {
            before: tail(&before, MAX_CHARS),
            focus,
            after: head(&after, MAX_CHARS),
            span,
        }
    }

    /// The values that a `let` has so far. Those of a `let*` are in several, with the same span.
    fn bound_in(self, expr: Expr<'gc>) -> Vec<(Span<'gc>, String)> {
        let is_kin =
            |it: &Expr<'gc>| matches!(it.form(), Form::Let(..)) && it.span() == expr.span();
        let kin = self.enclosing().map(|part| part.expr).take(MAX_CONTEXT).filter(is_kin);
        let mut values: Vec<_> = kin.flat_map(|it| self.values_in(it, false)).collect();
        values.sort_by_key(|(span, _)| span.start);
        values
    }

    /// The direct parts of `expr` that have been evaluated, each with its value. A variable keeps
    /// its name, unless `variables` is set and it holds something short that is no procedure.
    fn values_in(self, expr: Expr<'gc>, variables: bool) -> Vec<(Span<'gc>, String)> {
        let computed = |operand| {
            let part = self.outline.parts.iter().find(|part| same(part.expr, operand))?;
            self.slot(part.slot.filter(|_| part.to as usize <= self.position)?)
        };
        let mut values = Vec::new();
        expr.for_each_part(|operand| {
            let is_short = |value| quoted(self.cx, value).chars().count() <= MAX_INLINED_CHARS;
            let is_shown =
                |&value: &Value<'gc>| variables && !value.is_procedure() && is_short(value);
            let value = match operand.form() {
                Form::Const(_) => None,
                Form::Local(variable) if !variable.assigned.get() => {
                    let home = self.outline.slots.iter().find(|it| it.0 == *variable);
                    home.and_then(|it| self.slot(it.1)).filter(is_shown)
                }
                Form::Local(_) | Form::Global(_) => computed(operand).filter(is_shown),
                _ => computed(operand),
            };
            values.extend(operand.span().zip(value.map(|value| quoted(self.cx, value))));
        });
        values
    }
}

pub fn source_of(span: Option<Span<'_>>) -> String {
    span.map_or(String::new(), |span| one_line(span.text()))
}

/// Whether this is the span of a whole procedure, which the definitions in its body share.
fn is_body(span: Span<'_>) -> bool {
    ["(define", "(lambda"].iter().any(|keyword| span.text().starts_with(keyword))
}

/// The span to show for `expr`. A definition in a body has to find its own in the text.
fn narrowed<'gc>(expr: Expr<'gc>, whole: Span<'gc>) -> Span<'gc> {
    let definition = || {
        let Form::Let(bindings, _) = expr.form() else { return None };
        let value =
            bindings.first()?.1.span().filter(|&it| is_body(whole) && is_inside(it, whole))?;
        let start = Span { end: value.start, ..whole }.text().rfind("(define")?;
        let end = Span { start: value.end, ..whole }.text().find(')')?;
        Some(Span { start: whole.start + start as u32, end: value.end + end as u32 + 1, ..whole })
    };
    definition().unwrap_or(whole)
}

/// The text of expressions that are still to come, each after a space.
fn sequel<'a, 'gc: 'a>(exprs: impl IntoIterator<Item = &'a Expr<'gc>>, whole: Span<'gc>) -> String {
    let text = |expr: &Expr<'gc>| match expr.span() {
        Some(span) if is_inside(span, whole) => format!(" {}", one_line(span.text())),
        _ => " ...".into(),
    };
    let mut texts: Vec<_> = exprs.into_iter().take(MAX_CONTEXT).map(text).collect();
    texts.dedup_by(|a, b| a == b && a == " ...");
    texts.concat()
}

/// The text of `whole` on each side of `gap`.
fn around<'gc>(
    whole: Span<'gc>,
    gap: Span<'gc>,
    splices: &[(Span<'gc>, String)],
) -> (String, String) {
    let (left, right) = (Span { end: gap.start, ..whole }, Span { start: gap.end, ..whole });
    (spliced(left, splices), spliced(right, splices))
}

/// The text of `whole` on one line, with each of `splices` that lies inside it replaced.
fn spliced<'gc>(whole: Span<'gc>, splices: &[(Span<'gc>, String)]) -> String {
    let (mut text, mut rest) = (String::new(), whole);
    for (span, replacement) in splices {
        if is_inside(*span, rest) {
            text += &one_line(Span { end: span.start, ..rest }.text());
            text += replacement;
            rest.start = span.end;
        }
    }
    text + &one_line(rest.text())
}
