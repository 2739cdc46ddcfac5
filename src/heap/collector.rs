//! The collector: an incremental mark and sweep, which runs between visits to the heap.
//!
//! [`Heap::advance`] has the phases of a cycle in order. The `pacer` says how far each increment
//! goes, and the `arena` does the work.

use std::rc::Rc;

use gc_arena::arena::Root;
use gc_arena::{Collect, Rootable};
use web_time::Instant;

use super::arena::Arena;
use super::log::{Event, Log};
use super::object::Mutator;
use super::pacer::{Allowance, Budget, Pacer, SHORT_SWEEP_SPEED, Survivors};
use super::resident;
use super::stats::{Gauges, Phase, Size};

const SWEEP_QUANTUM: usize = 96;

/// Freeing this many bytes of a large object counts as one unit of work.
const BYTES_FREED_PER_UNIT: usize = 1024;

/// Forgetting one ephemeron value that waited in vain counts as this many units.
const FORGET_COST: usize = 8;

/// The sweep of a heap with no more objects than this finds most of them in the cache.
const CACHED_OBJECTS: usize = 150_000;

/// An allocation of this size is worth a look at the resident size.
const LARGE_BYTES: usize = 1 << 20;

/// What the process may take besides its heap, before free memory is given back at once.
const PROGRAM_BYTES: usize = 20 << 20;

pub struct Heap<R: for<'a> Rootable<'a, Root: Sized>> {
    pub(super) arena: Arena<R>,
    pub(super) pacer: Pacer,
    gauges: Rc<Gauges>,
    cycle: Cycle,
    pub log: Option<Log>,
}

/// The account of the cycle under way.
#[derive(Default)]
struct Cycle {
    /// The heap when marking began.
    old: Size,
    /// What was allocated during marking, less what of that has been freed.
    young_bytes: usize,
    /// The objects that are left to sweep, and those of them that are young. These come first.
    unswept: usize,
    young_unswept: usize,
    /// The heap when marking ended, less what has been freed.
    survivors: Size,
}

impl<R> Heap<R>
where
    R: for<'a> Rootable<'a>,
    for<'a> Root<'a, R>: Collect<'a> + Sized,
{
    /// A heap whose live data will be held to `limit` bytes.
    pub fn new(
        gauges: Rc<Gauges>,
        limit: usize,
        root: impl for<'gc> FnOnce(Mutator<'gc>) -> Root<'gc, R>,
    ) -> Self {
        let (arena, pacer) = (Arena::new(root), Pacer::new(gauges.clone(), limit));
        Heap { arena, pacer, gauges, cycle: Cycle::default(), log: None }
    }

    /// The one door into the heap. Nothing is collected while `visit` runs.
    #[inline]
    pub fn visit<T>(
        &mut self,
        visit: impl for<'gc> FnOnce(Mutator<'gc>, &'gc mut Root<'gc, R>) -> T,
    ) -> T {
        self.arena.visit(visit)
    }

    pub fn phase(&self) -> Phase {
        self.arena.phase()
    }

    /// All that is on the heap, garbage included.
    pub fn size(&self) -> Size {
        self.arena.size()
    }

    /// How long the machine may run before it comes back.
    pub fn allowance(&self) -> Allowance {
        let Allowance { steps, heap_bytes } = self.pacer.allowance(self.phase(), self.size());
        let end_of_stretch = self.size().bytes.saturating_add(self.arena.bytes_per_stretch());
        Allowance { steps, heap_bytes: heap_bytes.min(end_of_stretch) }
    }

    /// Whether the collector wants an increment now.
    pub fn is_due(&self) -> bool {
        self.pacer.is_due(self.phase(), self.size())
    }

    /// Whether the program must wait for further increments. See `pacer`.
    pub fn is_behind(&self) -> bool {
        self.is_due() && self.pacer.is_behind(self.phase(), self.size())
    }

    /// Does one increment's worth of collection, and tells whether that ended a cycle.
    /// The program has been waiting for this increment since `started`.
    pub fn increment(&mut self, started: Instant) -> bool {
        let phase = self.phase();
        let budget = self.pacer.budget(phase, self.size());
        let work = self.advance(budget);
        self.pacer.paid(work, self.phase(), self.size());
        self.count_pause(work, phase, started);
        self.record_end_of_cycle();
        self.phase() == Phase::Sleeping
    }

    /// Notes that the program is about to go on.
    pub fn resume(&mut self) {
        self.arena.end_stretch_if_due();
        // Free memory may be in pieces too small for a large object, which then takes more.
        if self.gauges.latest_allocation.take() >= LARGE_BYTES {
            resident::release_if_over(self.pacer.ceiling().saturating_add(PROGRAM_BYTES));
        }
    }

    /// Frees everything that is unreachable now, unless told to `give_up` first. Increments then do
    /// the rest.
    pub fn collect_fully(&mut self, give_up: impl Fn() -> bool) {
        let started = Instant::now();
        // A cycle under way keeps whatever it has marked, so it takes a fresh one to be exact.
        if self.phase() != Phase::Sleeping {
            self.finish_cycle(&give_up);
        }
        self.finish_cycle(&give_up);
        // A key that has died leaves its shell, and the entry that points to it, to the next cycle.
        if self.arena.dead_keys() > 0 {
            self.finish_cycle(&give_up);
        }
        resident::release_now();
        let pause = started.elapsed();
        self.gauges.collector.borrow_mut().total_pause += pause;
        self.record(Event::Full { pause });
        self.record_end_of_cycle();
    }

    fn finish_cycle(&mut self, give_up: impl Fn() -> bool) {
        const BETWEEN_LOOKS: usize = 1 << 16;
        while !give_up() {
            self.advance(Budget::of(BETWEEN_LOOKS));
            if self.phase() == Phase::Sleeping {
                break;
            }
        }
    }

    /// Collects until `budget` is spent or the cycle is over, and returns the work done.
    pub(super) fn advance(&mut self, budget: Budget) -> usize {
        self.gauges.collector.borrow_mut().note_size(self.size());
        if self.phase() == Phase::Sleeping {
            self.cycle = Cycle { old: self.size(), ..Cycle::default() };
            self.arena.start_marking();
        }
        let mut work = 0;
        while self.phase() == Phase::Marking && work < budget.most_work {
            work += self.mark(budget.most_work - work);
        }
        while self.phase() == Phase::Sweeping && !budget.is_met(work, self.size()) {
            work += self.sweep(budget.most_work - work, work == 0);
        }
        if self.phase() == Phase::Sleeping {
            self.end_cycle();
        }
        self.gauges.collector.borrow_mut().work += work as u64;
        work
    }

    fn mark(&mut self, budget: usize) -> usize {
        let work = self.arena.mark(budget);
        if self.phase() == Phase::Sweeping {
            let (old, all) = (self.cycle.old, self.size());
            self.cycle = Cycle {
                old,
                young_bytes: all.bytes.saturating_sub(old.bytes),
                unswept: all.objects,
                young_unswept: all.objects - old.objects,
                survivors: all,
            };
        }
        work
    }

    /// Sweeps a few objects. The `first` sweep of an increment may finish a small heap in one go.
    fn sweep(&mut self, budget: usize, first: bool) -> usize {
        if self.arena.forget_dead_value() {
            return FORGET_COST;
        }
        let (before, cycle) = (self.size(), &mut self.cycle);
        // A tracer, whose budget is an object or so, must see each of them go.
        let is_short =
            first && budget > SWEEP_QUANTUM && cycle.unswept < self.pacer.short_sweep(before);
        let quantum = match cycle.young_unswept {
            0 if is_short => None,
            0 => Some(SWEEP_QUANTUM.min(budget)),
            young => Some(SWEEP_QUANTUM.min(budget).min(young)),
        };
        self.arena.sweep(quantum);

        let after = self.arena.size();
        let (freed_objects, freed_bytes) =
            (before.objects - after.objects, before.bytes.saturating_sub(after.bytes));
        let work = quantum.unwrap_or(cycle.unswept / SHORT_SWEEP_SPEED);
        cycle.unswept = cycle.unswept.saturating_sub(work);
        if cycle.young_unswept > 0 {
            cycle.young_unswept -= work;
            cycle.young_bytes = cycle.young_bytes.saturating_sub(freed_bytes);
        }
        cycle.survivors.objects -= freed_objects;
        cycle.survivors.bytes = cycle.survivors.bytes.saturating_sub(freed_bytes);
        let mut stats = self.gauges.collector.borrow_mut();
        stats.freed_objects += freed_objects as u64;
        stats.freed_bytes += freed_bytes as u64;
        work + freed_bytes / BYTES_FREED_PER_UNIT
    }

    /// An object that is older than the cycle survives only if it was reachable when that began.
    /// A young one may have been alive for just a moment.
    fn end_cycle(&mut self) {
        let Cycle { survivors: all, young_bytes, old, .. } = self.cycle;
        // A heap that only grows is in address order, and the processor prefetches for it unasked.
        self.arena.look_ahead(|is_on| {
            let freed = old.objects.saturating_sub(all.objects);
            old.objects > CACHED_OBJECTS && freed > old.objects / if is_on { 32 } else { 8 }
        });
        let reachable_bytes = all.bytes.saturating_sub(young_bytes);
        let (dead_keys, has_wards) = (self.arena.dead_keys(), self.arena.has_released_wards());
        let survivors = Survivors { all, reachable_bytes, dead_keys, has_wards };
        self.pacer.sleep(survivors, self.size());
        let mut stats = self.gauges.collector.borrow_mut();
        stats.cycles += 1;
        (stats.live_objects, stats.live_bytes) = (all.objects, all.bytes);
        stats.reachable_bytes = reachable_bytes;
        resident::release_soon();
    }

    /// Notes that the program has waited since `started` while `work` was done for the collector.
    pub fn count_pause(&mut self, work: usize, phase: Phase, started: Instant) {
        let pause = started.elapsed();
        let mut stats = self.gauges.collector.borrow_mut();
        stats.increments += 1;
        stats.total_pause += pause;
        stats.note_pause(pause);
        stats.most_work = stats.most_work.max(work);
        drop(stats);
        self.record(Event::Increment { phase, work, pause });
    }

    fn record(&mut self, event: Event) {
        let size = self.size();
        if let Some(log) = &mut self.log {
            log.record(event, size, &self.gauges.collector.borrow());
        }
    }

    fn record_end_of_cycle(&mut self) {
        if self.phase() == Phase::Sleeping {
            self.record(Event::Cycle);
        }
    }
}
