#!/bin/sh
# Starts each target's corpus with the paragraphs of the language tests and built-in libraries.
set -eu
cd "$(dirname "$0")"
mkdir -p corpus/reader corpus/expander
find ../tests/scheme ../src/scheme ../stress/space -type f -exec cat {} + |
    sed -e '/^ *;/d' -e 's/(check[a-z-]* /(list /' -e '/(list /s/ => / /' -e 's/(read)/3/' |
    awk -v RS= 'length < 1000 { file = "corpus/expander/seed-" NR; print >file; close(file) }'
cp corpus/expander/seed-* corpus/reader
