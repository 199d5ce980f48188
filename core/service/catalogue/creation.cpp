#include "core/service/catalogue/creation.h"

#include "core/service/api/results.h"
#include "core/service/catalogue/catalogue_store.h"
#include "core/service/catalogue/names.h"
#include "core/service/drives/member_search.h"
#include "core/service/drives/targets.h"
#include "core/service/record/recorder.h"
#include "core/service/system/places.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

/// An array whose images were all deleted gives up its name. One on drives may only be unplugged.
bool isAbandoned(const KnownArray& array) {
    const MemberScan scan = scanForMembers(array, Escalation::None);
    return array.paths.empty() && scan.members.empty() && !scan.denied;
}

bool isOverwrittenBy(const KnownArray& array, const ArrayPlan& plan) {
    const MemberScan scan = scanForMembers(array, Escalation::None);
    return plan.force && !scan.members.empty() && std::ranges::all_of(scan.members, [&](const ProbedDevice& member) {
               return std::ranges::any_of(plan.paths,
                                          [&](const std::string& path) { return isSameFile(path, member.path); });
           });
}

/// The known arrays that the new one takes the place of.
Result<std::vector<Uuid>> arraysDisplacedBy(const ArrayPlan& plan) {
    std::vector<Uuid> displaced;
    for (const KnownArray& known : loadCatalogue()) {
        if (isOverwrittenBy(known, plan) || (known.name == plan.name && isAbandoned(known))) {
            displaced.push_back(known.uuid);
        } else if (known.name == plan.name) {
            return fail(ErrorCode::Occupied, Message::tr("An array called {0} exists already. Choose another name, or "
                                                         "take it off the list with `fivefoldctl forget {0}`.",
                                                         plan.name));
        }
    }
    return displaced;
}

ArrayPlan withAbsolutePaths(ArrayPlan plan) {
    std::ranges::transform(plan.paths, plan.paths.begin(), absolutePath);
    if (plan.paths.empty()) {
        plan.folder = plan.folder.empty() ? defaultImageFolder(plan.name) : absolutePath(plan.folder);
    } else {
        plan.folder.clear();
    }
    return plan;
}

Result<std::vector<std::string>> targetPathsOf(const ArrayPlan& plan) {
    FIVEFOLD_TRY(checkArrayName(plan.name));
    const auto dataCount = plan.paths.empty() ? plan.dataCount : std::ssize(plan.paths) - kParityCount;
    if (dataCount < 1 || dataCount > kMaxDataCount) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("An array has 1 to {} data members and 5 for parity, so 6 to {} members in all.",
                                kMaxDataCount, kMaxDataCount + kParityCount));
    }
    FIVEFOLD_TRY(makeRoomForMembers(dataCount + kParityCount));
    if (plan.chunkBytes > kMaxChunkBytes) {
        return fail(ErrorCode::InvalidArgument, Message::tr("A chunk has at most {}.", Message::size(kMaxChunkBytes)));
    }
    if (plan.isSandbox && !plan.paths.empty()) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("A sandbox is made of new images in a folder: use --images."));
    }
    std::vector<std::string> paths = plan.paths;
    for (int index = 0; plan.paths.empty() && index < plan.dataCount + kParityCount; ++index) {
        paths.push_back(fmt::format("{}/{}.img", plan.folder, Role::at(index, plan.dataCount).name()));
    }
    return paths;
}

Result<Geometry> geometryOf(const ArrayPlan& plan, const TargetSet& set) {
    const auto chunkBytes = static_cast<std::uint32_t>(plan.chunkBytes);
    const int dataCount = static_cast<int>(set.targets().size()) - kParityCount;
    const int fieldBits = plan.fieldBits.value_or(dataCount > kMaxNarrowDataCount ? 16 : 8);
    const Checksums checksums =
        plan.checksums.value_or(fieldBits == 16 ? Checksums::With : usualChecksums(plan.isSandbox));
    if (plan.paths.empty()) {
        return Geometry::forVolume(plan.dataCount, plan.volumeBytes, chunkBytes, checksums, fieldBits);
    }
    const Target& smallest = *std::ranges::min_element(set.targets(), {}, &Target::sizeBytes);
    if (smallest.isNew) {
        return fail(ErrorCode::NotFound,
                    Message::tr("{} does not exist. To have images made, use --images.", smallest.path));
    }
    Result<Geometry> geometry = Geometry::forMembers(dataCount, smallest.sizeBytes, chunkBytes, checksums, fieldBits);
    if (!geometry && !smallest.refusal.empty()) {
        FIVEFOLD_TRY(set.check(true));
    }
    if (!geometry && geometry.error().code == ErrorCode::TooSmall) {
        geometry.error().message = Message::compose("{}: {}", smallest.path, geometry.error().message);
    }
    return geometry;
}

std::vector<Message> warningsAbout(const ArrayPlan& plan, const std::vector<Target>& targets) {
    std::vector<Message> warnings;
    const auto [smallest, largest] = std::ranges::minmax(targets, {}, &Target::sizeBytes);
    if (largest.sizeBytes - smallest.sizeBytes > smallest.sizeBytes / 20) {
        warnings.push_back(Message::tr("Every member is used only up to the size of the smallest, {} ({}).",
                                       smallest.path, Message::size(smallest.sizeBytes)));
    }
    std::error_code error;
    std::filesystem::path place = targets[0].path;
    if (!plan.paths.empty() && !is_regular_file(place, error)) {
        return warnings;
    }
    while (!pathExists(place) && place.has_relative_path()) {
        place = place.parent_path();
    }
    std::uint64_t neededBytes = 0;
    for (const Target& target : targets) {
        const bool isBeside =
            std::filesystem::path(target.path).parent_path() == std::filesystem::path(targets[0].path).parent_path();
        neededBytes += isBeside ? target.sizeBytes : 0;
    }
    if (const auto space = std::filesystem::space(place, error); !error && space.available < neededBytes) {
        warnings.push_back(Message::tr("The images can grow to {}, but their filesystem has only {} of free space. "
                                       "Once it is full, writes fail with \"no space\" until there is room.",
                                       Message::size(neededBytes), Message::size(space.available)));
    }
    return warnings;
}

/// New images never take the place of a file, and a folder holds one array.
Status checkImageFolder(const ArrayPlan& plan, const TargetSet& set) {
    for (const ProbedDevice& probed : probeDevices(knownPathsOf({.folder = plan.folder}), Escalation::None)) {
        if (probed.label) {
            return fail(ErrorCode::Occupied, Message::tr("{} holds {}. Choose another folder. Nothing was changed.",
                                                         probed.path, describeLabel(*probed.label)));
        }
    }
    for (const Target& target : set.targets()) {
        if (!target.isNew && !plan.folder.empty()) {
            return fail(ErrorCode::Occupied, Message::tr("{} exists already. Nothing was changed.", target.path));
        }
    }
    return {};
}

Status checkPlan(const ArrayPlan& plan, const TargetSet& set) {
    FIVEFOLD_TRY(checkImageFolder(plan, set));
    FIVEFOLD_TRY(set.check(plan.force));
    FIVEFOLD_TRY(arraysDisplacedBy(plan));
    return {};
}

Result<ArrayPreview> previewOf(const ArrayPlan& plan, TargetSet& set) {
    const Result<Geometry> geometry = geometryOf(plan, set);
    FIVEFOLD_TRY(geometry);
    set.fitTo(*geometry);
    const Status allowed = checkPlan(plan, set);
    ArrayPreview preview{*geometry, set.targets(), warningsAbout(plan, set.targets()),
                         allowed ? std::nullopt : std::optional(allowed.error()),
                         forecastShape(geometry->dataCount(), geometry->memberBytes(), geometry->hasChecksums)};
    if (!preview.forecast.advice.empty()) {
        preview.warnings.push_back(preview.forecast.advice);
    }
    return preview;
}

Result<KnownArray> writeLabels(const ArrayPlan& plan, const Geometry& geometry, TargetSet& set) {
    if (std::error_code error;
        !plan.folder.empty() && (std::filesystem::create_directories(plan.folder, error), error)) {
        return failFromErrno(error.value(), Message::tr("make the folder {}", plan.folder));
    }
    const Result<Devices> devices = set.take(plan.force);
    FIVEFOLD_TRY(devices);
    const auto array =
        Array::create({plan.name, geometry, plan.isSandbox, plan.force}, *devices, {.ioTimeout = ioTimeout()});
    if (!array) {
        return std::unexpected(array.error());
    }
    set.keep();
    KnownArray known{(*array)->status().uuid, plan.name, plan.isSandbox, false, geometry, plan.folder, plan.paths};
    Recorder recorder(historyPathOf(known), geometry);
    const Message shape = Message::tr("Created with {} data and 5 parity members, for {}.", geometry.dataCount(),
                                      Message::size(geometry.volumeBytes()));
    recorder.log(EventKind::Created, Severity::Good,
                 Message::join({shape, geometry.hasChecksums ? Message::tr("It keeps checksums.") : Message()}));
    recorder.observe(**array);
    return known;
}

} // namespace

std::string defaultImageFolder(const std::string& name) {
    return dataFolder() + "/" + name;
}

Result<ArrayPreview> previewArray(const ArrayPlan& plan) {
    const ArrayPlan whole = withAbsolutePaths(plan);
    return andThen(targetPathsOf(whole), [&](const std::vector<std::string>& paths) {
        const auto alone = lockTrialClaims();
        TargetSet set(paths, Escalation::Prompt);
        return previewOf(whole, set);
    });
}

Result<KnownArray> createArray(const ArrayPlan& plan) {
    const ArrayPlan whole = withAbsolutePaths(plan);
    const Result<std::vector<std::string>> paths = targetPathsOf(whole);
    FIVEFOLD_TRY(paths);
    TargetSet set(*paths, Escalation::Prompt);
    const Result<ArrayPreview> preview = previewOf(whole, set);
    FIVEFOLD_TRY(preview);
    if (preview->refusal) {
        return std::unexpected(*preview->refusal);
    }
    const std::vector<Uuid> displaced = arraysDisplacedBy(whole).value_or(std::vector<Uuid>());
    Result<KnownArray> array = writeLabels(whole, preview->geometry, set);
    FIVEFOLD_TRY(array);
    for (const Uuid& uuid : displaced) {
        std::ignore = forgetArray(uuid);
    }
    // The array exists, and works without its entry.
    std::ignore = saveEntry(*array);
    return array;
}

} // namespace fivefold
