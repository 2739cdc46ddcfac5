//! How much memory each top-level name keeps alive, and where in its value most of that lies.
//!
//! Each live object is in exactly one share: that of the one holder that can reach it, or of the
//! several that can. So dropping the holders of a share frees at least that share.

use std::cmp::Reverse;

use super::columns::{self, Align, grouped, listed};
use super::edges::{Label, bytes};
use super::holders::Holder;
use super::owners::{Group, Owners};
use super::path;
use super::reachable::{Number, Reachable};
use crate::heap::stats::Bytes;
use crate::value::Outcome;

/// How many shares a report shows unless it is told otherwise.
pub const USUAL_ROWS: usize = 15;

/// How many objects deep the search for the bulk of a share goes, and how many names it gives.
const SPINE_OBJECTS: usize = 200;
const SPINE_NAMES: usize = 4;

pub struct Share<'gc> {
    pub group: Group<'gc>,
    pub objects: usize,
    pub bytes: usize,
    /// The chain of objects that each lead to more than half of the bytes.
    spine: Vec<Number>,
}

/// The shares, largest first, but the interpreter's last.
pub fn shares<'gc>(reach: &Reachable<'gc>) -> Outcome<'gc, Vec<Share<'gc>>> {
    let mut owners = Owners::new(reach)?;
    let empty = |group| Share { group, objects: 0, bytes: 0, spine: Vec::new() };
    let mut shares: Vec<_> = owners.groups.drain(..).map(empty).collect();

    // An object's weight is its size, and the weight of all in its share that it was first to reach.
    let numbers = 0..reach.objects().len() as Number;
    let mut weights = vec![0; numbers.len()];
    for object in numbers.clone().rev() {
        reach.poll(object as usize)?;
        let (size, share) = (bytes(reach.object(object)), &mut shares[owners.of(object)]);
        share.objects += 1;
        share.bytes += size;
        weights[object as usize] += size;
        if let Some(parent) = reach.parent(object).filter(|&it| owners.of(it) == owners.of(object))
        {
            weights[parent as usize] += weights[object as usize];
        }
    }
    for (object, weight) in numbers.zip(weights) {
        let share = &mut shares[owners.of(object)];
        if weight * 2 > share.bytes && share.spine.len() < SPINE_OBJECTS {
            share.spine.push(object);
        }
    }
    shares.retain(|share| share.objects > 0);
    shares.sort_by_key(|share| (share.group.is_interpreter(), Reverse(share.bytes)));
    Ok(shares)
}

/// A table of the `most` largest shares, with a row for the rest and one for the interpreter.
pub fn report<'gc>(reach: &Reachable<'gc>, most: usize) -> Outcome<'gc, String> {
    let mut shares = shares(reach)?;
    let own = shares.pop_if(|share| share.group.is_interpreter());
    let (shown, rest) = shares.split_at(most.min(shares.len()));
    let row = |name, objects, bytes, bulk| [name, grouped(objects), Bytes(bytes).to_string(), bulk];

    let mut rows = Vec::new();
    for share in shown {
        rows.push(row(title(&share.group), share.objects, share.bytes, bulk(reach, share)));
    }
    if !rest.is_empty() {
        let (objects, bytes) =
            rest.iter().fold((0, 0), |(o, b), it| (o + it.objects, b + it.bytes));
        rows.push(row(format!("({} more)", grouped(rest.len())), objects, bytes, String::new()));
    }
    let own_name = format!("({})", Holder::Interpreter);
    rows.extend(own.map(|own| row(own_name, own.objects, own.bytes, bulk(reach, &own))));

    use Align::{Left, Right};
    let heads = [("kept only by", Left), ("objects", Right), ("bytes", Right), ("mostly in", Left)];
    Ok(columns::table(heads, rows))
}

fn title(group: &Group<'_>) -> String {
    let (holders, more) = group.holders();
    let names = holders.iter().map(Holder::to_string).chain(more.then(|| "others".into()));
    listed(&names.collect::<Vec<_>>())
}

/// The variables, fields and keys on the way to the bulk of a share.
fn bulk<'gc>(reach: &Reachable<'gc>, share: &Share<'gc>) -> String {
    let is_telling = |label: &Label| match label {
        Label::Index(_) | Label::Entry(_) | Label::WeakEntry => true,
        // A library marks the fields that are its own business with a `%`.
        _ => label.name().is_some_and(|name| !name.name().starts_with('%')),
    };
    let mut names = Vec::new();
    for label in path::steps(reach, &share.spine).map(|step| step.label).filter(is_telling) {
        let name = path::describe(reach.cx, label);
        if names.len() < SPINE_NAMES && !names.contains(&name) {
            names.push(name);
        }
    }
    names.join(" > ")
}
