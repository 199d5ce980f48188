#pragma once

#include "core/array/checksums/page_copies.h"

namespace fivefold {

/// For a failed array that is being revived. Every checkpoint rewrites the pages near the root, so stale members lack
/// those, though they still hold the unchanged pages below. This works out the children's unknown checksums from the
/// children themselves, where at most four members lack one.
void recoverOrphans(const PageCopies::Parts& parts, PagePlace parent, std::span<ChecksumNode> children);

} // namespace fivefold
