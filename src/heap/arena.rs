//! The gc-arena arena, driven a quantum of work at a time.
//!
//! gc-arena paces itself by a debt, and pays all of it at once. So that the pacing can be ours, the
//! debt is set to a small quantum, again and again.
//!
//! Invariant: sweeping starts only when marking has run dry and every weak entry is decided.

#![allow(unsafe_code)]

use gc_arena::arena::{CollectionPhase, Root};
use gc_arena::{Collect, Gc, Rootable};

use super::header::Address;
use super::lookahead::{Lookahead, STRETCH};
use super::meter;
use super::object::Mutator;
use super::stats::{Phase, Size};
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

/// Large objects come in runs, so the quantum after one of them is this small, and then doubles.
const CAUTIOUS_QUANTUM: usize = 3;

/// A quantum that traces more slots than this has met a large object.
const LARGE_SLOTS: usize = 200;

pub struct Arena<R: for<'a> Rootable<'a, Root: Sized>> {
    /// Only `drop` takes this out.
    inner: Option<gc_arena::Arena<R>>,
    /// See `meter`.
    surplus: isize,
    undecided: Undecided,
    phase: Phase,
    mark_quantum: usize,
    /// A new one is made only between cycles, so it has heard of all of any sweep.
    lookahead: Option<Lookahead>,
}

impl<R> Arena<R>
where
    R: for<'a> Rootable<'a>,
    for<'a> Root<'a, R>: Collect<'a> + Sized,
{
    pub fn new(root: impl for<'gc> FnOnce(Mutator<'gc>) -> Root<'gc, R>) -> Self {
        let mut surplus = 0;
        let inner =
            meter::with_surplus(&mut surplus, || gc_arena::Arena::new(|mc| root(Mutator(mc))));
        inner.metrics().set_pacing(UNIT_PACING);
        let (undecided, phase) = (Undecided::default(), Phase::Sleeping);
        Arena {
            inner: Some(inner),
            surplus,
            undecided,
            phase,
            mark_quantum: MARK_QUANTUM,
            lookahead: None,
        }
    }

    #[inline]
    pub fn visit<T>(
        &mut self,
        visit: impl for<'gc> FnOnce(Mutator<'gc>, &'gc mut Root<'gc, R>) -> T,
    ) -> T {
        let inner = self.inner.as_mut().expect("the arena has not been dropped");
        meter::with_surplus(&mut self.surplus, || {
            inner.mutate_root(|mc, root| visit(Mutator(mc), root))
        })
    }

    pub fn phase(&self) -> Phase {
        self.phase
    }

    pub fn size(&self) -> Size {
        let objects = self.inner.as_ref().map_or(0, |inner| inner.metrics().total_gc_count());
        Size { objects, bytes: (objects * meter::PAIR_BYTES).saturating_add_signed(self.surplus) }
    }

    /// Says whether the next sweep is to be prefetched for. See `lookahead`.
    pub fn look_ahead(&mut self, is_wanted: impl FnOnce(bool) -> bool) {
        assert_eq!(self.phase, Phase::Sleeping);
        self.lookahead =
            is_wanted(self.lookahead.is_some()).then(|| self.lookahead.take().unwrap_or_default());
    }

    /// The most bytes that should be allocated between two calls of [`Arena::end_stretch_if_due`].
    pub fn bytes_per_stretch(&self) -> usize {
        if self.lookahead.is_some() { STRETCH * meter::PAIR_BYTES } else { usize::MAX }
    }

    /// Ends a stretch, if there is enough for one.
    pub fn end_stretch_if_due(&mut self) {
        if self.lookahead.as_ref().is_some_and(|it| it.is_due(self.size().objects)) {
            self.end_stretch();
        }
    }

    /// gc-arena does not tell which object is the newest, so this makes a small one.
    fn end_stretch(&mut self) {
        let Arena { inner: Some(inner), lookahead: Some(lookahead), surplus, .. } = self else {
            return;
        };
        let make = || inner.mutate(|mc, _| Address::of(Gc::erase(Mutator(mc).allocate(0_u8))));
        let newest = meter::with_surplus(surplus, make);
        // SAFETY: it has just been made.
        unsafe { lookahead.note(newest, inner.metrics().total_gc_count()) };
    }

    pub fn start_marking(&mut self) {
        assert_eq!(self.phase, Phase::Sleeping);
        (self.phase, self.undecided) = (Phase::Marking, Undecided::default());
    }

    /// Marks for about `budget` units, and returns the work done. With nothing left to mark, decides
    /// some weak entries. With none of those left either, moves on to sweeping.
    pub fn mark(&mut self, budget: usize) -> usize {
        assert_eq!(self.phase, Phase::Marking);
        let Arena { inner: Some(inner), surplus, undecided, mark_quantum, .. } = self else {
            return budget;
        };
        let mut work = 0;
        let mark = || {
            while work < budget && inner.collection_phase() != CollectionPhase::Marked {
                let quantum = budget.min(*mark_quantum);
                owe(inner, quantum);
                inner.mark_debt();
                let slots = meter::take_slots_traced();
                work += quantum + slots;
                *mark_quantum = match slots > LARGE_SLOTS {
                    true => CAUTIOUS_QUANTUM,
                    false => MARK_QUANTUM.min(*mark_quantum * 2),
                };
            }
        };
        // Tracing can shrink a weak table, which changes the count of bytes.
        // SAFETY: `undecided` has been with this arena since this marking started.
        meter::with_surplus(surplus, || unsafe { undecided.while_marking(mark) });
        if inner.collection_phase() != CollectionPhase::Marked {
            return work;
        }
        if undecided.all_decided() {
            self.start_sweeping();
            return work;
        }
        let Some(marked) = inner.finish_marking() else { return work };
        marked.finalize(|fc, _| {
            let enough = work + MARK_QUANTUM;
            // What one batch marks must be traced before a guardian's entry is judged.
            let is_judging = undecided.has_only_wards();
            while work < enough
                && !undecided.all_decided()
                && undecided.has_only_wards() == is_judging
            {
                // SAFETY: as above.
                unsafe { if is_judging { undecided.judge(fc) } else { undecided.decide(fc) } };
                work += 1 + meter::take_slots_traced();
            }
        });
        work
    }

    fn start_sweeping(&mut self) {
        self.end_stretch();
        let marked = self.inner.as_mut().and_then(gc_arena::Arena::finish_marking);
        marked.expect("marking has run dry").start_sweeping();
        // SAFETY: the stretch has just been ended, and `sweep` does the rest.
        self.lookahead.iter_mut().for_each(|it| unsafe { it.start_sweep() });
        self.phase = Phase::Sweeping;
    }

    /// Sweeps the next `objects` objects, newest first, or all that are left.
    pub fn sweep(&mut self, objects: Option<usize>) {
        assert_eq!(self.phase, Phase::Sweeping);
        let Some(inner) = &mut self.inner else { return };
        let before = inner.metrics().total_gc_count();
        self.lookahead.iter_mut().for_each(|it| it.cover(objects.unwrap_or(usize::MAX)));
        meter::with_surplus(&mut self.surplus, || match objects {
            Some(objects) => {
                owe(inner, objects);
                inner.cycle_debt();
            }
            None => inner.finish_cycle(),
        });
        self.lookahead
            .iter_mut()
            .for_each(|it| it.forget(before - inner.metrics().total_gc_count()));
        if inner.collection_phase() == CollectionPhase::Sleeping {
            self.phase = Phase::Sleeping;
        }
    }

    /// Forgets one weak value whose key turned out to be dead, and tells whether there was one.
    pub fn forget_dead_value(&mut self) -> bool {
        self.phase == Phase::Sweeping && self.undecided.forget_one()
    }

    /// How many weak keys may have died in this cycle.
    pub fn dead_keys(&self) -> usize {
        self.undecided.dead_keys()
    }

    pub fn has_released_wards(&self) -> bool {
        self.undecided.has_released
    }

    /// While this is a list, the address of each object that is traced is added to it.
    pub fn traced(&mut self) -> &mut Option<Vec<usize>> {
        &mut self.undecided.traced
    }
}

/// Sets gc-arena's debt to exactly `units`. It reports no debt below zero, so the debt is first
/// raised to where it can be read.
fn owe<R: for<'a> Rootable<'a>>(arena: &gc_arena::Arena<R>, units: usize) {
    const LIFT: f64 = (1_u64 << 44) as f64;
    let metrics = arena.metrics();
    metrics.adjust_debt(LIFT);
    metrics.adjust_debt(units as f64 - metrics.allocation_debt());
}

impl<R: for<'a> Rootable<'a, Root: Sized>> Drop for Arena<R> {
    /// The objects' bytes must come off this heap's count, not that of one that is in use.
    fn drop(&mut self) {
        meter::with_surplus(&mut self.surplus, || self.inner = None);
    }
}
