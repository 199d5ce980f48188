#include "core/device/aligned_buffer.h"

#include <sys/mman.h>

namespace fivefold {

AlignedBuffer AlignedBuffer::inHugePages(std::size_t size) {
    if (size < kHugePageBytes) {
        return AlignedBuffer(size);
    }
    AlignedBuffer buffer(size, std::align_val_t(kHugePageBytes));
    ::madvise(buffer.data(), size / kHugePageBytes * kHugePageBytes, MADV_HUGEPAGE);
    return buffer;
}

} // namespace fivefold
