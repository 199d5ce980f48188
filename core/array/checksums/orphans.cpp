#include "core/array/checksums/orphans.h"

#include <algorithm>

namespace fivefold {
namespace {

/// Whether either of the member's own two copies of the parent, however old, names this very share of the child.
bool isNamedByOldParent(PageCopies& parentSlots, const ChecksumNode& child, int index) {
    return std::ranges::any_of(std::array<std::size_t, 2>{0, 1}, [&](std::size_t slot) {
        const ConstBytes share = parentSlots.shareAsRead(index, slot);
        ChecksumRef named{.checksums = child.ref.checksums};
        if (!share.empty()) {
            readChildRef(share, child.place.index % kChecksumChildrenPerPage, index, named);
        }
        return named == child.ref;
    });
}

void recoverOrphan(const PageCopies::Parts& parts, PageCopies& parentSlots, ChecksumNode& child) {
    PageCopies copies(parts, {&child, 1}, PageCopies::Ask::Holders);
    const RoleSet lacking = copies.rolesWithout(0);
    if (lacking.size() > kCorrectionBudget || !copies.decode(0).result.isReadable()) {
        return;
    }
    const MemberSet unknown = gapsIn(child.ref.checksums).unknown.indices(parts.geometry.dataCount());
    ChecksumNode recovered = child;
    for (const int index : unknown) {
        recovered.ref.checksums[index] = treeChecksumOf(copies.decodedShare(index));
    }
    // With four lacking, the last check need not cover a share. A wiped one would make its data read as zeros.
    if (std::ranges::all_of(unknown, [&](int index) {
            return lacking.has(Role::data(index + 1)) || isNamedByOldParent(parentSlots, recovered, index);
        })) {
        child = std::move(recovered);
    }
}

} // namespace

void recoverOrphans(const PageCopies::Parts& parts, PagePlace parent, std::span<ChecksumNode> children) {
    const std::array slots{ChecksumNode{parent, {.place = 1}}, ChecksumNode{parent, {.place = 2}}};
    PageCopies parentSlots(parts, slots, PageCopies::Ask::Everyone);
    for (ChecksumNode& child : children) {
        if (child.ref.isStored() && std::ranges::count(child.ref.checksums, kUnknownChecksum) > 0) {
            recoverOrphan(parts, parentSlots, child);
        }
    }
}

} // namespace fivefold
