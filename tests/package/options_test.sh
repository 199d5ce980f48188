#!/usr/bin/env bash
# Either switch turns the tests off.
# shellcheck source=tests/package/scratch.sh
. "$(dirname "$0")/scratch.sh"

for switches in "-DBUILD_TESTING=OFF -DFIVEFOLD_TESTS=ON" "-DBUILD_TESTING=ON -DFIVEFOLD_TESTS=OFF"; do
    # shellcheck disable=SC2086
    cmake -S "$here/../.." -B tree -G Ninja -DFIVEFOLD_WINDOW=OFF $switches --log-level=WARNING
    expect "The count with $switches" "Total Tests: 0" "$(ctest --test-dir tree -N | tail -n 1)"
    [ ! -e tree/tests ] || fail "The tests are built with $switches."
done
