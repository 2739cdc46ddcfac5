//! `define-record-type`.
//!
//! Each procedure that it defines is a one-line wrapper round a record primitive, which the
//! compiler inlines. The wrappers have no place in the source, so an error points at the caller.

use super::expander::{Expander, Use};
use super::library::worded;
use super::scan::{Rest, Scan, Target};
use crate::code::form::{Expr, Variable};
use crate::value::{Outcome, RecordType, Symbol, Value};

/// The most fields that a record type may have.
const MAX_FIELDS: usize = 30_000;

struct Field<'gc> {
    name: Value<'gc>,
    accessor: Option<Value<'gc>>,
    modifier: Option<Value<'gc>>,
}

pub fn define_record_type<'gc>(
    x: &mut Expander<'gc>,
    used: Use<'gc>,
    scan: &mut Scan<'gc>,
) -> Outcome<'gc, ()> {
    if is_r6rs(&x.operands(used, 1)?) {
        let own = x.builtin_macro("rnrs records syntactic", "define-r6rs-record-type")?;
        return x.scan_procedural(Use { keyword: own, ..used }, scan);
    }
    let operands = x.operands(used, 3)?;
    let [name, constructor, predicate] = [0, 1, 2].map(|index| operands[index]);
    let mut define = |x: &mut Expander<'gc>| {
        let fields = x.fields(&operands[3..])?;
        let constructor = x.constructor(constructor, &fields)?;
        let of = x.record_type(x.identifier(name)?, &fields, scan)?;
        // The type comes first, so that a constructor may take the same name.
        let mut definitions = vec![(name, of)];
        let place = x.span.take();
        let procedures = x.record_procedures(of, constructor, predicate, &fields);
        x.span = place;
        definitions.extend(procedures?);
        definitions
            .into_iter()
            .try_for_each(|(name, value)| x.declare(name, Rest::Expanded(value), scan))
    };
    define(x).map_err(|fault| fault.by("define-record-type"))
}

/// Whether only clauses follow the name, as R6RS has it. In R7RS the third operand is no list.
fn is_r6rs(operands: &[Value<'_>]) -> bool {
    const CLAUSES: [&str; 7] =
        ["fields", "parent", "protocol", "sealed", "opaque", "nongenerative", "parent-rtd"];
    operands[1..].iter().all(|&it| worded(it).is_some_and(|(word, _)| CLAUSES.contains(&word)))
}

/// A constructor's name, and the position of the field that each argument fills.
type Constructor<'gc> = (Value<'gc>, Vec<usize>);

impl<'gc> Expander<'gc> {
    fn fields(&self, specs: &[Value<'gc>]) -> Outcome<'gc, Vec<Field<'gc>>> {
        if specs.len() > MAX_FIELDS {
            return Err(self.error(format!("a record may have at most {MAX_FIELDS} fields")));
        }
        let mut seen = foldhash::HashSet::default();
        let field = |&spec: &Value<'gc>| {
            let parts = spec.bare().list_to_vec().unwrap_or_else(|_| vec![spec]);
            if !(1..=3).contains(&parts.len()) {
                return Err(self
                    .error_at(spec, "expected (field accessor [modifier]), got")
                    .about(spec));
            }
            let name = parts[0];
            self.identifier(name)?;
            if !seen.insert(name.bare()) {
                return Err(self.error_at(name, "this field is named twice:").about(name));
            }
            Ok(Field { name, accessor: parts.get(1).copied(), modifier: parts.get(2).copied() })
        };
        specs.iter().map(field).collect()
    }

    /// `#f` asks for no constructor, and a bare name for one that takes every field.
    fn constructor(
        &self,
        spec: Value<'gc>,
        fields: &[Field<'gc>],
    ) -> Outcome<'gc, Option<Constructor<'gc>>> {
        if spec.bare() == Value::FALSE {
            return Ok(None);
        }
        let parts = spec.bare().list_to_vec().unwrap_or_default();
        let Some((&name, arguments)) = parts.split_first() else {
            return self.identifier(spec).map(|_| Some((spec, (0..fields.len()).collect())));
        };
        let positions: foldhash::HashMap<_, _> =
            fields.iter().map(|field| field.name.bare()).zip(0..).collect();
        let position = |&argument: &Value<'gc>| {
            let position = positions.get(&argument.bare()).copied();
            position.ok_or_else(|| self.error_at(argument, "there is no field").about(argument))
        };
        Ok(Some((name, arguments.iter().map(position).collect::<Outcome<_>>()?)))
    }

    /// A top-level form runs once, so its type can be a constant. In a body, each entry makes
    /// a new type.
    fn record_type(
        &mut self,
        name: Symbol<'gc>,
        fields: &[Field<'gc>],
        scan: &mut Scan<'gc>,
    ) -> Outcome<'gc, Expr<'gc>> {
        let fields = fields.iter().filter_map(|field| field.name.identifier_symbol());
        if self.scopes.is_outermost() {
            return Ok(self.constant(RecordType::new(self.cx, name, fields.collect())));
        }
        let names: Vec<_> =
            [name].into_iter().chain(fields).map(|name| self.constant(name)).collect();
        let variable = Variable::new(self.cx, None);
        let new_type = Rest::Expanded(self.call_builtin("%record-type", names));
        scan.items.push((Some(Target::Local(variable)), new_type));
        Ok(variable.read(self.cx, None))
    }

    fn record_procedures(
        &self,
        of: Expr<'gc>,
        constructor: Option<Constructor<'gc>>,
        predicate: Value<'gc>,
        fields: &[Field<'gc>],
    ) -> Outcome<'gc, Vec<(Value<'gc>, Expr<'gc>)>> {
        let cx = self.cx;
        let wrapper = |primitive, parameters: &[&str], constants: &[Expr<'gc>]| {
            let parameters: Vec<_> =
                parameters.iter().map(|name| Variable::new(cx, Some(cx.symbol(name)))).collect();
            let reads = parameters.iter().map(|parameter| parameter.read(cx, None));
            let args: Vec<_> = reads.chain(constants.iter().copied()).collect();
            self.make_lambda(parameters, false, self.call_builtin(primitive, args))
        };

        let mut procedures = Vec::new();
        if let Some((name, positions)) = constructor {
            let mut args = vec![self.constant(Value::FALSE); fields.len() + 1];
            let mut parameters = Vec::new();
            args[0] = of;
            for position in positions {
                let parameter = Variable::new(cx, fields[position].name.identifier_symbol());
                args[position + 1] = parameter.read(cx, None);
                parameters.push(parameter);
            }
            procedures.push((
                name,
                self.make_lambda(parameters, false, self.call_builtin("%record", args)),
            ));
        }
        if predicate.bare() != Value::FALSE {
            procedures.push((predicate, wrapper("%record?", &["object"], &[of])));
        }
        for (index, field) in fields.iter().enumerate() {
            let reader = (field.accessor, "%record-ref", &["record"][..]);
            let writer = (field.modifier, "%record-set!", &["record", "value"][..]);
            for (name, primitive, parameters) in [reader, writer] {
                let Some(name) = name else { continue };
                self.scratch.spend(1)?;
                let constants = [of, self.constant(index), self.constant(self.identifier(name)?)];
                procedures.push((name, wrapper(primitive, parameters, &constants)));
            }
        }
        Ok(procedures)
    }
}
