//! Opening, finding and deleting files. Each procedure needs the host's grant.

use std::fs;
use std::path::PathBuf;

use super::declare::builtins;
use crate::limits::SYSTEM_CALL_WORK;
use crate::port::{Buffering, Content, Endpoint, Input, Output, Port, file, file_fault, os_string};
use crate::value::{Cx, Outcome};

builtins! {
    "scheme file" {
        "open-input-file" (path) => |cx, path| open_input(cx, path, Content::Text),
            "A port that reads the characters of the file at `path`.";
        "open-binary-input-file" (path) => |cx, path| open_input(cx, path, Content::Bytes),
            "A port that reads the bytes of the file at `path`.";
        "open-output-file" (path) => |cx, path| open_output(cx, path, Content::Text),
            "A port that writes characters to the file at `path`, which is created or emptied.";
        "open-binary-output-file" (path) => |cx, path| open_output(cx, path, Content::Bytes),
            "A port that writes bytes to the file at `path`, which is created or emptied.";
        "file-exists?" (path) => file_exists, "Whether there is a file or a folder at `path`.";
        "delete-file" (path) => delete_file, "Deletes the file at `path`.";
    }
}

/// The one way from a program's string to a path.
fn granted<'gc>(cx: Cx<'gc>, path: &str) -> Outcome<'gc, PathBuf> {
    cx.count_work(4 * SYSTEM_CALL_WORK as usize + path.len())?;
    cx.require(|grants| grants.files, "files").map(|()| os_string::from_text(path).into())
}

fn open_input(cx: Cx<'_>, path: String, content: Content) -> Outcome<'_, Port<'_>> {
    let path = &*granted(cx, &path)?;
    let file = file::open(path).map_err(|error| file_fault("open", path, &error))?;
    Ok(Port::from_input(cx, content, Input::from_stream(Endpoint::File(path.into()), file)))
}

fn open_output(cx: Cx<'_>, path: String, content: Content) -> Outcome<'_, Port<'_>> {
    let path = &*granted(cx, &path)?;
    let file = file::create(path, || cx.host.must_stop_after(0)).or_else(|error| {
        cx.check_interrupt()?;
        Err(file_fault("create", path, &error))
    })?;
    let output = Output::to_stream(Endpoint::File(path.into()), file, Buffering::Block);
    Ok(Port::from_output(cx, content, output))
}

fn file_exists(cx: Cx<'_>, path: String) -> Outcome<'_, bool> {
    Ok(granted(cx, &path)?.exists())
}

fn delete_file(cx: Cx<'_>, path: String) -> Outcome<'_, ()> {
    let path = &*granted(cx, &path)?;
    fs::remove_file(path).map_err(|error| file_fault("delete", path, &error))
}
