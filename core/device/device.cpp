#include "core/device/device.h"

#include "core/device/aligned_buffer.h"

#include <algorithm>
#include <cstring>

namespace fivefold {

Status Device::zero(std::uint64_t offset, std::uint64_t length) {
    constexpr std::uint64_t kStepBytes = 1 << 20;
    const AlignedBuffer zeros(std::min(length, kStepBytes));
    std::ranges::fill(zeros.bytes(), 0);
    for (std::uint64_t done = 0; done < length; done += kStepBytes) {
        FIVEFOLD_TRY(write(offset + done, zeros.bytes().first(std::min(length - done, kStepBytes))));
    }
    return {};
}

bool isAllZeros(ConstBytes bytes) {
    return bytes.empty() || (bytes[0] == 0 && std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) == 0);
}

} // namespace fivefold
