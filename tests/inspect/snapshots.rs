//! `,snapshot` and `write-heap-snapshot`. The files are read by their own headers, as DevTools does.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use serde_json::Value;
use tempfile::TempDir;

use crate::run::{REPOSITORY, Ran, cekko, feed};

#[derive(Debug)]
struct Node {
    sort: String,
    name: String,
    id: u64,
    bytes: u64,
    /// The type, the name and the target of each edge.
    edges: Vec<(String, String, usize)>,
}

struct Snapshot(Vec<Node>);

impl Snapshot {
    fn read(file: &Path) -> Self {
        let json: Value = serde_json::from_slice(&fs::read(file).unwrap()).unwrap();
        let (header, meta) = (&json["snapshot"], &json["snapshot"]["meta"]);
        assert_eq!(header["cekko"]["version"], 1);
        let rows = |part: &str| {
            let fields = meta[format!("{part}_fields")].as_array().unwrap();
            let rows = json[format!("{part}s")].as_array().unwrap().chunks(fields.len());
            assert_eq!(header[format!("{part}_count")], rows.len());
            rows.map(move |row| {
                move |name: &str| {
                    row[fields.iter().position(|it| it == name).unwrap()].as_u64().unwrap()
                }
            })
        };
        let word = |table: &Value, at: u64| table[at as usize].as_str().unwrap().to_owned();
        let width = meta["node_fields"].as_array().unwrap().len();
        let mut edges = rows("edge").map(|field| {
            let (sort, name) =
                (word(&meta["edge_types"][0], field("type")), field("name_or_index"));
            let name =
                if sort == "element" { name.to_string() } else { word(&json["strings"], name) };
            (sort, name, field("to_node") as usize / width)
        });
        let nodes = rows("node").map(|field| Node {
            sort: word(&meta["node_types"][0], field("type")),
            name: word(&json["strings"], field("name")),
            id: field("id"),
            bytes: field("self_size"),
            edges: edges.by_ref().take(field("edge_count") as usize).collect(),
        });
        let snapshot = Snapshot(nodes.collect());
        assert!(edges.next().is_none());
        assert_eq!(snapshot.ids(|_| true).len(), snapshot.0.len(), "an identity is used twice");
        snapshot
    }

    /// The node at the end of a path of edges from the root.
    fn at(&self, path: &[&str]) -> &Node {
        path.iter().fold(&self.0[0], |node, name| {
            let edge = node.edges.iter().find(|edge| edge.1 == *name);
            &self.0[edge.unwrap_or_else(|| panic!("no {name} in {node:?}")).2]
        })
    }

    fn ids(&self, wanted: impl Fn(&Node) -> bool) -> BTreeSet<u64> {
        self.0.iter().filter(|node| wanted(node)).map(|node| node.id).collect()
    }
}

fn session(flags: &[&str], input: &str) -> (TempDir, Ran) {
    let folder = tempfile::tempdir().unwrap();
    let ran = feed(cekko(flags).current_dir(&folder), input);
    (folder, ran)
}

/// The snapshots with these names that `input` writes.
fn snapshots<const N: usize>(input: &str, names: [&str; N]) -> [Snapshot; N] {
    let (folder, ran) = session(&[], input);
    assert_eq!((ran.status, &*ran.errors), (0, ""));
    names.map(|name| Snapshot::read(&folder.path().join(name)))
}

const TOP: &str = "(top level)";

#[test]
fn the_sample_of_version_1_has_the_same_names_as_a_new_snapshot() {
    let samples = Path::new(REPOSITORY).join("tests/inspect/samples");
    let program = fs::read_to_string(samples.join("snapshot-1.scm")).unwrap();
    let [new] = snapshots(&program, ["snapshot-1.heapsnapshot"]);
    for heap in [new, Snapshot::read(&samples.join("snapshot-1.heapsnapshot"))] {
        let shown = |path: &[&str]| {
            let node = heap.at(&[&[TOP], path].concat());
            format!("{} {}", node.sort, node.name)
        };
        assert_eq!(shown(&["shop"]), "object hash table");
        assert_eq!(shown(&["shop", "ada"]), "object order");
        assert_eq!(shown(&["shop", "ada", "items", "cdr", "car", "0"]), "string \"λ\"\n\\𝄞");
        assert_eq!(shown(&["shop", "ada", "notify"]), "closure notify");
        assert_eq!(shown(&["shop", "ada", "notify", "address"]), "string Paris");
        assert_eq!(heap.at(&[TOP, "shop", "ada", "items"]).bytes, 32);
    }
}

#[test]
fn the_variables_of_waiting_calls_are_named() {
    let input = r#"(import (cekko gc))
        (define (work buffer) (write-heap-snapshot "a") (bytevector-length buffer))
        (work (make-bytevector 100000))"#;
    let [heap] = snapshots(input, ["a"]);
    let mut frames = heap.at(&["(calls in progress)", "the calls in progress", "frames"]);
    while !frames.edges.iter().any(|edge| edge.1.starts_with("buffer")) {
        frames = &heap.0[frames.edges.iter().find(|edge| edge.1 == "older frames").unwrap().2];
    }
    assert!(frames.edges.iter().any(|edge| edge.0 == "context" && heap.0[edge.2].bytes >= 100_000));
}

#[test]
fn an_object_keeps_its_identity_and_a_new_one_at_its_address_gets_another() {
    let input = "(define-record-type job (new-job) job?)
        (define (jobs) (let more ((n 2000)) (if (= n 0) '() (cons (new-job) (more (- n 1))))))
        (define kept (jobs))
        (define passing (jobs))
        ,snapshot a
        (set! passing #f)
        ,gc
        (set! passing (jobs))
        ,snapshot b
        ,snapshot c";
    let [a, b, c] = snapshots(input, ["a", "b", "c"]);
    assert_eq!(a.at(&[TOP, "kept", "car"]).id, c.at(&[TOP, "kept", "car"]).id);
    let [a, b, c] = [a, b, c].map(|heap| heap.ids(|node| node.name == "job"));
    assert_eq!((a.len(), b.len(), a.intersection(&b).count()), (4000, 4000, 2000));
    assert_eq!(b, c);
}

#[test]
fn a_snapshot_keeps_nothing_alive_and_a_weak_key_has_a_weak_edge() {
    let input = r#"(import (cekko gc) (srfi 124))
        (define key (list 1))
        (define entry (make-ephemeron key "value"))
        ,snapshot a
        (set! key #f)
        ,snapshot b"#;
    let [a, b] = snapshots(input, ["a", "b"]);
    assert!(matches!(&a.at(&[TOP, "entry"]).edges[..], [(sort, ..)] if sort == "weak"));
    assert_eq!(a.at(&[TOP, "key", "weak entry"]).name, "value");
    assert!(b.at(&[TOP, "entry"]).edges.is_empty());
}

#[test]
fn no_file_is_written_in_the_sandbox_or_over_a_program() {
    for (flags, file, complaint) in [
        (&["--sandbox"][..], "a.heapsnapshot", "the sandbox gives no access to files"),
        (&[], "main.scm", "expected a file for the snapshot"),
        (&[], "no/such/folder", "cannot create"),
    ] {
        let input =
            format!(",snapshot {file}\n(import (cekko gc))\n(write-heap-snapshot {file:?})");
        let (folder, ran) = session(flags, &input);
        assert_eq!(ran.errors.matches(complaint).count(), 2, "{}", ran.errors);
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }
}

#[test]
fn a_snapshot_counts_as_output() {
    let (folder, ran) =
        session(&["--max-output", "1K"], "(import (cekko gc))\n(write-heap-snapshot \"a\")");
    assert!(ran.errors.contains("--max-output"), "{}", ran.errors);
    assert!(folder.path().join("a").metadata().unwrap().len() <= 1024);
}
