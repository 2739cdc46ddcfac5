//! Telling the client of the findings in the open documents, and in the files that those need.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_types::{Diagnostic, DiagnosticSeverity, PublishDiagnosticsParams, Uri};

use super::positions::{Lines, uri_of};
use crate::check::findings::Finding;
use crate::cli::workspace::{Checked, Workspace, identity};

/// A file that the editor has open. The workspace has its text.
pub struct Document {
    uri: Uri,
    version: i32,
    /// None if it has changed since it was checked, or a file that it needs has.
    pub checked: Option<Checked>,
}

impl Document {
    pub fn new(uri: Uri, version: i32) -> Self {
        Document { uri, version, checked: None }
    }

    pub fn check(&mut self, workspace: &mut Workspace, path: &Path) -> &Checked {
        self.checked.get_or_insert_with(|| workspace.check(path))
    }
}

/// What the client is showing, for each file.
#[derive(Default)]
pub struct Published(BTreeMap<PathBuf, PublishDiagnosticsParams>);

impl Published {
    /// Checks the documents that need it, and returns what the client does not know yet.
    pub fn update(
        &mut self,
        workspace: &mut Workspace,
        documents: &mut BTreeMap<PathBuf, Document>,
    ) -> Vec<PublishDiagnosticsParams> {
        documents.iter_mut().for_each(|(path, document)| _ = document.check(workspace, path));
        let mut by_file: BTreeMap<PathBuf, Vec<&Finding>> = BTreeMap::new();
        for (path, document) in &*documents {
            let mut found = BTreeMap::from([(path.clone(), Vec::new())]);
            for finding in document.checked.iter().flat_map(|checked| &checked.findings) {
                let file = finding.place.as_ref().map_or(path.clone(), |(file, _)| identity(file));
                found.entry(file).or_default().push(finding);
            }
            // An open document has its own findings, whoever else needs it.
            found.retain(|file, _| file == path || !documents.contains_key(file));
            by_file.extend(found);
        }

        let mut earlier = std::mem::take(&mut self.0);
        let mut news = Vec::new();
        for (file, findings) in by_file {
            let document = documents.get(&file);
            let uri = document.map(|it| it.uri.clone()).or_else(|| uri_of(&file));
            let Some((uri, text)) = uri.zip(workspace.text(&file)) else { continue };
            let lines = Lines::new(&text);
            let diagnostics = findings.iter().map(|it| diagnostic(it, &lines)).collect();
            let now =
                PublishDiagnosticsParams::new(uri, diagnostics, document.map(|it| it.version));
            news.extend((earlier.remove(&file).as_ref() != Some(&now)).then(|| now.clone()));
            self.0.insert(file, now);
        }
        let cleared = earlier.into_values();
        news.extend(cleared.map(|it| PublishDiagnosticsParams::new(it.uri, Vec::new(), None)));
        news
    }
}

fn diagnostic(finding: &Finding, lines: &Lines) -> Diagnostic {
    Diagnostic {
        range: lines.range(finding.place.as_ref().map_or(0..0, |(_, bytes)| bytes.clone())),
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some("cekko".into()),
        message: finding.summary(),
        ..Diagnostic::default()
    }
}
