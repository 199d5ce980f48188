#!/usr/bin/env bash
# Sourced by each test. Moves to a folder that is removed afterwards, and gives the functions that check.
set -euo pipefail
here=$(dirname "$(readlink -f "$0")")
export here
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

needs() {
    local need
    for need in "$@"; do
        if [ ! -e "$need" ] && ! command -v "$need" >/dev/null; then
            echo "Skipped: this needs $need."
            exit 77
        fi
    done
}

fail() {
    echo "FAIL: $*" >&2
    exit 1
}

# expect WHAT EXPECTED ACTUAL
expect() {
    [ "$2" = "$3" ] || fail "$1 is \"$3\", not \"$2\"."
}
