#include "core/service/api/results.h"
#include "core/service/filesystem/mounted.h"
#include "core/service/setup/plan.h"
#include "core/service/setup/setup_record.h"
#include "core/service/setup/volume_state.h"
#include "core/service/system/tool.h"

namespace fivefold {
namespace {

PlanStep toolStep(Message description, std::vector<std::string> command, std::string input = {}) {
    return {std::move(description), [command = std::move(command), input = std::move(input)] {
                return mapped(runTool(command, input), [](const std::string&) {});
            }};
}

Result<std::vector<std::string>> growCommandFor(const MountedFilesystem& filesystem) {
    if (filesystem.type == "xfs") {
        return std::vector<std::string>{"xfs_growfs", filesystem.path};
    }
    if (filesystem.type == "btrfs") {
        return std::vector<std::string>{"btrfs", "filesystem", "resize", "max", filesystem.path};
    }
    if (filesystem.type == "ext4" || filesystem.type == "ext3") {
        return std::vector<std::string>{"resize2fs", filesystem.device};
    }
    return fail(ErrorCode::InvalidArgument,
                Message::tr("Only ext4, XFS and btrfs can be enlarged from here, and {} is {}.", filesystem.path,
                            filesystem.type));
}

bool isLuksLayer(const Layer& layer) {
    return readSmallFile("/sys/class/block/" + layer.name + "/dm/uuid").starts_with("CRYPT-LUKS");
}

} // namespace

Result<Plan> planFor(const KnownArray& array, const EnlargeFilesystem& wish) {
    const Result<Snapshot> snapshot = askArray(array, GetSnapshot{});
    FIVEFOLD_TRY(snapshot);
    const std::vector<MountedFilesystem> mounted = filesystemsOnVolume(snapshot->volume.file);
    if (mounted.empty()) {
        return fail(ErrorCode::NotFound, Message::tr("No filesystem on the volume is mounted. Mount it first."));
    }
    const BlockStack stack = stackOnLoop(snapshot->volume.loopDevice);
    const bool isEncrypted = stack.size() == 2 && isLuksLayer(stack.back());
    if ((stack.size() != 1 && !isEncrypted) || !stack.back().carries({.source = mounted.front().device})) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("The filesystem does not lie directly on the array's own device. Share out the new "
                                "space with the tools that divided the volume."));
    }
    const Result<std::vector<std::string>> grow = growCommandFor(mounted.front());
    FIVEFOLD_TRY(grow);
    FIVEFOLD_TRY(findProgram(grow->front()));
    std::optional<SetupRecord> record = loadSetupRecord(array.uuid).value_or(std::nullopt);
    const std::uint64_t volumeBytes = snapshot->array.geometry.volumeBytes();

    Plan plan{.report = {.filesystem = mounted.front().type, .mountPoint = mounted.front().path, .needsRoot = true}};
    if (isEncrypted) {
        const bool hasKeyFile = record && record->hasKeyFile;
        plan.report.needsPassphrase = !hasKeyFile;
        if (!hasKeyFile && wish.passphrase.empty()) {
            plan.report.obstacle = Message::tr("The encrypted volume needs a passphrase.");
        }
        plan.steps.push_back(toolStep(
            Message::tr("Enlarge the encrypted device {}.", stack.back().path()),
            {"cryptsetup", "resize", "--key-file=" + (hasKeyFile ? record->keyFile() : "-"), stack.back().mapperName},
            wish.passphrase));
    }
    PlanStep growing = toolStep(Message::tr("Enlarge the filesystem on {} to the volume's {}. It stays in use.",
                                            mounted.front().path, Message::size(volumeBytes)),
                                *grow);
    if (record) {
        record->volumeBytes = volumeBytes;
        growing.run = [run = growing.run, record] { return andThen(run(), [&] { return saveSetupRecord(*record); }); };
    }
    plan.steps.push_back(std::move(growing));
    return plan;
}

} // namespace fivefold
