//! When the collector works during a trace, and for how long.
//!
//! This takes the place of the pacer, which would let a small program end before any collection.
//! The collector is the usual one, and any schedule is safe for it. This one is chosen to be seen:
//! a step lasts until one of the program's own objects changes colour or is freed.

use crate::heap::Phase;
use crate::inspect::trace::record::{HeapChange, ObjectId, Rule};
use crate::inspect::trace::scene::Scene;
use crate::machine::engine::Engine;

/// The new objects that start the first collection, and the fewest that start a later one.
const FIRST_WAKE: usize = 3;
const LEAST_WAKE: usize = 8;

/// The steps that the machine makes for each of the collector's.
const TURN: u32 = 2;

/// For how many steps of the machine marking waits once the old objects are black. That is when a
/// store is most likely to meet the write barrier.
const LINGER: u32 = 8;

/// After this many steps of the machine, marking goes on alone. Otherwise a program that never
/// stops allocating would always have something new to mark.
const PATIENCE: u32 = 48;

/// A large heap is marked in about this many steps, and swept in this many.
const MARK_STEPS: usize = 16;
const SWEEP_STEPS: usize = 4;

/// Up to this many dead objects go in one step, so that a small cycle is seen to die whole.
const LEAST_SWEPT: usize = 8;

/// With fewer objects than this in the whole heap, marking is watched one object at a time.
const SMALL_HEAP: usize = 20_000;

#[derive(Default)]
pub struct Schedule {
    /// The new objects that start a collection, if the user has chosen that.
    wake: Option<usize>,
    /// The newest object when the last collection started, and how many survived the last.
    newest: ObjectId,
    survivors: Option<usize>,
    /// The machine's steps since the collection started, and those that marking has waited for.
    age: u32,
    lingered: u32,
    /// Whether the collector has had a step since the machine's last.
    has_worked: bool,
    /// Whether a collection has started since the machine's last step.
    is_fresh: bool,
    /// The objects that the sweep has yet to free, and how many of them a step frees.
    doomed: usize,
    batch: usize,
    /// The increments that the pacer had asked for, when that was last looked at.
    increments: u64,
}

impl Schedule {
    pub fn new(wake: Option<usize>) -> Self {
        Schedule { wake, ..Schedule::default() }
    }

    /// Notes a step of the machine. Only the write barrier marks an object during one, unless the
    /// heap has grown so much that the pacer has stepped in.
    pub fn blame_barrier(&mut self, engine: &Engine, change: &mut HeapChange) {
        (self.age, self.has_worked, self.is_fresh) = (self.age.saturating_add(1), false, false);
        let increments = engine.host.gauges.collector.borrow().increments;
        if std::mem::replace(&mut self.increments, increments) == increments {
            change.barrier = change.grey.clone();
        }
    }

    /// Whether the collector should take a step before the machine's next.
    pub fn after_step(&mut self, engine: &Engine, scene: &Scene) -> bool {
        match engine.heap.phase() {
            Phase::Marking if self.age >= PATIENCE => true,
            _ if self.has_worked => false,
            Phase::Sleeping => {
                let usual = self.survivors.map_or(FIRST_WAKE, |it| LEAST_WAKE.max(it / 2));
                let new = (scene.last_id() - self.newest) as usize;
                let wake = self.wake.unwrap_or(usual);
                new >= wake || (self.age >= PATIENCE && scene.unreachable() >= wake)
            }
            Phase::Marking if scene.is_scanned_up_to(self.newest) => {
                self.lingered += 1;
                if self.lingered >= LINGER {
                    self.age = PATIENCE;
                }
                self.lingered >= LINGER
            }
            Phase::Marking => self.age.is_multiple_of(TURN),
            Phase::Sweeping => true,
        }
    }

    /// The same when the program calls `gc`. The call then finds the work done.
    pub fn on_request(&mut self, engine: &Engine, _: &Scene) -> bool {
        engine.heap.phase() != Phase::Sleeping || !self.is_fresh
    }

    /// The same once the program has ended, so that all that it has dropped is seen to die.
    pub fn at_end(&mut self, engine: &Engine, scene: &Scene) -> bool {
        let is_worthwhile = scene.unreachable() > 0 || self.survivors.is_none();
        engine.heap.phase() != Phase::Sleeping
            || (is_worthwhile && !self.is_fresh && scene.population() > 0)
    }

    /// Runs the collector until there is something to see.
    pub fn collect(&mut self, engine: &mut Engine, scene: &mut Scene) -> Rule {
        self.has_worked = true;
        let phase = engine.heap.phase();
        if phase == Phase::Sleeping {
            scene.traced.clear();
        }
        if phase != Phase::Sweeping {
            engine.enter(|cx, machine| machine.blank_dead_objects(cx));
        }
        let batch = 1 + scene.population() / MARK_STEPS;
        // The library's objects are marked and swept unseen, in longer strides if they are many.
        let usual =
            if phase == Phase::Sweeping { LEAST_SWEPT.max(batch) } else { batch.div_ceil(2) };
        let stride = usual + (engine.heap.size().objects / SMALL_HEAP).pow(2);
        loop {
            scene.traced.extend(engine.heap.nudge(stride));
            let now = engine.heap.phase();
            engine.enter(|cx, _| scene.poll(cx, now));
            let change = &scene.change;
            let marked = change.black.len().max(change.grey.len());
            match (phase, now) {
                (Phase::Sleeping, _) => {
                    (self.newest, self.age, self.lingered) = (scene.last_id(), 0, 0);
                    self.is_fresh = true;
                    return Rule::GcStart;
                }
                (Phase::Marking, Phase::Marking) if marked >= batch => return Rule::GcMark,
                (Phase::Marking, Phase::Marking) => {}
                (Phase::Marking, _) => {
                    self.doomed = scene.white().count();
                    self.batch = LEAST_SWEPT.max(self.doomed / SWEEP_STEPS);
                    return Rule::GcMarked;
                }
                (_, Phase::Sleeping) => {
                    (self.survivors, self.age) = (Some(scene.population()), 0);
                    return Rule::GcDone;
                }
                _ if change.freed.len() >= self.batch.min(self.doomed).max(1) => {
                    self.doomed = self.doomed.saturating_sub(change.freed.len());
                    return Rule::GcSweep;
                }
                _ => {}
            }
        }
    }
}
