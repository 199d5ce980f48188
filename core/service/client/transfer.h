#pragma once

#include "core/service/client/command_runner.h"

// Copies between files and a volume. The path "-" is standard input or output.
namespace fivefold {

/// Gets the bytes done and the total, which is zero for a stream. Returning false stops the copy.
using TransferProgress = std::function<bool(std::uint64_t, std::uint64_t)>;

/// A file that does not fit is refused before any of it is written. What was copied is durable on return.
Result<std::uint64_t> copyToVolume(CommandRunner& session, const std::string& path, std::uint64_t offset,
                                   const TransferProgress& progress);

/// Where a salvaged copy is not to be believed, as runs of the volume's bytes.
struct SalvageReport {
    std::vector<Range> unreadable; ///< Zeros stand in their place.
    std::vector<Range> unchecked;  ///< Copied as the members hold them, with nothing to vouch for them.
};

struct ReadRequest {
    std::string path;
    std::uint64_t offset = 0;
    std::optional<std::uint64_t> length; ///< Unset: to the end of the volume.
    /// If it is set, the copy goes on past what a read refuses, and lists that here.
    SalvageReport* salvage = nullptr;
    bool force = false; ///< Overwrite a drive that holds something.
};

/// Stops at the first byte that cannot be read, with all before it written, unless that would replace a file: see
/// OutputFile, which also says what is never written over. What was copied is durable on return.
Result<std::uint64_t> copyFromVolume(CommandRunner& session, const ReadRequest& request,
                                     const TransferProgress& progress);

/// Oldest first, page by page, up to `most` of the newest. The filter's own limit is ignored.
Result<std::vector<Event>> fetchEvents(CommandRunner& session, EventFilter filter, std::uint64_t most);
/// Writes every event that matches as CSV, and returns their number.
Result<std::uint64_t> copyHistory(CommandRunner& session, const EventFilter& filter, const std::string& path);

} // namespace fivefold
