#include "core/array/multihost/beat_watch.h"

#include "core/array/multihost/process_mark.h"

namespace fivefold {
namespace {

/// A beat that a later holder has superseded does not count.
bool mayAnyBeAlive(const Beats& beats, const ProcessMark& self) {
    const std::uint64_t settled = settledGeneration(beats);
    return std::ranges::any_of(beats, [&](const auto& entry) {
        const Beat& beat = entry.second;
        return beat.generation >= settled && beat.state != BeatState::Released &&
               !isKnownToHaveEnded(beat.process, self);
    });
}

} // namespace

std::uint64_t settledGeneration(const Beats& beats) {
    std::uint64_t settled = 0;
    for (const auto& [token, beat] : beats) {
        settled = std::max(settled, beat.state == BeatState::Claiming ? 0 : beat.generation);
    }
    return settled;
}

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
    for (Steady::time_point since = Steady::now(), looked = since;
         mayAnyBeAlive(seen, self) && looked < since + silence;) {
        std::this_thread::sleep_for(silence / 40);
        looked = Steady::now();
        const BeatBoard::Reading reading = board.read(devices);
        if (reading.answered.empty() && looked >= since + silence) {
            return fail(ErrorCode::Gone, Message::tr("The members stopped answering, so there is no telling whether "
                                                     "another machine has the array."));
        }
        // A member that misses one look must not make its old beat seem new at the next.
        for (const auto& [token, beat] : reading.beats) {
            if (const auto before = seen.find(token); before != seen.end() && beat.count <= before->second.count) {
                continue;
            }
            if (beat.state == BeatState::Holding &&
                (seen.contains(token) || beat.generation >= settledGeneration(seen))) {
                return std::unexpected(inUseBy(beat));
            }
            seen[token] = beat;
            since = Steady::now();
        }
        // A claim that was given up has been erased.
        std::erase_if(seen, [&](const auto& entry) {
            return entry.second.state == BeatState::Claiming && !reading.beats.contains(entry.first) &&
                   reading.answered.size() == devices.size();
        });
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
