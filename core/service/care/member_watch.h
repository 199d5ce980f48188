#pragma once

#include "core/service/owner/member_changes.h"

namespace fivefold {

/// Takes back missing members as they return. Not thread-safe.
class MemberWatch {
public:
    MemberWatch(OpenArray open, MemberChanges& changes) : open_(open), changes_(changes) {}

    /// Call it about once a second.
    void look();

private:
    OpenArray open_;
    MemberChanges& changes_;
    std::string lastSigns_;
    std::int64_t lastSearchMs_ = 0;
};

} // namespace fivefold
