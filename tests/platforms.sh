#!/bin/sh
# Builds the command for another platform, and runs the language tests and a piped REPL on it.
#
#   tests/platforms.sh windows    needs Wine and gcc-mingw-w64-x86-64
#   tests/platforms.sh arm        needs qemu-user, gcc-aarch64-linux-gnu and libc6-dev-arm64-cross
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

case ${1-} in
windows)
    target=x86_64-pc-windows-gnu file=cekko.exe emulator=wine
    export WINEDEBUG=-all WINEPREFIX="$root/target/wine" WINEDLLOVERRIDES='mscoree,mshtml='
    # Rust's standard library needs this one function, which Wine 8 lacks.
    mkdir -p "$root/target/$target/release"
    echo 'char SystemFunction036(void *, long);
          int ProcessPrng(void *to, long long size) { return SystemFunction036(to, size); }' |
        x86_64-w64-mingw32-gcc -shared -xc - -o "$root/target/$target/release/bcryptprimitives.dll"
    ;;
arm)
    target=aarch64-unknown-linux-gnu file=cekko emulator=qemu-aarch64
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
    export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
    ;;
*)
    echo "usage: $0 windows|arm" >&2
    exit 2
    ;;
esac
rustup target add $target
(cd "$root" && cargo build --locked --release --target $target --target-dir target)
cekko() { $emulator "$root/target/$target/release/$file" "$@"; }

passed=0 failed=0
# report NAME, just after the test of that name
report() {
    if [ $? = 0 ]; then passed=$((passed + 1)); return; fi
    failed=$((failed + 1))
    echo "FAILED: $1"
    tail -n 20 output
}
language() {
    cekko -I "$root/tests/scheme/lib" "$@" > output 2>&1 && grep -q ' right, 0 wrong' output
    report "$*"
}

cd "$scratch"
set +e
for test in "$root"/tests/scheme/*.scm; do
    language "$test"
    language --no-optimize "$test"
done
for test in "$root"/tests/scheme/large/*.scm; do
    language "$test"
done

# The REPL: results, an error that it outlives, the debugger, and a session that is saved twice.
printf '%s\n' '(define (f x) (* 2 (car x)))' '(f (list 21))' '(f 5)' ',return 4' '(display "é")' \
    ',save kept.scm' ',save kept.scm' | cekko > output 2> errors
[ $? = 1 ] && [ "$(cat output)" = "$(printf '42\n8\né')" ] && grep -q 'car: expected a pair' errors
report 'a piped REPL'
echo '(f (list 1))' | cekko -i kept.scm > output 2>&1 && [ "$(cat output)" = 2 ]
report 'a saved session'
cekko --max-time 0.2 -e '(let loop () (loop))' > output 2>&1
grep -q -e --max-time output
report 'the time limit'

echo "$passed passed, $failed failed"
[ $failed = 0 ]
