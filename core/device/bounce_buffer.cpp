#include "core/device/bounce_buffer.h"

#include "core/device/aligned_buffer.h"
#include "core/device/invariant.h"

#include <mutex>
#include <utility>

namespace fivefold {
namespace {

/// Beyond this, the kernel may cut a transfer from scattered pages into several requests.
constexpr std::size_t kMostScatteredBytes = 256 << 10;

/// Two queues share each page, which lasts until both have gone.
std::shared_ptr<std::uint8_t> halfOfHugePage() {
    static_assert(2 * BounceBuffer::kMostBytes == AlignedBuffer::kHugePageBytes);
    static std::mutex mutex;
    static std::weak_ptr<AlignedBuffer> halfUsed;
    const std::scoped_lock held(mutex);
    if (const auto page = std::exchange(halfUsed, {}).lock()) {
        return {page, page->data() + BounceBuffer::kMostBytes};
    }
    const auto page = std::make_shared<AlignedBuffer>(AlignedBuffer::inHugePages(AlignedBuffer::kHugePageBytes));
    halfUsed = page;
    return {page, page->data()};
}

} // namespace

std::uint8_t* BounceBuffer::reserve(std::size_t size) {
    FIVEFOLD_ASSERT(size <= kMostBytes);
    if (size > std::max(size_, kMostScatteredBytes)) {
        bytes_ = halfOfHugePage();
        size_ = kMostBytes;
    } else if (size > size_) {
        const auto buffer = std::make_shared<AlignedBuffer>(size);
        bytes_ = {buffer, buffer->data()};
        size_ = size;
    }
    return bytes_.get();
}

} // namespace fivefold
