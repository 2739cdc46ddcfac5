//! What all Rust code in one interpreter can reach: the heap, and the few things that are
//! shared by everything on it.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::VecDeque;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use gc_arena::{Collect, Gc};

use super::builtin::Builtin;
use super::{Handle, Value};
use crate::heap::stats::{Gauges, Size};
use crate::heap::watch::Watchlist;
use crate::heap::{Mutable, Mutator, meter};
use crate::limits::{Budget, Turn};
use crate::options::Options;

/// The key to the heap, for the length of one visit. No collection happens while one exists,
/// so Rust code may hold values in its locals freely.
#[derive(Clone, Copy)]
pub struct Cx<'gc> {
    mutator: Mutator<'gc>,
    world: &'gc World<'gc>,
}

/// The part of an interpreter's state that lives on the heap and outlasts an evaluation.
#[derive(Collect)]
#[collect(no_drop)]
pub struct World<'gc> {
    #[collect(require_static)]
    pub host: Rc<Host>,
    pub dynamic: Mutable<Dynamic<'gc>>,
    pub roots: Roots<'gc>,
    /// The objects that a trace is showing.
    pub watched: Watchlist<'gc>,
    /// The objects whose sites are known, and the code and frames that a profiler has read.
    pub sampled: Watchlist<'gc>,
    pub walked: Watchlist<'gc>,
}

/// The file that owns each root knows its type, and gives `Cx` a method to read it.
#[derive(Collect, Default)]
#[collect(no_drop)]
pub struct Roots<'gc> {
    pub symbols: Root<'gc>,
    pub notes: Root<'gc>,
    pub pinned: Root<'gc>,
    pub foreign: Root<'gc>,
    pub last_snapshot: Root<'gc>,
    pub current_ports: Root<'gc>,
    pub open_files: Root<'gc>,
    pub libraries: Root<'gc>,
    pub builtin_libraries: Root<'gc>,
    pub interaction: Root<'gc>,
    pub unevaluated: Root<'gc>,
    /// The program's continuation, while an attached REPL has its turn.
    pub paused_calls: Root<'gc>,
    pub mark: Root<'gc>,
}

/// A place for one object of any kind.
#[derive(Collect)]
#[collect(no_drop)]
pub struct Root<'gc>(Mutable<Value<'gc>>);

impl Default for Root<'_> {
    fn default() -> Self {
        Root(Mutable::new(Value::FALSE))
    }
}

impl<'gc> Root<'gc> {
    #[inline]
    pub fn get<H: Handle<'gc>>(&self) -> Option<H> {
        self.0.get().to()
    }

    pub fn set<H: Handle<'gc>>(&self, cx: Cx<'gc>, object: Option<H>) {
        self.0.set(cx, object.map_or(Value::FALSE, Value::from_object));
    }

    #[inline]
    pub fn get_or_init<H: Handle<'gc>>(&self, cx: Cx<'gc>, make: impl FnOnce() -> H) -> H {
        self.get().unwrap_or_else(|| {
            let object = make();
            self.set(cx, Some(object));
            object
        })
    }
}

/// The dynamic environment. Each part is a Scheme list, innermost entry first.
#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
pub struct Dynamic<'gc> {
    /// The `dynamic-wind`s that have been entered and not left.
    pub winders: Value<'gc>,
    /// The exception handlers.
    pub handlers: Value<'gc>,
    /// Pairs of a parameter and its value, at most one for each parameter.
    pub parameters: Value<'gc>,
}

impl Dynamic<'_> {
    pub const EMPTY: Self =
        Dynamic { winders: Value::NIL, handlers: Value::NIL, parameters: Value::NIL };
}

/// The part of an interpreter's state that holds no value, and so can be reached between visits.
#[derive(Default)]
pub struct Host {
    pub options: Options,
    /// Every builtin, by topic.
    pub builtins: &'static [&'static [Builtin]],
    /// Set from any thread, or a signal handler, to stop the evaluation.
    pub interrupt: Arc<AtomicBool>,
    pub gauges: Rc<Gauges>,
    pub pins_made: Cell<usize>,
    /// The numbers of the pins that have been dropped since the heap last looked.
    pub released_pins: Rc<RefCell<Vec<usize>>>,
    /// If this is a list, each source file that is found or read is added to it.
    pub sources_used: RefCell<Option<Vec<std::path::PathBuf>>>,
    /// The folders that the program has put before those of the options.
    pub added_library_path: RefCell<Vec<std::path::PathBuf>>,
    pub budget: Budget,
    pub turn: Turn,
    /// Whether the evaluation is a host's task, which can be suspended.
    pub is_in_task: Cell<bool>,
    /// The most slots that the frame of any threaded code has.
    pub widest_frame: Cell<usize>,
    /// The state of the default random source, once it has been used.
    pub random_state: Cell<Option<u64>>,
    pub watcher: OnceCell<Rc<dyn Watcher>>,
    pub sessions: Sessions,
}

/// What saving and opening sessions must remember.
#[derive(Default)]
pub struct Sessions {
    /// Whether one may be saved. Procedures and macros then keep the forms that they were made from.
    pub expected: Cell<bool>,
    /// The checksums of the files that were last saved or opened.
    known: RefCell<VecDeque<u32>>,
}

impl Sessions {
    pub fn know(&self, checksum: u32) {
        let mut known = self.known.borrow_mut();
        known.retain(|&other| other != checksum);
        known.push_front(checksum);
        known.truncate(64);
    }

    pub fn knows(&self, checksum: u32) -> bool {
        self.known.borrow().contains(&checksum)
    }
}

impl Host {
    /// Counts `work`, and tells whether the evaluation is interrupted, or out of time or work.
    #[inline(always)]
    pub fn must_stop_after(&self, work: u64) -> bool {
        self.budget.work.overspend(work) || self.interrupt.load(Ordering::Relaxed)
    }

    pub fn add_steps(&self, steps: u64) {
        self.gauges.steps.update(|taken| taken + steps);
        self.budget.steps.overspend(steps);
    }
}

/// Hears of each form that is expanded in the main environment.
pub trait Watcher: std::any::Any {
    fn note<'gc>(&self, cx: Cx<'gc>, form: &TopLevelForm<'gc>);

    /// What it has noted, as lists of plain data that a saved session can hold.
    fn notes<'gc>(&self, cx: Cx<'gc>) -> Vec<Value<'gc>>;

    /// Takes back one of those.
    fn recall(&self, note: Value<'_>);
}

/// A form that has been expanded and is about to run.
pub struct TopLevelForm<'gc> {
    pub form: Value<'gc>,
    /// The symbols that it defines.
    pub defined: Vec<Value<'gc>>,
    pub defines_macro: bool,
    /// Whether it holds an `import` or a `define-library`.
    pub imports: bool,
}

impl<'gc> World<'gc> {
    pub fn new(mutator: Mutator<'gc>, host: Rc<Host>) -> Gc<'gc, Self> {
        let (dynamic, roots, watched) =
            (Mutable::new(Dynamic::EMPTY), Roots::default(), Watchlist::default());
        let (sampled, walked) = Default::default();
        mutator.allocate(World { host, dynamic, roots, watched, sampled, walked })
    }
}

impl<'gc> Deref for Cx<'gc> {
    type Target = World<'gc>;

    #[inline(always)]
    fn deref(&self) -> &World<'gc> {
        self.world
    }
}

impl<'gc> Cx<'gc> {
    pub fn new(mutator: Mutator<'gc>, world: Gc<'gc, World<'gc>>) -> Self {
        Cx { mutator, world: world.as_ref() }
    }

    #[inline(always)]
    pub fn allocate<T: Collect<'gc> + 'gc>(self, fields: T) -> Gc<'gc, T> {
        self.mutator.allocate(fields)
    }

    #[inline]
    pub fn options(self) -> &'gc Options {
        &self.world.host.options
    }

    /// The objects on the heap, garbage included.
    #[inline(always)]
    pub fn heap_objects(self) -> usize {
        self.mutator.objects()
    }

    /// The bytes on the heap, garbage included.
    #[inline(always)]
    pub fn heap_bytes(self) -> usize {
        meter::heap_bytes(self.heap_objects())
    }

    #[inline(always)]
    pub fn heap_size(self) -> Size {
        Size { objects: self.heap_objects(), bytes: self.heap_bytes() }
    }

    /// Does `work` for cekko itself, so that what it allocates is not put on the program's account.
    pub fn unbilled<T>(self, work: impl FnOnce() -> T) -> T {
        let (before, result) = (self.heap_bytes(), work());
        let bytes = self.heap_bytes().saturating_sub(before);
        self.host.gauges.unbilled_bytes.update(|so_far| so_far + bytes);
        result
    }

    /// Whether a weakly held `key` has been neither freed nor condemned.
    #[inline]
    pub fn is_alive(self, key: Value<'gc>) -> bool {
        key.pointer().is_none_or(|key| self.mutator.is_alive(key))
    }
}

impl<'gc> From<Cx<'gc>> for Mutator<'gc> {
    #[inline(always)]
    fn from(cx: Cx<'gc>) -> Self {
        cx.mutator
    }
}
