#pragma once

#include "core/array/types/geometry.h"
#include "core/device/device.h"

#include <array>
#include <map>

namespace fivefold::test {

/// What a volume may hold, sector by sector. It knows nothing of stripes, parity or journals.
class Model {
public:
    /// `bytes` may be empty, for zeros over the range. A write that failed may have reached any of its sectors.
    void write(Range range, ConstBytes bytes, bool isAcknowledged);
    void flush();
    /// Anything unflushed may now be old or new.
    void crash();

    /// The offset of the first sector that it cannot hold. Once `isSettled`, what was read is the only right answer.
    std::optional<std::uint64_t> check(std::uint64_t offset, ConstBytes bytes, bool isSettled);
    /// Everything that was ever written.
    [[nodiscard]] std::vector<Range> touchedRanges() const;

private:
    static constexpr std::uint64_t kSectorBytes = 512;
    using Contents = std::array<std::uint8_t, kSectorBytes>;
    using Choices = std::vector<std::shared_ptr<const Contents>>;

    struct Sector {
        Choices now;
        Choices afterCrash;
    };

    void writeSector(std::uint64_t number, Range range, ConstBytes bytes, bool isAcknowledged);

    std::map<std::uint64_t, Sector> sectors_; ///< Any other is zeros.
    std::shared_ptr<const Contents> zeros_ = std::make_shared<const Contents>();
};

} // namespace fivefold::test
