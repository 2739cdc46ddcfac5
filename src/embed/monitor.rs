//! Watching an interpreter, and stopping it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::Interpreter;

/// Stops an interpreter's evaluation, from any thread.
///
/// ```
/// use cekko::{ErrorKind, Interpreter};
///
/// let mut scheme = Interpreter::new();
/// let interrupter = scheme.interrupter();
/// std::thread::spawn(move || {
///     std::thread::sleep(std::time::Duration::from_millis(10));
///     interrupter.interrupt();
/// });
/// let error = scheme.run("(let loop () (loop))").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Interrupted);
/// assert_eq!(scheme.eval::<i64>("(+ 1 2)")?, 3);
/// # Ok::<(), cekko::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Ends the running evaluation with an error that the script cannot catch. If none is
    /// running, the next one gets it. A wait in a stream or in a host's closure is not cut short.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Takes back an interrupt that has stopped nothing yet, such as a timer's that came late.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::new();
    /// let interrupter = scheme.interrupter();
    /// interrupter.interrupt();
    /// interrupter.withdraw();
    /// assert!(scheme.run("(+ 1 2)").is_ok());
    /// ```
    pub fn withdraw(&self) {
        self.0.store(false, Ordering::Relaxed);
    }
}

/// The size of an interpreter's heap, and what its collector has done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HeapStats {
    /// The objects on the heap now, garbage included.
    pub objects: usize,
    /// The bytes on the heap now, garbage included.
    pub bytes: usize,
    /// The objects that survived the last cycle.
    pub live_objects: usize,
    /// The bytes that survived the last cycle.
    pub live_bytes: usize,
    /// Those of them that were reachable when it began. The rest were allocated during it.
    pub reachable_bytes: usize,
    /// The most bytes that the heap has held.
    pub peak_bytes: usize,
    /// The cycles that the collector has completed.
    pub cycles: u64,
    /// The time spent collecting.
    pub total_pause: Duration,
    /// The longest wait for the collector. A full collection, which is asked for, does not count.
    pub longest_pause: Duration,
}

impl Interpreter {
    /// An [`Interrupter`] for this interpreter.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.engine.host.interrupt.clone())
    }

    /// The heap's figures. Reading them costs next to nothing.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::new();
    /// scheme.run("(define buffer (make-bytevector 1000000))")?;
    /// assert!(scheme.heap_stats().bytes > 1_000_000);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn heap_stats(&self) -> HeapStats {
        let size = self.engine.heap.size();
        let stats = self.engine.host.gauges.collector.borrow();
        let collected = stats.cycles > 0;
        HeapStats {
            objects: size.objects,
            bytes: size.bytes,
            live_objects: if collected { stats.live_objects } else { size.objects },
            live_bytes: if collected { stats.live_bytes } else { size.bytes },
            reachable_bytes: if collected { stats.reachable_bytes } else { size.bytes },
            peak_bytes: stats.peak_bytes.max(size.bytes),
            cycles: stats.cycles,
            total_pause: stats.total_pause,
            longest_pause: stats.longest_pause,
        }
    }

    /// Frees all that is unreachable now, in one pause. The collector needs no such help: it
    /// works in short increments while scripts run.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::new();
    /// scheme.run("(make-bytevector 1000000)")?;
    /// scheme.collect_garbage();
    /// assert!(scheme.heap_stats().bytes < 1_000_000);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn collect_garbage(&mut self) {
        self.engine.collect_fully();
        // A Rust value that has just been freed may have held handles.
        while self.engine.enter(|cx, _| cx.forget_released_pins()) {
            self.engine.collect_fully();
        }
    }
}
