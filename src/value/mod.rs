//! Scheme's data.
//!
//! A [`Value`] is one opaque word. Code builds one with `into()`, and takes it apart with
//! [`Value::to`]. It can also point to objects that later folders define: see `kind`.

mod buffer;
pub mod builtin;
mod bulk;
pub mod condition;
pub mod context;
mod continuation;
mod ephemeron;
pub mod equal;
pub mod equal_hash;
pub mod fault;
pub mod foreign;
mod guardian;
pub mod handle;
pub mod hash;
mod kind;
mod limits;
pub mod list;
mod number;
mod pair;
pub mod pin;
mod procedure;
mod record;
pub mod row;
mod shard;
pub mod source;
pub mod string;
mod symbol;
pub mod table;
mod vector;
mod word;

pub use condition::Condition;
pub use context::Cx;
pub use continuation::{Continuation, Segment};
pub use ephemeron::Ephemeron;
pub use fault::{Fault, FaultKind, Outcome};
pub use foreign::{Foreign, HostProcedure};
pub use guardian::Guardian;
pub use handle::Handle;
pub use kind::Kind;
pub use number::{BigNumber, Flonum};
pub use pair::{Cell, Pair};
pub use procedure::{Parameter, Values};
pub use record::{Record, RecordType};
pub use shard::Shard;
pub use source::{Source, Span};
pub use string::Str;
pub use symbol::{Keyword, Symbol};
pub use table::Table;
pub use vector::{Bytevector, Vector};
pub use word::{Fixnums, Value};
