//! Numbers by which an object is known from one snapshot to the next.
//!
//! Objects never move, but a new one may get the address of one that has died. So each snapshot
//! leaves a marker on the heap, and an address keeps its number only if the object there is older than
//! that. The table is off the heap: it keeps nothing alive, and the collector never looks at it.

use std::cell::RefCell;
use std::rc::Rc;

use crate::heap::age;
use crate::inspect::address_map::AddressMap;
use crate::inspect::reachable::Reachable;
use crate::value::{Fault, Foreign, Outcome, Value};

/// V8 gives its objects odd numbers, and DevTools takes the even ones for those of an embedder.
pub const STRIDE: u32 = 2;

struct Identities {
    by_address: AddressMap,
    next: u32,
}

/// The identity of each live object, in order of their numbers. None is less than `first`.
pub fn assign<'gc>(reach: &Reachable<'gc>, first: u32) -> Outcome<'gc, Vec<u32>> {
    let cx = reach.cx;
    let marker = cx.roots.last_snapshot.get::<Foreign>();
    let earlier = marker.and_then(|it| it.content.shared().clone().downcast().ok());
    let earlier: Rc<RefCell<Identities>> = earlier.unwrap_or_else(|| {
        Rc::new(RefCell::new(Identities { by_address: AddressMap::default(), next: first }))
    });
    let mut earlier = earlier.borrow_mut();
    if let Some(marker) = marker.and_then(|it| Value::from(it).address()) {
        let addresses = age::newest_first(cx.into()).map(|object| object.address());
        for (done, address) in addresses.take_while(|&it| it != marker).enumerate() {
            reach.poll(done)?;
            earlier.by_address.remove(address);
        }
    }

    let mut now = Identities { by_address: AddressMap::default(), next: earlier.next };
    let mut identities = Vec::with_capacity(reach.objects().len());
    for (done, &object) in reach.objects().iter().enumerate() {
        reach.poll(done)?;
        let identity = earlier.by_address.get(object).unwrap_or(now.next);
        if identity == now.next {
            let used_up = || Fault::error("the snapshots so far have used up all identities");
            now.next = now.next.checked_add(STRIDE).ok_or_else(used_up)?;
        }
        now.by_address.insert(object, identity);
        identities.push(identity);
    }
    earlier.by_address = AddressMap::default();
    let marker = Foreign::intern(cx, Rc::new(RefCell::new(now)), "snapshot", 0);
    cx.roots.last_snapshot.set(cx, Some(marker));
    Ok(identities)
}
