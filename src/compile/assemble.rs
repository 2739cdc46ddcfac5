//! From instructions with symbolic labels to flat code.
//!
//! The emitter writes every jump out in full. Here jumps to jumps are shortened, jumps to the
//! next instruction and unreachable code are dropped, and labels become offsets.

use foldhash::HashMap;

use crate::code::chunk::{Description, Guard, Local, Place, Position};
use crate::code::form::{Expr, Variable};
use crate::code::op::{Offset, Op, Slot, Transfer};
use crate::code::outline::{Outline, Part};
use crate::code::scratch::Scratch;
use crate::code::{Code, Global};
use crate::value::{Cx, Symbol};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Label(pub usize);

#[derive(Clone, Copy)]
pub enum Item<'gc> {
    Label(Label),
    Instruction(Instruction<'gc>),
    /// The instructions that follow assume the global's value. The label does without.
    Guard(Global<'gc>, Label),
}

#[derive(Clone, Copy)]
pub struct Instruction<'gc> {
    pub op: Op<'gc>,
    pub target: Option<Label>,
    pub slow_path: Option<Label>,
    pub place: Place<'gc>,
}

/// A variable, and the stretch of code in which it has its slot.
pub struct Scope<'gc> {
    pub name: Symbol<'gc>,
    pub slot: Slot,
    pub depth: u8,
    pub from: Label,
    pub to: Label,
}

#[derive(Default)]
pub struct Listing<'gc> {
    pub items: Vec<Item<'gc>>,
    pub labels: usize,
    pub scopes: Vec<Scope<'gc>>,
    /// What the [`Outline`] is made of.
    pub parts: Vec<(Expr<'gc>, Option<Slot>, [Label; 2])>,
    pub slots: HashMap<Variable<'gc>, Slot>,
}

impl<'gc> Listing<'gc> {
    /// `None` if a limit has stopped the compiler, which leaves the listing unfinished.
    pub fn assemble(
        mut self,
        scratch: &Scratch<'gc>,
        description: Description<'gc>,
    ) -> Option<Code<'gc>> {
        // These passes are quick beside the emitter, so the limits are checked only between them.
        let units = self.items.len();
        let may_go_on = || scratch.proceed(units).then_some(());
        may_go_on()?;
        self.shorten_jumps();
        may_go_on()?;
        let entered = self.drop_unreachable();
        may_go_on()?;
        self.fall_through(&entered);
        may_go_on()?;
        Some(self.lay_out(scratch.cx, description, &entered))
    }

    /// For each label, the index of the first item after it that is not a label.
    fn destinations(&self) -> Vec<usize> {
        let mut destinations = vec![usize::MAX; self.labels];
        let mut next = self.items.len();
        for (index, item) in self.items.iter().enumerate().rev() {
            match item {
                Item::Label(label) => destinations[label.0] = next,
                _ => next = index,
            }
        }
        destinations
    }

    /// Going backwards, a jump's destination has mostly been shortened already.
    fn shorten_jumps(&mut self) {
        let destinations = self.destinations();
        for index in (0..self.items.len()).rev() {
            while let Item::Instruction(jump) = self.items[index]
                && let Some(target) = jump.target
                && let Some(&Item::Instruction(next)) = self.items.get(destinations[target.0])
            {
                self.items[index] = Item::Instruction(match (jump.op, next.op) {
                    (Op::Loop { .. }, _) => break,
                    (_, Op::Jump { .. }) => Instruction { target: next.target, ..jump },
                    // In unoptimised code, each instruction stays inside its own expression.
                    _ if !self.parts.is_empty() => break,
                    (Op::Jump { .. }, Op::Return { .. } | Op::ReturnK { .. } | Op::Loop { .. }) => {
                        next
                    }
                    _ => break,
                });
            }
        }
    }

    /// Returns, for each label, whether anything still leads to it.
    fn drop_unreachable(&mut self) -> Vec<bool> {
        let destinations = self.destinations();
        let mut entered = vec![false; self.labels];
        let mut reached = vec![false; self.items.len()];
        let mut waiting = vec![0];
        while let Some(index) = waiting.pop() {
            if std::mem::replace(&mut reached[index], true) {
                continue;
            }
            let (exits, falls_through) = match self.items[index] {
                Item::Label(_) => ([None, None], true),
                Item::Guard(_, slow_path) => ([Some(slow_path), None], true),
                Item::Instruction(it) => ([it.target, it.slow_path], it.op.falls_through()),
            };
            for label in exits.into_iter().flatten() {
                entered[label.0] = true;
                waiting.push(destinations[label.0]);
            }
            waiting.extend(falls_through.then_some(index + 1));
        }
        let mut reached = reached.into_iter();
        self.items.retain(|item| reached.next() == Some(true) || matches!(item, Item::Label(_)));
        entered
    }

    /// Drops each jump to the next instruction, and turns a branch over a jump into one branch.
    fn fall_through(&mut self, entered: &[bool]) {
        let destinations = self.destinations();
        let mut dropped = vec![false; self.items.len()];
        let is_label = |item: &&Item| matches!(item, Item::Label(_));
        for (index, dropped) in dropped.iter_mut().enumerate() {
            let Item::Instruction(Instruction {
                op: Op::Jump { .. }, target: Some(target), ..
            }) = self.items[index]
            else {
                continue;
            };
            let next = index + 1 + self.items[index + 1..].iter().take_while(is_label).count();
            let unused = |item: &&mut Item| matches!(item, Item::Label(label) if !entered[label.0]);
            if destinations[target.0] == next {
                *dropped = true;
            } else if let Some(Item::Instruction(branch)) =
                self.items[..index].iter_mut().rev().find(|item| !unused(item))
                && branch.target.is_some_and(|over| destinations[over.0] == next)
                && let Some((when, _)) = branch.op.branch_mut()
            {
                *when = !*when;
                branch.target = Some(target);
                *dropped = true;
            }
        }
        let mut dropped = dropped.into_iter();
        self.items.retain(|_| dropped.next() == Some(false));
    }

    fn lay_out(self, cx: Cx<'gc>, description: Description<'gc>, entered: &[bool]) -> Code<'gc> {
        let mut positions: Vec<Position> = vec![0; self.labels];
        let mut instructions = Vec::new();
        let mut guards = Vec::new();
        for item in self.items {
            let here = instructions.len() as Position;
            match item {
                Item::Instruction(instruction) => instructions.push(instruction),
                Item::Guard(global, slow_path) => guards.push((global, here, slow_path)),
                Item::Label(label) => {
                    // A failed guard overwrites its instruction, so no jump may share that.
                    if entered[label.0] && guards.last().is_some_and(|&(_, at, _)| at == here) {
                        let (op, place) = (Op::Move(Transfer::default()), Place::default());
                        instructions.push(Instruction { op, target: None, slow_path: None, place });
                    }
                    positions[label.0] = instructions.len() as Position;
                }
            }
        }

        let at = |label: Label| positions[label.0];
        let linked = |(index, instruction): (usize, &Instruction<'gc>)| {
            let mut op = instruction.op;
            if let Some((offset, target)) = op.offset_mut().zip(instruction.target) {
                *offset = at(target) as Offset - index as Offset - 1;
            }
            op
        };
        let guard = |(global, from, slow_path)| Guard {
            global,
            at: from,
            slow_path: at(slow_path),
            failed: false.into(),
        };
        let local = |it: Scope<'gc>| Local {
            name: it.name,
            slot: it.slot,
            depth: it.depth,
            from: at(it.from),
            to: at(it.to),
        };
        let part = |(expr, slot, [from, to]): (_, _, [Label; 2])| Part {
            expr,
            slot,
            from: at(from),
            to: at(to),
        };
        let outline = (!self.parts.is_empty()).then(|| Outline {
            parts: self.parts.into_iter().map(part).collect(),
            slots: self.slots.into_iter().collect(),
        });
        let description = Description {
            outline: outline.map(|outline| cx.allocate(outline)),
            places: instructions.iter().map(|it| it.place).collect(),
            slow_paths: instructions.iter().map(|it| it.slow_path.map_or(0, at)).collect(),
            guards: guards.into_iter().map(guard).collect(),
            locals: self.scopes.into_iter().map(local).collect(),
            ..description
        };
        Code::new(cx, instructions.iter().enumerate().map(linked).collect(), description)
    }
}
