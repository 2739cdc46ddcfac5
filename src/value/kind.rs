//! The kinds of heap object.
//!
//! This table is a forward declaration. It gives each kind its tag and its name in messages, and
//! says nothing of its fields. So a [`Value`](super::Value) can point to a port or to code, though
//! those are defined in folders that this one does not import: each claims its kind with `handle!`.

use gc_arena::Collect;

macro_rules! kinds {
    ($($name:ident $noun:literal;)*) => {
        /// What sort of heap object a value is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Collect)]
        #[collect(require_static)]
        pub enum Kind { $($name),* }

        impl Kind {
            pub const ALL: &[Kind] = &[$(Kind::$name),*];

            /// The kind's name with its article, for messages.
            pub const fn noun(self) -> &'static str {
                match self { $(Kind::$name => $noun),* }
            }
        }
    };
}

kinds! {
    Pair "a pair";
    Symbol "a symbol";
    Keyword "a keyword";
    Str "a string";
    Vector "a vector";
    Bytevector "a bytevector";
    Flonum "a float";
    BigNumber "a number";
    Parameter "a parameter";
    Continuation "a continuation";
    Values "multiple values";
    Record "a record";
    RecordType "a record type";
    Condition "an error object";
    Table "a hash table";
    Shard "a part of a hash table";
    Ephemeron "an ephemeron";
    Guardian "a guardian's entry";
    HostProcedure "a procedure";
    Foreign "an opaque object";
    Cell "a variable";
    Segment "a continuation segment";
    Source "source text";

    // Defined in `port`.
    Port "a port";
    OpenFiles "the open files";

    // Defined in `code`.
    Closure "a procedure";
    CaseLambda "a procedure";
    Global "a top-level variable";
    Namespace "an environment";
    Code "code";
    Unevaluated "a pending definition";

    // Defined in `syntax`.
    Syntax "syntax";
    Alias "an identifier";
    Macro "a macro";

    // Defined in `expand`.
    Suspension "a suspended expansion";
}
