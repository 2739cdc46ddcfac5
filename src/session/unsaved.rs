//! The list of what a saved session could not keep.

/// How many are named. The file itself names all of them.
const MOST_LISTED: usize = 50;

#[derive(Default, PartialEq, Eq)]
pub struct Unsaved {
    listed: Vec<String>,
    count: usize,
}

impl Unsaved {
    pub fn add(&mut self, path: &str, what: &str) {
        self.count += 1;
        if self.count <= MOST_LISTED {
            self.listed.push(format!("\n  {path}: {what}"));
        }
    }

    /// The warning about them, if there are any. `fate` is what became of them.
    pub fn warning(&self, fate: &str) -> Option<String> {
        let objects = match self.count {
            0 => return None,
            1 => "1 object".into(),
            count => format!("{count} objects"),
        };
        let mut text = format!("warning: {objects} {fate}:{}", self.listed.concat());
        if self.count > MOST_LISTED {
            text += "\n  and more, which the file marks with #(unsaved";
        }
        Some(text)
    }
}
