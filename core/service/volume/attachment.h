#pragma once

#include "core/service/api/commands.h"
#include "core/service/open_array/open_array.h"
#include "core/service/system/periodic.h"
#include "core/service/volume/nbd_export.h"
#include "core/service/volume/sleep_lock.h"
#include "core/service/volume/stable_link.h"
#include "core/service/volume/volume_file.h"

namespace fivefold {

/// Offers the volume as a file, and on that a loop device and an NBD export. It takes them down from the top, and never
/// from under a user, except in tearDown(). Thread-safe.
class Attachment {
public:
    explicit Attachment(OpenArray open) : open_(open) {}

    /// To a volume that is attached already, it adds the loop device or the export that it lacks.
    Result<VolumeView> attach(const AttachVolume& command);
    /// Fails with Busy, and names them, while the volume has users. With `unmount`, it first takes down what is idle on
    /// its own loop device.
    Status detach(bool unmount, const GivesUp& givesUp = {});
    /// One try at detach(), for an owner that wants to leave. The view and the history then say whom it waits for.
    Status stop(const GivesUp& givesUp);
    /// Detaches whatever is in the way.
    void tearDown();
    /// Lets the loop device grow with the volume.
    void followGrowth();
    /// Moves the link in /dev/fivefold to the array's present name.
    void followName();

    /// Fails while a filesystem or a device stands on the volume, which would not expect a write from elsewhere.
    [[nodiscard]] Status checkUnmounted() const;
    /// Fails where the path is the volume itself, or a device or file on it, which cannot hold one of its own members.
    [[nodiscard]] Status checkOutside(const std::string& path) const;
    [[nodiscard]] VolumeView view() const;

private:
    Status build(const AttachVolume& command, VolumeView& view);
    Status addExportAndLoop(const AttachVolume& command, VolumeView& view);
    [[nodiscard]] Status checkAddsSomething(const AttachVolume& command) const;
    std::string linkTo(const std::string& loopDevice);
    void tend();
    Status takeDown(const GivesUp& givesUp);
    [[nodiscard]] VolumeUsers users() const;
    /// Empty where there is none, or the admin has detached it.
    [[nodiscard]] std::string ownLoop() const;
    void release();

    OpenArray open_;
    std::mutex changing_;
    std::unique_ptr<VolumeFile> file_;
    std::unique_ptr<NbdExport> export_;
    std::unique_ptr<SleepLock> sleepLock_;
    std::optional<StableLink> link_;
    bool isReadOnly_ = false;
    std::uint64_t loopBytes_ = 0;
    bool isLoopProtected_ = false;

    mutable std::mutex mutex_; ///< For the next three, which snapshots read.
    VolumeView view_;
    Message stopProblem_;
    std::optional<std::chrono::steady_clock::time_point> stopLoggedAt_;

    std::unique_ptr<Periodic> tending_; ///< Last, so that it ends first.
};

} // namespace fivefold
