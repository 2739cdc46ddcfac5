//! The rule that a step followed, and a sentence that says what it did.

use super::object_graph::ObjectGraph;
use super::record::{HeapChange, ObjectId, Registers, Rule, Work};
use super::redex::{Callee, Redex};
use super::transition::{Arrival, Transition};
use crate::inspect::abbreviate::{head, listed, tail};
use crate::inspect::columns::counted;

const UNSPECIFIED: &str = "#<unspecified>";

/// The most characters on each side of the hole of a long frame, in a sentence.
const SIDE_CHARS: usize = 24;

impl Transition {
    /// Whether the instruction has done its job, whatever may have failed after it.
    pub fn is_complete(&self) -> bool {
        match self.redex {
            Some(Redex::Call { .. }) => self.value.is_some(),
            Some(Redex::Lookup { .. } | Redex::Assign { .. }) => self.arrival.is_some(),
            Some(_) => true,
            None => false,
        }
    }

    /// The sentence for a transition that has ended the program with an error.
    pub fn failed(&self, message: &str) -> String {
        match &self.redex {
            Some(Redex::Call { text, .. }) => format!("{} fails: {message}", opening(text)),
            _ => format!("The program fails: {message}"),
        }
    }

    /// The rule and sentence for the transition from `before` to `after`.
    pub fn explain(&self, before: &Registers, after: &Registers) -> (Rule, String) {
        let Some(redex) = &self.redex else {
            return (Rule::Start, "The machine is ready to start.".into());
        };
        let (rule, sentence) = match redex {
            Redex::Call { callee, text, tail, .. } => {
                self.call(*callee, text, *tail, before, after)
            }
            Redex::Return { value } => match frame_text(before, 0) {
                Some(frame) if value == UNSPECIFIED => (Rule::Return, format!("Pop {frame}.")),
                Some(frame) => (Rule::Return, format!("Pop {frame}, and give it {value}.")),
                None if value == UNSPECIFIED => (Rule::Return, "The form is done.".into()),
                None => (Rule::Return, format!("The value of the form is {value}.")),
            },
            Redex::Branch { test, outcome } => {
                let next = after.control.as_ref().filter(|_| !self.has_left());
                let next = next.filter(|next| next.text.len() <= 48 && next.text != UNSPECIFIED);
                let next = next.map(|next| format!(", so go on with {}", next.text));
                (Rule::Branch, format!("The test {test} is {outcome}{}.", next.unwrap_or_default()))
            }
            Redex::Bind { bindings } => (Rule::Bind, format!("Bind {bindings}.")),
            Redex::Closure { purpose, captured } => {
                let purpose = purpose.as_ref().map_or(String::new(), |it| format!(" for {it}"));
                let captured = if captured.is_empty() { "nothing" } else { captured };
                (Rule::Closure, format!("Make a closure{purpose}, which captures {captured}."))
            }
            Redex::Define { name, value } => (Rule::Define, format!("Define {name} as {value}.")),
            Redex::Assign { name, value } => (Rule::Assign, format!("Set {name} to {value}.")),
            Redex::Lookup { name } => {
                (Rule::Raise, format!("{name} has no value, so an error is raised."))
            }
        };
        let has_run_unseen = self.went_on_unseen || matches!(rule, Rule::Library | Rule::Raise);
        let sequel = match (&self.arrival, &self.form_value) {
            (Some(Arrival::Forced), _) => " A delayed value is needed next.".into(),
            (Some(Arrival::Called(call)), _) if has_run_unseen => {
                format!(" The library calls {call}.")
            }
            (Some(Arrival::Returned(value)), _) | (_, Some(value))
                if (self.went_on_unseen || (has_run_unseen && self.value.is_none()))
                    && value != UNSPECIFIED =>
            {
                format!(" The library returns {value}.")
            }
            _ => String::new(),
        };
        (rule, (sentence + &sequel).replace(" ....", " ..."))
    }

    fn has_left(&self) -> bool {
        matches!(self.arrival, Some(Arrival::NextForm))
    }

    fn call(
        &self,
        callee: Callee,
        text: &str,
        tail: bool,
        before: &Registers,
        after: &Registers,
    ) -> (Rule, String) {
        let has_entered = matches!(self.arrival, Some(Arrival::Called(_)));
        match (callee, &self.value) {
            (Callee::Shown, None) if tail => {
                (Rule::TailCall, format!("Call {text} in tail position: nothing is pushed."))
            }
            (Callee::Shown, None) => {
                // More may have been pushed since, to evaluate a lazy argument.
                let above = after.kontinuation.depth.saturating_sub(before.kontinuation.depth + 1);
                let frame = frame_text(after, above).unwrap_or("a frame".into());
                (Rule::Call, format!("Push {frame}, and call {text}."))
            }
            (Callee::CallCc, _) => (
                Rule::Capture,
                "Capture K as a continuation, and call the procedure with it.".into(),
            ),
            (Callee::Continuation, _) => {
                (Rule::Throw, format!("{text} drops K, and puts back the one that was captured."))
            }
            (Callee::Primitive, None) if has_entered => {
                (Rule::Raise, format!("{} raises an error.", opening(text)))
            }
            (_, None) => (Rule::Library, format!("Call {text}.")),
            (_, Some(value)) => {
                let rule =
                    if callee == Callee::SteppedOver { Rule::Library } else { Rule::Primitive };
                let result = match value.as_str() {
                    UNSPECIFIED => format!("Do {text}."),
                    _ => format!("{} gives {value}.", opening(text)),
                };
                match frame_text(before, 0).filter(|_| tail) {
                    Some(frame) => (rule, format!("{result} Pop {frame}, which waits for that.")),
                    None => (rule, result),
                }
            }
        }
    }
}

/// The text of a call, to start a sentence with.
fn opening(text: &str) -> String {
    text.strip_prefix("a ").map_or(text.into(), |rest| format!("A {rest}"))
}

/// The text round the hole of the frame that has so many `above` it.
fn frame_text(registers: &Registers, above: usize) -> Option<String> {
    let Work { text, focus: [from, to], at, procedure } =
        &registers.kontinuation.frames.get(above)?.work;
    Some(match at {
        Some(_) if text.chars().count() <= 2 * SIDE_CHARS => text.clone(),
        Some(_) => {
            format!("{}_{}", tail(&text[..*from], SIDE_CHARS), head(&text[*to..], SIDE_CHARS))
        }
        None => format!("the frame of {procedure}"),
    })
}

fn numbers(objects: &[ObjectId]) -> String {
    listed(objects.iter().map(|id| format!("#{id}")))
}

/// What the collector and its barrier did during a step of the machine, after a space.
pub fn side_effects(rule: Rule, change: &HeapChange) -> String {
    let stored = numbers(&change.barrier);
    match (&change.barrier[..], &change.freed[..], rule) {
        ([], [], _) => String::new(),
        ([], freed, _) => format!(" Meanwhile a collection frees {}.", numbers(freed)),
        // A first call compiles the procedure, and remembers where it starts.
        (_, _, Rule::Call | Rule::TailCall) => {
            format!(
                " The machine caches a pointer to {stored}, which the write barrier turns grey."
            )
        }
        _ => format!(
            " Marking is under way, so the write barrier turns {stored} grey as it is stored."
        ),
    }
}

/// The sentence for a step of the collector that has made this change to `graph`.
pub fn collected(rule: Rule, change: &HeapChange, graph: &ObjectGraph) -> String {
    let (scanned, reached) = (numbers(&change.black), numbers(&change.grey));
    let turn = |objects: &[ObjectId]| if objects.len() == 1 { "turns" } else { "turn" };
    match rule {
        Rule::GcStart => {
            let start = "A collection starts. White means not yet known to be alive.";
            match &change.grey[..] {
                [] => start.into(),
                grey => format!("{start} The registers hold {reached}, which {} grey.", turn(grey)),
            }
        }
        Rule::GcMark => match (&change.black[..], &change.grey[..]) {
            ([], grey) => {
                let root = grey.iter().find_map(|&id| graph.root_of(id));
                let from = root.map_or(String::new(), |root| format!(" from {root}"));
                format!(
                    "Marking reaches {reached}{from}, which {} grey: alive, but not yet scanned.",
                    turn(grey)
                )
            }
            (black, []) => {
                format!("Scan {scanned}, which {} black. No white object is found.", turn(black))
            }
            (black, grey) => format!(
                "Scan {scanned}, which {} black. That reaches {reached}, which {} grey.",
                turn(black),
                turn(grey)
            ),
        },
        Rule::GcMarked => {
            let over = "Nothing is grey, so marking is over.";
            match (graph.white().count(), graph.held_by_cycles()) {
                (0, _) => format!("{over} Everything was reached."),
                (white, 0) => {
                    format!("{over} What is still white is garbage: {}.", counted(white, "object"))
                }
                (white, cyclic) => format!(
                    "{over} What is still white is garbage: {}. A cycle holds {cyclic}, which \
                     counting references would never free.",
                    counted(white, "object")
                ),
            }
        }
        Rule::GcSweep => format!("The sweep frees {}.", numbers(&change.freed)),
        _ => {
            let freed = match &change.freed[..] {
                [] => String::new(),
                freed => format!("The sweep frees {}. ", numbers(freed)),
            };
            let floating = match graph.unreachable() {
                0 => String::new(),
                count => {
                    format!(
                        " The next will free {} dropped too late for this one.",
                        counted(count, "object")
                    )
                }
            };
            format!("{freed}The collection is over, and what is left is white again.{floating}")
        }
    }
}
