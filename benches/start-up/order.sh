#!/bin/sh
# Prints order.ld anew, from the functions that valgrind sees a small program run.
#
#   benches/start-up/order.sh target/release/cekko > benches/start-up/order.ld
#
# Linux maps a binary 64 KB at a time. Left in the compiler's order, those functions touch most of it.
# A list that is out of date costs some start-up time and resident memory, and nothing else.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
echo '(define (f n) (if (< n 2) n (f (- n 1)))) (display (f 5)) (newline)' > "$scratch/small.scm"
valgrind -q --tool=callgrind --demangle=no --compress-strings=no \
    --callgrind-out-file="$scratch/calls" "$1" "$scratch/small.scm" > /dev/null
nm --defined-only --just-symbols "$1" > "$scratch/own"

echo '/* The functions that run at start-up. order.sh writes this file, and tells why. */'
echo 'SECTIONS { .text.start : {'
# A Rust symbol ends with a hash, and names its crates with others. Those change with every build.
sed -n "s/^fn=\([^']*\).*/\1/p" "$scratch/calls" | grep -Fxf "$scratch/own" |
    sed -E 's/17h[0-9a-f]{16}E.*/17h*/; s/Cs[0-9a-zA-Z]{9,11}_/Cs*_/g; s/.*/*(.text*.&)/' |
    LC_ALL=C sort -u
echo '} } INSERT BEFORE .text;'
