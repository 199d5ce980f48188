#include "core/array/multihost/beat_watch.h"

#include "core/array/multihost/process_mark.h"

namespace fivefold {
namespace {

/// A beat that a later holder has superseded does not count.
bool mayAnyBeAlive(const Beats& beats, const ProcessMark& self) {
    std::uint64_t settled = 0;
    for (const auto& [token, beat] : beats) {
        settled = std::max(settled, beat.state == BeatState::Claiming ? 0 : beat.generation);
    }
    return std::ranges::any_of(beats, [&](const auto& entry) {
        const Beat& beat = entry.second;
        return beat.generation >= settled && beat.state != BeatState::Released &&
               !isKnownToHaveEnded(beat.process, self);
    });
}

} // namespace

Error inUseBy(const Beat& holder) {
    return {
        ErrorCode::Occupied,
        Message::tr("The array is in use on the machine {}, by process {}. Two machines must not both have it open, "
                    "so stop it there first.",
                    holder.process.host, holder.process.id)};
}

Result<Beats> awaitSilence(BeatBoard& board, const Devices& devices, const ProcessMark& self,
                           std::chrono::milliseconds silence) {
    using Steady = std::chrono::steady_clock;
    Beats seen = board.read(devices).beats;
    for (Steady::time_point since = Steady::now(); mayAnyBeAlive(seen, self) && Steady::now() < since + silence;) {
        std::this_thread::sleep_for(silence / 40);
        Beats now = board.read(devices).beats;
        for (const auto& [token, beat] : now) {
            const auto before = seen.find(token);
            if (before != seen.end() && beat.count <= before->second.count) {
                continue;
            }
            if (beat.state == BeatState::Holding) {
                return std::unexpected(inUseBy(beat));
            }
            since = Steady::now();
        }
        seen = std::move(now);
    }
    return seen;
}

Status checkNotInUseElsewhere(const Devices& devices) {
    const std::chrono::milliseconds silence = BeatTiming().silence;
    BeatBoard board(silence);
    FIVEFOLD_TRY(awaitSilence(board, devices, markOfThisProcess(), silence));
    return {};
}

} // namespace fivefold
