#include "app/ctl/commands.h"
#include "app/ctl/output.h"
#include "core/service/filesystem/damage_trace.h"
#include "core/service/setup/elevation.h"
#include "core/service/setup/udev_properties.h"
#include "core/service/system/signals.h"
#include "core/service/wire/subprocess.h"

#include <csignal>

namespace fivefold::ctl {

int runInternalCommand(const std::vector<std::string>& words) {
    Status done = fail(ErrorCode::InvalidArgument, Message::plain("`internal` is for Fivefold's own use."));
    if (words.size() == 2 && words[0] == "udev") {
        std::ranges::for_each(udevPropertiesOf(words[1]), printLine);
        done = {};
    } else if (words == std::vector<std::string>{"trace-damage"}) {
        done = wire::answerOnStandardOutput<DamageQuery>(
            [](const DamageQuery& query) { return Result<DamagedFiles>(traceDamage(query)); });
    } else if (words == std::vector<std::string>{"admin"}) {
        // A window that closes, or a link that drops, must not leave the work half done.
        catchSignals();
        std::signal(SIGPIPE, SIG_IGN);
        done = answerAdminRequest();
    }
    if (!done) {
        tell(done.error().message.english());
    }
    return static_cast<int>(done ? Exit::Done : Exit::Refused);
}

} // namespace fivefold::ctl
