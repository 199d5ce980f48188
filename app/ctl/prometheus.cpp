#include "app/ctl/reports.h"
#include "core/service/api/condition.h"
#include "core/service/api/places.h"
#include "core/service/api/wording.h"

#include <fmt/format.h>

namespace fivefold::ctl {
namespace {

std::string labelValue(const std::string& text) {
    return QString::fromStdString(text)
        .replace('\\', R"(\\)")
        .replace('"', R"(\")")
        .replace('\n', R"(\n)")
        .toStdString();
}

class Exposition {
public:
    explicit Exposition(const Snapshot& snapshot) : snapshot_(snapshot) {
        labels_ = fmt::format(R"(array="{}",uuid="{}")", labelValue(snapshot.array.name), snapshot.array.uuid.text());
    }

    void family(std::string_view name, std::string_view help) {
        name_ = fmt::format("fivefold_{}", name);
        text_ += fmt::format("# HELP {0} {1}\n# TYPE {0} {2}\n", name_, help,
                             name.ends_with("_total") ? "counter" : "gauge");
    }

    void sample(auto value, std::string_view labels = {}) {
        text_ += fmt::format("{}{{{}{}}} {}\n", name_, labels_, labels, value);
    }

    void single(std::string_view name, std::string_view help, auto value) {
        family(name, help);
        sample(value);
    }

    /// `valueOf` gives nothing for a member that has no such figure.
    void byMember(std::string_view name, std::string_view help, auto valueOf) {
        family(name, help);
        for (std::size_t index = 0; index < snapshot_.members.size(); ++index) {
            const MemberStatus& member = snapshot_.array.members[index];
            if (const std::optional value = valueOf(member, snapshot_.members[index])) {
                sample(*value, fmt::format(R"(,member="{}")", member.role.name()));
            }
        }
    }

    [[nodiscard]] std::string text() const { return text_.substr(0, text_.size() - 1); }

private:
    const Snapshot& snapshot_;
    std::string labels_;
    std::string name_;
    std::string text_;
};

void addMemberMetrics(Exposition& out) {
    using Value = std::optional<std::int64_t>;
    out.byMember("member_online", "Whether the member is online.",
                 [](const auto& member, const auto&) -> Value { return member.state == MemberState::Online ? 1 : 0; });
    out.byMember("member_wrong_blocks_total", "Blocks in which the member was wrong.",
                 [](const auto&, const auto& view) -> Value { return view.wrongBlocks; });
    out.byMember("member_unreadable_blocks_total", "Blocks that the member could not read.",
                 [](const auto&, const auto& view) -> Value { return view.unreadableBlocks; });
    out.byMember("member_dropouts_total", "How often the drive went missing while the array was open.",
                 [](const auto&, const auto& view) -> Value { return view.dropouts; });
    out.byMember("member_unreliable", "Whether the member keeps dropping out, or keeps the others waiting.",
                 [](const auto& member, const auto&) -> Value { return member.isUnreliable ? 1 : 0; });
    out.byMember("member_slow", "Whether the member is far slower than the other drives.",
                 [](const auto& member, const auto&) -> Value { return member.isSlow ? 1 : 0; });
    out.byMember("member_read_latency_seconds", "The median time of the member's last 15 reads.",
                 [](const auto& member, const auto&) { return member.readLatency; });
    out.byMember("member_write_latency_seconds", "The median time of the member's last 15 writes.",
                 [](const auto& member, const auto&) { return member.writeLatency; });
    out.byMember("member_temperature_celsius", "The drive's temperature, from SMART.",
                 [](const auto&, const auto& view) -> Value {
                     return view.smart ? view.smart->temperatureCelsius : std::nullopt;
                 });
    out.byMember("member_reallocated_sectors", "Sectors that the drive has remapped, from SMART.",
                 [](const auto&, const auto& view) -> Value {
                     return view.smart ? view.smart->reallocatedSectors : std::nullopt;
                 });
}

void addPlaces(Exposition& out, const Snapshot& snapshot) {
    out.single("array_warnings", "Warnings, such as for a domain that holds more members than can be lost.",
               warningsOf(snapshot).size());
    out.family("member_info", "Always one. The labels say which drive the member is, and where it sits.");
    for (std::size_t index = 0; index < snapshot.members.size(); ++index) {
        const MemberView& view = snapshot.members[index];
        const Place place = placeOf(view);
        out.sample(1, fmt::format(R"(,member="{}",serial="{}",bay="{}",domain="{}")",
                                  snapshot.array.members[index].role.name(), labelValue(view.drive.serial),
                                  labelValue(place.bay), labelValue(place.domain)));
    }
}

} // namespace

std::string statusAsPrometheus(const Snapshot& snapshot) {
    const ArrayStatus& array = snapshot.array;
    Exposition out(snapshot);
    out.family("array_state", "One for the state that the array is in.");
    for (const ArrayState state : {ArrayState::Healthy, ArrayState::Degraded, ArrayState::Failed}) {
        out.sample(stateOf(snapshot) == state ? 1 : 0, fmt::format(R"(,state="{}")", nameOf(state)));
    }
    out.single("array_severity", "0 where all is well, 1 for attention, 2 where data cannot be read.",
               static_cast<int>(snapshot.headline.severity));
    out.single("array_size_bytes", "The size of the volume.", array.geometry.volumeBytes());
    out.single("array_written_bytes", "The part of the volume that holds data.", array.writtenBytes);
    out.single("array_lost_members", "Members in any state but online.", array.lostCount);
    out.single("array_protection_used",
               "Lost members plus wrong ones, which count twice without checksums; 4 can be corrected.",
               snapshot.protection.used(array.geometry));
    out.single("array_checksums", "Whether the array keeps checksums.", array.geometry.hasChecksums ? 1 : 0);
    out.single("array_checksum_unknown_blocks",
               "Blocks whose checksums are beyond recovery; a scrub gives them new ones.", array.checksumGaps.unknown);
    out.single("array_checksum_contradicted_blocks",
               "Blocks that may be old, and that only a salvage reads; write over them.",
               array.checksumGaps.contradicted);
    out.single("array_out_of_space_members", "Members with no space left beneath them.", array.outOfSpace.size());
    out.single("array_ready_spares", "Spares that are present.", readySpares(array).size());
    out.single("array_uncorrectable_blocks", "Blocks that are known to be past automatic repair.",
               unreadableBlocksIn(snapshot));
    out.single("array_unacknowledged_alerts", "Alerts that nobody has acknowledged.",
               std::ranges::count(snapshot.alerts, false, &Alert::isAcknowledged));
    out.single("array_last_scrub_timestamp_seconds", "When the last full scrub ended; zero for never.",
               array.scrub.lastFinishedAt);
    out.family("job_progress_ratio", "How far unfinished long work has come.");
    if (snapshot.job && !snapshot.job->hasEnded()) {
        out.sample(percentOf(*snapshot.job) / 100.0, fmt::format(R"(,kind="{}")", nameOf(snapshot.job->kind)));
    }
    addMemberMetrics(out);
    addPlaces(out, snapshot);
    return out.text();
}

} // namespace fivefold::ctl
