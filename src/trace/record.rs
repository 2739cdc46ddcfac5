//! What a trace consists of. These types are the JSON format, which `docs/tracing.md` describes:
//! a field may be added, but any other change needs a new [`VERSION`].

use serde::Serialize;

pub const VERSION: u32 = 1;

/// The number by which a trace knows an object on the heap. None is used twice.
pub type ObjectId = u32;

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "kebab-case")]
pub enum Record {
    Trace { version: u32, program: String },
    Source(SourceText),
    Step(Box<Step>),
    End { outcome: Ending, message: String },
}

#[derive(Clone, Serialize)]
pub struct SourceText {
    pub id: usize,
    pub name: String,
    pub first_line: usize,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Ending {
    Finished,
    Exit,
    Error,
    Cut,
}

/// One transition of the machine or one increment of the collector, and the state after it.
#[derive(Serialize)]
pub struct Step {
    /// How many transitions the machine has made. The collector's steps do not count.
    pub step: u64,
    pub rule: Rule,
    pub says: String,
    /// The expression that the transition dealt with.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<Place>,
    #[serde(flatten)]
    pub registers: Registers,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub output: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heap: Option<HeapChange>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(into = "&str")]
pub enum Rule {
    Start,
    Call,
    TailCall,
    Return,
    Primitive,
    Library,
    Branch,
    Bind,
    Closure,
    Define,
    Assign,
    Capture,
    Throw,
    Raise,
    Error,
    Exit,
    GcStart,
    GcMark,
    GcMarked,
    GcSweep,
    GcDone,
}

impl From<Rule> for &str {
    fn from(rule: Rule) -> Self {
        match rule {
            Rule::Start => "start",
            Rule::Call => "call",
            Rule::TailCall => "tail-call",
            Rule::Return => "return",
            Rule::Primitive => "primitive",
            Rule::Library => "library",
            Rule::Branch => "branch",
            Rule::Bind => "bind",
            Rule::Closure => "closure",
            Rule::Define => "define",
            Rule::Assign => "assign",
            Rule::Capture => "capture",
            Rule::Throw => "throw",
            Rule::Raise => "raise",
            Rule::Error => "error",
            Rule::Exit => "exit",
            Rule::GcStart => "gc-start",
            Rule::GcMark => "gc-mark",
            Rule::GcMarked => "gc-marked",
            Rule::GcSweep => "gc-sweep",
            Rule::GcDone => "gc-done",
        }
    }
}

impl Rule {
    pub fn is_collectors(self) -> bool {
        <&str>::from(self).starts_with("gc-")
    }
}

/// A range of bytes in a source text.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
pub struct Place {
    pub source: usize,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Default, Serialize)]
pub struct Registers {
    /// There is none once the program has ended.
    pub control: Option<Work>,
    pub environment: Vec<Binding>,
    pub kontinuation: Kontinuation,
}

#[derive(Clone, Default, Serialize)]
pub struct Kontinuation {
    /// How many frames wait, those that are not listed included.
    pub depth: usize,
    /// The newest frames, newest first.
    pub frames: Vec<Frame>,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub struct Frame {
    #[serde(flatten)]
    pub work: Work,
    pub environment: Vec<Binding>,
}

/// What one call of a procedure has left to do.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub struct Work {
    pub text: String,
    /// The bytes of `text` that are evaluated next, or that are the hole.
    pub focus: [usize; 2],
    /// Where the focus is in the source. Work that is stepped over has no place.
    pub at: Option<Place>,
    pub procedure: String,
}

/// A variable or a field, and what it holds.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub struct Binding {
    pub name: String,
    /// There is none if the variable is unassigned, or has been let go of.
    pub value: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub object: Option<ObjectId>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub global: bool,
}

/// What has happened to the program's own objects since the step before.
#[derive(Default, Serialize)]
pub struct HeapChange {
    pub phase: &'static str,
    /// The size of the program's objects, and of the whole heap with the library's.
    pub bytes: usize,
    pub total_bytes: usize,
    /// The objects that are new or have changed.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub objects: Vec<Object>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub globals: Vec<Binding>,
    /// All the other roots, if any of them has changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub roots: Option<Vec<Root>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub white: Vec<ObjectId>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub grey: Vec<ObjectId>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub black: Vec<ObjectId>,
    /// Those of `grey` that a write barrier marked.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub barrier: Vec<ObjectId>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub freed: Vec<ObjectId>,
}

#[derive(Clone, PartialEq, Eq, Serialize)]
pub struct Object {
    pub id: ObjectId,
    pub kind: &'static str,
    pub title: String,
    pub bytes: usize,
    pub fields: Vec<Field>,
}

#[derive(Clone, PartialEq, Eq, Serialize)]
pub struct Field {
    pub name: String,
    #[serde(flatten)]
    pub content: Content,
}

#[derive(Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Content {
    /// The written form of something that has no box of its own.
    Value(String),
    Object(ObjectId),
    Weak(ObjectId),
}

#[derive(Clone, PartialEq, Eq, Serialize)]
pub struct Root {
    /// `C`, `E` or `K`.
    pub register: char,
    pub name: String,
    pub objects: Vec<ObjectId>,
}
