//! Holding Rust code that works on programs and their text to the heap limit.
//!
//! The reader, the expander, the compiler and the printer keep buffers outside the heap, and some
//! recurse on the Rust stack. Nothing that they allocate on the heap can be collected until they
//! return, either. A [`Scratch`] counts all three for one such job, and polls as the job goes on.

use std::cell::Cell;

use crate::heap::meter::Weight;
use crate::heap::resident;
use crate::options::address_space_left;
use crate::value::{Cx, Fault, FaultKind, Outcome};

/// stacker cannot switch stacks on other processors. In WebAssembly the calls themselves are on the
/// browser's stack, which a program can neither measure nor replace.
const STACK_CAN_GROW: bool = cfg!(any(
    target_arch = "x86_64",
    target_arch = "x86",
    all(unix, any(target_arch = "aarch64", target_arch = "arm", target_arch = "riscv64")),
    windows
));

/// The levels of recursion that are allowed elsewhere. They take half of a Chromium worker's stack.
const FIXED_STACK_LEVELS: usize = 400;

/// The Rust stack grows by this much at a time.
const SEGMENT: usize = 1 << 20;

/// The most stack that is used between two checks for room.
const RED_ZONE: usize = 128 << 10;

/// What a job may take beyond the limit, so that a small heap still compiles ordinary code.
const SLACK: usize = 16 << 20;

/// What must be left of the address space, for the work until the next check and for the error.
const MARGIN: usize = 8 << 20;

/// The work between two checks. A unit is one form or token, or [`BYTES_PER_UNIT`] bytes.
const UNITS_PER_CHECK: usize = 1024;
const BYTES_PER_UNIT: usize = 64;

/// What a unit counts as against the limit on work.
const WORK_PER_UNIT: usize = 8;

/// A rough figure for what a compiler pass keeps in its tables for one form.
const BYTES_PER_FORM: usize = 32;

/// The scratch memory of one job. It counts as part of the heap until it is dropped.
pub struct Scratch<'gc> {
    pub cx: Cx<'gc>,
    /// A built-in definition is loaded whole or not at all, so nothing may stop that half way.
    exempt: bool,
    heap_at_start: usize,
    /// How far the job had grown when the system was last asked for room.
    probed: Cell<usize>,
    buffers: Weight,
    stack: Weight,
    unchecked_units: Cell<usize>,
    /// Why [`Scratch::visit`] has stopped visiting.
    fault: Cell<Option<Fault<'gc>>>,
    stopped: Cell<bool>,
}

impl<'gc> Scratch<'gc> {
    pub fn new(cx: Cx<'gc>) -> Self {
        Self::exempt_if(cx, false)
    }

    pub fn exempt_if(cx: Cx<'gc>, exempt: bool) -> Self {
        let (probed, buffers, stack, unchecked_units, fault, stopped) = Default::default();
        let heap_at_start = cx.heap_bytes();
        Scratch {
            cx,
            exempt,
            heap_at_start,
            probed,
            buffers,
            stack,
            unchecked_units,
            fault,
            stopped,
        }
    }

    /// Fails if the job has outgrown the heap limit, or if [`Cx::poll`] does.
    pub fn check(&self) -> Outcome<'gc, ()> {
        if self.exempt {
            self.unchecked_units.set(0);
            return Ok(());
        }
        self.cx.count_work(self.unchecked_units.take() * WORK_PER_UNIT)?;
        let limit = self.cx.options().limits.heap;
        let growth = self.cx.heap_bytes().saturating_sub(self.heap_at_start);
        let is_over = self.stack.get() > limit.max(SEGMENT) || growth > limit.saturating_add(SLACK);
        if is_over || !self.system_has_room(growth.saturating_sub(self.stack.get())) {
            return Err(self.cx.heap_exhausted().by(""));
        }
        self.cx.poll_while_waiting()
    }

    /// Under `ulimit -v` the allocator can run out before the limit is reached, since a buffer
    /// must be in one piece. That would abort, so a large job asks ahead for its next doubling.
    fn system_has_room(&self, growth: usize) -> bool {
        if growth < self.probed.get() + SEGMENT {
            return true;
        }
        self.probed.set(growth);
        resident::has_room_for(growth / 3 * 2 + MARGIN)
    }

    /// Counts some work, and checks if enough has been done.
    #[inline]
    pub fn spend(&self, units: usize) -> Outcome<'gc, ()> {
        self.unchecked_units.update(|unchecked| unchecked + units);
        if self.unchecked_units.get() < UNITS_PER_CHECK { Ok(()) } else { self.check() }
    }

    /// Counts bytes that are about to be added to the job's buffers.
    #[inline]
    pub fn hold(&self, bytes: usize) -> Outcome<'gc, ()> {
        self.note(bytes);
        self.spend(1)
    }

    /// As [`Scratch::hold`], but leaves the check to the next call that can fail.
    #[inline]
    pub fn note(&self, bytes: usize) {
        self.buffers.set(self.held() + bytes);
        self.unchecked_units.update(|unchecked| unchecked + bytes / BYTES_PER_UNIT);
    }

    pub fn held(&self) -> usize {
        self.buffers.get()
    }

    /// Says what the buffers take in all.
    pub fn set_held(&self, bytes: usize) {
        self.buffers.set(bytes);
    }

    /// Runs one level of a recursion, if the heap limit leaves room for its stack.
    #[inline]
    pub fn recurse<R>(&self, level: impl FnOnce() -> Outcome<'gc, R>) -> Outcome<'gc, R> {
        self.spend(1)?;
        if !STACK_CAN_GROW {
            return self.recurse_within_fixed_stack(level);
        }
        if has_stack() {
            return level();
        }
        self.stack.set(self.stack.get() + SEGMENT);
        // A segment is mapped apart from the allocator's memory, and stacker panics if it cannot be.
        let result = if !self.exempt && address_space_left().is_some_and(|left| left < MARGIN) {
            Err(self.cx.heap_exhausted().by(""))
        } else {
            self.check().and_then(|()| stacker::grow(SEGMENT, level))
        };
        self.stack.set(self.stack.get() - SEGMENT);
        result
    }

    fn recurse_within_fixed_stack<R>(
        &self,
        level: impl FnOnce() -> Outcome<'gc, R>,
    ) -> Outcome<'gc, R> {
        thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });
        if DEPTH.get() >= FIXED_STACK_LEVELS && !self.exempt {
            let message = "code is nested too deeply for this platform, whose stack cannot grow";
            return Err(Fault::new(FaultKind::Syntax, message).by(""));
        }
        DEPTH.set(DEPTH.get() + 1);
        let result = level();
        DEPTH.set(DEPTH.get() - 1);
        result
    }

    /// [`Scratch::recurse`] for a pass whose functions cannot fail. From the first fault on, every
    /// visit gives `skipped`. So call [`Scratch::finish`] before trusting what the pass has made.
    #[inline]
    pub fn visit<R>(&self, skipped: R, level: impl FnOnce() -> R) -> R {
        if self.stopped.get() {
            return skipped;
        }
        self.note(BYTES_PER_FORM);
        self.recurse(|| Ok(level())).unwrap_or_else(|fault| {
            self.stopped.set(true);
            self.fault.set(Some(fault));
            skipped
        })
    }

    /// [`Scratch::spend`] for such a pass. Tells whether it may go on.
    pub fn proceed(&self, units: usize) -> bool {
        self.unchecked_units.update(|unchecked| unchecked + units);
        self.visit(false, || true)
    }

    /// `result`, unless a visit was skipped on the way to it.
    pub fn finish<R>(&self, result: R) -> Outcome<'gc, R> {
        self.stopped.set(false);
        self.fault.take().map_or(Ok(result), Err)
    }
}

impl Drop for Scratch<'_> {
    fn drop(&mut self) {
        let units = if self.exempt { 0 } else { self.unchecked_units.get() };
        self.cx.host.budget.work.overspend((units * WORK_PER_UNIT) as u64);
    }
}

/// The bytes that a buffer of `T` may need before it is next looked at. One that is nearly full is
/// about to be copied to one of twice the size.
pub fn footprint<T>(len: usize, capacity: usize) -> usize {
    let copies = if capacity - len <= 32 << 10 { 3 } else { 1 };
    capacity * size_of::<T>() * copies
}

pub fn vec_footprint<T>(buffer: &Vec<T>) -> usize {
    footprint::<T>(buffer.len(), buffer.capacity())
}

/// Runs one level of a recursion whose depth is bounded in another way, with room on the stack.
#[inline]
pub fn with_stack<R>(level: impl FnOnce() -> R) -> R {
    if !STACK_CAN_GROW || has_stack() {
        return level();
    }
    let _segment = Weight::new(SEGMENT);
    stacker::grow(SEGMENT, level)
}

/// A thread's own stack may have no limit, so it serves for one segment's worth only.
#[inline]
fn has_stack() -> bool {
    thread_local!(static MOST_LEFT: Cell<usize> = const { Cell::new(0) });
    let left = stacker::remaining_stack().unwrap_or(0);
    MOST_LEFT.set(MOST_LEFT.get().max(left));
    left >= RED_ZONE && (left <= SEGMENT || MOST_LEFT.get() - left < SEGMENT)
}
