#!/bin/sh
# Takes out each write barrier in turn, in a copy of the source, and runs the random mutator.
# Succeeds if the mutator passes with all of them, and fails without any one.
# Arguments name the files to take them from.
set -eu
cd "$(dirname "$0")/../.."
copy=target/without-barriers
rm -rf "$copy/source"
mkdir -p "$copy/source"
git ls-files -z | xargs -0 tar cf - | tar xf - -C "$copy/source"
cd "$copy/source"
export CARGO_TARGET_DIR=..

mutate() {
    cargo test --quiet --test memory --no-run 2>build.log || { cat build.log; exit 2; }
    cargo test --quiet --test memory random_mutator >test.log 2>&1
}

mutate || { cat test.log; exit 1; }
echo "with every barrier: passes"

[ $# -gt 0 ] || set -- src/heap/barrier.rs src/value/shard.rs
grep -Hn '^ *barrier(.*);$' "$@" | while IFS=: read -r file line _; do
    cp "$file" whole.rs
    sed "${line}d" whole.rs >"$file"
    if mutate; then
        echo "without $file:$line: NOT NOTICED"
        exit 1
    fi
    echo "without $file:$line: fails"
    grep -m 1 'left:' test.log | cut -c 9-160
    cp whole.rs "$file"
done
