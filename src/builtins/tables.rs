//! Hash functions, and the native tables that `(srfi 69)` is built on.

use super::case::string_foldcase;
use super::declare::builtins;
use crate::number::Number;
use crate::value::equal::eqv_hash;
use crate::value::equal_hash::polled_equal_hash;
use crate::value::table::{Equivalence, Strength, first_at};
use crate::value::{Cx, Fault, Outcome, Str, Symbol, Table, Value, Vector};
use crate::view::View;

builtins! {
    "srfi 69" {
        "hash" (object [bound]) => hash,
            "An integer below `bound` that is the same for objects that are `equal?`.";
        "hash-by-identity" (object [bound]) => hash_by_identity,
            "An integer below `bound` that is the same for objects that are `eqv?`.";
        "string-hash" (string [bound]) => string_hash,
            "An integer below `bound` that is the same for strings that are `string=?`.";
        "string-ci-hash" (string [bound]) =>
            |cx, string, bound| string_hash(cx, string_foldcase(cx, string)?, bound),
            "An integer below `bound` that is the same for strings that are `string-ci=?`.";
    }
    "cekko internal" {
        "%make-table" (equivalence weak) => make_table,
            "An empty native table, or `#f` if there is none for that `equivalence`.";
        "%table?" (object) => |_, object: Value| object.is::<Table>(),
            "Whether `object` is a native table.";
        "%table-equivalence" (table) => equivalence_name, "The name of the table's equivalence.";
        "%table-size" (table) => |cx, table| Table::len(table, cx), "The number of entries.";
        "%table-ref" (table key default) => table_ref, "The value for `key`, or `default`.";
        "%table-set!" (table key value) => table_set, "Gives `key` a value.";
        "%table-delete!" (table key) => table_delete, "Removes the entry for `key`, if any.";
        "%table-snapshot" (table) => |_, table| Table::snapshot(table), "The entries of this moment, for `%snapshot-entries`.";
        "%snapshot-entries" (snapshot index) => snapshot_entries,
            "A vector of each key followed by its value, for one part of a snapshot.";
        "%table-copy" (table) => table_copy, "A new table of the same kind and entries.";
        "%accepts?" (procedure count) => accepts, "Whether `procedure` takes `count` arguments.";
    }
}

/// The equivalences that need no call of a Scheme procedure, by the names of their builtins.
const NATIVE: [(&str, Equivalence); 4] = [
    ("eq?", Equivalence::Eq),
    ("eqv?", Equivalence::Eqv),
    ("equal?", Equivalence::Equal),
    ("string=?", Equivalence::String),
];

/// What an entry takes in a table that is half full.
const ENTRY_BYTES: usize = 50;

/// Hashes have 31 bits, so that a program can combine them and stay among the small integers.
fn below<'gc>(hash: u64, bound: Option<Value<'gc>>) -> Outcome<'gc, i64> {
    let hash = (hash >> 33) as i64;
    let Some(bound) = bound else { return Ok(hash) };
    match bound.view() {
        View::Fixnum(n) if n > 0 => Ok(hash % n),
        View::BigNumber(big) if is_positive_integer(big.get()) => Ok(hash),
        _ => Err(Fault::expected("a positive exact integer", bound)),
    }
}

fn is_positive_integer(number: &Number) -> bool {
    number.as_integer().is_some_and(|n| *n > 0.into())
}

fn hash<'gc>(cx: Cx<'gc>, object: Value<'gc>, bound: Option<Value<'gc>>) -> Outcome<'gc, i64> {
    below(polled_equal_hash(object, |work| cx.count_work(work).and_then(|()| cx.poll()))?, bound)
}

fn hash_by_identity<'gc>(
    cx: Cx<'gc>,
    object: Value<'gc>,
    bound: Option<Value<'gc>>,
) -> Outcome<'gc, i64> {
    if object.is_number() { hash(cx, object, bound) } else { below(eqv_hash(object), bound) }
}

fn string_hash<'gc>(cx: Cx<'gc>, string: Str<'gc>, bound: Option<Value<'gc>>) -> Outcome<'gc, i64> {
    hash(cx, string.into(), bound)
}

fn make_table<'gc>(cx: Cx<'gc>, equivalence: Value<'gc>, weak: Value<'gc>) -> Option<Table<'gc>> {
    let builtin = equivalence.as_builtin()?;
    let &(_, equivalence) = NATIVE.iter().find(|(name, _)| *name == builtin.name)?;
    let strength = if weak.is_true() { Strength::Weak } else { Strength::Strong };
    Some(Table::new(cx, equivalence, strength))
}

fn equivalence_name<'gc>(cx: Cx<'gc>, table: Table<'gc>) -> Option<Symbol<'gc>> {
    let (name, _) = NATIVE.iter().find(|(_, equivalence)| *equivalence == table.equivalence)?;
    Some(cx.symbol(name))
}

fn table_ref<'gc>(
    cx: Cx<'gc>,
    table: Table<'gc>,
    key: Value<'gc>,
    default: Value<'gc>,
) -> Outcome<'gc> {
    Ok(table.get_hashed(cx, table.polled_hash(cx, key)?, key).unwrap_or(default))
}

fn table_set<'gc>(
    cx: Cx<'gc>,
    table: Table<'gc>,
    key: Value<'gc>,
    value: Value<'gc>,
) -> Outcome<'gc, ()> {
    table.set_hashed(cx, table.polled_hash(cx, key)?, key, value);
    Ok(())
}

fn table_delete<'gc>(cx: Cx<'gc>, table: Table<'gc>, key: Value<'gc>) -> Outcome<'gc, ()> {
    table.remove_hashed(cx, table.polled_hash(cx, key)?, key);
    Ok(())
}

fn snapshot_entries<'gc>(
    cx: Cx<'gc>,
    snapshot: Vector<'gc>,
    index: usize,
) -> Outcome<'gc, Vector<'gc>> {
    let entries = first_at(snapshot, index).map(|shard| shard.entries(cx)).unwrap_or_default();
    let mut parts = entries.iter().flat_map(|&(key, value)| [key, value]);
    Vector::build(cx, 2 * entries.len(), |_| parts.next().unwrap_or(Value::FALSE))
}

fn table_copy<'gc>(cx: Cx<'gc>, table: Table<'gc>) -> Outcome<'gc, Table<'gc>> {
    cx.reserve(table.len(cx), ENTRY_BYTES).map_err(|fault| fault.by("hash-table-copy"))?;
    let copy = Table::new(cx, table.equivalence, table.strength);
    for (index, (key, value)) in table.entries(cx).enumerate() {
        cx.count_work(8).and_then(|()| cx.poll_at(index))?;
        table_set(cx, copy, key, value)?;
    }
    Ok(copy)
}

fn accepts<'gc>(_: Cx<'gc>, procedure: Value<'gc>, count: usize) -> bool {
    match procedure.view() {
        View::Builtin(builtin) => builtin.arity.accepts(count),
        View::HostProcedure(procedure) => procedure.callable().arity().accepts(count),
        View::Closure(closure) => closure.code().arity.accepts(count),
        View::CaseLambda(cases) => cases.clauses().any(|case| case.code().arity.accepts(count)),
        _ => false,
    }
}
