#include "core/service/filesystem/damage_trace.h"

#include "core/device/descriptor.h"
#include "core/service/filesystem/file_search.h"
#include "core/service/filesystem/layer_offsets.h"
#include "core/service/filesystem/space_map.h"
#include "core/service/wire/subprocess.h"

#include <fcntl.h>

namespace fivefold {
namespace {

void addUnmapped(DamagedFiles& damage, std::uint64_t bytes, Message reason, bool isFreeSpace = false) {
    if (bytes > 0) {
        damage.unmapped.push_back({bytes, std::move(reason), isFreeSpace});
    }
}

/// Takes free space and metadata out of `lost`, and leaves what files may hold, in the addresses that they give.
Status keepFileData(const Layer& layer, const Mount& mount, ByteSet& lost, DamagedFiles& damage) {
    const Descriptor root(::open(mount.point.c_str(), O_RDONLY | O_CLOEXEC));
    if (!root) {
        return failFromErrno(errno, Message::tr("open {}", mount.point));
    }
    std::uint64_t freeBytes = 0;
    std::uint64_t metadataBytes = 0;
    if (mount.type == "btrfs") {
        Result<BtrfsPlaces> places = placesInBtrfs(root.get(), lost);
        FIVEFOLD_TRY(places);
        freeBytes = places->freeBytes;
        metadataBytes = places->metadataBytes;
        lost = std::move(places->data);
    } else {
        const SpaceUse use = askUseOfSpace(root.get(), layer.number, lost);
        freeBytes = use.free.count();
        metadataBytes = use.metadata.count();
        for (const ByteSet* known : {&use.free, &use.metadata}) {
            std::ranges::for_each(known->within(), [&](Range range) { lost.remove(range); });
        }
    }
    addUnmapped(damage, freeBytes, Message::tr("It is free space in {}, so nothing was lost there.", mount.point),
                true);
    addUnmapped(damage, metadataBytes,
                Message::tr("It holds the filesystem's own records of {}. Copy off what matters, then check the "
                            "filesystem.",
                            mount.point));
    return {};
}

void traceInFilesystem(const Layer& layer, const std::vector<Mount>& mounts, ByteSet lost, DamagedFiles& damage) {
    if (const Status kept = keepFileData(layer, mounts.front(), lost, damage); !kept) {
        addUnmapped(damage, lost.count(), kept.error().message);
        return;
    }
    if (lost.empty()) {
        return;
    }
    FileSearch search;
    for (const Mount& mount : mounts) {
        searchFiles(mount, lost, search);
    }
    std::ranges::move(search.files, std::back_inserter(damage.files));
    if (search.unreadCount > 0) {
        damage.warnings.push_back(Message::trn("{n} file or folder could not be looked into: {}.",
                                               "{n} files and folders could not be looked into, such as {}.",
                                               search.unreadCount, search.firstUnread));
    }
    addUnmapped(damage, lost.count() - search.claimed.count(),
                Message::tr("No file that could be found in {} holds it. It may be unused, or belong to the "
                            "filesystem's own records, a snapshot or a deleted file.",
                            mounts.front().point));
}

void traceInStack(const std::string& file, const ByteSet& lost, DamagedFiles& damage) {
    const BlockStack stack = file.empty() ? BlockStack() : stackOnFile(file);
    const auto lostByLayer = followUpStack(file, stack, lost);
    std::uint64_t outsideBytes = lost.count();
    std::vector<Message> obstacles;
    bool isAnyMounted = false;
    for (const Layer& layer : stack) {
        std::vector<Mount> mounts = listMounts();
        std::erase_if(mounts, [&](const Mount& mount) { return !layer.carries(mount); });
        const auto here = lostByLayer.find(layer.name);
        if (mounts.empty() || here == lostByLayer.end()) {
            continue;
        }
        isAnyMounted = true;
        if (!here->second) {
            obstacles.push_back(here->second.error().message);
        } else if (!here->second->empty()) {
            outsideBytes -= std::min(outsideBytes, here->second->count());
            traceInFilesystem(layer, mounts, *here->second, damage);
        }
    }
    if (obstacles.empty()) {
        obstacles.push_back(isAnyMounted ? Message::tr("It lies outside the filesystems that are mounted.")
                                         : Message::tr("No filesystem on the volume is mounted. Mount it to learn "
                                                       "which files these are."));
    }
    addUnmapped(damage, outsideBytes, Message::join(obstacles));
}

} // namespace

DamagedFiles traceDamage(const DamageQuery& query) {
    ByteSet lost;
    std::ranges::for_each(query.lostRanges, [&](Range range) { lost.add(range); });
    DamagedFiles damage{.lostBytes = lost.count()};
    if (!lost.empty()) {
        traceInStack(query.volumeFile, lost, damage);
    }
    if (query.areLostRangesCut) {
        damage.warnings.push_back(
            Message::tr("The places of some unreadable blocks are not known, so more files may be damaged."));
    }
    std::ranges::sort(damage.files, {}, &DamagedFile::path);
    damage.fileCount = damage.files.size();
    return damage;
}

Result<DamagedFiles> traceDamageInChild(const DamageQuery& query, const GivesUp& givesUp) {
    const Result<std::string> program = commandLineProgram();
    FIVEFOLD_TRY(program);
    const Result<ToolResult> ran = tryTool({*program, "internal", "trace-damage"}, wire::toBytes(query), givesUp);
    FIVEFOLD_TRY(ran);
    return wire::answerIn<DamagedFiles>(*ran).value_or(fail(ErrorCode::Io, ran->complaint));
}

Message describeDamagedFiles(const DamagedFiles& damage) {
    constexpr std::size_t kMostNamed = 3;
    std::uint64_t lostInFiles = 0;
    std::vector<Message> names;
    for (const DamagedFile& file : damage.files) {
        lostInFiles += file.lostBytes;
        if (names.size() < kMostNamed) {
            names.emplace_back(file.path);
        }
    }
    if (names.empty()) {
        return damage.lostBytes == 0 ? Message::tr("No part of the volume is known to be unreadable.")
                                     : Message::tr("{} of the volume cannot be read, and no file was found there.",
                                                   Message::size(damage.lostBytes));
    }
    if (damage.fileCount > names.size()) {
        names.push_back(Message::trn("{n} more", "{n} more", damage.fileCount - names.size()));
    }
    return Message::trn("{n} file has lost {}: {}.", "{n} files have lost {}: {}.", damage.fileCount,
                        Message::size(lostInFiles), Message::list(names));
}

} // namespace fivefold
