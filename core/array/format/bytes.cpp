#include "core/array/format/bytes.h"

#include <xxhash.h>
// This picks the widest vector code at run time. Not every build of the library has it.
#if defined(__x86_64__) && __has_include(<xxh_x86dispatch.h>)
#include <xxh_x86dispatch.h>
#endif

namespace fivefold {

std::uint64_t checksumOf(ConstBytes bytes) {
    return XXH3_64bits(bytes.data(), bytes.size());
}

} // namespace fivefold
