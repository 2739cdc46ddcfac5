//! Why an object is alive: a shortest path to it from a root, by variable and field names.

use std::collections::VecDeque;
use std::iter;

use super::columns::{self, Align, grouped, listed};
use super::edges::Label;
use super::holders::Holder;
use super::owners::Owners;
use super::reachable::{Number, Reachable};
use super::sites;
use crate::code::Closure;
use crate::printer::brief;
use crate::value::{Cx, Outcome, Value};
use crate::view::View;

/// A pattern of up to this many steps is folded, if it comes at least so many times in a row.
const LONGEST_PATTERN: usize = 4;
const FEWEST_REPEATS: usize = 3;

/// A report shows this many lines from each end of a long path.
const LINES_AT_EACH_END: usize = 12;

const KEY_CHARS: usize = 24;
const VALUE_CHARS: usize = 48;

#[derive(Clone, Copy)]
pub struct Step<'gc> {
    pub label: Label<'gc>,
    pub to: Value<'gc>,
}

/// A pattern of steps that is taken some number of `times`, such as a million `cdr`s.
pub struct Run<'gc> {
    pub pattern: Vec<Label<'gc>>,
    pub times: usize,
    to: Value<'gc>,
}

pub struct Path<'gc> {
    pub holder: Holder<'gc>,
    root: Value<'gc>,
    pub runs: Vec<Run<'gc>>,
}

/// A shortest path to `value`, if it is an object that some root keeps alive.
pub fn find<'gc>(reach: &Reachable<'gc>, value: Value<'gc>) -> Outcome<'gc, Option<Path<'gc>>> {
    let mut chain: Vec<_> = iter::successors(reach.number(value), |&it| reach.parent(it)).collect();
    chain.reverse();
    let root = chain.first().map(|&root| reach.object(root));
    let Some((root, holder)) = root.zip(root.and_then(|root| reach.holder(root))) else {
        return Ok(None);
    };
    Ok(Some(Path { holder, root, runs: fold(reach, steps(reach, &chain))? }))
}

/// The steps along a chain of objects, each of which refers to the next. What a program cannot
/// see is passed over: the cell of a variable, and the segments that frames are stored in.
pub fn steps<'gc>(reach: &Reachable<'gc>, chain: &[Number]) -> impl Iterator<Item = Step<'gc>> {
    let mut variable = None;
    chain.windows(2).filter_map(move |link| {
        let (to, mut label) = (reach.object(link[1]), None);
        reach.for_each_edge(reach.object(link[0]), |this, value| {
            label = label.or((value == to).then_some(this));
        });
        let label = variable.take().or(label)?;
        match to.view() {
            View::Cell(_) | View::Global(_) => variable = Some(label),
            View::Segment(_) => {}
            _ => return Some(Step { label, to }),
        }
        None
    })
}

fn fold<'gc>(
    reach: &Reachable<'gc>,
    mut steps: impl Iterator<Item = Step<'gc>>,
) -> Outcome<'gc, Vec<Run<'gc>>> {
    let (mut runs, mut ahead) = (Vec::<Run>::new(), VecDeque::new());
    for done in 0.. {
        reach.poll(done)?;
        ahead.extend(steps.by_ref().take(LONGEST_PATTERN * FEWEST_REPEATS - ahead.len()));
        if ahead.is_empty() {
            break;
        }
        let labels = || ahead.iter().map(|step: &Step<'gc>| &step.label);
        let goes_on =
            |run: &Run<'gc>| run.times > 1 && labels().take(run.pattern.len()).eq(&run.pattern);
        if !runs.last().is_some_and(goes_on) {
            let repeats = |&length: &usize| {
                let pattern = labels().take(length).cycle().take(length * FEWEST_REPEATS);
                labels().take(length * FEWEST_REPEATS).eq(pattern)
            };
            let length = (1..=LONGEST_PATTERN).find(repeats);
            let pattern: Vec<_> = labels().take(length.unwrap_or(1)).copied().collect();
            // The last of the repeats that were seen is taken below, like any later one.
            let times = length.map_or(0, |_| FEWEST_REPEATS - 1);
            ahead.drain(..pattern.len() * times);
            runs.push(Run { pattern, times, to: Value::BLANK });
        }
        let Some(run) = runs.last_mut() else { break };
        run.to = ahead.drain(..run.pattern.len()).next_back().map_or(run.to, |step| step.to);
        run.times += 1;
    }
    Ok(runs)
}

/// The path to `value` with a line for each step, and then whatever else keeps it alive.
pub fn report<'gc>(reach: &Reachable<'gc>, value: Value<'gc>) -> Outcome<'gc, String> {
    let cx = reach.cx;
    let Some((path, number)) = find(reach, value)?.zip(reach.number(value)) else {
        let fate = match value.is_object() {
            true => "is garbage: no root leads to it",
            false => "is not on the heap, so nothing needs to keep it alive",
        };
        return Ok(format!("{} {fate}\n", summary(cx, value)));
    };
    let start = match path.holder {
        Holder::Calls | Holder::Stopped => String::new(),
        _ => summary(cx, path.root),
    };
    let mut rows = vec![[path.holder.to_string(), start]];
    let row = |run: &Run<'gc>| [format!("  {}", run.describe(cx)), summary(cx, run.to)];
    let (first, rest) = path.runs.split_at(path.runs.len().min(LINES_AT_EACH_END));
    let (middle, last) = rest.split_at(rest.len().saturating_sub(LINES_AT_EACH_END));
    let hidden: usize = middle.iter().map(|run| run.pattern.len() * run.times).sum();
    rows.extend(first.iter().map(row));
    rows.extend((hidden > 0).then(|| [format!("  ({} more)", grouped(hidden)), String::new()]));
    rows.extend(last.iter().map(row));

    let owners = Owners::new(reach)?;
    let (holders, more) = owners.groups[owners.of(number)].holders();
    let others = holders.iter().filter(|&&holder| holder != path.holder).map(Holder::to_string);
    let others: Vec<_> = others.chain(more.then(|| "others".into())).collect();
    let also = match others.is_empty() {
        true => String::new(),
        false => format!("also kept alive by {}\n", listed(&others)),
    };
    Ok(columns::lay_out([Align::Left; 2], rows) + &also + &sites::made_at(reach, &owners, number)?)
}

impl<'gc> Run<'gc> {
    pub fn describe(&self, cx: Cx<'gc>) -> String {
        let labels: Vec<_> = self.pattern.iter().map(|&label| describe(cx, label)).collect();
        match self.times {
            1 => labels.concat(),
            times => format!("{} ({} times)", labels.join(", "), grouped(times)),
        }
    }
}

/// Like the label's own text, but with a table's key written out whatever its type.
pub fn describe<'gc>(cx: Cx<'gc>, label: Label<'gc>) -> String {
    match label {
        Label::Entry(key) => format!("[{}]", brief(cx, key, KEY_CHARS)),
        _ => label.to_string(),
    }
}

/// The start of `value`'s written form. A procedure without a name is known by its place.
pub fn summary<'gc>(cx: Cx<'gc>, value: Value<'gc>) -> String {
    let nameless = value.to::<Closure>().map(Closure::code).filter(|code| code.name().is_none());
    match nameless.and_then(|code| code.span).filter(|span| !span.source.is_builtin()) {
        Some(span) => format!("#<procedure at {}:{}>", span.source.name(), span.line()),
        None => brief(cx, value, VALUE_CHARS),
    }
}
