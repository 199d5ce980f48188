#include "core/array/assembly/labelling.h"

#include "core/array/assembly/ancestry.h"
#include "core/array/format/partition_table.h"

namespace fivefold {
namespace {

/// A device that the array holds can only be a spare that takes a role, or an idle member that starts its own afresh.
Status checkNotInUse(const NewDevice& newDevice, const Assembly& assembly) {
    for (const MemberRecord& record : assembly.label.members) {
        const MemberDevice* memberDevice = assembly.deviceOf(record);
        if (memberDevice == nullptr || !memberDevice->device ||
            memberDevice->device->info().identity != newDevice.device->info().identity) {
            continue;
        }
        const bool isFree = record.isSpare()
                                ? newDevice.role.has_value()
                                : newDevice.role == record.role() && !(record.isAttached && assembly.isUsable(record));
        if (!isFree) {
            return fail(ErrorCode::Occupied,
                        Message::tr("{} is {} of this array.{}", newDevice.device->info().path,
                                    record.isSpare() ? Message::tr("a spare") : record.role().name(),
                                    record.backlog.empty() ? "" : Message::tr(" A rebuild brings it up to date.")));
        }
    }
    return {};
}

bool isOursToReuse(const NewDevice& newDevice, const Label& label, const Assembly& assembly) {
    if (label.arrayUuid != assembly.label.arrayUuid) {
        return false;
    }
    const Ancestry ancestry = ancestryOf(assembly.label, label);
    if (ancestry == Ancestry::Former || ancestry == Ancestry::Diverged) {
        return ancestry == Ancestry::Former;
    }
    const MemberRecord& record = *assembly.label.find(label.memberId);
    return record.isSpare() || record.role() == newDevice.role;
}

Status checkLabelMayGo(const NewDevice& newDevice, const FoundLabel& found, const Assembly* assembly) {
    if (!found.label) {
        const Error& error = found.label.error();
        if (error.code == ErrorCode::Gone) {
            return std::unexpected(error);
        }
        return error.code == ErrorCode::NoLabel
                   ? Status()
                   : fail(ErrorCode::Occupied,
                          Message::tr("{} It is overwritten only if you force it.", error.message));
    }
    if (found.doubt) {
        return fail(ErrorCode::Occupied,
                    Message::tr("{} It is overwritten only if you force it.", found.doubt->reason));
    }
    const Label& label = *found.label;
    const bool isUnfinishedCreation = label.position.ballot == 0;
    if (isUnfinishedCreation || (assembly != nullptr && isOursToReuse(newDevice, label, *assembly))) {
        return {};
    }
    const std::optional<Role> role = label.ownRole();
    return fail(ErrorCode::Occupied,
                Message::tr("{} is {} of the array \"{}\" ({}). It is overwritten only if you force it.",
                            newDevice.device->info().path, role ? role->name() : Message::tr("a spare"), label.name,
                            label.arrayUuid.text()));
}

} // namespace

Status checkNewDevices(IoRunner& runner, const std::vector<NewDevice>& newDevices, const Geometry& geometry,
                       const Assembly* assembly, bool overwriteLabels) {
    std::map<std::string, std::string> pathsByIdentity;
    Devices devices;
    for (const NewDevice& newDevice : newDevices) {
        const DeviceInfo& info = newDevice.device->info();
        if (const auto [first, isNew] = pathsByIdentity.try_emplace(info.identity, info.path); !isNew) {
            return fail(ErrorCode::InvalidArgument,
                        Message::tr("{} and {} are the same device.", first->second, info.path));
        }
        if (info.sizeBytes < geometry.memberBytes()) {
            return fail(ErrorCode::TooSmall,
                        Message::tr("{} is {} bytes too small: a member needs {}, and it has {}.", info.path,
                                    geometry.memberBytes() - info.sizeBytes, geometry.memberBytes(), info.sizeBytes));
        }
        FIVEFOLD_TRY(assembly != nullptr ? checkNotInUse(newDevice, *assembly) : Status());
        devices.push_back(newDevice.device);
    }
    if (!overwriteLabels) {
        const std::vector<FoundLabel> found = findLabels(runner, devices);
        for (std::size_t at = 0; at < found.size(); ++at) {
            FIVEFOLD_TRY(checkLabelMayGo(newDevices[at], found[at], assembly));
        }
    }
    return {};
}

Status eraseLabels(IoRunner& runner, const Devices& devices) {
    std::vector<IoRequest> requests;
    for (const DevicePtr& device : devices) {
        for (const End end : kBothEnds) {
            requests.push_back(
                {device, IoKind::Zero, labelOffset(device->info().sizeBytes, end, 0), 2 * kLabelSlotBytes});
        }
        requests.push_back({device, IoKind::Flush});
    }
    return runner.runOrFail(requests);
}

Result<MemberDevice> writeIdentity(IoRunner& runner, const DevicePtr& device, Label label, const Uuid& id) {
    FIVEFOLD_ASSERT(label.find(id) == nullptr);
    FIVEFOLD_ASSERT(device->info().sizeBytes >= label.geometry.memberBytes());
    label.memberId = id;
    const AlignedBuffer bytes = encodeLabel(label);
    std::vector<IoRequest> requests;
    requests.reserve(2 * (kBothEnds.size() + 1));
    const DeviceInfo& info = device->info();
    for (const End end : kBothEnds) {
        requests.push_back(
            {device, IoKind::Write, labelOffset(label.geometry, info.sizeBytes, end, 0), bytes.size(), bytes.data()});
    }
    requests.push_back({device, IoKind::Flush});
    // After the label, so that a power cut never leaves a table that seems to be someone else's.
    std::vector<AlignedBuffer> tables;
    for (const End end : std::span(kBothEnds).first(label.geometry.hasChecksums ? kBothEnds.size() : 0)) {
        tables.push_back(encodePartitionTable(end, info, id));
        requests.push_back({device, IoKind::Write, partitionTableOffset(end, info), kTableBytes, tables.back().data()});
    }
    if (!tables.empty()) {
        requests.push_back({device, IoKind::Flush});
    }
    FIVEFOLD_TRY(runner.runOrFail(requests));
    const ConstBytes start = tables.empty() ? bytes.bytes().first(kBlockSize) : tables.front().bytes();
    return MemberDevice{.device = device, .path = info.path, .nextLabelSlot = 1, .startChecksum = checksumOf(start)};
}

} // namespace fivefold
