#include "app/ctl/delivery_json.h"
#include "app/ctl/drive_report.h"
#include "app/ctl/reports.h"
#include "app/ctl/volume_report.h"
#include "core/service/api/condition.h"
#include "core/service/api/places.h"
#include "core/service/api/wording.h"

#include <cmath>

namespace fivefold::ctl {
namespace {

const char* ownerName(OwnerKind kind) {
    return std::array{"command", "window", "service"}[static_cast<int>(kind)];
}

QJsonObject lastSeenJson(const LastSeen& seen) {
    return {{"path", jsonOf(seen.path)},
            {"model", textOrNull(seen.model)},
            {"serial", textOrNull(seen.serial)},
            {"left", jsonOf(formatTime(seen.leftMs))}};
}

QJsonObject domainJson(const Domain& domain) {
    return {{"name", jsonOf(domain.name)}, {"members", jsonOf(domain.members)}};
}

QJsonValue throughputJson(const std::optional<Throughput>& throughput) {
    return throughput ? QJsonObject{{"read", jsonOf(throughput->read)}, {"written", jsonOf(throughput->written)}}
                      : QJsonValue();
}

QJsonArray membersJson(const Snapshot& snapshot) {
    QJsonArray members;
    for (std::size_t index = 0; index < snapshot.members.size(); ++index) {
        const MemberStatus& member = snapshot.array.members[index];
        const MemberView& view = snapshot.members[index];
        const Place place = placeOf(view);
        members.append(QJsonObject{{"role", jsonOf(member.role)},
                                   {"bay", textOrNull(place.bay)},
                                   {"domain", textOrNull(place.domain)},
                                   {"model", textOrNull(view.drive.model)},
                                   {"serial", textOrNull(view.drive.serial)},
                                   {"enclosure", textOrNull(view.drive.enclosure)},
                                   {"slot", textOrNull(view.drive.slot)},
                                   {"locating", view.locating ? locatingJson(*view.locating) : QJsonValue()},
                                   {"read_bytes_per_second", jsonOf(std::llround(view.readBytesPerSecond))},
                                   {"written_bytes_per_second", jsonOf(std::llround(view.writtenBytesPerSecond))},
                                   {"state", nameOf(member.state)},
                                   {"path", textOrNull(member.path)},
                                   {"data_offset", jsonOf(snapshot.array.geometry.dataOffset())},
                                   {"data_length", jsonOf(snapshot.array.geometry.dataLength())},
                                   {"replacement", textOrNull(member.replacementPath)},
                                   {"detail", textOrNull(member.detail.english())},
                                   {"wrong_blocks", jsonOf(view.wrongBlocks)},
                                   {"unreadable_blocks", jsonOf(view.unreadableBlocks)},
                                   {"dropouts", jsonOf(view.dropouts)},
                                   {"unreliable", member.isUnreliable},
                                   {"slow", member.isSlow},
                                   {"read_latency_seconds", jsonOf(member.readLatency)},
                                   {"write_latency_seconds", jsonOf(member.writeLatency)},
                                   {"last_seen", view.lastSeen ? lastSeenJson(*view.lastSeen) : QJsonValue()},
                                   {"smart", view.smart ? smartJson(*view.smart) : QJsonValue()}});
    }
    return members;
}

} // namespace

QJsonValue rangesJson(const std::vector<Range>& ranges) {
    return jsonOf(ranges, [](Range range) {
        return QJsonObject{{"offset", jsonOf(range.begin)}, {"length", jsonOf(range.size())}};
    });
}

QJsonObject smartJson(const SmartReading& reading) {
    return {{"verdict", nameOf(reading.verdict)},
            {"reason", textOrNull(reading.reason.english())},
            {"model", textOrNull(reading.model)},
            {"serial", textOrNull(reading.serial)},
            {"temperature", jsonOf(reading.temperatureCelsius)},
            {"reallocated_sectors", jsonOf(reading.reallocatedSectors)},
            {"pending_sectors", jsonOf(reading.pendingSectors)},
            {"media_errors", jsonOf(reading.mediaErrors)},
            {"power_on_hours", jsonOf(reading.powerOnHours)}};
}

QJsonObject alertJson(const Alert& alert) {
    return {{"key", jsonOf(alert.key)},
            {"time", jsonOf(formatTime(alert.timeMs))},
            {"severity", nameOf(alert.severity)},
            {"member", jsonOf(alert.member)},
            {"serial", textOrNull(alert.serial)},
            {"bay", textOrNull(alert.bay)},
            {"message", jsonOf(alert.message.english())},
            {"acknowledged", alert.isAcknowledged}};
}

QJsonObject statusJson(const Snapshot& snapshot) {
    const ArrayStatus& array = snapshot.array;
    const auto spareJson = [](const SpareStatus& spare) {
        return QJsonObject{{"id", jsonOf(spare.id.text())}, {"path", textOrNull(spare.path)}};
    };
    const auto setAsideJson = [](const SetAsideDevice& device) {
        return QJsonObject{{"path", jsonOf(device.path)},
                           {"reason", nameOf(device)},
                           {"role", jsonOf(device.role)},
                           {"detail", jsonOf(device.detail.english())}};
    };
    const std::int64_t scrubbedAt = array.scrub.lastFinishedAt;
    return {{"name", jsonOf(array.name)},
            {"uuid", jsonOf(array.uuid.text())},
            {"state", nameOf(stateOf(snapshot))},
            {"size", jsonOf(array.geometry.volumeBytes())},
            {"chunk_size", jsonOf(array.geometry.chunkBytes)},
            {"checksums", array.geometry.hasChecksums},
            {"field_bits", array.geometry.fieldBits},
            {"checksum_gaps", QJsonObject{{"unknown", jsonOf(array.checksumGaps.unknown)},
                                          {"contradicted", jsonOf(array.checksumGaps.contradicted)}}},
            {"expandable", jsonOf(snapshot.expandableBytes)},
            {"members", membersJson(snapshot)},
            {"domains", jsonOf(domainsOf(snapshot), domainJson)},
            {"warnings", jsonOf(warningsOf(snapshot), [](const Message& one) { return jsonOf(one.english()); })},
            {"throughput", throughputJson(snapshot.throughput)},
            {"written", jsonOf(array.writtenBytes)},
            {"sandbox", array.isSandbox},
            {"read_only", !array.readOnlyReason.empty()},
            {"severity", nameOf(snapshot.headline.severity)},
            {"summary", jsonOf(joinSentences(snapshot.headline.title, snapshot.headline.detail).english())},
            {"next", textOrNull(nextCommand(snapshot))},
            {"blocks_uncorrectable", jsonOf(snapshot.syndromes.uncorrectableBlocks)},
            {"blocks_lost", jsonOf(array.lostBlocks)},
            {"blocks_held", jsonOf(array.heldBlocks)},
            {"lost_ranges", rangesJson(snapshot.lostRanges)},
            {"lost_ranges_cut", snapshot.areLostRangesCut},
            {"out_of_space", jsonOf(array.outOfSpace)},
            {"last_scrub", textOrNull(scrubbedAt == 0 ? "" : formatTime(1000 * scrubbedAt))},
            {"spares", jsonOf(array.spares, spareJson)},
            {"set_aside", jsonOf(array.setAside, setAsideJson)},
            {"alerts", jsonOf(snapshot.alerts, alertJson)},
            {"deliveries", jsonOf(snapshot.deliveries, deliveryJson)},
            {"job", snapshot.job ? jobJson(*snapshot.job, array.geometry) : QJsonValue()},
            {"owner", snapshot.ownerProcess == 0
                          ? QJsonValue()
                          : QJsonObject{{"kind", ownerName(snapshot.owner)}, {"pid", jsonOf(snapshot.ownerProcess)}}},
            {"volume", volumeJson(snapshot)}};
}

} // namespace fivefold::ctl
