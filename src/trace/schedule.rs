//! When the collector works during a trace, and for how long.
//!
//! This takes the place of the pacer, which would let a small program end before any collection.
//! The collector is the usual one, and any schedule is safe for it. This one is chosen to be seen:
//! a step lasts until one of the program's own objects changes colour or is freed.

use super::object_graph::ObjectGraph;
use super::record::{HeapChange, ObjectId, Rule};
use crate::heap::Phase;
use crate::machine::engine::Engine;

/// The new objects that start the first collection, and the fewest that start a later one.
const FIRST_WAKE: usize = 3;
const LEAST_WAKE: usize = 8;

/// The steps that the machine makes for each of the collector's.
const STEPS_PER_INCREMENT: u32 = 2;

/// For how many steps of the machine marking waits once the old objects are black. That is when a
/// store is most likely to meet the write barrier.
const BARRIER_WAIT: u32 = 8;

/// After this many steps of the machine, marking goes on alone. Otherwise a program that never
/// stops allocating would always have something new to mark.
const MAX_MARKING_STEPS: u32 = 48;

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
    waited: u32,
    /// Whether the collector has had a step since the machine's last.
    has_worked: bool,
    /// Whether a collection has started since the machine's last step.
    is_fresh: bool,
    /// The objects that the sweep has yet to free, and how many of them a step frees.
    unswept: usize,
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
    pub fn attribute_to_barrier(&mut self, engine: &Engine, change: &mut HeapChange) {
        (self.age, self.has_worked, self.is_fresh) = (self.age.saturating_add(1), false, false);
        let increments = engine.host.gauges.collector.borrow().increments;
        if std::mem::replace(&mut self.increments, increments) == increments {
            change.barrier = change.grey.clone();
        }
    }

    /// Whether the collector should take a step before the machine's next.
    pub fn after_step(&mut self, engine: &Engine, graph: &ObjectGraph) -> bool {
        match engine.heap.phase() {
            Phase::Marking if self.age >= MAX_MARKING_STEPS => true,
            _ if self.has_worked => false,
            Phase::Sleeping => {
                let usual = self.survivors.map_or(FIRST_WAKE, |it| LEAST_WAKE.max(it / 2));
                let new = (graph.last_id() - self.newest) as usize;
                let wake = self.wake.unwrap_or(usual);
                new >= wake || (self.age >= MAX_MARKING_STEPS && graph.unreachable() >= wake)
            }
            Phase::Marking if graph.is_scanned_up_to(self.newest) => {
                self.waited += 1;
                if self.waited >= BARRIER_WAIT {
                    self.age = MAX_MARKING_STEPS;
                }
                self.waited >= BARRIER_WAIT
            }
            Phase::Marking => self.age.is_multiple_of(STEPS_PER_INCREMENT),
            Phase::Sweeping => true,
        }
    }

    /// The same when the program calls `gc`. The call then finds the work done.
    pub fn on_request(&mut self, engine: &Engine, _: &ObjectGraph) -> bool {
        engine.heap.phase() != Phase::Sleeping || !self.is_fresh
    }

    /// The same once the program has ended, so that all that it has dropped is seen to die.
    pub fn at_end(&mut self, engine: &Engine, graph: &ObjectGraph) -> bool {
        let is_worthwhile = graph.unreachable() > 0 || self.survivors.is_none();
        engine.heap.phase() != Phase::Sleeping
            || (is_worthwhile && !self.is_fresh && graph.population() > 0)
    }

    /// Runs the collector until there is something to see.
    pub fn collect(&mut self, engine: &mut Engine, graph: &mut ObjectGraph) -> Rule {
        self.has_worked = true;
        let phase = engine.heap.phase();
        if phase == Phase::Sleeping {
            graph.traced.clear();
        }
        if phase != Phase::Sweeping {
            engine.enter(|cx, machine| machine.blank_dead_objects(cx));
        }
        let batch = 1 + graph.population() / MARK_STEPS;
        // The library's objects are marked and swept unseen, in longer strides if they are many.
        let usual =
            if phase == Phase::Sweeping { LEAST_SWEPT.max(batch) } else { batch.div_ceil(2) };
        let stride = usual + (engine.heap.size().objects / SMALL_HEAP).pow(2);
        loop {
            graph.traced.extend(engine.heap.nudge(stride));
            let now = engine.heap.phase();
            engine.enter(|cx, _| graph.poll(cx, now));
            let change = &graph.change;
            let marked = change.black.len().max(change.grey.len());
            match (phase, now) {
                (Phase::Sleeping, _) => {
                    (self.newest, self.age, self.waited) = (graph.last_id(), 0, 0);
                    self.is_fresh = true;
                    return Rule::GcStart;
                }
                (Phase::Marking, Phase::Marking) if marked >= batch => return Rule::GcMark,
                (Phase::Marking, Phase::Marking) => {}
                (Phase::Marking, _) => {
                    self.unswept = graph.white().count();
                    self.batch = LEAST_SWEPT.max(self.unswept / SWEEP_STEPS);
                    return Rule::GcMarked;
                }
                (_, Phase::Sleeping) => {
                    (self.survivors, self.age) = (Some(graph.population()), 0);
                    return Rule::GcDone;
                }
                _ if change.freed.len() >= self.batch.min(self.unswept).max(1) => {
                    self.unswept = self.unswept.saturating_sub(change.freed.len());
                    return Rule::GcSweep;
                }
                _ => {}
            }
        }
    }
}
