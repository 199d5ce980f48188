#pragma once

#include "core/service/api/snapshot.h"
#include "core/service/system/saved_file.h"

namespace fivefold {

/// Where a copy out of an array goes: a file, a drive, a pipe, or standard output for "-".
/// A file that has contents is replaced only by finish(). All else is written as it comes.
class OutputFile {
public:
    struct Options {
        std::uint64_t bytes = 0; ///< That will be written.
        bool isOfVolume = false; ///< Then it may not lie in a filesystem on that volume.
        bool force = false;      ///< Overwrite a drive that holds something, but never a member.
    };

    /// Refuses a member or spare of any array, whatever overlaps one, the array's own volume and any state file.
    static Result<OutputFile> open(const std::string& path, const Snapshot& snapshot, const Options& options);

    Status write(std::string_view bytes);
    /// Durable on return.
    Status finish();
    [[nodiscard]] bool isReplacing() const { return draft_.has_value(); }

private:
    OutputFile(Message name, Descriptor file, std::optional<SavedFile> draft = {})
        : name_(std::move(name)), file_(std::move(file)), draft_(std::move(draft)) {}

    Message name_;
    Descriptor file_;
    std::optional<SavedFile> draft_;
};

/// Whether reading or writing `path` reaches the volume as its owner offers it.
bool isOwnVolume(const std::string& path, const Snapshot& snapshot, bool throughFilesystems);

} // namespace fivefold
