//! A step as a few lines of text.

use super::record::{Binding, Content, Kontinuation, Object, Step, Work};

/// The line of the continuation takes no further frame once it is this long.
const FRAMES_WIDTH: usize = 64;

/// The lines for `step`. If `styled`, the rule is bold and what is evaluated next is underlined.
pub fn lines(step: &Step, styled: bool) -> String {
    let style = |code, text: &str| match styled {
        true => format!("\x1b[{code}m{text}\x1b[0m"),
        false => text.into(),
    };
    let rule = style(1, &format!("{:10}", <&str>::from(step.rule)));
    let number = if step.rule.is_collectors() { String::new() } else { step.step.to_string() };
    let mut text = format!("{number:>4} {rule} {}\n", printable(&step.says));
    let mut line = |name, content: String| text += &format!("{name:>8}  {content}\n");
    if !step.output.is_empty() {
        line("out", format!("{:?}", step.output));
    }
    let registers = &step.registers;
    if let Some(Work { text, focus: [from, to], .. }) = &registers.control
        && !step.rule.is_collectors()
    {
        line("C", format!("{}{}{}", &text[..*from], style(4, &text[*from..*to]), &text[*to..]));
        line("E", printable(&environment(&registers.environment)));
        line("K", printable(&kontinuation(&registers.kontinuation)));
    }
    step.heap
        .iter()
        .flat_map(|heap| &heap.objects)
        .for_each(|it| line("heap", printable(&object(it))));
    text
}

/// A name or a message may hold anything, and must not move the terminal's cursor.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn environment(bindings: &[Binding]) -> String {
    let shown = |it: &Binding| format!("{} = {}", it.name, it.value.as_deref().unwrap_or("-"));
    let texts: Vec<_> = bindings.iter().map(shown).collect();
    if texts.is_empty() { "empty".into() } else { texts.join(", ") }
}

fn kontinuation(kontinuation: &Kontinuation) -> String {
    let (mut text, mut left) = (String::new(), kontinuation.depth);
    for frame in &kontinuation.frames {
        if text.chars().count() < FRAMES_WIDTH {
            text += &format!("{} → ", frame.work.text);
            left -= 1;
        }
    }
    if left > 0 {
        text += &format!("{left} more → ");
    }
    text + "halt"
}

fn object(object: &Object) -> String {
    let mut text = format!("#{} {} {}", object.id, object.kind, object.title).trim_end().to_owned();
    for (index, field) in object.fields.iter().enumerate() {
        let content = match &field.content {
            Content::Value(value) => value.clone(),
            Content::Object(id) => format!("#{id}"),
            Content::Weak(id) => format!("weak #{id}"),
        };
        let name = if field.name.is_empty() { String::new() } else { format!("{} = ", field.name) };
        text += &format!("{} {name}{content}", if index == 0 { ":" } else { "," });
    }
    text
}
