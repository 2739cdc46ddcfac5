//! What the editor draws: never over earlier output, and not much more than was typed.

use unicode_width::UnicodeWidthChar;

use crate::terminal::{CTRL_C, Terminal};

const LEFT: &str = "\x1b[D";
const NEW_LINE: &str = "\x1b\r";
const BACKSPACE: &str = "\x7f";
const END_OF_DRAWING: &[u8] = b"\x1b[?2026l";

/// Leaves a screen with two lines of output at its top, and the prompt under them. The signal of the new
/// size may come after any number of keys, but the editor of a new entry asks for the size itself.
fn resize(terminal: &mut Terminal, columns: u16) {
    let drawn = terminal.resize(columns).bytes.len();
    terminal.paste("(display \"\\x1b;[H\\x1b;[Jone\\ntwo\")").press("\r");
    terminal.wait_until("the output", |it| {
        it.bytes[drawn..].windows(6).any(|it| it == b"\x1b[Jone") && it.text() == "one\ntwo\n>"
    });
    terminal.wait_for_editor();
}

fn below_output(columns: u16, environment: &[(&str, &str)]) -> Terminal {
    let mut terminal = Terminal::start(&[], environment);
    resize(&mut terminal, columns);
    terminal
}

/// Clears the entry and types `mark`, which must then be all that there is under the output.
#[track_caller]
fn check(terminal: &mut Terminal, mark: usize, keys: &str) {
    // In an empty entry, Ctrl-C would start a new line.
    terminal.press(&format!("x{CTRL_C}#{mark}#")).shows(&format!("#{mark}#"));
    assert_eq!(terminal.text(), format!("one\ntwo\n> #{mark}#"), "after {keys:?}");
    terminal.press(CTRL_C);
}

#[test]
fn a_hint_after_a_full_row_erases_nothing() {
    let mut terminal = below_output(80, &[]);
    let keys = format!("(list {}", "1".repeat(160));
    check(terminal.press(&keys), 0, &keys);
}

#[test]
fn no_typing_at_any_width_erases_earlier_output() {
    let mut random = fastrand::Rng::with_seed(14);
    let texts =
        ["(list ", "(string-pad-left ", ")", "1", "ab", " ", "語", "\"語語", "e\u{301}", "😀"];
    let tab = "\x1b[200~\t\x1b[201~";
    let edits = [LEFT, LEFT, "\x1b[C", "\x01", "\x05", NEW_LINE, BACKSPACE, tab];
    for environment in [&[][..], &[("NO_COLOR", "1")]] {
        let mut terminal = below_output(80, environment);
        for round in 0..150 {
            // The size changes between entries, and sometimes in the middle of one.
            resize(&mut terminal, random.u16(10..50));
            let mut keys = String::new();
            for _ in 0..random.usize(..40) {
                let choices = if random.u8(..3) == 0 { &edits[..] } else { &texts[..] };
                keys += random.choice(choices).unwrap();
            }
            terminal.press(&keys);
            terminal.paste("¶").shows("¶");
            terminal.wait_until("the whole drawing", |it| it.bytes.ends_with(END_OF_DRAWING));
            // An entry of several rows is drawn again, which shows that the editor has heard.
            if round % 3 == 0 && terminal.text().lines().count() > 3 {
                let ((_, columns), drawn) = (terminal.screen().size(), terminal.bytes.len());
                terminal.resize(columns + random.u16(1..20)).wait_until("a new drawing", |it| {
                    String::from_utf8_lossy(&it.bytes[drawn..]).contains('¶')
                });
            }
            check(&mut terminal, round, &keys);
            terminal.ends_with("\n>");
        }
    }
}

#[test]
fn the_cursor_stands_after_what_was_typed() {
    for columns in 10..16 {
        let mut terminal = below_output(columns, &[]);
        let mut place = (2, 2);
        for c in "(list a語語語語語語語 1語語語語語".chars() {
            let width = c.width().unwrap() as u16;
            place = if place.1 + width > columns {
                (place.0 + 1, width)
            } else {
                (place.0, place.1 + width)
            };
            place = if place.1 == columns { (place.0 + 1, 0) } else { place };
            terminal.press(&c.to_string());
            terminal.wait_until("the cursor", |it| it.screen().cursor_position() == place);
        }
    }
}

#[test]
fn a_paste_without_marks_is_drawn_a_bounded_number_of_times() {
    let mut terminal = Terminal::new();
    let line = |n| format!("  (string-length \"{n:04} ) \\\"\t(\") ; a ) comment\r");
    let keys = format!("(+\r{})\r", String::from_iter((0..1000).map(line)));
    // Only a key that is pressed in a long entry can be a tab's character.
    let keys = keys.replacen('\t', " ", 10);
    terminal.flood(&keys, "\n10000\n>");
    // To draw it again for each line would take 500 times its size, and for each key 20,000 times.
    assert!(terminal.bytes.len() < 250 * keys.len(), "{}", terminal.bytes.len() / keys.len());
}
