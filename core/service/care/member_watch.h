#pragma once

#include "core/service/open_array/member_changes.h"

#include <chrono>
#include <set>

namespace fivefold {

/// Takes back missing members as they return. Reading labels keeps every drive in the machine awake, so it searches
/// only on a sign that something has changed. Not thread-safe.
class MemberWatch {
public:
    MemberWatch(OpenArray open, MemberChanges& changes) : open_(open), changes_(changes) {}

    /// Call it about once a second.
    void look();

private:
    static std::string signsAt(const std::vector<std::string>& unheldPaths);
    bool hasAnyStartedAnswering(const std::vector<std::string>& unheldPaths);

    OpenArray open_;
    MemberChanges& changes_;
    std::string lastSigns_;
    std::set<std::string> answering_;
    std::chrono::steady_clock::time_point nextSearch_;
};

} // namespace fivefold
