//! Other programs, and folders. The sandbox has neither.

use std::io::{self, Read};
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use super::declare::builtins;
use crate::limits::SYSTEM_CALL_WORK;
use crate::port::wait::TICK;
use crate::port::{encoding, file_fault, os_string, standard};
use crate::value::{Cx, Fault, Outcome, Str, Value};

builtins! {
    "cekko system" {
        "directory-files" (folder) => directory_files, "The names in `folder`, in order, without `.` and `..`.";
        "file-directory?" (name) => |cx, name| with_file(cx, name, "read", |it| Ok(it.is_dir())), "Whether `name` is that of a folder.";
        "create-directory" (name) => |cx, name| with_file(cx, name, "create", |it| fs::create_dir(it)), "Makes a folder.";
        "delete-directory" (name) => |cx, name| with_file(cx, name, "delete", |it| fs::remove_dir(it)), "Deletes an empty folder.";
        "rename-file" (old new) => rename_file, "Gives a file or a folder another name.";
    }
    "cekko internal" {
        "%working-folder" ([new]) => working_folder, "The working folder, after changing it to `new`.";
        "%run" (captures program . arguments) => run, "Runs a program. Gives a pair of its status and, if it `captures` that, its output.";
    }
}

fn with_file<'gc, T>(
    cx: Cx<'gc>,
    name: String,
    verb: &str,
    act: impl FnOnce(&Path) -> io::Result<T>,
) -> Outcome<'gc, T> {
    cx.require(|grants| grants.files, "files")?;
    cx.count_work(SYSTEM_CALL_WORK as usize)?;
    let path = os_string::from_text(&name);
    act(path.as_ref()).map_err(|error| file_fault(verb, path.as_ref(), &error))
}

fn directory_files(cx: Cx<'_>, folder: String) -> Outcome<'_> {
    let names = |it: &Path| {
        it.read_dir()?.map(|entry| Ok(os_string::to_text(entry?.file_name()))).collect()
    };
    let mut names: Vec<String> = with_file(cx, folder, "list", names)?;
    names.sort();
    Ok(cx.list(Vec::from_iter(names.iter().map(|name| Str::new(cx, &**name).into()))))
}

fn rename_file(cx: Cx<'_>, old: String, new: String) -> Outcome<'_, ()> {
    with_file(cx, old, "rename", |old| fs::rename(old, os_string::from_text(&new)))
}

fn working_folder(cx: Cx<'_>, new: Option<String>) -> Outcome<'_, String> {
    if let Some(new) = new {
        // It is the whole process's, as its children are.
        cx.require(|grants| grants.programs, "the working folder")?;
        with_file(cx, new, "enter", |it| env::set_current_dir(it))?;
    }
    with_file(cx, ".".into(), "find", |_| env::current_dir().map(os_string::to_text))
}

/// The program is killed if the evaluation is stopped meanwhile.
fn run<'gc>(
    cx: Cx<'gc>,
    captures: Value<'gc>,
    program: String,
    arguments: &[Value<'gc>],
) -> Outcome<'gc> {
    cx.require(|grants| grants.programs, "other programs")?;
    let mut command = Command::new(os_string::from_text(&program));
    for &argument in arguments {
        let text = argument.to::<Str>().ok_or_else(|| Fault::expected("a string", argument))?;
        command.arg(os_string::from_text(&text.to_string()));
    }
    if captures.is_true() {
        command.stdout(Stdio::piped());
    }
    standard::flush_standard(cx)?;
    let failed = |error| file_fault("run", program.as_ref(), &error);
    let mut child = command.spawn().map_err(failed)?;
    let (output, most) = (child.stdout.take(), cx.options().limits.heap as u64);
    let reader = thread::Builder::new().spawn(move || {
        let mut bytes = Vec::new();
        output.map(|output| output.take(most / 4 + 1).read_to_end(&mut bytes));
        bytes
    });
    let (reader, mut pause) = (reader.map_err(failed)?, TICK / 100);
    let status = loop {
        match child.try_wait().map_err(failed)? {
            Some(status) if reader.is_finished() => break status,
            _ => cx.poll_while_waiting().inspect_err(|_| drop((child.kill(), child.wait())))?,
        }
        thread::sleep(pause);
        pause = TICK.min(pause * 2);
    };
    let bytes = reader.join().unwrap_or_default();
    if bytes.len() as u64 > most / 4 {
        return Err(cx.heap_exhausted());
    }
    #[cfg(unix)]
    let code =
        status.code().or(std::os::unix::process::ExitStatusExt::signal(&status).map(|it| 128 + it));
    #[cfg(not(unix))]
    let code = status.code();
    Ok(cx.cons(
        Value::integer(cx, code.unwrap_or(1).into()),
        Str::new(cx, &*encoding::decode(&bytes)),
    ))
}
