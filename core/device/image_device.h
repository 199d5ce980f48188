#pragma once

#include "core/device/descriptor_device.h"

#include <future>

namespace fivefold {

/// A regular file. It is gone once it is deleted, moved out of its folder or cut short.
class ImageDevice final : public DescriptorDevice {
public:
    ImageDevice(Descriptor descriptor, DeviceInfo info, Access access);

    Status write(std::uint64_t offset, ConstBytes bytes) override;
    Status flush() override;
    Status zero(std::uint64_t offset, std::uint64_t length) override;
    void discard(std::uint64_t offset, std::uint64_t length) override;
    Status allocate(std::uint64_t offset, std::uint64_t length) override;
    [[nodiscard]] bool isPresent() const override;
    [[nodiscard]] Space space() const override;

    /// Where an open file is, as far as the next start could find it.
    struct Whereabouts {
        std::uint64_t folder = 0; ///< Its inode, or zero where that cannot be told.
        bool hasName = false;
        bool operator==(const Whereabouts&) const = default;
    };

private:
    bool punchHole(std::uint64_t offset, std::uint64_t length);
    [[nodiscard]] Status checkSize() const;

    Whereabouts home_;
    mutable std::atomic<bool> hasShrunk_ = false;
    std::atomic<std::chrono::steady_clock::time_point> lookedAt_; ///< When a flush last found it at home.

    // On a filesystem that may hang, a thread of its own looks for the file.
    mutable std::mutex lookMutex_;
    mutable std::future<bool> look_;
    mutable bool wasPresent_ = true;
};

/// Whether calls on this file are served by the page cache and a local drive, and so need no time-out.
bool isOnLocalFilesystem(int descriptor);
bool isOnTmpfs(int descriptor);

} // namespace fivefold
