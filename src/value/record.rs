//! Records and their types.

use gc_arena::{Collect, Gc};

use super::handle::handle;
use super::row::Row;
use super::{Cx, Symbol, Value};
use crate::heap::meter::Weight;

handle!(Record(Row<'gc, RecordType<'gc>>));

handle!(RecordType(Gc<'gc, TypeFields<'gc>>));

#[derive(Collect)]
#[collect(no_drop)]
pub struct TypeFields<'gc> {
    /// The name as the program wrote it, perhaps in angle brackets.
    pub name: Symbol<'gc>,
    /// Those of the parent come first.
    pub fields: Box<[Symbol<'gc>]>,
    pub parent: Option<RecordType<'gc>>,
    _weight: Weight,
}

impl<'gc> RecordType<'gc> {
    pub fn new(cx: Cx<'gc>, name: Symbol<'gc>, fields: Box<[Symbol<'gc>]>) -> Self {
        let _weight = Weight::new(size_of_val(&*fields));
        RecordType(cx.allocate(TypeFields { name, fields, parent: None, _weight }))
    }

    /// A type with `more` fields, whose records count as of this type too.
    pub fn extended(self, cx: Cx<'gc>, name: Symbol<'gc>, more: &[Symbol<'gc>]) -> Self {
        let fields: Box<[_]> = [&self.fields, more].concat().into();
        let _weight = Weight::new(size_of_val(&*fields));
        RecordType(cx.allocate(TypeFields { name, fields, parent: Some(self), _weight }))
    }

    /// The name without the angle brackets that convention puts round it.
    pub fn plain_name(self) -> &'gc str {
        let name = self.name.name();
        name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name)
    }

    /// `value` as a record of this type.
    #[inline(always)]
    pub fn instance(self, value: Value<'gc>) -> Option<Record<'gc>> {
        value.to::<Record>().filter(|record| {
            let mut of = Some(record.record_type());
            while let Some(other) = of.filter(|&it| it != self) {
                of = other.parent;
            }
            of.is_some()
        })
    }
}

impl<'gc> Record<'gc> {
    #[inline(always)]
    pub fn new(cx: Cx<'gc>, record_type: RecordType<'gc>, fields: &[Value<'gc>]) -> Self {
        Record(Row::new(cx, record_type, fields.len(), |i| fields[i]))
    }

    #[inline(always)]
    pub fn record_type(self) -> RecordType<'gc> {
        *self.head()
    }
}
