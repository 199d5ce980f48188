#include "app/ctl/array_session.h"
#include "app/ctl/commands.h"
#include "app/ctl/progress_line.h"
#include "app/ctl/reports.h"
#include "core/service/api/results.h"
#include "core/service/api/units.h"
#include "core/service/client/transfer.h"
#include "core/service/system/signals.h"

#include <fmt/format.h>

namespace fivefold::ctl {
namespace {

TransferProgress showOn(ProgressLine& line) {
    return [&line, began = std::chrono::steady_clock::now()](std::uint64_t done, std::uint64_t total) {
        const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
        if (seconds > 0.5 && done > 0) {
            const double rate = static_cast<double>(done) / seconds;
            const std::string left =
                total < done ? "" : ", about " + formatDuration(static_cast<double>(total - done) / rate) + " left";
            line.show(fmt::format("{}, {}/s{}", formatSize(done), formatSize(static_cast<std::uint64_t>(rate)), left));
        }
        return signalsCaught() == 0;
    };
}

Result<Exit> runWrite(const Arguments& arguments) {
    const Result<std::uint64_t> offset = arguments.size("--offset");
    FIVEFOLD_TRY(offset);
    return withArray(arguments, Intent::Change, [&](Session& session) {
        ProgressLine line;
        return mapped(copyToVolume(session, arguments.text("FILE"), *offset, showOn(line)), [&](std::uint64_t bytes) {
            line.show({});
            if (arguments.wantsJson()) {
                printJson({{"offset", jsonOf(*offset)}, {"bytes", jsonOf(bytes)}});
            }
            return Exit::Done;
        });
    });
}

Result<Exit> readInto(Session& session, const Arguments& arguments, ReadRequest request) {
    SalvageReport salvage;
    request.salvage = arguments.has("--salvage") ? &salvage : nullptr;
    ProgressLine line;
    const Result<std::uint64_t> bytes = copyFromVolume(session, request, showOn(line));
    line.show({});
    for (const Range& range : salvage.unreadable) {
        tell(fmt::format("{} bytes at offset {} cannot be read. Zeros stand in their place.", range.size(),
                         range.begin));
    }
    for (const Range& range : salvage.unchecked) {
        tell(fmt::format("{} bytes at offset {} are unchecked: nothing vouches for them, and they may be old or wrong.",
                         range.size(), range.begin));
    }
    if (!bytes && bytes.error().code == ErrorCode::Uncorrectable) {
        return fail(ErrorCode::Uncorrectable,
                    bytes.error().message.english() + " --salvage copies all that can be read.");
    }
    FIVEFOLD_TRY(bytes);
    // Standard output cannot carry both the data and a report.
    if (arguments.wantsJson() && request.path != "-") {
        printJson({{"offset", jsonOf(request.offset)},
                   {"bytes", jsonOf(*bytes)},
                   {"unreadable", rangesJson(salvage.unreadable)},
                   {"unchecked", rangesJson(salvage.unchecked)}});
    }
    if (!salvage.unreadable.empty()) {
        return Exit::DataFailed;
    }
    return salvage.unchecked.empty() ? Exit::Done : Exit::Attention;
}

Result<Exit> runRead(const Arguments& arguments) {
    const Result<std::uint64_t> offset = arguments.size("--offset");
    FIVEFOLD_TRY(offset);
    const Result<std::uint64_t> length = arguments.size("--length");
    FIVEFOLD_TRY(length);
    const ReadRequest request{.path = arguments.text("FILE"),
                              .offset = *offset,
                              .length = arguments.has("--length") ? std::optional(*length) : std::nullopt,
                              .force = arguments.has("--force")};
    return withArray(arguments, Intent::Change,
                     [&](Session& session) { return readInto(session, arguments, request); });
}

} // namespace

CommandSpecs dataCommands() {
    using enum Parameter::Count;
    const Parameter offset{"--offset", "N", "Where in the volume to start"};
    return {{"write",
             "Copy a file into the volume; it is durable on exit",
             "fivefoldctl write tank photos.tar --offset 100M",
             {arrayParameter(), {"FILE", "", "A file, or - for standard input", One}, offset},
             runWrite},
            {"read",
             "Copy from the volume, checking and healing on the way",
             "fivefoldctl read tank - --offset 100M --length 20M | sha256sum",
             {arrayParameter(),
              {"FILE", "", "A file, or - for standard output", One},
              offset,
              {"--length", "N", "How much to read; all the rest unless given"},
              {"--salvage", "", "Also copy what nothing vouches for, and put zeros for what cannot be read"},
              {"--force", "", "Overwrite a drive that holds something, unless it is a member"}},
             runRead}};
}

} // namespace fivefold::ctl
