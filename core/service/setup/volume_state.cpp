#include "core/service/setup/volume_state.h"

#include "core/device/signatures.h"
#include "core/service/volume/volume_users.h"

namespace fivefold {
namespace {

Result<std::vector<Signature>> signaturesOnVolume(Session& session, std::uint64_t volumeBytes) {
    const std::uint64_t length = std::min<std::uint64_t>(volumeBytes / 2 / kBlockSize * kBlockSize, 1 << 20);
    const Result<ByteVector> head = session.call(ReadVolume{0, length});
    FIVEFOLD_TRY(head);
    // Damage at the far end must not keep a filesystem from being mounted.
    const ByteVector tail = session.call(ReadVolume{volumeBytes - length, length}).value_or(ByteVector(length));
    return findSignatures({.sizeBytes = volumeBytes, .sectorBytes = kBlockSize},
                          {{0, *head}, {volumeBytes - length, tail}});
}

Status refuseFor(const VolumeUsers& users) {
    return users.empty() ? Status()
                         : fail(ErrorCode::Busy,
                                Message::tr("The volume is in use: {}. Nothing was changed.", describeUsers(users)));
}

} // namespace

Result<VolumeContents> examineVolume(const KnownArray& array) {
    Session session(array, {.intent = Intent::Look});
    // Writes that are still being gathered are not counted yet.
    FIVEFOLD_TRY(session.call(FlushVolume{}));
    const Result<Snapshot> snapshot = session.call(GetSnapshot{});
    FIVEFOLD_TRY(snapshot);
    if (snapshot->array.writtenBytes == 0 && snapshot->lostRanges.empty()) {
        return VolumeContents{};
    }
    const Result<std::vector<Signature>> found = signaturesOnVolume(session, snapshot->array.geometry.volumeBytes());
    FIVEFOLD_TRY(found);
    // Each is found once for each size of sector.
    const bool isOneKind =
        !found->empty() && std::ranges::count(*found, found->front().type, &Signature::type) == std::ssize(*found);
    if (isOneKind && found->front().usage == "filesystem") {
        return VolumeContents{VolumeContents::Kind::Filesystem, found->front().type};
    }
    if (isOneKind && found->front().type == "crypto_LUKS") {
        return VolumeContents{VolumeContents::Kind::Encrypted};
    }
    std::vector<Message> kinds;
    std::ranges::transform(*found, std::back_inserter(kinds), &Signature::type);
    return fail(
        ErrorCode::Occupied,
        Message::tr("The volume is neither blank nor one filesystem: it holds {}. Nothing was changed. To start "
                    "afresh, destroy the array and make it again.",
                    kinds.empty() ? Message::tr("data of an unknown kind") : Message::listOnce(kinds)));
}

Status checkNoOtherUsers(const Snapshot& snapshot, const std::string& ownMountPoint, const std::string& ownMapper) {
    const std::string& file = snapshot.volume.file;
    if (file.empty()) {
        return {};
    }
    VolumeUsers users = findUsers(file);
    std::erase_if(users, [&](const VolumeUser& user) {
        const bool isOwn = !user.place.empty() && (user.place == ownMountPoint || user.place == ownMapper);
        return isOwn || (user.kind == VolumeUser::Kind::Loop && user.device == snapshot.volume.loopDevice);
    });
    return refuseFor(users);
}

Status checkNothingHolds(const std::string& file) {
    VolumeUsers holders = file.empty() ? VolumeUsers() : findHolders(file);
    std::erase_if(holders, [](const VolumeUser& user) { return user.kind != VolumeUser::Kind::Holder; });
    return refuseFor(holders);
}

} // namespace fivefold
