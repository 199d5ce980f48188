#pragma once

#include "core/array/members/member_io.h"

namespace fivefold {

/// With checksums, reads leave the parity alone, so a member that has stopped answering would show only when it is
/// needed. While the array is being read, this reads a block now and then from each drive that is not. Thread-safe.
class IdleProbe {
public:
    IdleProbe(const Geometry& geometry, Membership& membership, MemberIo& io, Monitor& monitor)
        : isNeeded_(geometry.hasChecksums), membership_(membership), io_(io), monitor_(monitor),
          lookedAt_(monitor.health().now()) {}

    /// False where it was not due. Never waits long for a drive that hangs.
    bool probe();

private:
    bool isNeeded_;
    Membership& membership_;
    MemberIo& io_;
    Monitor& monitor_;
    std::mutex mutex_;
    Clock::Duration lookedAt_;
    std::map<Role, std::uint64_t> bytesMoved_; ///< As of then.
};

} // namespace fivefold
