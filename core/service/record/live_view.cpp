#include "core/service/record/live_view.h"

#include <cmath>

namespace fivefold {
namespace {

constexpr std::uint64_t kMostMapColumns = 64;

/// Counters restart when a member is replaced.
std::uint64_t growthOf(std::uint64_t now, std::uint64_t before) {
    return now >= before ? now - before : now;
}

/// What a cell of a written column shows where no damage was found.
MapCell plainCellOf(const MemberStatus& member, const std::optional<JobView>& job, bool isPassed) {
    const bool isRebuilt = job && job->kind == JobKind::Rebuild && std::ranges::count(job->members, member.role) > 0;
    const bool isComing = member.state == MemberState::Online || (isRebuilt && !job->hasEnded());
    if (isRebuilt && isPassed && isComing) {
        return MapCell::Rebuilt;
    }
    if (member.state != MemberState::Online) {
        return MapCell::Lost;
    }
    return isPassed ? MapCell::Clean : MapCell::Waiting;
}

} // namespace

std::uint64_t LiveView::stripesPerColumn(const Geometry& geometry) {
    return std::max<std::uint64_t>((geometry.stripeCount + kMostMapColumns - 1) / kMostMapColumns, 1);
}

void LiveView::note(const Damage& damage, const Geometry& geometry) {
    const std::uint64_t blocks = damage.blocks.size();
    for (int check = 0; check < kParityCount; ++check) {
        syndromes_.fired[check] += (damage.firedChecks >> check & 1) != 0 ? blocks : 0;
    }
    if (const auto parity = std::ranges::count(damage.wrong, true, &Role::isParity); parity == 0) {
        syndromes_.dataOnlyBlocks += damage.wrong.empty() ? 0 : blocks;
    } else {
        (parity == std::ssize(damage.wrong) ? syndromes_.parityOnlyBlocks : syndromes_.mixedBlocks) += blocks;
    }
    syndromes_.blocksFoundByChecksums += damage.failedChecksum.empty() ? 0 : blocks;
    syndromes_.blocksFoundBySyndromes += damage.firedChecks == 0 ? 0 : blocks;
    syndromes_.recent.insert(syndromes_.recent.begin(), {++lastDamageId_, nowMs(), damage});
    syndromes_.recent.resize(std::min(syndromes_.recent.size(), SyndromeView::kMaxRecent));

    const Range stripes = geometry.stripesOf(damage.blocks);
    const std::uint64_t width = stripesPerColumn(geometry);
    const auto mark = [&](Role role, MapCell cell) {
        for (std::uint64_t column = stripes.begin / width; column * width < stripes.end; ++column) {
            MapCell& marked = damaged_[{role, column}];
            marked = std::max(marked, cell);
        }
    };
    for (const std::vector<Role>& roles : {damage.wrong, damage.unreadable}) {
        for (const Role role : roles) {
            mark(role, damage.isRepaired ? MapCell::Repaired : MapCell::Wrong);
        }
    }
    for (const Role role : damage.suspects) {
        mark(role, damage.isRepaired ? MapCell::Repaired : MapCell::Uncorrectable);
    }
    for (int index = 0;
         damage.verdict == BlockVerdict::Uncorrectable && !damage.isRepaired && index < geometry.memberCount();
         ++index) {
        if (const Role role = Role::at(index, geometry.dataCount()); std::ranges::count(damage.verified, role) == 0) {
            mark(role, MapCell::Uncorrectable);
        }
    }
}

SyndromeSample LiveView::sample(const ArrayStatus& status) {
    const SyndromeSample totals{nowMs(), status.blocks.clean, status.blocks.corrected, status.blocks.uncorrectable,
                                syndromes_.fired};
    SyndromeSample second{totals_.timeMs, growthOf(totals.clean, totals_.clean),
                          growthOf(totals.corrected, totals_.corrected),
                          growthOf(totals.uncorrectable, totals_.uncorrectable)};
    std::ranges::transform(totals.fired, totals_.fired, second.fired.begin(), growthOf);
    const std::int64_t now = steadyMs();
    const double seconds = std::max(static_cast<double>(now - std::exchange(sampledMs_, now)) / 1000, 0.25);
    totals_ = totals;

    for (const MemberStatus& member : status.members) {
        Rate& rate = rates_[member.role];
        rate = {member.counters,
                static_cast<double>(growthOf(member.counters.bytesRead, rate.counters.bytesRead)) / seconds,
                static_cast<double>(growthOf(member.counters.bytesWritten, rate.counters.bytesWritten)) / seconds};
    }
    if (syndromes_.seconds.size() == SyndromeView::kMaxSeconds) {
        syndromes_.seconds.erase(syndromes_.seconds.begin());
    }
    syndromes_.seconds.push_back(second);
    return second;
}

void LiveView::sampleVolume(std::uint64_t bytesRead, std::uint64_t bytesWritten) {
    const std::int64_t now = steadyMs();
    const double seconds = std::max(static_cast<double>(now - std::exchange(volumeSampledMs_, now)) / 1000, 0.25);
    const auto add = [&](std::vector<std::uint64_t>& rates, std::uint64_t bytes) {
        if (rates.size() == Throughput::kMaxSeconds) {
            rates.erase(rates.begin());
        }
        rates.push_back(std::llround(static_cast<double>(bytes) / seconds));
    };
    add(throughput_.read, bytesRead - std::exchange(volumeTotals_.bytesRead, bytesRead));
    add(throughput_.written, bytesWritten - std::exchange(volumeTotals_.bytesWritten, bytesWritten));
}

StripeMap LiveView::mapOf(const Snapshot& snapshot) const {
    const Geometry& geometry = snapshot.array.geometry;
    const std::uint64_t width = stripesPerColumn(geometry);
    StripeMap map{.columns = static_cast<int>((geometry.stripeCount + width - 1) / width), .stripesPerColumn = width};
    if (const std::optional<JobView>& job = snapshot.job; job && job->kind != JobKind::Grow) {
        const std::uint64_t next = job->state == JobState::Finished ? geometry.stripeCount : job->progress.nextStripe;
        map.cursor =
            next >= geometry.stripeCount ? map.columns : static_cast<double>(next) / static_cast<double>(width);
    }
    for (const MemberStatus& member : snapshot.array.members) {
        for (int column = 0; column < map.columns; ++column) {
            const bool isWritten = column >= std::ssize(written_) || written_[column];
            MapCell cell = isWritten ? plainCellOf(member, snapshot.job, column + 1 <= map.cursor) : MapCell::Unwritten;
            if (const auto damage = damaged_.find({member.role, column});
                damage != damaged_.end() && cell != MapCell::Lost) {
                cell = damage->second;
            }
            map.cells.push_back(static_cast<std::uint8_t>(cell));
        }
    }
    return map;
}

void LiveView::fill(Snapshot& snapshot) const {
    snapshot.syndromes = syndromes_;
    snapshot.map = mapOf(snapshot);
    snapshot.throughput = throughput_;
    for (std::size_t index = 0; index < snapshot.members.size(); ++index) {
        if (const auto rate = rates_.find(snapshot.array.members[index].role); rate != rates_.end()) {
            snapshot.members[index].readBytesPerSecond = rate->second.read;
            snapshot.members[index].writtenBytesPerSecond = rate->second.written;
        }
    }
}

} // namespace fivefold
