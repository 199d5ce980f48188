#pragma once

#include "core/service/api/snapshot.h"
#include "core/service/system/child_process.h"
#include "core/service/wire/fields.h"

namespace fivefold {

struct DamageQuery {
    std::string volumeFile; ///< Empty where the volume is not attached.
    std::vector<Range> lostRanges;
    bool areLostRangesCut = false;

    static DamageQuery of(const Snapshot& snapshot) {
        return {snapshot.volume.file, snapshot.lostRanges, snapshot.areLostRangesCut};
    }
    bool operator==(const DamageQuery&) const = default;
};

namespace wire {
FIVEFOLD_FIELDS(DamageQuery, volumeFile, lostRanges, areLostRangesCut);
}

/// Walks the volume's mounted filesystems, which takes long where they have many files. The files are in order of path.
DamagedFiles traceDamage(const DamageQuery& query);

/// The same in a child process, for an owner, which must never wait on its own volume.
Result<DamagedFiles> traceDamageInChild(const DamageQuery& query, const GivesUp& givesUp);

/// "2 files have lost 12 KiB: /srv/tank/a and /srv/tank/b."
Message describeDamagedFiles(const DamagedFiles& damage);

} // namespace fivefold
