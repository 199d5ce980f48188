#include "core/device/invariant.h"

#include <cstdio>
#include <cstdlib>

namespace fivefold {

void stopOnBrokenInvariant(const char* condition, std::source_location place) {
    std::fprintf(stderr, "Fivefold has a bug, and stopped before writing anything more. %s:%u: %s does not hold.\n",
                 place.file_name(), place.line(), condition);
    std::abort();
}

} // namespace fivefold
