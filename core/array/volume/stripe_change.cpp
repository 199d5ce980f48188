#include "core/array/volume/stripe_change.h"

namespace fivefold {

Status changeStripes(Engine& engine, Range stripes, Room room, const std::function<Status()>& change) {
    while (true) {
        if (std::optional<Error> reason = engine.whyReadOnly()) {
            return std::unexpected(std::move(*reason));
        }
        bool needsCheckpoint = false;
        {
            const auto gate = engine.writeGate.shared();
            const WriteBatch::Reservation reservation(engine.batch, room.blocks, room.marks);
            if (reservation.isGranted() && engine.labels.isRecorded()) {
                const auto lock = engine.stripeLocks.exclusive(stripes);
                needsCheckpoint = room.reusesStripes && engine.map.hasRecentTrim(stripes);
                if (!needsCheckpoint) {
                    return change();
                }
            }
        }
        FIVEFOLD_TRY(commitOrSync(engine, needsCheckpoint));
    }
}

Status commitOrSync(Engine& engine, bool needsCheckpoint) {
    const auto gate = engine.writeGate.exclusive();
    FIVEFOLD_TRY(engine.labels.record());
    return needsCheckpoint ? engine.committer.sync() : engine.committer.commit();
}

void markChanged(Engine& engine, Range stripes, StripeChange change) {
    engine.map.mark(stripes, change);
    engine.batch.mark(stripes, change);
}

} // namespace fivefold
