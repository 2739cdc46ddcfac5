//! What the page chooses for an interpreter, and the limits that it has no say in.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::heap::stats::Pacing;
use crate::machine::engine::Engine;
use crate::{Builder, Dialect, Interpreter};

/// Garbage comes on top of the live data, and a phone gives a page little more than a gigabyte.
const MAX_HEAP: usize = 256 << 20;
const MAX_STACK: usize = 160 << 20;
const MAX_OUTPUT: usize = 16 << 20;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Settings {
    dialect: Option<String>,
    growth: Option<f64>,
    min_sleep: Option<usize>,
    increment: Option<usize>,
    /// The width of the console.
    pub columns: usize,
    /// Source files, by their paths, for the program to import or include.
    files: BTreeMap<String, String>,
}

impl Settings {
    pub fn parse(json: &str) -> Result<Self, String> {
        serde_json::from_str(json).map_err(|error| format!("cannot use these settings: {error}"))
    }

    pub fn builder(&self) -> Result<Builder, String> {
        let dialect = self.dialect.as_deref().map(str::parse::<Dialect>).transpose();
        let builder = Interpreter::builder()
            .dialect(dialect.map_err(|error| error.to_string())?.unwrap_or_default())
            .max_heap(MAX_HEAP)
            .max_stack(MAX_STACK)
            .max_output(MAX_OUTPUT);
        Ok(self.files.iter().fold(builder, |it, (path, text)| it.embed_file(path, text.clone())))
    }

    pub fn pace(&self, engine: &Engine) -> Result<(), String> {
        let (now, expected) = (engine.host.gauges.pacing.get(), |noun| format!("expected {noun}"));
        let growth = Pacing::check_growth(self.growth.or(Some(now.growth))).map_err(expected)?;
        let increment = self.increment.or(Some(now.increment));
        let increment = Pacing::check_increment(increment).map_err(expected)?;
        let min_sleep = self.min_sleep.unwrap_or(now.min_sleep);
        engine.host.gauges.pacing.set(Pacing { growth, increment, min_sleep, ..now });
        Ok(())
    }
}
