#!/usr/bin/env bash
# The lint's check of includes passes a sound tree, and names each kind of fault.
# shellcheck source=tests/package/scratch.sh
. "$(dirname "$0")/scratch.sh"

mkdir -p docs core/low core/tree/{a,b} ui/{left,right} app/top
cat >docs/architecture.md <<'END'
## Layers
| `core/low` | May be included by `app/top` |
| `core/tree/**` | |
| `ui/left`, `ui/right` | |
| `app/top` | |
## Another table
| `core/other` | |
END
echo '#include <vector>' | tee core/low/x.h ui/left/x.h ui/right/x.h core/tree/b/x.h >/dev/null
echo '#include "core/tree/b/x.h"' | tee core/tree/a/x.h app/top/x.cpp >/dev/null
check=$here/../../installer/check-includes
"$check"

# refuses FILE LINE COMPLAINT
refuses() {
    mkdir -p "$(dirname "$1")"
    echo "$2" >"$1"
    if "$check" 2>complaint; then
        fail "$2 passed in $1."
    fi
    expect "The complaint" "$3" "$(cat complaint)"
    rm "$1"
}

refuses core/low/y.h '#include "app/top/x.h"' \
    "core/low/y.h:1: core/low may not include app/top/x.h, as app/top is not in an earlier row"
refuses ui/left/y.h '#include <ui/right/x.h>' \
    "ui/left/y.h:1: ui/left may not include ui/right/x.h, as ui/right is not in an earlier row"
refuses core/tree/y.h '#include "core/tree/../../app/top/x.h"' \
    "core/tree/y.h:1: core/tree/../../app/top/x.h is in no folder of docs/architecture.md"
refuses core/low/new/y.h '#pragma once' "core/low/new has no row in docs/architecture.md"
rm ui/right/x.h
refuses core/low/y.h '#pragma once' "docs/architecture.md: ui/right holds no source"
