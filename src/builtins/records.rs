//! The primitives that `define-record-type` expands into.

use super::declare::builtins;
use crate::value::{Cx, Fault, Outcome, Record, RecordType, Symbol, Value};

builtins! {
    "cekko internal" {
        "%record-type" (name . fields) => record_type, "A new record type.";
        "%subtype" (parent name . fields) => subtype, "A new record type that extends `parent`.";
        "%type-of" (object) => type_of, "The type of a record, or `#f`.";
        "%type-parts" (object) => type_parts, "A record type's name, parent and all its fields, or `#f`.";
        "%note" (object) => note, "What has been noted of `object`, or `#f`.";
        "%set-note!" (object note) => set_note, "Notes something of `object`, for as long as that lives.";
        "%record" (of . fields) => Record::new, "A new record with these fields.";
        "%record?" (object of) => is_instance, "Whether `object` is a record of that type.";
        "%record-ref" (record of index who) => record_ref, "One field of `record`.";
        "%record-set!" (record value of index who) => record_set, "Assigns one field of `record`.";
    }
}

fn record_type<'gc>(cx: Cx<'gc>, name: Symbol<'gc>, fields: &[Value<'gc>]) -> RecordType<'gc> {
    RecordType::new(cx, name, fields.iter().filter_map(|field| field.to()).collect())
}

fn subtype<'gc>(
    cx: Cx<'gc>,
    parent: RecordType<'gc>,
    name: Symbol<'gc>,
    fields: &[Value<'gc>],
) -> RecordType<'gc> {
    parent.extended(cx, name, &Vec::from_iter(fields.iter().filter_map(|field| field.to())))
}

fn type_of<'gc>(_: Cx<'gc>, object: Value<'gc>) -> Option<RecordType<'gc>> {
    object.to().map(Record::record_type)
}

fn type_parts<'gc>(cx: Cx<'gc>, object: Value<'gc>) -> Option<Value<'gc>> {
    let of = object.to::<RecordType>()?;
    let fields = cx.list(of.fields.iter().map(|&it| it.into()));
    Some(cx.cons(of.name, cx.cons(of.parent.map_or(Value::FALSE, Value::from), fields)))
}

fn note<'gc>(cx: Cx<'gc>, object: Value<'gc>) -> Option<Value<'gc>> {
    cx.notes().get(cx, object)
}

fn set_note<'gc>(cx: Cx<'gc>, object: Value<'gc>, note: Value<'gc>) {
    cx.notes().set(cx, object, note);
}

fn is_instance<'gc>(_: Cx<'gc>, object: Value<'gc>, of: RecordType<'gc>) -> bool {
    of.instance(object).is_some()
}

fn checked<'gc>(
    object: Value<'gc>,
    of: RecordType<'gc>,
    who: Symbol<'gc>,
) -> Outcome<'gc, Record<'gc>> {
    of.instance(object).ok_or_else(|| {
        let name = of.plain_name();
        let fault = Fault::expected(&format!("a record of type {name}"), object).by(who.name());
        match object.to::<Record>() {
            Some(record) if record.record_type().name == of.name => {
                fault.with_help(format!("it was made by another definition of {name}"))
            }
            _ => fault,
        }
    })
}

fn record_ref<'gc>(
    _: Cx<'gc>,
    record: Value<'gc>,
    of: RecordType<'gc>,
    index: usize,
    who: Symbol<'gc>,
) -> Outcome<'gc> {
    let record = checked(record, of, who)?;
    record.get(index).ok_or_else(|| Fault::out_of_range(index, record.len()))
}

fn record_set<'gc>(
    cx: Cx<'gc>,
    record: Value<'gc>,
    value: Value<'gc>,
    of: RecordType<'gc>,
    index: usize,
    who: Symbol<'gc>,
) -> Outcome<'gc, ()> {
    let record = checked(record, of, who)?;
    record.set(cx, index, value).ok_or_else(|| Fault::out_of_range(index, record.len()))
}
