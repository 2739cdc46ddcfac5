//! The places from which the program reaches its objects: top-level names and the registers.

use super::fields::{self, for_each_constant};
use super::frames::for_each_frame;
use crate::code::{Closure, Namespace, liveness};
use crate::inspect::edges::Label;
use crate::machine::Machine;
use crate::machine::control::Control;
use crate::value::{Cx, Str, Symbol, Value};
use crate::view::View;

/// How many of the roots in the continuation get a name of their own.
const MAX_NAMED: usize = 6;

pub struct Held<'gc> {
    pub register: char,
    pub name: String,
    pub value: Value<'gc>,
    /// Whether it gets no box for being held here, as a constant and what the library holds do not.
    pub incidental: bool,
}

/// The variables that the program and its own libraries have defined, sorted by name.
pub fn globals(cx: Cx<'_>) -> Vec<(Symbol<'_>, Value<'_>)> {
    let libraries = cx.libraries().entries(cx).filter_map(|(_, inside)| inside.to::<Namespace>());
    let bindings = cx.interaction().into_iter().chain(libraries).flat_map(|it| it.bindings(cx));
    let own = bindings.filter(|&(_, global)| global.root() == global);
    let mut globals: Vec<_> =
        own.filter_map(|(name, global)| Some((name, global.get()?))).collect();
    // A record type and its procedures would fill the list, and say nothing.
    globals.retain(|(_, value)| match value.view() {
        View::Macro(_) | View::RecordType(_) => false,
        View::Closure(closure) => closure.code().span.is_some(),
        _ => true,
    });
    globals.sort_by_key(|(name, _)| name.name());
    globals
}

/// The objects that the registers hold.
pub fn registers<'gc>(cx: Cx<'gc>, machine: &Machine<'gc>) -> Vec<Held<'gc>> {
    let mut roots = Vec::new();
    let mut add = |register, name: &str, value, incidental| {
        roots.push(Held { register, name: name.into(), value, incidental });
    };
    let (control, slots) = machine.running();
    for_each_constant(control.code(), |value| add('C', "constant", value, true));
    // The names are those of the instruction that has yet to be fetched.
    let scope = Control::at(control.code(), control.position() + 1);
    for (name, value) in variables(control, scope, slots) {
        add('E', name.unwrap_or("operand"), value, name.is_none() && value.is::<Str>());
    }
    let mut named = 0..MAX_NAMED;
    for_each_frame(machine, |control, slots| {
        for (name, value) in variables(control, control, slots) {
            let name = name.filter(|_| !control.code().is_builtin());
            let unnamed = if control.code().is_builtin() { "library" } else { "operand" };
            add(
                'K',
                named.next().map_or("older frames", |_| name.unwrap_or(unnamed)),
                value,
                control.code().is_builtin(),
            );
        }
        true
    });
    let dynamic = cx.dynamic.get();
    add('K', "handler", dynamic.handlers, true);
    add('K', "dynamic-wind", dynamic.winders, true);
    add('K', "parameterize", dynamic.parameters, true);
    roots
}

/// The objects in a frame that have a name in `scope`, or that will be read again.
fn variables<'gc>(
    control: Control<'gc>,
    scope: Control<'gc>,
    slots: &[Value<'gc>],
) -> Vec<(Option<&'gc str>, Value<'gc>)> {
    if fields::held(scope, slots).next().is_none() {
        return Vec::new();
    }
    let mut live = slots.to_vec();
    liveness::blank_dead(control.code(), control.position(), &mut live);
    let variable = |(label, value): (Label<'gc>, Value<'gc>)| {
        let Label::Local(_, slot) = label else { return None };
        let name = label.name().filter(|_| !control.code().is_builtin() || live[slot] == value);
        let is_itself = slot == 0 && value.to().map(Closure::code) == Some(scope.code());
        (name.is_some() || live[slot] == value)
            .then(|| (name.or(scope.code().name().filter(|_| is_itself)).map(Symbol::name), value))
    };
    fields::held(scope, slots).filter_map(variable).collect()
}
