//! Live bytes by holder, type and site, as plain data, and what has grown between two such counts.
//!
//! The bytes of each holder and type are exact. How they divide among sites is an estimate.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::columns::{listed, printable};
use super::edges::type_name;
use super::holders::Holder;
use super::owners::{Group, Owners};
use super::reachable::{Number, Reachable};
use super::{path, sites};
use crate::value::{Outcome, Segment, Value};

pub const STACK_FRAMES: &str = "stack frames";

/// A path shows this many steps from each of its ends.
const STEPS_AT_EACH_END: usize = 5;

/// The objects of one type that the same holders keep alive.
#[cfg_attr(feature = "cli", derive(serde::Serialize, serde::Deserialize))]
pub struct Holding {
    holder: String,
    kind: String,
    objects: usize,
    bytes: usize,
    sites: Vec<Site>,
    /// The object that is furthest from the roots.
    example: Number,
}

#[cfg_attr(feature = "cli", derive(serde::Serialize, serde::Deserialize))]
struct Site {
    place: String,
    procedure: String,
    bytes: f64,
    example: Number,
}

/// Some of what a [`Holding`] has gained: all that one place has made.
#[derive(Clone)]
#[cfg_attr(feature = "cli", derive(serde::Serialize, serde::Deserialize))]
pub struct Gain {
    pub holder: String,
    pub kind: String,
    pub objects: usize,
    pub bytes: usize,
    /// `file:line` and the procedure, if a sample tells.
    pub site: Option<(String, String)>,
    example: Number,
}

/// Counts the live objects, and parts of them, that are `wanted`.
pub fn count<'gc>(
    reach: &Reachable<'gc>,
    wanted: &dyn Fn(Value<'gc>) -> bool,
) -> Outcome<'gc, Vec<Holding>> {
    let owners = Owners::new(reach)?;
    let class = |object: Number| match reach.object(object) {
        it if it.is::<Segment>() => (owners.of(object), STACK_FRAMES),
        it => (owners.of(object), type_name(it)),
    };
    let mut holdings = HashMap::<_, Holding>::default();
    for (object, &whole) in (0..).zip(reach.objects()) {
        reach.poll(object as usize)?;
        for (part, size) in sites::parts(whole).filter(|&(part, _)| wanted(part)) {
            let holding = holdings.entry(class(object)).or_insert_with_key(|&(group, kind)| {
                let (holder, kind) = (title(&owners.groups[group]), kind.into());
                Holding { holder, kind, objects: 0, bytes: 0, sites: Vec::new(), example: 0 }
            });
            holding.objects += usize::from(part == whole);
            (holding.bytes, holding.example) = (holding.bytes + size, object);
        }
    }

    let (samples, mut by_site) = (sites::sampled(reach, wanted)?, BTreeMap::<_, Vec<_>>::new());
    for sample in &samples {
        by_site.entry((class(sample.object), sample.site())).or_default().push(sample);
    }
    for ((class, site), samples) in by_site {
        let Some((holding, place)) = holdings.get_mut(&class).zip(site.place.clone()) else {
            continue;
        };
        let bytes = samples.iter().map(|sample| sample.bytes).sum();
        let (procedure, example) = (site.name.clone(), samples[samples.len() / 2].object);
        holding.sites.push(Site { place, procedure, bytes, example });
    }

    // Frames that wait are their own record of where they are from.
    for holding in holdings.values_mut().filter(|it| it.sites.is_empty()) {
        let stack = reach.object(holding.example).to().and_then(sites::waiting_line);
        holding.sites.extend(stack.iter().flat_map(|stack| stack.iter()).find_map(|frame| {
            let (place, procedure) = (frame.place.clone()?, frame.name.clone());
            Some(Site { place, procedure, bytes: holding.bytes as f64, example: holding.example })
        }));
    }
    Ok(holdings.into_values().collect())
}

fn title(group: &Group<'_>) -> String {
    let (holders, more) = group.holders();
    let names = holders.iter().map(Holder::to_string).chain(more.then(|| "others".into()));
    listed(&names.collect::<Vec<_>>())
}

/// What there is more of `now` than `before`, largest first.
pub fn gains(before: &[Holding], now: &[Holding]) -> Vec<Gain> {
    let before: HashMap<_, _> = before.iter().map(|it| ((&it.holder, &it.kind), it)).collect();
    let mut gains = Vec::new();
    for new in now {
        let old = before.get(&(&new.holder, &new.kind));
        let objects = new.objects.saturating_sub(old.map_or(0, |it| it.objects));
        let bytes = new.bytes.saturating_sub(old.map_or(0, |it| it.bytes));
        let gain = |share: f64, site: Option<&Site>| Gain {
            holder: new.holder.clone(),
            kind: new.kind.clone(),
            objects: (objects as f64 * share).round() as usize,
            bytes: (bytes as f64 * share).round() as usize,
            site: site.map(|it| (it.place.clone(), it.procedure.clone())),
            example: site.map_or(new.example, |it| it.example),
        };
        let old_sites = old.iter().flat_map(|it| &it.sites);
        let old_sites: HashMap<_, _> =
            old_sites.map(|it| ((&it.place, &it.procedure), it.bytes)).collect();
        let grown =
            |it: &Site| it.bytes - old_sites.get(&(&it.place, &it.procedure)).unwrap_or(&0.0);
        let sites = new.sites.iter().filter(|site| grown(site) > 0.0);
        let total: f64 = sites.clone().map(grown).sum();
        gains.extend(sites.map(|site| gain(grown(site) / total, Some(site))));
        gains.extend((total == 0.0).then(|| gain(1.0, None)));
    }
    gains.retain(|gain| gain.bytes > 0);
    gains.sort_by_cached_key(|it| (!it.bytes, it.holder.clone(), it.kind.clone(), it.site.clone()));
    gains
}

impl Gain {
    pub fn is_the_interpreters(&self) -> bool {
        self.holder == Holder::Interpreter.to_string()
    }

    /// Its type, site and holder, as the cells of a table.
    pub fn cells(&self) -> [String; 3] {
        let site = self.site.as_ref().map(|(place, procedure)| format!("{place} in {procedure}"));
        [&self.kind, &site.unwrap_or_default(), &self.holder].map(|text| printable(text))
    }

    /// A root, and the steps from it to one of the objects. `reach` is what they were counted in.
    pub fn path<'gc>(&self, reach: &Reachable<'gc>) -> Outcome<'gc, Vec<String>> {
        let Some(path) = path::find(reach, reach.object(self.example))? else {
            return Ok(Vec::new());
        };
        let (first, rest) = path.runs.split_at(path.runs.len().min(STEPS_AT_EACH_END));
        let (middle, last) = rest.split_at(rest.len().saturating_sub(STEPS_AT_EACH_END));
        let mut steps = vec![path.holder.to_string()];
        steps.extend(first.iter().map(|run| run.describe(reach.cx)));
        steps.extend(middle.first().map(|_| "...".into()));
        steps.extend(last.iter().map(|run| run.describe(reach.cx)));
        Ok(steps)
    }
}
