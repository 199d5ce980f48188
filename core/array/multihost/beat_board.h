#pragma once

#include "core/array/format/beat.h"
#include "core/device/io_runner.h"

namespace fivefold {

/// The newest beat of each token.
using Beats = std::map<std::uint64_t, Beat>;

/// Reads and writes the beats on many devices at once. It never flushes, since a flush could take the report of a lost
/// write that was meant for the array.
class BeatBoard {
public:
    enum class Table { Required, Ignored };
    struct Reading {
        Beats beats;
        Devices answered;
    };

    explicit BeatBoard(std::chrono::milliseconds timeout) : runner_(timeout) {}

    Reading read(const Devices& devices);
    /// Those that are members of this array now, and take writes. An enlarged member has a wrong table until the array
    /// is open, so a caller that has just vetted the devices need not ask for that. Up to `mostLate` are left
    /// out for being slow.
    Devices keepMembers(const Devices& devices, const Uuid& array, Table table = Table::Required,
                        std::size_t mostLate = 0);
    /// Returns those that took it.
    Devices write(const Devices& devices, const Beat& beat);
    void erase(const Devices& devices, const Beat& beat);

private:
    using Visit = std::function<void(const DevicePtr&, ConstBytes)>;

    void readEach(const Devices& devices, Extent extent, const Visit& visit, std::size_t mostLate = 0);
    Devices writeEach(const Devices& devices, std::uint64_t token, Bytes block);

    IoRunner runner_;
};

} // namespace fivefold
