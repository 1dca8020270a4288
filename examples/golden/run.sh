#!/bin/sh
# A golden-output test suite: copy this folder into a project, and run this script in its CI.
#
#   run.sh [FOLDER...]      by default, the folder that holds this script
#
# Each NAME.c is built at -O0 and at -O2, and must print NAME.out. Other files can ask for more:
#
#   NAME.in       its standard input
#   NAME.status   the exit status that it must end with, in place of 0
#   NAME.error    the compiler must refuse it, with a message that has each line of this file in it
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

# build NAME LEVEL
build() {
    # shellcheck disable=SC2086 # CFLAGS is a list of words.
    "${MINICC:-minicc}" ${CFLAGS:-} "$2" "$1.c" -o "$scratch/program"
}

# ended STATUS EXPECTED WHO
ended() {
    [ "$1" = "$2" ] && return
    echo "$3 ended with status $1, not $2"
    return 1
}

# is_refused NAME LEVEL. A refusal has status 1; any other failure of the compiler is not one.
is_refused() {
    build "$1" "$2" 2>"$scratch/messages"
    ended $? 1 "the compiler" || return
    while read -r words || [ -n "$words" ]; do
        grep -qF -e "$words" "$scratch/messages" && continue
        cat "$scratch/messages"
        echo "no message has: $words"
        return 1
    done <"$1.error"
}

# runs NAME LEVEL
runs() {
    input=$1.in
    [ -f "$input" ] || input=/dev/null
    status=0
    [ ! -f "$1.status" ] || status=$(tr -d '[:space:]' <"$1.status")
    build "$1" "$2" || return
    timeout "${LIMIT:-10}" "$scratch/program" <"$input" >"$scratch/output"
    ended $? "$status" "the program" || return
    if [ "${UPDATE:-}" = 1 ] && [ "$2" = -O0 ]; then cp "$scratch/output" "$1.out"; fi
    diff -u "$1.out" "$scratch/output"
}

check() {
    if [ -f "$1.error" ]; then is_refused "$@"; else runs "$@"; fi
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
