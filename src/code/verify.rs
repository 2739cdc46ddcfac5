//! The check that all code passes once, when it is made. The machine then fetches instructions and
//! slots with no check of its own. Only a fault in the compiler can fail it.

use super::chunk::Description;
use super::op::{Access, Op};

pub(super) fn verify(ops: &[Op], description: &Description) {
    let Description { frame_size, slow_paths, guards, parameters, .. } = description;
    assert!(ops.last().is_some_and(|op| !op.falls_through()), "code runs off its end");
    assert!(parameters.len() < *frame_size, "the arguments do not fit in the frame");

    let guarded = guards.iter().flat_map(|guard| [guard.at, guard.slow_path]);
    let mut positions = slow_paths.iter().copied().chain(guarded);
    assert!(positions.all(|it| (it as usize) < ops.len()), "a slow path leaves its code");
    assert!(guards.is_sorted_by_key(|guard| guard.at), "the guards are out of order");

    let mut accesses = Vec::new();
    for (position, op) in ops.iter().enumerate() {
        assert!(op.target(position).is_none_or(|it| it < ops.len()), "a jump leaves its code");
        let shares_base = matches!(op, Op::Call { base: 0, .. } | Op::CallGlobal { base: 0, .. });
        assert!(!shares_base, "a callee's frame starts at its caller's base");
        op.accesses(&mut accesses);
        for Access::Read(slot) | Access::Write(slot) in accesses.drain(..) {
            assert!(usize::from(slot) < *frame_size, "{op:?} reaches outside its frame");
        }
    }
}
