#pragma once

#include "core/device/descriptor.h"
#include "core/service/system/child_process.h"
#include "core/service/volume/open_handles.h"
#include "core/service/volume/small_reads.h"

#include <sys/stat.h>

#include <thread>

struct fuse_session;

namespace fivefold {

/// A volume, mounted on one regular file through FUSE. Nothing is cached, so every user sees the others' writes.
/// Destroying it unmounts the file, and removes it if it was made for the purpose.
class VolumeFile {
public:
    struct Options {
        std::string path;
        bool readOnly = false;
        std::optional<gid_t> group; ///< May use the file too. Only root can offer that.
    };

    static Result<std::unique_ptr<VolumeFile>> mount(Volume& volume, const Options& options);
    ~VolumeFile();

    /// Where the array takes no writes now, the file cannot be opened for writing until it does.
    void protectUntilWritable() { isWriteProtected_ = !options_.readOnly; }
    [[nodiscard]] bool isWriteProtected();
    [[nodiscard]] OpenHandles& handles() { return handles_; }
    /// Rises with every request, so it shows whether the volume is quiet.
    [[nodiscard]] std::uint64_t requestCount() const { return requestCount_; }

    /// For the FUSE operations.
    [[nodiscard]] Volume& volume() const { return volume_; }
    [[nodiscard]] SmallReads& smallReads() { return *smallReads_; }
    [[nodiscard]] struct stat attributes() const;

private:
    VolumeFile(Volume& volume, Options options, bool isMade)
        : volume_(volume), options_(std::move(options)), isMade_(isMade), handles_(volume, options_.path) {}
    Status start();
    void serve(const Descriptor& waits);

    Volume& volume_;
    Options options_;
    bool isMade_;
    OpenHandles handles_;
    std::atomic<bool> isWriteProtected_ = false;
    std::atomic<std::uint64_t> requestCount_ = 0;
    std::optional<ExitGuard> guard_;
    std::time_t mountedAt_ = std::time(nullptr);
    fuse_session* session_ = nullptr;
    Descriptor stop_;
    std::unique_ptr<SmallReads> smallReads_ = std::make_unique<SmallReads>();
    std::vector<std::thread> threads_;
};

/// Whether a volume file is mounted there whose server was killed.
bool isDeadVolumeFile(const std::string& path);
Status unmountDeadVolumeFile(const std::string& path);

/// Tells the kernel that this thread, and those that it starts, are in the path of writeback, so that their allocations
/// never wait for it. Does nothing without CAP_SYS_RESOURCE.
void markAsIoFlusher();

} // namespace fivefold
