#include "core/service/client/output_file.h"

#include "core/service/api/results.h"
#include "core/service/drives/overlap.h"
#include "core/service/drives/targets.h"
#include "core/service/system/paths.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <cerrno>

namespace fivefold {
namespace {

std::unexpected<Error> refuseOutput(const Message& why) {
    return fail(ErrorCode::Occupied, Message::tr("{} Nothing was changed.", why));
}

/// Once output has begun, no error is a mere refusal.
Error asFailedOutput(Error error) {
    error.code = ErrorCode::Io;
    return error;
}

Status checkNotOfAnArray(const std::string& path, const ProbedDevice& probed, const Snapshot& snapshot) {
    if (probed.isInsideMember) {
        return refuseOutput(Message::tr("{} lies inside a Fivefold member.", path));
    }
    if (probed.label && probed.label->obstacle != Obstacle::Reused) {
        const Message member = describeLabel(*probed.label);
        return refuseOutput(isSureMember(probed.label) ? Message::tr("{} is {}.", path, member)
                                                       : Message::tr("{} contains {}.", path, member));
    }
    if (const ErrorCode code = probed.label ? ErrorCode::NoLabel : probed.label.error().code;
        code == ErrorCode::DamagedLabel || code == ErrorCode::NewerFormat) {
        return refuseOutput(Message::tr("{} is a Fivefold member whose label this version cannot read.", path));
    }
    const auto isThere = [&](const MemberStatus& member) {
        return member.state != MemberState::Missing &&
               (sharesBytes(path, member.path) || sharesBytes(path, member.replacementPath));
    };
    const auto isSpare = [&](const SpareStatus& spare) { return sharesBytes(path, spare.path); };
    if (const std::vector<ProbedDevice> members = membersOverlapping(path); !members.empty()) {
        return refuseOutput(Message::tr("{} overlaps {}, which is {}.", path, members.front().path,
                                        describeLabel(*members.front().label)));
    }
    if (std::ranges::any_of(snapshot.array.members, isThere) || std::ranges::any_of(snapshot.array.spares, isSpare)) {
        return refuseOutput(Message::tr("{} is part of this very array.", path));
    }
    if (!probed.device) {
        return refuseOutput(
            Message::tr("{} So there is no telling whether it is a member.", probed.label.error().message));
    }
    return {};
}

/// The shell has opened standard output, and what a drive there holds is the user's affair.
Status checkOverwritable(const std::string& path, const Snapshot& snapshot, const OutputFile::Options& options,
                         bool isStandardOutput) {
    if (isOwnVolume(path, snapshot, options.isOfVolume)) {
        return refuseOutput(Message::tr("{} is part of this very array: it is on its volume.", path));
    }
    FIVEFOLD_TRY(checkOutsideState(path));
    std::error_code ignored;
    const bool isDrive = std::filesystem::is_block_file(path, ignored);
    const bool hasContents =
        std::filesystem::is_regular_file(path, ignored) && std::filesystem::file_size(path, ignored) > 0;
    if (!isDrive && !hasContents) {
        return {};
    }
    const ProbedDevice probed = probeDevices({path}, Escalation::None).front();
    if (isStandardOutput && !probed.device && !probed.isInsideMember) {
        return {};
    }
    FIVEFOLD_TRY(checkNotOfAnArray(path, probed, snapshot));
    if (isStandardOutput) {
        return {};
    }
    FIVEFOLD_TRY(checkNotAttached(path));
    if (const std::uint64_t size = probed.device->info().sizeBytes; isDrive && size < options.bytes) {
        return refuseOutput(Message::tr("{} has {} bytes, and the copy needs {}.", path, size, options.bytes));
    }
    if (options.force || (!isDrive && !probed.label)) {
        return {};
    }
    const Result<Message> contents = contentsOf(*probed.device, probed.label);
    FIVEFOLD_TRY(contents);
    return contents->empty()
               ? Status()
               : fail(
                     ErrorCode::Occupied,
                     Message::tr("{} holds {}. Nothing was changed. To overwrite that, use `fivefoldctl read --force`.",
                                 path, *contents));
}

/// A file that is mounted on its path, such as another array's volume, cannot be renamed over. One that is named by a
/// descriptor must stay the file that the descriptor has.
bool isWorthReplacing(const std::string& path) {
    const std::string whole = absolutePath(path);
    const bool isByDescriptor =
        whole.starts_with("/proc/") || whole.starts_with("/dev/fd/") || whole.starts_with("/dev/std");
    struct statx status{};
    return !isByDescriptor && ::statx(AT_FDCWD, path.c_str(), 0, STATX_TYPE | STATX_SIZE, &status) == 0 &&
           S_ISREG(status.stx_mode) && status.stx_size > 0 && (status.stx_attributes & STATX_ATTR_MOUNT_ROOT) == 0;
}

} // namespace

bool isOwnVolume(const std::string& path, const Snapshot& snapshot, bool throughFilesystems) {
    return restsOn(path, snapshot.volume.file, throughFilesystems) ||
           restsOn(path, snapshot.volume.loopDevice, throughFilesystems);
}

Result<OutputFile> OutputFile::open(const std::string& path, const Snapshot& snapshot, const Options& options) {
    std::error_code ignored;
    if (path == "-") {
        // A pipe has no path.
        if (const std::string real = std::filesystem::canonical("/proc/self/fd/1", ignored); !real.empty()) {
            FIVEFOLD_TRY(checkOverwritable(real, snapshot, options, true));
        }
        return OutputFile(Message::tr("standard output"), Descriptor(::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)));
    }
    FIVEFOLD_TRY(checkOverwritable(path, snapshot, options, false));
    if (isWorthReplacing(path)) {
        Result<SavedFile> draft = SavedFile::begin(path);
        if (draft) {
            return OutputFile(path, {}, std::move(*draft));
        }
        // A file that may be written in a folder that may not can only be written in place.
        if (draft.error().code != ErrorCode::Denied) {
            return std::unexpected(draft.error());
        }
    }
    // On a block device, O_EXCL refuses one that is mounted.
    const int flags = std::filesystem::is_block_file(path, ignored) ? O_EXCL : O_CREAT | O_TRUNC;
    Descriptor file(::open(path.c_str(), O_WRONLY | O_CLOEXEC | flags, 0666));
    if (!file) {
        return failFromErrno(errno, Message::tr("open {}", path));
    }
    return OutputFile(path, std::move(file));
}

Status OutputFile::write(std::string_view bytes) {
    return withError(writeFully(draft_ ? draft_->descriptor() : file_.get(), bytes, name_), asFailedOutput);
}

Status OutputFile::finish() {
    return withError(draft_ ? draft_->commit() : finishWriting(file_.get(), name_), asFailedOutput);
}

} // namespace fivefold
