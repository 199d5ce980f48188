#pragma once

#include "core/device/device.h"

#include <array>
#include <chrono>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <random>
#include <set>

namespace fivefold {

/// The mains that a set of simulated drives share. Thread-safe.
class SimulatedPower {
public:
    /// The power fails during the write or flush that comes after this many more.
    void cutAfter(std::uint64_t operations);
    void restore();
    [[nodiscard]] bool isOn() const;
    /// Writes and flushes so far.
    [[nodiscard]] std::uint64_t operations() const;

    /// Counts one, and says whether the power outlasted it.
    bool spendOperation();

private:
    mutable std::mutex mutex_;
    std::uint64_t operations_ = 0;
    std::uint64_t cutAt_ = UINT64_MAX;
};

/// A drive in memory, with a volatile write cache and faults on demand. Its randomness comes from its seed alone.
/// Thread-safe. Make it with std::make_shared: the devices that it hands out keep it alive.
class SimulatedDrive : public std::enable_shared_from_this<SimulatedDrive> {
public:
    struct Faults {
        double lostWriteChance = 0;        ///< Acknowledged, and never made.
        double misdirectedWriteChance = 0; ///< Made near some other place that has been written.
        double writeErrorChance = 0;
        bool failsNextFlush = false; ///< And loses its cache, as a power cut would.
        bool isFull = false;         ///< Like a sparse image on a full filesystem: only allocated blocks take writes.
        bool isWriteProtected = false;
        /// The next write gets no answer, and the open devices die. It lands when landLateWrite() says so.
        bool hangsOnNextWrite = false;
        std::chrono::milliseconds transferTime{}; ///< Of every read and write.
        std::chrono::milliseconds readLag{};      ///< Of every read, on top of that.
        std::chrono::milliseconds failureTime{};  ///< Of a read that meets a bad sector.
    };

    SimulatedDrive(std::string name, std::uint64_t sizeBytes, std::shared_ptr<SimulatedPower> power,
                   std::uint64_t seed);

    [[nodiscard]] const DeviceInfo& info() const { return info_; }
    /// Like a descriptor, it stays dead once the drive has been unplugged or has lost power.
    DevicePtr open();
    /// A copy of what it holds now, as dd would make.
    std::shared_ptr<SimulatedDrive> clone(std::string name) const;

    /// Each unflushed sector keeps any one of the contents that it has had since the last flush. That covers writes
    /// that are dropped, reordered and torn. Open devices die.
    void losePower();

    [[nodiscard]] Faults faults() const;
    void setFaults(const Faults& faults);
    /// Changes what is on the medium, behind everyone's back. Any offset and length.
    void overwrite(std::uint64_t offset, ConstBytes bytes);
    [[nodiscard]] std::vector<std::uint8_t> peek(std::uint64_t offset, std::size_t length) const;
    /// Reads of these blocks fail until they are written.
    void makeUnreadable(std::uint64_t offset, std::uint64_t length);
    /// Open devices die, as they do when an image is cut short.
    void resize(std::uint64_t sizeBytes);
    /// A copy that lies this far into a larger drive, as a partition does in the image of a whole disk.
    std::shared_ptr<SimulatedDrive> shifted(std::string name, std::uint64_t offset) const;
    /// False where no write was waiting.
    bool landLateWrite();
    [[nodiscard]] bool hasLateWrite() const;
    /// How it lets the time of a slow transfer pass. Only such a drive counts as one that may stall.
    void setSleeper(std::function<void(std::chrono::milliseconds)> sleep);
    /// Writes, zeroings and discards so far.
    [[nodiscard]] std::uint64_t changeCount() const;

    /// The offset of some block that has been written.
    std::uint64_t anyAllocatedOffset();
    /// Of every such block between these offsets.
    [[nodiscard]] std::vector<std::uint64_t> allocatedOffsets(std::uint64_t begin, std::uint64_t end) const;

    [[nodiscard]] std::uint64_t bytesRead() const;
    [[nodiscard]] std::uint64_t bytesWritten() const;

private:
    class Handle;
    static constexpr std::size_t kPageBytes = 4096;
    using Page = std::array<std::uint8_t, kPageBytes>;
    using PagePtr = std::shared_ptr<const Page>; ///< Null for a hole.

    // These need the lock.
    [[nodiscard]] Status checkAccess(std::uint64_t generation, std::uint64_t offset, std::uint64_t length) const;
    Status read(std::uint64_t offset, Bytes into);
    Status write(std::uint64_t offset, ConstBytes bytes);
    Status punchHole(std::uint64_t offset, std::uint64_t length);
    Status allocate(std::uint64_t offset, std::uint64_t length);
    Status takeSpaceFor(std::uint64_t page);
    Status flush();
    [[nodiscard]] PagePtr pageAt(std::uint64_t page) const;
    void setPage(std::uint64_t page, PagePtr contents);
    void cachePage(std::uint64_t page, PagePtr contents);
    void scrambleCache();
    std::uint64_t anyAllocatedPage();
    bool happens(double chance);

    DeviceInfo info_;
    std::shared_ptr<SimulatedPower> power_;
    mutable std::mutex mutex_;
    std::mt19937_64 random_;
    Faults faults_;
    std::uint64_t generation_ = 0;
    std::map<std::uint64_t, PagePtr> pages_;
    std::map<std::uint64_t, std::vector<PagePtr>>
        earlier_; ///< Of unflushed pages: the durable contents, and each since.
    std::set<std::uint64_t> unreadable_;
    struct LateWrite {
        DevicePtr sender; ///< Kept alive, as by a thread that waits for the answer.
        std::uint64_t offset = 0;
        std::vector<std::uint8_t> bytes;
    };
    std::optional<LateWrite> lateWrite_;
    std::function<void(std::chrono::milliseconds)> sleep_;
    std::uint64_t freedPages_ = 0; ///< Given back while it was full, and so there to be used.
    std::uint64_t changeCount_ = 0;
    std::uint64_t bytesRead_ = 0;
    std::uint64_t bytesWritten_ = 0;
};

} // namespace fivefold
