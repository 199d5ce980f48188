#pragma once

#include "core/service/api/snapshot.h"

// Sentences that the history, the alerts and the commands share.
namespace fivefold {

/// Either may be empty.
Message joinSentences(const Message& first, const Message& second);
/// "1 block", "214 blocks".
Message blockCount(std::uint64_t count);
/// "D1 and P2", or "12 members" where a list would be long.
Message nameOrCount(const std::vector<Role>& roles);

/// "The array is degraded."
Message describeArrayState(ArrayState state);
/// "D3 is missing.", with the reason and the way out.
Message describeMember(const MemberStatus& member);

/// "Its drive was /dev/sdc (Shelf 9, serial Z1X), and has been gone since 2026-01-05T09:30:00Z." Or empty.
Message describeLastSeen(const std::optional<LastSeen>& seen, const std::string& bay);
/// "/dev/sdc (Shelf 9, serial Z1X, bay "3")", with as much of that as is known.
Message nameDrive(const LastSeen& drive, const std::string& bay);
/// "D3 has the serial Z1X, and is in bay "3"." Empty where neither is known.
Message describeWhichDrive(Role role, const MemberView& view);
/// What to look for, and for how long.
Message describeLocating(Role role, const Locating& locating);
/// Why a device is not in use, with its path.
Message describeSetAside(const SetAsideDevice& device);
/// With the way out. Empty where there is space.
Message describeLackOfSpace(const ArrayStatus& status);

/// What it means that blocks lack checksums, and what to do. Empty where none does.
Message describeChecksumGaps(const ChecksumGaps& gaps);

/// "Scrub", "Rebuild of D3 and P1".
Message titleOf(const JobView& job);
/// "Scrub paused at 40%.", or what a finished job found.
Message describeJob(const JobView& job);
Severity severityOf(const JobView& job);
int percentOf(const JobView& job);

} // namespace fivefold
