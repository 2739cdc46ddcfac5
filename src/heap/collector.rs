//! The heap: one gc-arena arena, collected in increments between visits.
//!
//! gc-arena does the marking and sweeping. This module decides when, and for how long.

use std::rc::Rc;
use std::time::Instant;

use gc_arena::arena::{CollectionPhase, Root};
use gc_arena::{Arena, Collect, Rootable};

use super::log::{Event, Log};
use super::meter;
use super::object::Mutator;
use super::pacer::{Allowance, Budget, Pacer, SHORT_SWEEP_SPEED};
use super::stats::{Gauges, Phase, Size};
use super::weak::Undecided;

/// With these factors a unit of gc-arena's debt is one object marked, traced or swept.
const UNIT_PACING: gc_arena::metrics::Pacing = gc_arena::metrics::Pacing {
    sleep_factor: 0.0,
    min_sleep: 0,
    mark_factor: 1.0,
    trace_factor: 1.0,
    keep_factor: 1.0,
    drop_factor: 0.0,
    free_factor: 1.0,
};

/// gc-arena counts a large object as one unit like any other. So it is given work in quanta this
/// small, and the true cost is added up between them.
const MARK_QUANTUM: usize = 48;
const SWEEP_QUANTUM: usize = 96;

/// Large objects come in runs, so the quantum after one of them is this small, and then doubles.
const CAUTIOUS_QUANTUM: usize = 3;

/// A quantum that traces more slots than this has met a large object.
const LARGE_SLOTS: usize = 200;

/// Freeing this many bytes of a large object counts as one unit of work.
const BYTES_FREED_PER_UNIT: usize = 1024;

/// Forgetting one ephemeron value that waited in vain counts as this many units.
const FORGET_COST: usize = 8;

pub struct Heap<R>
where
    R: for<'a> Rootable<'a, Root: Sized>,
{
    /// Only `drop` takes this out.
    arena: Option<Arena<R>>,
    gauges: Rc<Gauges>,
    pub(super) limit: usize,
    surplus: isize,
    pub(super) undecided: Undecided,
    pacer: Pacer,
    phase: Phase,
    /// While sweeping: what was there when the sweep began, less what it has freed.
    survivors: Size,
    /// While sweeping: about how many objects are left to look at.
    unswept: usize,
    mark_quantum: usize,
    /// No increment is due while the heap is smaller than this. See `stepping`.
    pub(super) held_below: usize,
    pub log: Option<Log>,
}

impl<R> Heap<R>
where
    R: for<'a> Rootable<'a>,
    for<'a> Root<'a, R>: Collect<'a> + Sized,
{
    pub fn new(
        gauges: Rc<Gauges>,
        limit: usize,
        root: impl for<'gc> FnOnce(Mutator<'gc>) -> Root<'gc, R>,
    ) -> Self {
        let mut surplus = 0;
        let arena = meter::with_surplus(&mut surplus, || Arena::new(|mc| root(Mutator(mc))));
        arena.metrics().set_pacing(UNIT_PACING);
        Heap {
            arena: Some(arena),
            pacer: Pacer::new(gauges.clone(), limit),
            gauges,
            limit,
            surplus,
            undecided: Undecided::default(),
            phase: Phase::Sleeping,
            survivors: Size::default(),
            unswept: 0,
            mark_quantum: MARK_QUANTUM,
            held_below: 0,
            log: None,
        }
    }

    /// The one door into the heap. Nothing is collected while `visit` runs.
    #[inline]
    pub fn visit<T>(
        &mut self,
        visit: impl for<'gc> FnOnce(Mutator<'gc>, &'gc mut Root<'gc, R>) -> T,
    ) -> T {
        let arena = self.arena.as_mut().expect("the heap has not been dropped");
        meter::with_surplus(&mut self.surplus, || {
            arena.mutate_root(|mc, root| visit(Mutator(mc), root))
        })
    }

    pub fn phase(&self) -> Phase {
        self.phase
    }

    /// All that is on the heap, garbage included.
    pub fn size(&self) -> Size {
        let objects = self.arena.as_ref().map_or(0, |arena| arena.metrics().total_gc_count());
        Size { objects, bytes: (objects * meter::PAIR_BYTES).saturating_add_signed(self.surplus) }
    }

    /// How long the machine may run before it comes back.
    pub fn allowance(&self) -> Allowance {
        self.pacer.allowance(self.phase, self.size())
    }

    /// Whether the collector wants an increment now.
    pub fn is_due(&self) -> bool {
        let size = self.size();
        size.bytes >= self.held_below
            && (self.phase != Phase::Sleeping || self.pacer.should_wake(size))
    }

    /// Does one increment's worth of collection, and tells whether that ended a cycle.
    /// The program has been waiting since `started`.
    pub fn increment(&mut self, started: Instant) -> bool {
        let phase = self.phase;
        let budget = self.pacer.budget(phase, self.size());
        let work = self.advance(budget);
        self.pacer.paid(work, self.phase, self.size());
        self.count_pause(work, phase, started);
        self.record_end_of_cycle();
        self.phase == Phase::Sleeping
    }

    /// Notes that the program has waited since `started` while `work` was done for the collector.
    pub fn count_pause(&mut self, work: usize, phase: Phase, started: Instant) {
        let pause = started.elapsed();
        let mut stats = self.gauges.collector.borrow_mut();
        stats.increments += 1;
        stats.total_pause += pause;
        stats.longest_pause = stats.longest_pause.max(pause);
        stats.most_work = stats.most_work.max(work);
        drop(stats);
        self.record(Event::Increment { phase, work, pause });
    }

    /// Frees everything that is unreachable now.
    pub fn collect_fully(&mut self, give_up: impl Fn() -> bool) {
        let started = Instant::now();
        // A cycle under way keeps whatever it has marked, so it takes a fresh one to be exact.
        if self.phase != Phase::Sleeping {
            self.finish_cycle(&give_up);
        }
        self.finish_cycle(&give_up);
        // A key that has died leaves its shell, and the entry that points to it, to the next cycle.
        if self.undecided.dead_keys() > 0 {
            self.finish_cycle(&give_up);
        }
        let pause = started.elapsed();
        self.gauges.collector.borrow_mut().total_pause += pause;
        self.record(Event::Full { pause });
        self.record_end_of_cycle();
    }

    /// Runs a cycle to its end, unless Ctrl-C comes first. Increments then do the rest.
    fn finish_cycle(&mut self, give_up: impl Fn() -> bool) {
        const BETWEEN_LOOKS: usize = 1 << 16;
        while !give_up() {
            self.advance(Budget::of(BETWEEN_LOOKS));
            if self.phase == Phase::Sleeping {
                break;
            }
        }
    }

    fn record(&mut self, event: Event) {
        let size = self.size();
        if let Some(log) = &mut self.log {
            log.record(event, size, &self.gauges.collector.borrow());
        }
    }

    fn record_end_of_cycle(&mut self) {
        if self.phase == Phase::Sleeping {
            self.record(Event::Cycle);
        }
    }

    /// Collects until `budget` is spent or the cycle is over, and returns the work done.
    pub(super) fn advance(&mut self, budget: Budget) -> usize {
        let size = self.size();
        let mut stats = self.gauges.collector.borrow_mut();
        stats.peak_bytes = stats.peak_bytes.max(size.bytes);
        drop(stats);

        let mut work = 0;
        if self.phase == Phase::Sleeping {
            self.phase = Phase::Marking;
            self.undecided = Undecided::default();
        }
        while work < budget.most_work {
            let left = budget.most_work - work;
            work += match self.phase {
                Phase::Sleeping => break,
                Phase::Marking => self.mark(left),
                // A watcher, who has a budget of one object or so, must see each of them go.
                _ if work == 0
                    && left > SWEEP_QUANTUM
                    && self.unswept < self.pacer.short_sweep(self.size()) =>
                {
                    self.sweep(None)
                }
                _ if work >= budget.least_work && self.size().bytes <= budget.enough_bytes => break,
                Phase::Sweeping => self.sweep(Some(SWEEP_QUANTUM.min(left))),
            };
        }
        work
    }

    fn mark(&mut self, budget: usize) -> usize {
        let Some(arena) = &mut self.arena else { return budget };
        let undecided = &mut self.undecided;
        let next_quantum = &mut self.mark_quantum;
        let mut work = 0;
        // Tracing can shrink a weak table, which changes the count of bytes.
        meter::with_surplus(&mut self.surplus, || {
            undecided.while_marking(|| {
                while work < budget && arena.collection_phase() != CollectionPhase::Marked {
                    let quantum = budget.min(*next_quantum);
                    owe(arena, quantum);
                    arena.mark_debt();
                    let slots = meter::take_slots_traced();
                    work += quantum + slots;
                    *next_quantum = if slots > LARGE_SLOTS {
                        CAUTIOUS_QUANTUM
                    } else {
                        MARK_QUANTUM.min(*next_quantum * 2)
                    };
                }
            });
        });
        if arena.collection_phase() != CollectionPhase::Marked {
            return work;
        }
        let Some(marked) = arena.finish_marking() else { return work };
        if undecided.all_decided() {
            marked.start_sweeping();
            self.phase = Phase::Sweeping;
            self.survivors = self.size();
            self.unswept = self.survivors.objects;
        } else {
            marked.finalize(|fc, _| {
                let enough = work + MARK_QUANTUM;
                while work < enough && !undecided.all_decided() {
                    undecided.decide(fc);
                    work += 1 + meter::take_slots_traced();
                }
            });
        }
        work
    }

    /// Sweeps a `quantum` of objects, or all that are left.
    fn sweep(&mut self, quantum: Option<usize>) -> usize {
        if self.undecided.forget_one() {
            return FORGET_COST;
        }
        let before = self.size();
        let Some(arena) = &mut self.arena else { return SWEEP_QUANTUM };
        meter::with_surplus(&mut self.surplus, || match quantum {
            Some(quantum) => {
                owe(arena, quantum);
                arena.cycle_debt();
            }
            None => arena.finish_cycle(),
        });
        let work = quantum.unwrap_or(self.unswept / SHORT_SWEEP_SPEED);
        self.unswept = self.unswept.saturating_sub(work);
        let finished = arena.collection_phase() == CollectionPhase::Sleeping;

        let after = self.size();
        let freed_objects = before.objects - after.objects;
        let freed_bytes = before.bytes.saturating_sub(after.bytes);
        self.survivors.objects -= freed_objects;
        self.survivors.bytes = self.survivors.bytes.saturating_sub(freed_bytes);
        let mut stats = self.gauges.collector.borrow_mut();
        stats.freed_objects += freed_objects as u64;
        stats.freed_bytes += freed_bytes as u64;
        if finished {
            stats.cycles += 1;
            stats.live_objects = self.survivors.objects;
            stats.live_bytes = self.survivors.bytes;
            self.phase = Phase::Sleeping;
            self.pacer.sleep(self.survivors, self.undecided.dead_keys());
        }
        work + freed_bytes / BYTES_FREED_PER_UNIT
    }
}

/// Sets gc-arena's debt to exactly `units`. It reports no debt below zero, so the debt is first
/// raised to where it can be read.
fn owe<R: for<'a> Rootable<'a>>(arena: &Arena<R>, units: usize) {
    const LIFT: f64 = (1_u64 << 44) as f64;
    let metrics = arena.metrics();
    metrics.adjust_debt(LIFT);
    metrics.adjust_debt(units as f64 - metrics.allocation_debt());
}

impl<R: for<'a> Rootable<'a, Root: Sized>> Drop for Heap<R> {
    /// The objects' bytes must come off this heap's count, not that of one that is in use.
    fn drop(&mut self) {
        meter::with_surplus(&mut self.surplus, || self.arena = None);
    }
}
