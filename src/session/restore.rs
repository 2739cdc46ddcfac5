//! Opening a session: reading its records, and then carrying all of them out at once.

use super::expect::{damaged, expected, list, object};
use super::objects::{builtin, insides};
use super::read::Reader;
use super::unsaved::Unsaved;
use super::vocabulary;
use crate::code::scratch::Scratch;
use crate::code::{Global, Namespace};
use crate::expand::library::{self, Name};
use crate::expand::{catalog, datum, globals};
use crate::port::Input;
use crate::value::{Cx, Fault, FaultKind, Outcome, Pair, Symbol, Value};

/// Reads the header, and loads the built-in definitions that it lists. They must be evaluated
/// before [`restore`] is called.
pub fn prepare<'gc>(cx: Cx<'gc>, input: &mut Input) -> Outcome<'gc, ()> {
    cx.host.sessions.expected.set(true);
    let scratch = Scratch::new(cx);
    let mut reader = Reader::new(&scratch);
    let mut header = |input: &mut Input, word: &str| {
        let record = reader.record(input)?.unwrap_or(Value::NIL);
        match list(record)?.split_first() {
            Some((&first, rest)) if first == cx.symbol(word).into() => Ok(rest.to_vec()),
            _ => Err(expected(&format!("({word} ...)"), record)),
        }
    };
    let language = header(input, "language").map_err(|fault| located(input, fault))?;
    let language: Vec<_> = language.into_iter().filter_map(Value::to).map(Symbol::name).collect();
    if language != vocabulary::language(cx) {
        let flags = if language.is_empty() {
            "no flag for the language".into()
        } else {
            language.join(" ")
        };
        let message = format!("cannot open {}: it was saved in another language", name(input));
        return Err(Fault::new(FaultKind::File, message)
            .by("")
            .with_help(format!("run cekko with {flags}")));
    }
    let needs = header(input, "needs").and_then(|needs| {
        needs.into_iter().try_for_each(|path| {
            let (library, name) =
                datum::two_items(path).ok_or_else(|| expected("a library and a name", path))?;
            builtin(cx, library, name).map(drop)
        })
    });
    needs.map_err(|fault| located(input, fault))?;
    globals::internal(cx, "<unsaved>").map(drop)
}

/// The flags that the session in `path` needs, other than the dialect that its first line names.
#[cfg(feature = "tools")]
pub fn flags_for(path: &std::path::Path) -> Vec<&'static str> {
    let start = crate::port::seal::start_of_file(path).unwrap_or_default();
    let line = start.lines().find(|line| line.starts_with("(language")).unwrap_or_default();
    vocabulary::FLAGS.into_iter().filter(|flag| line.contains(flag)).collect()
}

/// Reads the rest. Nothing changes unless all of it is sound, and fits within the heap limit.
pub fn restore<'gc>(cx: Cx<'gc>, input: &mut Input) -> Outcome<'gc, Unsaved> {
    let (changes, unsaved) = read(cx, input).map_err(|fault| located(input, fault))?;
    changes.into_iter().for_each(|change| change.make(cx));
    Ok(unsaved)
}

fn read<'gc>(cx: Cx<'gc>, input: &mut Input) -> Outcome<'gc, (Vec<Change<'gc>>, Unsaved)> {
    let (scratch, before) = (Scratch::new(cx), cx.heap_bytes());
    let (mut reader, mut changes) = (Reader::new(&scratch), Vec::new());
    while let Some(record) = reader.record(input)? {
        cx.grow(&mut changes, 1)?;
        changes.push(Change::of(cx, record)?);
    }
    reader.objects.finish(&scratch)?;
    scratch.set_held(0);
    if cx.heap_bytes().saturating_sub(before) > cx.options().limits.heap {
        return Err(cx.heap_exhausted());
    }
    // An import must know whether what it follows can change.
    changes.sort_by_key(|change| !matches!(change, Change::Assigned(_)));
    Ok((changes, reader.objects.unsaved))
}

fn name(input: &Input) -> String {
    input.endpoint.name().unwrap_or_default()
}

fn located<'gc>(input: &mut Input, fault: Fault<'gc>) -> Fault<'gc> {
    if !matches!(fault.kind, FaultKind::Read | FaultKind::Syntax) {
        return fault.by("");
    }
    let (line, details) = (input.line(), fault.into_details());
    let message =
        format!("cannot open {}: at or before line {line}: {}", name(input), details.message);
    details.irritants.into_iter().fold(Fault::new(FaultKind::File, message).by(""), Fault::about)
}

/// What a record asks for.
enum Change<'gc> {
    Define(Global<'gc>, Value<'gc>),
    Import(Global<'gc>, Global<'gc>),
    Assigned(Global<'gc>),
    Sees(Vec<Value<'gc>>),
    Exports(Namespace<'gc>, Value<'gc>),
    Library(Symbol<'gc>, Namespace<'gc>),
    Source(Value<'gc>),
    Note(Value<'gc>, Value<'gc>),
    Random(u64),
}

impl<'gc> Change<'gc> {
    fn of(cx: Cx<'gc>, record: Value<'gc>) -> Outcome<'gc, Self> {
        let variable = |name: Value<'gc>| {
            let global: Global = match name.to().zip(cx.interaction()) {
                Some((symbol, main)) => globals::resolve(cx, main, symbol)?,
                None => object(name)?,
            };
            match global.home.and_then(|home| home.builtin) {
                Some(catalog::INTERNAL) => {
                    Err(damaged("a session cannot change").about(global.name))
                }
                _ => Ok(global),
            }
        };
        let head = object::<Pair>(record)?;
        Ok(match (object::<Symbol>(head.car())?.name(), &list(head.cdr())?[..]) {
            ("define", &[name, value]) => Change::Define(variable(name)?, value),
            ("import", &[name, origin]) => Change::Import(variable(name)?, object(origin)?),
            ("assigned", &[name]) => Change::Assigned(variable(name)?),
            ("sees", libraries) => Change::Sees(insides(cx, libraries)?),
            ("exports", &[inside, exports]) => {
                list(exports).and(object(inside)).map(|it| Change::Exports(it, exports))?
            }
            ("library", &[name, inside]) => Change::Library(object(name)?, object(inside)?),
            ("source", _) => Change::Source(head.cdr()),
            ("note", &[object, note]) => Change::Note(object, note),
            ("random", &[state])
                if let Some(state) = state.as_number().and_then(|it| it.as_i64()) =>
            {
                Change::Random(state.cast_unsigned())
            }
            _ => return Err(expected("a record", record)),
        })
    }

    fn make(self, cx: Cx<'gc>) {
        match self {
            Change::Define(global, value) => {
                // A host that has defined its procedures again keeps them.
                if !global.get().is_some_and(is_of_host) {
                    global.define(cx, value);
                }
            }
            Change::Import(global, origin) => {
                // To have used a built-in name is no reason to undo a definition of it.
                let is_defined_here = global.get().is_some() && global.root() == global;
                if !(is_defined_here && origin.home.is_some_and(|home| home.builtin.is_some())) {
                    global.follow(cx, origin);
                }
            }
            Change::Assigned(global) => global.assigned.set(true),
            Change::Sees(mut seen) => {
                let Some(main) = cx.interaction() else { return };
                let others: Vec<_> =
                    main.fallbacks.get().items().filter(|it| !seen.contains(it)).collect();
                seen.extend(others);
                main.fallbacks.set(cx, cx.list(seen));
            }
            Change::Exports(inside, exports) => inside.exports.set(cx, exports),
            Change::Library(name, inside) => library::publish(cx, &Name::of_key(name), inside),
            Change::Source(note) => {
                cx.host.watcher.get().into_iter().for_each(|it| it.recall(note))
            }
            Change::Note(object, note) => cx.notes().set(cx, object, note),
            Change::Random(state) => cx.host.random_state.set(Some(state)),
        }
    }
}

fn is_of_host(value: Value<'_>) -> bool {
    value.is::<crate::value::HostProcedure>() || value.is::<crate::value::Foreign>()
}
