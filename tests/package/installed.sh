#!/usr/bin/env bash
# Sourced by a test whose argument is the build folder. Installs that under $prefix, and works in a private home.
set -euo pipefail
build=$(readlink -f "$1")
# shellcheck source=tests/package/scratch.sh
. "$(dirname "$0")/scratch.sh"
prefix=$scratch/prefix
cmake --install "$build" --prefix "$prefix" >/dev/null
export PATH=$prefix/bin:$PATH XDG_STATE_HOME=$scratch/state XDG_DATA_HOME=$scratch/data XDG_RUNTIME_DIR=$scratch \
    FIVEFOLD_SERVICE_DIR=$scratch/services FIVEFOLD_DRIVES=no-drives LC_ALL=C.UTF-8

# The long options that a command's --help shows.
options_of() {
    "$@" --help | grep -E '^  -' | grep -oE '^  (-h, ?)?--[a-z-]+' | grep -oE -- '--[a-z-]+' | sort
}

# Every command that fivefoldctl's --help shows, and those under each, a line each.
all_commands() {
    local name
    for name in $(fivefoldctl "$@" --help | sed -n '/^Subcommands:/,/^$/s/^  \([a-z][a-z-]*\) .*/\1/p'); do
        echo "$@" "$name"
        all_commands "$@" "$name"
    done
}
