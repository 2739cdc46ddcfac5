//! Making each kind of object from the parts that `parts` gave it.
//!
//! An object is made from the header of its parts alone, and each of the others is then put in a
//! slot. So it can be part of a cycle. What needs its parts to be complete, such as the hash of a
//! key, waits for [`Objects::finish`].

use foldhash::HashMap;

use super::expect::{self, damaged, expected, meaning, natural, object, optional};
use super::rebuild::rebuild;
use super::unsaved::Unsaved;
use super::vocabulary::{CONTENTS, EQUIVALENCES, FAULTS, STANDARD_PORTS, STRENGTHS};
use crate::code::chunk::Description;
use crate::code::form::{Expr, Lambda};
use crate::code::scratch::Scratch;
use crate::code::{CaseLambda, Closure, Code, Global, Namespace};
use crate::compile;
use crate::expand::{self, catalog, globals, special};
use crate::heap::Mutable;
use crate::port::{Input, Output, Port, os_string};
use crate::syntax::{Alias, Home, Macro, Transformer};
use crate::value::source::Origin;
use crate::value::{
    Bytevector, Cell, Condition, Cx, Ephemeron, Guardian, Keyword, Outcome, Parameter, Record,
    RecordType, Source, Str, Symbol, Table, Value, Vector, condition,
};
use crate::view::View;

pub struct Objects<'gc> {
    cx: Cx<'gc>,
    /// What a closure has until its description has been rebuilt.
    no_code: Code<'gc>,
    /// Closures with their descriptions, and the weak kinds and tables with a vector of their entries.
    unfinished: Vec<(Value<'gc>, Value<'gc>)>,
    pub unsaved: Unsaved,
}

impl<'gc> Objects<'gc> {
    pub fn new(cx: Cx<'gc>) -> Self {
        let empty = Lambda::thunk(cx, Expr::constant(cx, Value::UNSPECIFIED));
        let no_code = compile::deferred_code(
            cx,
            Description { template: Some(empty), ..Description::of(empty) },
        );
        Objects { cx, no_code, unfinished: Vec::new(), unsaved: Unsaved::default() }
    }

    /// Returns the object for `#(KIND PART ...)`, what has its slots, and the length of the header.
    pub fn make(&mut self, all: &[Value<'gc>]) -> Outcome<'gc, (Value<'gc>, Value<'gc>, usize)> {
        let cx = self.cx;
        let (&kind, parts) = all.split_first().ok_or_else(|| damaged("an object has no kind"))?;
        let (made, header): (Value, _) = match (object::<Symbol>(kind)?.name(), parts) {
            ("vector", _) => (Vector::new(cx, parts).into(), 1),
            ("values", [] | [_, _, ..]) => (Value::values(cx, parts), 1),
            ("case-lambda", _) => (CaseLambda::new(cx, parts).into(), 1),
            ("cell", &[value]) => (Cell::new(cx, value).into(), 1),
            ("parameter", &[value, converter]) => (Parameter::new(cx, value, converter).into(), 1),
            ("closure", [_, captured @ ..]) => {
                (Closure::new(cx, self.no_code, captured.len(), |_| Value::BLANK).into(), 1)
            }
            ("record", [of, fields @ ..])
                if object::<RecordType>(*of)?.fields.len() == fields.len() =>
            {
                (Record::new(cx, object(*of)?, fields).into(), 2)
            }
            ("error", [_, _, kind, help, place @ ..]) => (self.condition(*kind, *help, place)?, 1),
            ("table", [equivalence, strength, entries @ ..]) if entries.len() % 2 == 0 => {
                let table = Table::new(
                    cx,
                    meaning(EQUIVALENCES, *equivalence)?,
                    meaning(STRENGTHS, *strength)?,
                );
                return self.with_entries(table.into(), entries, 3);
            }
            ("ephemeron", [] | [_, _]) => {
                return self.with_entries(Ephemeron::broken(cx).into(), parts, 1);
            }
            ("guardian", _) if parts.len() % 2 == 0 => {
                return self.with_entries(Guardian::new(cx).into(), parts, 1);
            }
            (kind, _) => (self.whole(kind, parts)?, all.len()),
        };
        Ok((made, made, header))
    }

    /// Makes an object that is never inside one of its own parts.
    fn whole(&mut self, kind: &str, parts: &[Value<'gc>]) -> Outcome<'gc> {
        let cx = self.cx;
        let text = |value| object::<Str>(value).map(|string| string.to_string());
        let home = |namespace, depth| -> Outcome<'gc, _> {
            Ok(Home { namespace: object(namespace)?, depth: natural(depth)? as usize })
        };
        Ok(match (kind, parts) {
            ("eof", []) => Value::EOF,
            ("unspecified", []) => Value::UNSPECIFIED,
            ("unassigned", []) => Value::BLANK,
            ("symbol", &[name]) => Symbol::uninterned(cx, &text(name)?).into(),
            ("record-type", [name, fields @ ..]) => {
                let fields = fields.iter().map(|&field| object(field)).collect::<Outcome<_>>()?;
                RecordType::new(cx, object(*name)?, fields).into()
            }
            ("subtype", [parent, name, fields @ ..]) => {
                let fields =
                    fields.iter().map(|&field| object(field)).collect::<Outcome<Vec<_>>>()?;
                object::<RecordType>(*parent)?.extended(cx, object(*name)?, &fields).into()
            }
            ("key", &[name]) => Keyword::new(cx, &text(name)?).into(),
            ("builtin", &[library, name]) => builtin(cx, library, name)?
                .get()
                .ok_or_else(|| damaged("(needs ...) does not list").about(name))?,
            ("main", []) => {
                cx.interaction().ok_or_else(|| damaged("there is no main environment"))?.into()
            }
            ("library", &[name]) => inside(cx, name)?.into(),
            ("environment", seen) => {
                let environment = Namespace::new(cx, None);
                environment.fallbacks.set(cx, cx.list(insides(cx, seen)?));
                environment.into()
            }
            ("variable", &[name]) => Global::new(cx, object(name)?, None).into(),
            ("variable", &[name, home]) => {
                globals::resolve(cx, object(home)?, object(name)?)?.into()
            }
            ("file" | "input", &[name, line, content]) => {
                let origin = match text(name)? {
                    path if kind == "file" => Origin::File(os_string::from_text(&path).into()),
                    name => Origin::Input(name),
                };
                Source::new(cx, origin, natural(line)? as usize, text(content)?).into()
            }
            ("keyword", &[name])
                if special::SPECIALS.iter().any(|it| name == cx.symbol(it.name).into()) =>
            {
                special::keyword(cx, object::<Symbol>(name)?.name()).into()
            }
            ("syntax-rules", &[name, namespace, depth, operands]) => {
                expand::macro_of(cx, object(name)?, operands, home(namespace, depth)?)?.into()
            }
            ("macro", &[name, namespace, depth, variable]) => {
                let transformer =
                    Transformer::Procedure(object(variable)?, home(namespace, depth)?);
                Macro::new(cx, object(name)?, transformer).into()
            }
            ("alias", &[original, namespace, depth, global]) => {
                let symbol =
                    original.identifier_symbol().ok_or_else(|| expected("a name", original))?;
                let alias = Alias::new(cx, original, symbol, home(namespace, depth)?);
                alias.global.set(cx, optional(global)?);
                alias.into()
            }
            ("standard-port", &[which]) => {
                meaning(STANDARD_PORTS, which)?.outermost(cx).map_or(Value::FALSE, Value::from)
            }
            ("input-port" | "output-port", &[content, open, data]) => {
                self.port(kind, content, open, data)?
            }
            ("unsaved", &[what, path]) => {
                self.unsaved.add(&text(path)?, &text(what)?);
                let of = globals::internal(cx, "<unsaved>")?.get().unwrap_or(Value::FALSE);
                Record::new(cx, object(of)?, &[what]).into()
            }
            _ => {
                return Err(damaged(format!(
                    "no object is a #({kind} ...) of these {} parts",
                    parts.len()
                )));
            }
        })
    }

    fn with_entries(
        &mut self,
        made: Value<'gc>,
        entries: &[Value<'gc>],
        header: usize,
    ) -> Outcome<'gc, (Value<'gc>, Value<'gc>, usize)> {
        let entries = Vector::new(self.cx, entries).into();
        self.finish_later(made, entries).map(|()| (made, entries, header))
    }

    fn finish_later(&mut self, object: Value<'gc>, parts: Value<'gc>) -> Outcome<'gc, ()> {
        self.cx.grow(&mut self.unfinished, 1).map(|()| self.unfinished.push((object, parts)))
    }

    fn condition(&self, kind: Value<'gc>, help: Value<'gc>, place: &[Value<'gc>]) -> Outcome<'gc> {
        let span = match *place {
            [source, start, end] => Some(expect::span(object(source)?, [start, end])?),
            _ => None,
        };
        let (kind, help) = (meaning(FAULTS, kind)?, optional::<Str>(help)?);
        let help = help.map(|help| help.to_string().into());
        let [message, irritants] = [Value::FALSE, Value::NIL].map(Mutable::new);
        let fields = condition::Fields { kind, message, irritants, span, help, cause: None };
        Ok(Condition::new(self.cx, fields).into())
    }

    fn port(
        &self,
        kind: &str,
        content: Value<'gc>,
        open: Value<'gc>,
        data: Value<'gc>,
    ) -> Outcome<'gc> {
        let (cx, content) = (self.cx, meaning(CONTENTS, content)?);
        let bytes = match data.to::<Str>() {
            Some(text) => text.to_string().into_bytes(),
            None => object::<Bytevector>(data)?.bytes().to_vec(),
        };
        let port = if kind == "input-port" {
            Port::from_input(cx, content, Input::from_bytes(bytes))
        } else {
            let mut output = Output::to_memory();
            output.write(cx, &bytes)?;
            Port::from_output(cx, content, output)
        };
        if !open.is_true() {
            port.close(cx)?;
        }
        Ok(port.into())
    }

    pub fn put(&mut self, owner: Value<'gc>, slot: usize, value: Value<'gc>) -> Outcome<'gc, ()> {
        let cx = self.cx;
        match (owner.view(), slot) {
            (View::Pair(pair), 0) => pair.set_car(cx, value),
            (View::Pair(pair), _) => pair.set_cdr(cx, value),
            (View::Vector(row), _) => _ = row.set(cx, slot, value),
            (View::Values(row), _) => _ = row.set(cx, slot, value),
            (View::Record(row), _) => _ = row.set(cx, slot, value),
            (View::CaseLambda(row), _) => _ = row.set(cx, slot, value),
            (View::Closure(_), 0) => self.finish_later(owner, value)?,
            (View::Closure(row), _) => _ = row.set(cx, slot - 1, value),
            (View::Cell(cell), _) => cell.set(cx, value),
            (View::Parameter(it), 0) => it.outermost.set(cx, value),
            (View::Parameter(it), _) => it.converter.set(cx, value),
            (View::Condition(it), 0) => it.message.set(cx, value),
            (View::Condition(it), 1) => it.irritants.set(cx, value),
            _ => {}
        }
        Ok(())
    }

    pub fn finish(&mut self, scratch: &Scratch<'gc>) -> Outcome<'gc, ()> {
        let (cx, mut codes) = (self.cx, HashMap::default());
        for (made, parts) in self.unfinished.drain(..) {
            scratch.spend(1)?;
            if let Some(closure) = made.to::<Closure>() {
                let code =
                    codes.get(&parts).map_or_else(|| rebuild(scratch, parts), |&it| Ok(it))?;
                codes.insert(parts, code);
                let variables = code.recipe.map_or(&[][..], |recipe| &recipe.as_ref().captured);
                let cells = variables.iter().map(|variable| variable.assigned.get());
                if !cells.eq(closure.iter().map(Value::is::<Cell>)) {
                    return Err(damaged("a closure does not hold what its code captures"));
                }
                closure.set_code(cx, code);
                continue;
            }
            let entries = object::<Vector>(parts)?;
            for (key, value) in entries.iter().step_by(2).zip(entries.iter().skip(1).step_by(2)) {
                scratch.spend(1)?;
                match made.view() {
                    View::Table(it) => it.set_hashed(cx, it.polled_hash(cx, key)?, key, value),
                    View::Guardian(it) => it.add(cx, key.is_true().then_some(key), value),
                    _ => object::<Ephemeron>(made)?.set(cx, key, value),
                }
            }
        }
        Ok(())
    }
}

/// The namespace of the built-in library of this name.
fn inside<'gc>(cx: Cx<'gc>, name: Value<'gc>) -> Outcome<'gc, Namespace<'gc>> {
    let library = catalog::library(cx, object::<Symbol>(name)?.name());
    Ok(globals::inside(
        cx,
        library.ok_or_else(|| damaged("this cekko has no library").about(name))?,
    ))
}

pub fn insides<'gc>(cx: Cx<'gc>, names: &[Value<'gc>]) -> Outcome<'gc, Vec<Value<'gc>>> {
    names.iter().map(|&name| inside(cx, name).map(Value::from)).collect()
}

/// The variable of this name in a built-in library. Its definition may have yet to run.
pub fn builtin<'gc>(
    cx: Cx<'gc>,
    library: Value<'gc>,
    name: Value<'gc>,
) -> Outcome<'gc, Global<'gc>> {
    let global = globals::resolve(cx, inside(cx, library)?, object(name)?)?;
    if global.get().is_none() && !cx.unevaluated().any(|it| it.global == global) {
        return Err(damaged("this cekko has no built-in definition of").about(name));
    }
    Ok(global)
}
