#pragma once

#include <cstdint>

namespace fivefold::test {

/// A life takes many times as long under the sanitizers, so only one in so many is run there.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
inline constexpr std::uint64_t kSeedDivisor = 13;
#else
inline constexpr std::uint64_t kSeedDivisor = 1;
#endif

} // namespace fivefold::test
