#!/bin/sh
# A golden-output test suite: copy this folder into a project, and run this script in its CI.
#
#   run.sh [FOLDER...]      by default, the folder that holds this script
#
# Each NAME.c is built at -O0 and at -O2. It must end with status 0, having printed NAME.out.
# NAME.in, if there is one, is its standard input.
#
#   MINICC    the compiler (minicc)
#   CFLAGS    more flags for it
#   LIMIT     the seconds that a program may take (10)
#   UPDATE=1  writes each NAME.out from what the program prints at -O0

set -u
[ $# -gt 0 ] || set -- "$(dirname "$0")"
scratch=$(mktemp -d) || exit 2
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM

# check NAME LEVEL
check() {
    input=$1.in
    [ -f "$input" ] || input=/dev/null
    # shellcheck disable=SC2086 # CFLAGS is a list of words.
    "${MINICC:-minicc}" ${CFLAGS:-} "$2" "$1.c" -o "$scratch/program" || return
    timeout "${LIMIT:-10}" "$scratch/program" <"$input" >"$scratch/output" || {
        echo "ended with status $?"
        return 1
    }
    if [ "${UPDATE:-}" = 1 ] && [ "$2" = -O0 ]; then cp "$scratch/output" "$1.out"; fi
    diff -u "$1.out" "$scratch/output"
}

passed=0
failed=0
for folder in "$@"; do
    for source in "$folder"/*.c; do
        for level in -O0 -O2; do
            if check "${source%.c}" "$level"; then
                passed=$((passed + 1))
            else
                failed=$((failed + 1))
                echo "FAILED: $source at $level"
            fi
        done
    done
done
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
