//! A value taken apart, for code that treats every type in turn, as the printer does.

use crate::code::{CaseLambda, Closure, Code, Global, Namespace};
use crate::port::Port;
use crate::syntax::{Alias, Macro, Syntax};
use crate::value::builtin::Builtin;
use crate::value::{
    BigNumber, Bytevector, Cell, Condition, Continuation, Ephemeron, Foreign, Guardian,
    HostProcedure, Keyword, Kind, Pair, Parameter, Record, RecordType, Segment, Shard, Source, Str,
    Symbol, Table, Value, Values, Vector,
};

macro_rules! view {
    ($($name:ident)*) => {
        #[derive(Clone, Copy)]
        pub enum View<'gc> {
            Fixnum(i64),
            /// A float, boxed or not.
            Float(f64),
            Char(char),
            Bool(bool),
            Nil,
            Eof,
            Unspecified,
            /// Something that no program sees.
            Blank,
            Builtin(&'static Builtin),
            $($name($name<'gc>)),*
        }

        impl<'gc> View<'gc> {
            #[inline]
            fn of_object(value: Value<'gc>) -> Option<Self> {
                match value.kind()? {
                    $(Kind::$name => value.to().map(View::$name),)*
                    Kind::Flonum | Kind::OpenFiles | Kind::Unevaluated | Kind::Suspension => None,
                }
            }
        }
    };
}

view! {
    Pair Symbol Keyword Str Vector Bytevector BigNumber Parameter Continuation Segment Values Record
    RecordType Condition Table Shard Ephemeron Guardian HostProcedure Foreign Cell Source
    Port Closure CaseLambda Global Namespace Code Syntax Alias Macro
}

impl<'gc> Value<'gc> {
    /// This value as an enum to `match` on.
    #[inline]
    pub fn view(self) -> View<'gc> {
        if let Some(n) = self.as_fixnum() {
            View::Fixnum(n)
        } else if let Some(x) = self.as_float() {
            View::Float(x)
        } else if let Some(view) = View::of_object(self) {
            view
        } else if let Some(c) = self.as_char() {
            View::Char(c)
        } else if let Some(builtin) = self.as_builtin() {
            View::Builtin(builtin)
        } else {
            match self {
                Self::FALSE => View::Bool(false),
                Self::TRUE => View::Bool(true),
                Self::NIL => View::Nil,
                Self::EOF => View::Eof,
                Self::UNSPECIFIED => View::Unspecified,
                _ => View::Blank,
            }
        }
    }
}
