//! The second pass of a save: the text of the records.
//!
//! It is Scheme's own syntax for data, with a label on each object that the survey met twice. No
//! dialect has a say in it.

use std::io::{self, BufWriter, Write};

use dashu_base::BitTest;

use super::parts::UNSAVED;
use super::survey::{BUILTIN, FIRST_LABEL, ONCE, SHARED, Survey};
use super::unsaved::Unsaved;
use crate::code::Global;
use crate::inspect::edges::Label;
use crate::number::Number;
use crate::reader::spelling::needs_bars;
use crate::value::{Pair, Str, Symbol, Value};
use crate::view::View;

/// A line is broken at the first gap after this many bytes.
const WIDTH: usize = 88;

/// An integer of more bits is written in hexadecimal, which takes linear time.
const MOST_DECIMAL_BITS: usize = 4096;

/// The most steps of a path that are shown, from its end.
const MOST_STEPS: usize = 8;

pub fn write(mut survey: Survey, out: impl Write) -> io::Result<Unsaved> {
    let (records, out) =
        (std::mem::take(&mut survey.records), BufWriter::with_capacity(64 << 10, out));
    let (frames, labels, column, unsaved) = Default::default();
    let mut writer = Writer { survey, out, frames, labels, column, unsaved };
    for record in records {
        writer.record(record)?;
    }
    writer.out.flush().map(|()| writer.unsaved)
}

/// An object whose text is open, and how many of its parts have been begun.
struct Frame<'gc> {
    object: Value<'gc>,
    begun: usize,
    left: Left<'gc>,
}

enum Left<'gc> {
    Tail(Value<'gc>),
    /// The parts are those on the stack from here on.
    Parts(usize),
}

struct Writer<'a, 'gc, W: Write> {
    survey: Survey<'a, 'gc>,
    out: BufWriter<W>,
    frames: Vec<Frame<'gc>>,
    labels: u32,
    column: usize,
    unsaved: Unsaved,
}

impl<'gc, W: Write> Writer<'_, 'gc, W> {
    fn record(&mut self, record: Value<'gc>) -> io::Result<()> {
        self.begin(record)?;
        while let Some(Frame { begun, left, .. }) = self.frames.last_mut() {
            let is_plain = |tail| self.survey.marks.get(tail).is_none_or(|mark| mark == ONCE);
            let (part, gap) = match left {
                Left::Tail(tail) => {
                    match tail.to::<Pair>().filter(|_| *begun == 0 || is_plain(*tail)) {
                        Some(pair) => {
                            *tail = pair.cdr().bare();
                            (Some(pair.car()), if *begun == 0 { "" } else { " " })
                        }
                        None => (
                            Some(std::mem::replace(tail, Value::NIL)).filter(|it| !it.is_nil()),
                            " . ",
                        ),
                    }
                }
                Left::Parts(start) => (self.survey.parts.stack.get(*start + *begun).copied(), " "),
            };
            *begun += 1;
            if let Some(part) = part {
                if self.column > WIDTH && !gap.is_empty() {
                    self.out.write_all(b"\n ")?;
                    self.column = 1;
                }
                self.put(gap)?;
                self.begin(part.bare())?;
                continue;
            }
            if let Some(Frame { left: Left::Parts(start), .. }) = self.frames.pop() {
                self.survey.parts.stack.truncate(start);
            }
            self.put(")")?;
        }
        self.column = 0;
        self.out.write_all(b"\n")
    }

    /// Writes all of `value`, or its opening if it has parts.
    fn begin(&mut self, value: Value<'gc>) -> io::Result<()> {
        self.survey.poll.spend(1)?;
        let (mark, start) =
            (self.survey.marks.get(value).unwrap_or(ONCE), self.survey.parts.stack.len());
        let kind = match mark {
            BUILTIN => match self.survey.builtins[&value] {
                Value::FALSE => return self.put("#f"),
                path => Some(self.survey.parts.of("builtin", path.items())),
            },
            FIRST_LABEL.. => return self.put_number("#", (mark - FIRST_LABEL).into(), "#"),
            _ => self.survey.parts.push(value),
        };
        // These are found by their names, and so are the same each time without a label.
        let is_named = match kind {
            None => value.is::<Symbol>(),
            Some(kind) => {
                matches!(kind, "main" | "library" | "key")
                    || kind == "variable" && self.survey.parts.stack.len() > start + 1
            }
        };
        if mark == SHARED && !is_named {
            self.labels += 1;
            self.survey.marks.replace(value, FIRST_LABEL + self.labels);
            self.put_number("#", self.labels.into(), "=")?;
        }
        if let Some(kind) = kind {
            if kind == UNSAVED {
                let path = self.path();
                let what = self.survey.parts.stack[start].to::<Str>().map(|it| it.to_string());
                self.unsaved.add(&path, &what.unwrap_or_default());
                self.survey.parts.stack.push(Str::new(self.survey.cx, &*path).into());
            }
            self.frames.push(Frame { object: value, begun: 0, left: Left::Parts(start) });
            return self.put("#(").and_then(|()| self.put(kind));
        }
        if value.is::<Pair>() {
            self.frames.push(Frame { object: value, begun: 0, left: Left::Tail(value) });
            return self.put("(");
        }
        self.atom(value)
    }

    fn atom(&mut self, value: Value<'gc>) -> io::Result<()> {
        match value.view() {
            View::Fixnum(n) => self.put_number("", n, ""),
            View::Bool(truth) => self.put(if truth { "#t" } else { "#f" }),
            View::Char(c) if c.is_alphanumeric() => self.put(&format!("#\\{c}")),
            View::Char(c) => self.put(&format!("#\\x{:x}", u32::from(c))),
            View::Str(string) => self.quoted('"', string.text().chars()),
            View::Symbol(it) if needs_bars(it.name()) => self.quoted('|', it.name().chars()),
            View::Symbol(symbol) => self.put(symbol.name()),
            View::Bytevector(bytevector) => {
                self.put("#u8(")?;
                for (index, &byte) in bytevector.bytes().iter().enumerate() {
                    self.survey.poll.spend(1)?;
                    let gap = if index == 0 {
                        ""
                    } else if index % 32 == 0 {
                        "\n  "
                    } else {
                        " "
                    };
                    self.put_number(gap, byte.into(), "")?;
                }
                self.put(")")
            }
            _ => match value.as_number().as_deref() {
                Some(number) => self.put(&number_text(number)),
                None => self.put("()"),
            },
        }
    }

    fn quoted(&mut self, quote: char, chars: impl Iterator<Item = char>) -> io::Result<()> {
        let mut buffer = [0; 4];
        self.put(quote.encode_utf8(&mut buffer))?;
        for c in chars {
            self.survey.poll.spend(1)?;
            if c.is_control() && c != '\n' {
                self.put(&format!("\\x{:x};", u32::from(c)))?;
                continue;
            }
            if c == quote || c == '\\' {
                self.put("\\")?;
            }
            self.put(c.encode_utf8(&mut buffer))?;
        }
        self.put(quote.encode_utf8(&mut buffer))
    }

    #[inline]
    fn put(&mut self, text: &str) -> io::Result<()> {
        self.column += text.len();
        self.out.write_all(text.as_bytes())
    }

    fn put_number(&mut self, before: &str, number: i64, after: &str) -> io::Result<()> {
        [before, itoa::Buffer::new().format(number), after].iter().try_for_each(|it| self.put(it))
    }

    /// The way from the record's variable to the part that has just been begun.
    fn path(&self) -> String {
        let Some((record, steps)) = self.frames.split_first() else { return String::new() };
        let name = record.object.items().nth(1);
        let name = name.and_then(|it| it.to::<Symbol>().or(it.to::<Global>().map(|it| it.name)));
        let mut path = name.map(|name| name.to_string()).unwrap_or_default();
        let skipped = steps.len().saturating_sub(MOST_STEPS);
        path += if skipped > 0 { "[...]" } else { "" };
        for Frame { object, begun, left } in &steps[skipped..] {
            let index = begun - 1;
            let field = |name: Option<Symbol>| format!(".{}", name.map_or("?", Symbol::name));
            path += &match (object.view(), left) {
                (View::Closure(_), _) if index == 0 => return path + ", in its code",
                (View::Closure(it), _) => field(Label::Captured(it.code(), index - 1).name()),
                (View::Record(it), _) => field(it.record_type().fields.get(index - 1).copied()),
                (View::Table(_), _) if index % 2 == 0 => "[a key]".into(),
                (View::Table(_), Left::Parts(start)) => {
                    let key = self.survey.parts.stack[start + index - 1];
                    crate::inspect::path::describe(self.survey.cx, Label::Entry(key))
                }
                (View::Pair(_) | View::Vector(_) | View::Values(_), _) => format!("[{index}]"),
                _ => String::new(),
            };
        }
        path
    }
}

fn number_text(number: &Number) -> String {
    match number.as_integer().filter(|integer| integer.bit_len() > MOST_DECIMAL_BITS) {
        Some(integer) => format!("#x{integer:x}"),
        None => number.to_string(),
    }
}
