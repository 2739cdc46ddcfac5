//! A heap without a machine, for unit tests of the layers below it.

use std::rc::Rc;

use crate::options::Options;
use crate::value::context::{Host, World};
use crate::value::source::Origin;
use crate::value::{Cx, Source};
use gc_arena::Rootable;

use crate::heap::Heap;

/// Runs `test` on a new heap, in which nothing is collected.
pub fn with_heap<T>(options: Options, test: impl for<'gc> FnOnce(Cx<'gc>) -> T) -> T {
    let host = Rc::new(Host { options, ..Host::default() });
    let mut heap = Heap::<Rootable![()]>::new(host.gauges.clone(), usize::MAX, |_| ());
    heap.visit(|mutator, ()| test(Cx::new(mutator, World::new(mutator, host))))
}

/// `text` as if it had been typed.
pub fn source<'gc>(cx: Cx<'gc>, text: &str) -> Source<'gc> {
    Source::new(cx, Origin::Input("<test>".into()), 1, text.to_owned())
}
