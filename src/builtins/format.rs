//! `format`, as in SRFI 48.
//!
//! The whole text is made before any of it is written, so a template that does not suit its
//! arguments writes nothing.

use std::borrow::Cow;
use std::collections::HashSet;

use super::convert::FromValue;
use super::declare::builtins;
use super::output::{print_to, with_output};
use super::sequence::new_string;
use crate::number::{Number, Real};
use crate::port::{Content, Output, Port};
use crate::printer::{self, Style};
use crate::value::{Cx, Fault, Outcome, Str, Value};

builtins! {
    "srfi 48" {
        "format" (template . objects) => format,
            "`template` with its ~ directives filled from `objects`; a port or `#t` before it gets the text instead.";
    }
}

const HELP: &str = "\
(format [destination] template object ...)
The destination is #f or absent for a string, #t for the current output port, or a port.
  ~a      an object, as by display
  ~s      an object, as by write
  ~w      an object, as by write-shared
  ~y      an object, laid out over lines
  ~c      a character
  ~d ~x   a number in decimal, in hexadecimal
  ~o ~b   a number in octal, in binary
  ~W,Df   a number or a string, padded on the left to W characters, with D decimals
  ~? ~k   a template, and a list of objects for it
  ~% ~&   a line end; a line end unless one has just been written
  ~t ~_   a tab; a space
  ~~      a tilde
  ~h      this text
";

/// The width that `~y` lays out to.
const LINE_WIDTH: usize = 79;

fn format<'gc>(cx: Cx<'gc>, first: Value<'gc>, rest: &[Value<'gc>]) -> Outcome<'gc> {
    let (destination, template, objects) = match rest {
        _ if first.is::<Str>() => (Value::FALSE, first, rest),
        _ if !first.is::<Port>() && first != Value::TRUE && first != Value::FALSE => {
            return Err(Fault::expected("a template string, a port or a boolean", first));
        }
        [template, objects @ ..] => (first, *template, objects),
        [] => return Err(Fault::error("a template string must follow").about(first)),
    };
    let template = Template::new(template, objects.to_vec(), Value::NIL)?;
    let mut formatter = Formatter { cx, text: Output::to_memory(), starts_line: false };
    if destination == Value::FALSE {
        return Ok(new_string(cx, formatter.run(template)?)?.into());
    }
    let port = destination.is::<Port>().then_some(destination);
    with_output(cx, port, Content::Text, |output| {
        formatter.starts_line = output.at_line_start();
        output.write(cx, formatter.run(template)?)
    })?;
    Ok(Value::UNSPECIFIED)
}

/// A template and its objects, part of the way through both.
struct Template<'gc> {
    string: Str<'gc>,
    position: usize,
    objects: std::vec::IntoIter<Value<'gc>>,
    /// The list that `~?` took the objects from.
    list: Value<'gc>,
}

impl<'gc> Template<'gc> {
    fn new(string: Value<'gc>, objects: Vec<Value<'gc>>, list: Value<'gc>) -> Outcome<'gc, Self> {
        let string = Str::from_value(string)?;
        Ok(Template { string, position: 0, objects: objects.into_iter(), list })
    }

    fn next_char(&mut self) -> Option<char> {
        self.string.get(self.position).inspect(|_| self.position += 1)
    }

    fn digits(&mut self) -> Option<usize> {
        let mut number = None;
        while let Some(digit) = self.string.get(self.position).and_then(|c| c.to_digit(10)) {
            self.position += 1;
            number = Some(number.unwrap_or(0_usize).saturating_mul(10).saturating_add(digit as _));
        }
        number
    }

    /// What follows a tilde: a width, a number of decimals, and a letter.
    fn directive(&mut self) -> Outcome<'gc, (Option<usize>, Option<usize>, char)> {
        let width = self.digits();
        let has_comma = self.string.get(self.position) == Some(',');
        self.position += usize::from(has_comma);
        let decimals = self.digits();
        match self.next_char().map(|c| c.to_ascii_lowercase()) {
            None => Err(self.fault("a directive is cut short at the end of")),
            Some(letter) if letter != 'f' && (has_comma || width.is_some()) => {
                Err(self.fault(format!("only ~f takes a width, not ~{letter} in")))
            }
            Some(letter) => Ok((width, decimals, letter)),
        }
    }

    fn object<T: FromValue<'gc>>(&mut self) -> Outcome<'gc, T> {
        T::from_value(self.objects.next().ok_or_else(|| self.fault("too few arguments for"))?)
    }

    fn fault(&self, message: impl Into<String>) -> Fault<'gc> {
        Fault::error(message).about(self.string)
    }

    fn identity(&self) -> (Value<'gc>, Value<'gc>) {
        (self.string.into(), self.list)
    }
}

struct Formatter<'gc> {
    cx: Cx<'gc>,
    text: Output,
    /// Whether the text is known to begin at the start of a line.
    starts_line: bool,
}

impl<'gc> Formatter<'gc> {
    fn run(&mut self, outermost: Template<'gc>) -> Outcome<'gc, &[u8]> {
        let mut templates = vec![outermost];
        let mut active = HashSet::new();
        while let Some(template) = templates.last_mut() {
            match template.next_char() {
                Some('~') => {
                    let Some(inner) = self.obey(template)? else { continue };
                    if !active.insert(inner.identity()) {
                        return Err(inner.fault("~? would never end: it leads back to"));
                    }
                    self.cx.poll()?;
                    templates.push(inner);
                }
                Some(c) => self.text.write_char(self.cx, c)?,
                None if template.objects.len() > 0 => {
                    return Err(template.fault("too many arguments for"));
                }
                None => {
                    active.remove(&template.identity());
                    templates.pop();
                }
            }
        }
        Ok(self.text.accumulated().unwrap_or_default())
    }

    /// Carries out one directive. For `~?`, returns the template to fill before going on.
    fn obey(&mut self, template: &mut Template<'gc>) -> Outcome<'gc, Option<Template<'gc>>> {
        let cx = self.cx;
        let (width, decimals, letter) = template.directive()?;
        match letter {
            'a' => print_to(cx, template.object()?, Style::Display, &mut self.text),
            's' => print_to(cx, template.object()?, Style::Write, &mut self.text),
            'w' => print_to(cx, template.object()?, Style::WriteShared, &mut self.text),
            'y' => self.put(&(printer::pretty(cx, template.object()?, LINE_WIDTH)? + "\n")),
            'c' => self.text.write_char(cx, template.object()?),
            'd' => self.number(&template.object()?, 10),
            'x' => self.number(&template.object()?, 16),
            'o' => self.number(&template.object()?, 8),
            'b' => self.number(&template.object()?, 2),
            'f' => self.fixed(template.object()?, width.unwrap_or(0), decimals),
            '&' if self.at_line_start() => Ok(()),
            '%' | '&' | 'n' => self.put("\n"),
            't' => self.put("\t"),
            '_' => self.put(" "),
            '~' => self.put("~"),
            'h' => self.put(HELP),
            '?' | 'k' => {
                let (string, list): (Value, Value) = (template.object()?, template.object()?);
                return Template::new(string, list.list_to_vec()?, list).map(Some);
            }
            _ => Err(template
                .fault(format!("unknown directive ~{letter} in"))
                .with_help("(format #t \"~h\") lists the directives")),
        }?;
        Ok(None)
    }

    fn put(&mut self, text: &str) -> Outcome<'gc, ()> {
        self.text.write(self.cx, text.as_bytes())
    }

    fn at_line_start(&self) -> bool {
        let last = self.text.accumulated().and_then(<[u8]>::last);
        last.map_or(self.starts_line, |&byte| byte == b'\n')
    }

    #[allow(clippy::ptr_arg, reason = "the type chooses the argument's check")]
    fn number(&mut self, number: &Cow<'gc, Number>, radix: u32) -> Outcome<'gc, ()> {
        self.put(&number.to_text(radix, self.cx)?)
    }

    fn fixed(
        &mut self,
        object: Value<'gc>,
        width: usize,
        decimals: Option<usize>,
    ) -> Outcome<'gc, ()> {
        self.cx.reserve(width.saturating_add(decimals.unwrap_or(0)), 2)?;
        let text = match (object.to::<Str>(), object.as_number(), decimals) {
            (Some(string), ..) => string.to_string(),
            (_, Some(number), None) => number.to_text(10, self.cx)?,
            (_, Some(number), Some(decimals)) => with_decimals(&number, decimals),
            _ => return Err(Fault::expected("a number or a string for ~f", object)),
        };
        (text.chars().count()..width).try_for_each(|_| self.put(" "))?;
        self.put(&text)
    }
}

/// `number` made inexact, and rounded to so many decimals.
fn with_decimals(number: &Number, decimals: usize) -> String {
    /// No float has more decimals than this that are not zero.
    const SIGNIFICANT: usize = 1074;
    let real = |x: Real| match x.to_float() {
        x if !x.is_finite() => Number::from(x).to_string(),
        x => {
            let (precision, point) =
                (decimals.min(SIGNIFICANT), if decimals == 0 { "." } else { "" });
            let zeros = "0".repeat(decimals - precision);
            // As in `write`, a float from 1e21 up gets an exponent, not digits that mean nothing.
            match format!("{x:.precision$e}").split_once('e').filter(|_| x.abs() >= 1e21) {
                Some((digits, exponent)) => format!("{digits}{point}{zeros}e{exponent}"),
                None => format!("{x:.precision$}{point}{zeros}"),
            }
        }
    };
    if number.as_real().is_some() {
        return real(number.real_part());
    }
    let imaginary = real(number.imaginary_part());
    let plus = if imaginary.starts_with(['+', '-']) { "" } else { "+" };
    format!("{}{plus}{imaginary}i", real(number.real_part()))
}
