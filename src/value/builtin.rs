//! Procedures written in Rust, as the machine sees them. `crate::builtins` declares them.

use std::fmt;

use gc_arena::Collect;

use super::{Cx, Fault, Outcome, Value};

/// The Rust side of a builtin. The machine has already checked the number of arguments.
pub type Function = for<'gc> fn(Cx<'gc>, &[Value<'gc>]) -> Outcome<'gc>;

pub struct Builtin {
    pub name: &'static str,
    /// The library that exports it, such as `"scheme base"`.
    pub library: &'static str,
    /// The parameters as they were declared, each after a space: ` string start [end]`.
    pub parameters: &'static str,
    pub doc: &'static str,
    pub arity: Arity,
    pub action: Action,
}

impl Builtin {
    /// Runs a builtin that needs nothing of the machine, on the right number of arguments.
    #[inline(always)]
    pub fn compute<'gc>(&self, cx: Cx<'gc>, args: &[Value<'gc>]) -> Outcome<'gc> {
        match self.action {
            Action::Compute(function) => function(cx, args).map_err(|fault| self.blame(fault)),
            Action::Request(_) => unreachable!("only the machine can answer a request"),
        }
    }

    /// Names the builtin in its fault, unless it is one that programs do not know of.
    #[cold]
    #[inline(never)]
    fn blame<'gc>(&self, fault: Fault<'gc>) -> Fault<'gc> {
        if self.name.starts_with('%') { fault } else { fault.by(self.name) }
    }
}

impl fmt::Debug for Builtin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

#[derive(Clone, Copy)]
pub enum Action {
    /// Computes a value from the arguments.
    Compute(Function),
    /// Asks the machine for something that only it can do.
    Request(Request),
}

/// A builtin never runs the machine. These few steer it instead.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Request {
    /// `(apply procedure argument ... list)`
    Apply,
    /// `(%apply-values procedure values)`
    ApplyValues,
    /// `(call-with-current-continuation procedure)`
    CallCc,
    /// `(%resume continuation values)`: go there without running any winder.
    Resume,
    /// `(%uncaught object)`: end the evaluation with a report.
    Uncaught,
    /// `(%call-alone thunk)`: drop all the waiting frames, and call it.
    CallAlone,
    /// `(gc)`
    Collect,
    /// `(%break)`: stop, if a debugger is there.
    Break,
    /// `(%remember-tail-call)`: see `machine::tail_calls`.
    RememberTailCall,
}

/// How many arguments a procedure takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Collect)]
#[collect(require_static)]
pub struct Arity {
    pub min: usize,
    /// `usize::MAX` for any number.
    pub max: usize,
}

impl Arity {
    pub const fn exactly(count: usize) -> Self {
        Arity { min: count, max: count }
    }

    pub const fn at_least(min: usize) -> Self {
        Arity { min, max: usize::MAX }
    }

    #[inline(always)]
    pub fn accepts(self, count: usize) -> bool {
        (self.min..=self.max).contains(&count)
    }
}

impl fmt::Display for Arity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let noun = |count| if count == 1 { "argument" } else { "arguments" };
        match *self {
            Arity { min, max } if min == max => write!(f, "{min} {}", noun(min)),
            Arity { min, max: usize::MAX } => write!(f, "at least {min} {}", noun(min)),
            Arity { min, max } => write!(f, "{min} to {max} arguments"),
        }
    }
}
