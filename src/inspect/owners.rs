//! For each live object, the holders that keep it alive.
//!
//! Each holder in turn walks what it can reach, and joins the group of each object on the way. It
//! does not go past an object whose group is full, because all that lies beyond has a full group
//! too. So no object is visited more than [`FULL`] times, however many names there are.

use super::holders::Holder;
use super::reachable::{Number, Reachable};
use crate::value::{Outcome, Value};

/// A group of this size stands for its first members and any number of others.
const FULL: usize = 4;

/// A group's position in [`Owners::groups`].
type GroupNumber = u32;

/// The holders that can all reach some object.
#[derive(Default)]
pub struct Group<'gc> {
    members: Vec<Holder<'gc>>,
    /// What this group became when a holder last joined it.
    enlarged: GroupNumber,
}

impl<'gc> Group<'gc> {
    /// The members that are known, and whether there are others.
    pub fn holders(&self) -> (&[Holder<'gc>], bool) {
        (&self.members[..self.members.len().min(FULL - 1)], self.members.len() == FULL)
    }

    /// What the interpreter holds is its own, even if a name refers to it too.
    pub fn is_interpreter(&self) -> bool {
        self.members == [Holder::Interpreter]
    }

    fn admits(&self, holder: Holder<'gc>) -> bool {
        self.members.len() < FULL && self.members.last() != Some(&holder) && !self.is_interpreter()
    }
}

pub struct Owners<'gc> {
    /// The first is empty. An object has it only until the first holder comes by.
    pub groups: Vec<Group<'gc>>,
    by_object: Vec<GroupNumber>,
}

impl<'gc> Owners<'gc> {
    pub fn new(reach: &Reachable<'gc>) -> Outcome<'gc, Self> {
        let by_object = vec![0; reach.objects().len()];
        let mut owners = Owners { groups: vec![Group::default()], by_object };
        let mut turns: Vec<_> = reach.roots.held.chunk_by(|a, b| a.0 == b.0).collect();
        turns.sort_by_key(|roots| roots[0].0 != Holder::Interpreter);

        let (mut waiting, mut done) = (Vec::new(), 0);
        for roots in turns {
            let holder = roots[0].0;
            let mut meet = |value: Value<'gc>, waiting: &mut Vec<Number>| {
                waiting.extend(reach.number(value).filter(|&object| owners.join(holder, object)));
            };
            roots.iter().for_each(|&(_, root)| meet(root, &mut waiting));
            while let Some(object) = waiting.pop() {
                reach.poll(done)?;
                reach.for_each_edge(reach.object(object), |_, value| meet(value, &mut waiting));
                done += 1;
            }
        }
        Ok(owners)
    }

    /// The position in `groups` of the group that keeps `object` alive.
    pub fn of(&self, object: Number) -> usize {
        self.by_object[object as usize] as usize
    }

    /// Adds `holder` to the group of `object`, and tells whether that changed anything.
    fn join(&mut self, holder: Holder<'gc>, object: Number) -> bool {
        let old = self.of(object);
        if !self.groups[old].admits(holder) {
            return false;
        }
        if self.groups[self.groups[old].enlarged as usize].members.last() != Some(&holder) {
            let members = [&self.groups[old].members[..], &[holder]].concat();
            self.groups[old].enlarged = self.groups.len() as GroupNumber;
            self.groups.push(Group { members, enlarged: 0 });
        }
        self.by_object[object as usize] = self.groups[old].enlarged;
        true
    }
}
