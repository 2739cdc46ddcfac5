//! The mistakes in a program: those that the reader and the expander have met, names that nothing
//! binds, and calls with the wrong number of arguments.
//!
//! A finding is an error that a run would raise if it got there, in the same words. Where that is
//! not sure, there is none.

use std::ops::Range;
use std::path::PathBuf;

use foldhash::{HashMap, HashSet};

use super::dry_run::{Doubt, DryRun};
use super::guesses::{self, unknown};
use super::uses::{Call, Reference, as_global};
use crate::code::Global;
use crate::expand::datum::parts_of;
use crate::expand::{self, Meaning, globals, suggest};
use crate::machine::engine;
use crate::machine::report::Report;
use crate::reader;
use crate::syntax::Macro;
use crate::value::builtin::Arity;
use crate::value::{Fault, FaultKind, Outcome, Pair, Span, Value};

/// What it counts as, against the limit on work, to look for a name that is close to another.
const WORK_PER_SUGGESTION: usize = 2000;

#[derive(Clone)]
pub struct Finding {
    /// The file and the bytes of its text, unless the whole program is to blame.
    pub place: Option<(PathBuf, Range<usize>)>,
    pub report: Report,
}

impl Finding {
    /// The message and its advice.
    pub fn summary(&self) -> String {
        let Report { message, help, .. } = &self.report;
        help.as_ref().map_or(message.clone(), |help| format!("{message} ({help})"))
    }

    /// Whether this is the limit that has cut the dry run short.
    pub fn is_limit(&self) -> bool {
        self.report.kind.is_end_of_budget() || self.report.kind == FaultKind::HeapLimit
    }
}

/// The findings of a dry run that has `ended` so, in the order of the files and of their text.
pub fn findings<'gc>(run: &mut DryRun<'gc>, ended: Outcome<'gc, ()>) -> Vec<Finding> {
    let mut judge = Judge { run, faults: Vec::new(), unchecked: Vec::new() };
    // After a limit, the rest of the program might have defined anything.
    let stopped = ended.and_then(|()| judge.uses()).err();
    let mut faults = judge.finish();
    faults.extend(stopped);

    let sources = &run.notes.borrow().sources;
    let order = |span: Span<'gc>| (sources.iter().position(|it| it.0 == span.source), span.start);
    faults.sort_by_cached_key(|fault| fault.span.map(order));
    let mut seen = HashSet::default();
    let finding = |fault: Fault<'gc>| {
        let place = fault.span.and_then(|span| {
            Some((span.source.path()?.to_owned(), span.start as usize..span.end as usize))
        });
        let report = *engine::report(run.cx, fault);
        // A macro may use an operand twice.
        seen.insert((place.clone(), report.message.clone())).then_some(Finding { place, report })
    };
    faults.into_iter().filter_map(finding).collect()
}

struct Judge<'a, 'gc> {
    run: &'a mut DryRun<'gc>,
    /// The errors that a run would raise only on getting there.
    faults: Vec<Fault<'gc>>,
    /// The operands of what may be a macro.
    unchecked: Vec<Span<'gc>>,
}

impl<'gc> Judge<'_, 'gc> {
    fn uses(&mut self) -> Outcome<'gc, ()> {
        let cx = self.run.cx;
        self.allow_for_eval()?;
        self.run.uses.assigned.extend(&self.run.notes.borrow().conditional);
        self.run.uses.add_builtins(cx);
        for call in &self.run.uses.calls {
            cx.poll()?;
            match as_global(call.callee).zip(call.callee.span()) {
                Some((operator, name)) if self.may_be_macro(operator, call)? => {
                    self.unchecked.push(Span { start: name.end, ..call.span });
                }
                _ => self.faults.extend(self.wrong_count(call)),
            }
        }
        let mut advice = HashMap::default();
        for reference in &self.run.uses.unbound {
            cx.poll()?;
            let Some(mut fault) = self.unbound(reference) else { continue };
            let Reference { global, span, .. } = *reference;
            if fault.help.is_none() && !starts_within(span, &self.unchecked) {
                cx.count_work(WORK_PER_SUGGESTION)?;
                let found = || suggest::advice(cx, global.name, global.home, Some(span));
                let advice = advice.entry(Value::from(global)).or_insert_with(found);
                fault = advice.iter().fold(fault, Fault::with_help);
            }
            self.faults.push(fault);
        }
        Ok(())
    }

    /// A program that has `eval` may define what its quoted code does, and anything at all if it
    /// builds definitions or imports.
    fn allow_for_eval(&mut self) -> Outcome<'gc, ()> {
        let DryRun { cx, main, uses, incomplete, .. } = self.run;
        for &datum in uses.data.iter().filter(|_| uses.has_eval) {
            if datum.identifier_symbol().is_some_and(|word| guesses::is_definer(word.name())) {
                incomplete.push(*main);
            }
            for form in parts_of(datum).filter_map(Value::to::<Pair>) {
                cx.poll()?;
                let word = form.car().identifier_symbol().map(|word| word.name());
                incomplete.extend((word == Some("import")).then_some(*main));
                for name in guesses::names_defined(form.into()) {
                    uses.assigned.insert(Meaning::Global(globals::resolve(*cx, *main, name)?));
                    uses.evaluated.insert(name.into());
                }
            }
        }
        Ok(())
    }

    fn is_incomplete(&self, global: Global<'gc>) -> bool {
        global.home.is_some_and(|home| self.run.incomplete.contains(&home))
            || self.run.uses.evaluated.contains(&global.name.into())
    }

    fn may_be_macro(&self, operator: Global<'gc>, call: &Call<'gc>) -> Outcome<'gc, bool> {
        if let Some(value) = operator.get() {
            let is_variable = self.run.uses.values.contains_key(&Meaning::Global(operator));
            return Ok(value == unknown() || value.is::<Macro>() && !is_variable);
        }
        if !guesses::is_unbound(operator) || self.is_incomplete(operator) {
            return Ok(guesses::is_unbound(operator));
        }
        self.run.cx.count_work(WORK_PER_SUGGESTION)?;
        Ok(guesses::is_meant_as_syntax(self.run.cx, operator, call.args))
    }

    fn unbound(&self, &Reference { global, span, certain }: &Reference<'gc>) -> Option<Fault<'gc>> {
        let meaning = Meaning::Global(global);
        if self.is_incomplete(global) || self.run.notes.borrow().conditional.contains(&meaning) {
            return None;
        }
        let fault = Fault::new(FaultKind::Unbound, "unbound variable:").about(global.name).at(span);
        let options = global.home.map(|home| expand::options_in(self.run.cx, home));
        let waits = options.is_some_and(|it| it.run_time_macros);
        match global.get() {
            _ if guesses::is_unbound(global) => Some(fault),
            Some(value) if value == unknown() => None,
            _ if certain && !options.is_some_and(|it| it.lazy) => {
                Some(fault.with_help("it is defined only after this has run"))
            }
            Some(value)
                if value.is::<Macro>()
                    && !waits
                    && !self.run.uses.values.contains_key(&meaning) =>
            {
                let message =
                    format!("{} is a macro, but was not yet one when this was read", global.name);
                let fault = Fault::new(FaultKind::Syntax, message).at(span);
                Some(fault.with_help("define a macro before the code that uses it"))
            }
            _ => None,
        }
    }

    fn wrong_count(&self, call: &Call<'gc>) -> Option<Fault<'gc>> {
        let (callees, count) = (self.run.uses.callees(call)?, call.args.len());
        let arities = || callees.iter().flat_map(|callee| callee.arities.iter().copied());
        let global = as_global(call.callee);
        // What was not seen may have given a built-in name another meaning.
        let may_differ = |it: Global<'gc>| it.root() != it && self.is_incomplete(it);
        if arities().any(|arity| arity.accepts(count)) || global.is_some_and(may_differ) {
            return None;
        }
        let range = arities().reduce(|a, b| Arity { min: a.min.min(b.min), max: a.max.max(b.max) });
        let message = match range.filter(|range| !range.accepts(count)) {
            Some(range) => format!("expected {range}, got {count}"),
            None => format!("no clause takes {}", Arity::exactly(count)),
        };
        let name = global.map(|it| it.name).or_else(|| call.callee.as_local()?.name);
        let fault = Fault::new(FaultKind::Arity, message).at(call.span);
        let fault = fault.by(name.map_or("#<procedure>", |name| name.name()));
        let mut places = callees.iter().filter_map(|callee| callee.span);
        Some(match places.rfind(|span| !span.source.is_builtin()) {
            Some(it) => {
                fault.with_help(format!("it is defined at {}:{}", it.source.name(), it.line()))
            }
            None => fault,
        })
    }

    /// All the faults, less those that follow from others and those that are meant.
    fn finish(mut self) -> Vec<Fault<'gc>> {
        self.faults.extend(self.run.doubts.drain(..).filter_map(|doubt| match doubt {
            Doubt::Deferred(fault) => Some(fault),
            _ => None,
        }));
        if !self.faults.is_empty() {
            let expected = self.expected_errors();
            self.faults.retain(|it| !it.span.is_some_and(|span| starts_within(span, &expected)));
        }
        self.faults.append(&mut self.run.mistakes);
        let damaged = &self.run.notes.borrow().damaged;
        let is_excused = |span: Span<'gc>| {
            let overlaps = |it: &Span<'gc>| {
                it.source == span.source && it.start < span.end && span.start < it.end
            };
            damaged.iter().any(overlaps)
                || starts_within(span, &self.unchecked)
                || self.run.guessed.contains(&span.source)
                || guesses::is_ignored(span)
        };
        self.faults.retain(|it| it.kind == FaultKind::Read || !it.span.is_some_and(is_excused));
        self.faults
    }

    /// The forms that test for an error.
    fn expected_errors(&self) -> Vec<Span<'gc>> {
        let notes = self.run.notes.borrow();
        let names = notes.mentions.values().filter(|(name, _)| guesses::expects_error(name.text()));
        let form = |&(name, _): &(Span<'gc>, _)| {
            let bracket = Span { start: name.start.checked_sub(1)?, ..name };
            bracket
                .text()
                .starts_with('(')
                .then(|| reader::read_again(self.run.cx, bracket))??
                .span()
        };
        names.filter_map(form).collect()
    }
}

fn starts_within<'gc>(span: Span<'gc>, regions: &[Span<'gc>]) -> bool {
    regions.iter().any(|it| it.source == span.source && (it.start..it.end).contains(&span.start))
}
