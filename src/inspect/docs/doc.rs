//! The doc of one name.

#[derive(Clone)]
pub struct Doc {
    pub name: String,
    pub sort: Sort,
    /// The ways to use it, such as `(substring string start [end])`. A variable has none.
    pub signatures: Vec<String>,
    pub text: String,
    /// Words that can follow a noun: `from (scheme base)`, or `defined at queue.scm:3`.
    pub origin: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Procedure,
    Syntax,
    Variable,
}

impl Doc {
    /// `operands` has, for each signature, what follows the name, with a space before each word.
    pub(super) fn new(
        name: &str,
        sort: Sort,
        operands: impl IntoIterator<Item: AsRef<str>>,
        text: &str,
    ) -> Self {
        let signatures =
            operands.into_iter().map(|it| format!("({name}{})", it.as_ref())).collect();
        Doc { name: name.into(), sort, signatures, text: text.into(), origin: String::new() }
    }

    pub(super) fn plain(name: &str, sort: Sort, text: &str) -> Self {
        Doc::new(name, sort, [""; 0], text)
    }

    /// The same doc for another name of the thing.
    pub(super) fn renamed(mut self, name: &str) -> Self {
        for signature in &mut self.signatures {
            signature.replace_range(1..=self.name.len(), name);
        }
        Doc { name: name.into(), ..self }
    }

    /// The signatures, or else the name.
    pub fn headings(&self) -> Vec<String> {
        if self.signatures.is_empty() { vec![self.name.clone()] } else { self.signatures.clone() }
    }
}
