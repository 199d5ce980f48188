#pragma once

#include "core/service/care/caretaker.h"
#include "core/service/locate/locator.h"
#include "core/service/open_array/member_changes.h"
#include "core/service/sandbox/sandbox.h"
#include "core/service/volume/attachment.h"

namespace fivefold {

/// What a command's handler may use.
struct CommandContext {
    OpenArray open;
    MemberChanges& changes;
    Sandbox& sandbox;
    Attachment& attachment;
    Locator& locator;
    Writer& writer;                 ///< Of whoever sent the command.
    Caretaker* caretaker = nullptr; ///< Null where a command owns the array.
    std::function<Snapshot()> snapshot;
    std::uint64_t defaultLimitBytesPerSecond = 0;
};

Result<Reply> dispatch(const CommandContext& context, const Command& command);

} // namespace fivefold
