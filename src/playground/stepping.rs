//! The Step button: the page that `cekko trace --html` would write.

use std::io;

use serde::Serialize;
use wasm_bindgen::prelude::wasm_bindgen;

use super::news::{self, Mistake, PROGRAM};
use super::settings::Settings;
use crate::Script;
use crate::trace::capture::Capture;
use crate::trace::page;
use crate::trace::schedule::Schedule;
use crate::trace::stepper::{PAGE_STEPS, Stepper, Window};

/// A library procedure is one step of the trace, and may never return.
const MAX_STEPS: u64 = 50_000_000;

/// There is no page for a program that cannot be read.
#[derive(Serialize)]
struct Trace {
    page: Option<String>,
    failure: Option<Mistake>,
}

/// The [`Trace`] of a program, as JSON.
#[wasm_bindgen]
pub fn trace(settings: &str, text: &str) -> Result<String, String> {
    let output = Capture::default();
    let screen = || output.tap(Box::new(io::sink()));
    let builder = Settings::parse(settings)?.builder()?.max_steps(MAX_STEPS);
    let mut builder = builder.input(io::empty()).output(screen()).error_output(screen());
    builder.options.compiler.unoptimised = true;
    let mut interpreter = builder.build();
    let engine = interpreter.engine();

    let mut stepper = Stepper::new(Window { from: 0, steps: PAGE_STEPS, library: false });
    stepper.watch_output(output);
    stepper.watch_heap(Schedule::new(None));
    let mut html = None;
    let outcome = engine.limited(|engine| {
        Script::named(PROGRAM, text).program().begin(engine)?;
        let written = page::write(stepper.records(engine, PROGRAM.into()), html.insert(Vec::new()));
        written.expect("memory can be written to");
        stepper.close(engine)
    });
    Ok(news::json(&Trace {
        page: html.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()),
        failure: outcome.err().map(|failure| Mistake::of(&failure)),
    }))
}
