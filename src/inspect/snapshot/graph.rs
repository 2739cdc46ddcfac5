//! The heap in V8's terms: the types and names of nodes and edges, which decide how DevTools
//! groups and shows them.
//!
//! Node 0 is the root. Under it is a node for each of the [`GROUPS`] of holders, and then come the
//! live objects in order of their numbers.

use crate::inspect::edges::{Label, for_each_weak_entry, type_name};
use crate::inspect::holders::Holder;
use crate::inspect::reachable::Reachable;
use crate::value::{Kind, Value};
use crate::view::View;

/// The order of these, and of the enums, is the one that V8 writes.
pub const NODE_TYPES: &str =
    r#""hidden","array","string","object","code","closure","regexp","number","native","synthetic""#;
pub const EDGE_TYPES: &str =
    r#""context","element","property","internal","hidden","shortcut","weak""#;

#[derive(Clone, Copy)]
pub enum NodeType {
    String = 2,
    Object = 3,
    Code = 4,
    Closure = 5,
    Number = 7,
    Synthetic = 9,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EdgeType {
    Context = 0,
    Element = 1,
    Property = 2,
    Internal = 3,
    Shortcut = 5,
    Weak = 6,
}

#[derive(Clone, Copy)]
pub enum Name<'gc> {
    Word(&'gc str),
    Label(Label<'gc>),
    Holder(Holder<'gc>),
    /// The start of this value's text.
    Text(Value<'gc>),
    /// The position of an element, which is no string.
    Index(usize),
}

/// DevTools measures distances from the groups that are not synthetic, and lets those come first
/// as retainers.
pub const GROUPS: [(NodeType, &str); 3] = [
    (NodeType::Object, "(top level)"),
    (NodeType::Object, "(calls in progress)"),
    (NodeType::Synthetic, "(interpreter)"),
];

/// The node of the first object.
pub const FIRST_OBJECT: usize = 1 + GROUPS.len();

fn group_of(holder: Holder<'_>) -> usize {
    match holder {
        Holder::Calls => 1,
        Holder::Interpreter => 2,
        _ => 0,
    }
}

pub struct Graph<'a, 'gc>(pub &'a Reachable<'gc>);

impl<'gc> Graph<'_, 'gc> {
    pub fn len(&self) -> usize {
        FIRST_OBJECT + self.0.objects().len()
    }

    pub fn object(&self, node: usize) -> Option<&Value<'gc>> {
        self.0.objects().get(node.checked_sub(FIRST_OBJECT)?)
    }

    pub fn describe(&self, node: usize) -> (NodeType, Name<'gc>) {
        let Some(&object) = self.object(node) else {
            let group = node.checked_sub(1).map(|group| GROUPS[group]);
            let (node_type, name) = group.unwrap_or((NodeType::Synthetic, ""));
            return (node_type, Name::Word(name));
        };
        match object.view() {
            View::Str(_) => (NodeType::String, Name::Text(object)),
            View::Closure(_) | View::CaseLambda(_) => (NodeType::Closure, Name::Text(object)),
            View::Code(code) => {
                (NodeType::Code, Name::Word(code.name().map_or("lambda", |name| name.name())))
            }
            _ if matches!(object.kind(), Some(Kind::Flonum | Kind::BigNumber)) => {
                (NodeType::Number, Name::Word("number"))
            }
            _ => (NodeType::Object, Name::Word(type_name(object))),
        }
    }

    /// Calls `visit` with each edge from `node`, and the node that it leads to.
    pub fn for_each_edge(&self, node: usize, mut visit: impl FnMut(EdgeType, Name<'gc>, usize)) {
        let reach = self.0;
        if node == 0 {
            for (group, (node_type, name)) in GROUPS.into_iter().enumerate() {
                match node_type {
                    NodeType::Object => visit(EdgeType::Shortcut, Name::Word(name), 1 + group),
                    _ => visit(EdgeType::Element, Name::Index(group), 1 + group),
                }
            }
            return;
        }
        let mut visit = |edge_type, name, value| {
            let number = reach.number(value);
            number.into_iter().for_each(|it| visit(edge_type, name, FIRST_OBJECT + it as usize));
        };
        let Some(&object) = self.object(node) else {
            let held = reach.roots.held.iter().filter(|it| 1 + group_of(it.0) == node);
            return held.for_each(|&(by, root)| visit(EdgeType::Property, Name::Holder(by), root));
        };
        reach.for_each_edge(object, |label, value| match label {
            Label::Index(index) => visit(EdgeType::Element, Name::Index(index), value),
            Label::Entry(key) => visit(EdgeType::Property, Name::Text(key), value),
            Label::Captured(..) | Label::Local(..) => {
                visit(EdgeType::Context, Name::Label(label), value);
            }
            Label::Internal(_) | Label::Key | Label::WeakEntry => {
                visit(EdgeType::Internal, Name::Label(label), value);
            }
            _ => visit(EdgeType::Property, Name::Label(label), value),
        });
        for_each_weak_entry(reach.cx, object, |key, _| {
            visit(EdgeType::Weak, Name::Label(Label::Key), key);
        });
    }
}
