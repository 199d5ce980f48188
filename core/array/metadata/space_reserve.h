#pragma once

#include "core/array/members/member_io.h"

namespace fivefold {

/// Gives unused space back to the filesystem or the thin pool under each member, and holds a little in reserve there:
/// when that is full, recording a trim takes space before it frees any.
class SpaceReserve {
public:
    SpaceReserve(const Geometry& geometry, Membership& membership, MemberIo& io)
        : geometry_(geometry), membership_(membership), io_(io) {}

    /// Does nothing while the reserve is held. For one thread at a time, as is release().
    void take();
    void release();

    /// A discard can keep a drive busy for seconds, so drives and servers get one only when space is short.
    enum class Urgency { Routine, OutOfSpace };
    /// The stripes must be unwritten, durably. Thread-safe.
    void discard(Range stripes, Urgency urgency) const;

private:
    const Geometry& geometry_;
    Membership& membership_;
    MemberIo& io_;
    bool isHeld_ = false;
};

} // namespace fivefold
