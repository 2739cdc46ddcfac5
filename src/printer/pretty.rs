//! Laying a written value out over lines.
//!
//! The printer first writes one long line, and marks where its groups (lists, vectors, records)
//! and the gaps between their parts are. Then some of the gaps become line breaks, so the result
//! reads back just as the long line does.

use std::fmt::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::sink::{Role, Sink};
use crate::code::scratch::{Scratch, footprint, vec_footprint};
use crate::heap::meter::Weight;
use crate::value::{Cx, Outcome};

/// A run of closing brackets is made room for up to about this length, which bounds the work.
const MOST_CLOSERS: usize = 30;

/// One long line, and its structure.
#[derive(Default)]
pub(super) struct Outline {
    text: String,
    columns: usize,
    marks: Vec<Mark>,
    /// For each open group, the positions in `marks` of its beginning and of its last gap.
    open: Vec<(usize, Option<usize>)>,
    /// The marks that reach to where the latest run of closing brackets has come.
    ended: Vec<usize>,
    weight: Weight,
}

struct Mark {
    role: Role,
    /// In bytes.
    offset: usize,
    column: usize,
    /// The column at which the group that begins here, or the part after this gap, ends.
    reach: usize,
    /// The columns of the closing brackets that follow at `reach`, and must stay on that line.
    closers: usize,
}

/// A group that is being laid out.
struct Group {
    fits: bool,
    indent: usize,
}

impl Write for Outline {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text += text;
        self.columns += text.width();
        let text = footprint::<u8>(self.text.len(), self.text.capacity());
        self.weight.set(text + vec_footprint(&self.marks) + vec_footprint(&self.open));
        Ok(())
    }
}

impl Sink for Outline {
    fn mark(&mut self, role: Role) {
        let (here, column) = (self.marks.len(), self.columns);
        self.marks.push(Mark { role, offset: self.text.len(), column, reach: column, closers: 0 });
        if role == Role::Begin {
            self.open.push((here, None));
        } else if let Some((begin, last_gap)) = self.open.last_mut() {
            let (begin, gap) = (*begin, last_gap.replace(here));
            if role != Role::End || self.marks[here - 1].role != Role::End {
                self.ended.clear();
            }
            for &earlier in &self.ended {
                self.marks[earlier].closers = column - self.marks[earlier].reach;
            }
            for reaching in gap.into_iter().chain([begin]) {
                self.marks[reaching].reach = column;
                let counts = role == Role::End && self.ended.len() < 2 * MOST_CLOSERS;
                self.ended.extend(counts.then_some(reaching));
            }
            self.open.pop_if(|_| role == Role::End);
        }
    }
}

impl Outline {
    /// A group that fits in `width` stays on its line. In any other, atoms fill the lines and
    /// each inner group gets its own, except one that follows a lone first atom.
    pub fn laid_out<'gc>(&self, cx: Cx<'gc>, width: usize) -> Outcome<'gc, String> {
        let mut text = String::with_capacity(self.text.len());
        let mut groups: Vec<Group> = Vec::new();
        // The column on the long line that is now at the left edge.
        let mut edge = 0;
        let mut copied = 0;
        let scratch = Scratch::new(cx);
        for (index, mark) in self.marks.iter().enumerate() {
            scratch.set_held(footprint::<u8>(text.len(), text.capacity()));
            scratch.spend(1)?;
            let fits = mark.reach + mark.closers - edge <= width;
            match mark.role {
                // The cap keeps the text of deep data from growing with the square of its depth.
                Role::Begin => {
                    groups.push(Group { fits, indent: (mark.column - edge).min(width / 2) })
                }
                Role::End => drop(groups.pop()),
                Role::Gap => {
                    let Some(group) = groups.last_mut().filter(|it| !it.fits) else { continue };
                    let (before, after) = (self.marks[index - 1].role, self.marks[index + 1].role);
                    let after_head = before == Role::Begin;
                    let beside_group = before == Role::End || after == Role::Begin;
                    group.indent += usize::from(after_head && beside_group);
                    if !fits || beside_group && !after_head {
                        text += &self.text[copied..mark.offset];
                        text.push('\n');
                        text.extend(std::iter::repeat_n(' ', group.indent));
                        copied = mark.offset + 1;
                        edge = (mark.column + 1).saturating_sub(group.indent);
                    }
                }
            }
        }
        Ok(text + &self.text[copied..])
    }
}
