#include "core/service/drives/access.h"

#include "core/device/nbd_device.h"
#include "core/service/drives/partitions.h"

#include <sys/resource.h>

#include <filesystem>
#include <future>
#include <map>

namespace fivefold {
namespace {

using PendingProbe = std::shared_future<ProbedDevice>;

/// A thread that hangs in the kernel cannot be stopped, so it is left behind.
PendingProbe startProbe(const std::string& path, DevicePtr device) {
    std::packaged_task task([path, device = std::move(device)]() mutable {
        if (const std::string drive = memberAround(path); !drive.empty()) {
            const Message why = Message::tr(
                "{} is only the partition that marks {} as a Fivefold member. Name the whole drive.", path, drive);
            return ProbedDevice{.path = path, .label = fail(ErrorCode::InvalidArgument, why), .isInsideMember = true};
        }
        ProbedDevice probed{.path = path, .device = std::move(device)};
        if (!probed.device) {
            const Result<DevicePtr> opened = openDevice(path, Access::Probe, Escalation::None);
            if (!opened) {
                return ProbedDevice{.path = path, .label = std::unexpected(opened.error())};
            }
            probed.device = *opened;
        }
        probed.label = identifyMember(*probed.device);
        return probed;
    });
    PendingProbe pending = task.get_future().share();
    std::thread(std::move(task)).detach();
    return pending;
}

/// Remembers the peeks that never ended, so that a hung drive costs one thread and one wait in all.
class HungProbes {
public:
    bool stillHangs(const std::string& path) {
        const std::lock_guard lock(mutex_);
        std::erase_if(probes_, [](const auto& entry) {
            return entry.second.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
        });
        return probes_.contains(path);
    }

    void add(const std::string& path, const PendingProbe& pending) {
        const std::lock_guard lock(mutex_);
        probes_[path] = pending;
    }

private:
    std::mutex mutex_;
    std::map<std::string, PendingProbe> probes_;
};

std::vector<ProbedDevice> probeWithin(const std::vector<std::string>& paths, const DevicePtr& device) {
    static HungProbes hung;
    std::vector<PendingProbe> pending;
    pending.reserve(paths.size());
    for (const std::string& path : paths) {
        pending.push_back(hung.stillHangs(path) ? PendingProbe() : startProbe(path, device));
    }
    const auto deadline = std::chrono::steady_clock::now() + ioTimeout();
    std::vector<ProbedDevice> results;
    for (std::size_t index = 0; index < paths.size(); ++index) {
        if (pending[index].valid() && pending[index].wait_until(deadline) == std::future_status::ready) {
            results.push_back(pending[index].get());
            continue;
        }
        if (pending[index].valid()) {
            hung.add(paths[index], pending[index]);
        }
        results.push_back(
            {.path = paths[index], .label = fail(ErrorCode::Gone, Message::tr("{} does not answer.", paths[index]))});
    }
    return results;
}

} // namespace

std::chrono::milliseconds ioTimeout() {
    const char* text = std::getenv("FIVEFOLD_IO_TIMEOUT");
    const long seconds = text != nullptr ? std::strtol(text, nullptr, 10) : 0;
    return std::chrono::seconds(seconds > 0 ? std::min(seconds, 3600L) : 30);
}

Status makeRoomForMembers(std::size_t memberCount) {
    constexpr rlim_t kOtherFiles = 128;
    // The window may hold several arrays, and looks at members while it holds them.
    constexpr rlim_t kAmpleFiles = 16384;
    rlimit limit{};
    if (::getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= std::min(kAmpleFiles, 8 * memberCount)) {
        return {};
    }
    const rlimit raised{std::min(kAmpleFiles, limit.rlim_max), limit.rlim_max};
    const rlim_t allowed = ::setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
    if (const rlim_t needed = 2 * memberCount + kOtherFiles; allowed < needed) {
        return fail(
            ErrorCode::InvalidArgument,
            Message::tr("{} members need {} open files, and this process may have only {}. Raise the limit with "
                        "`ulimit -n`, or with LimitNOFILE= in a unit.",
                        memberCount, needed, allowed));
    }
    return {};
}

Result<DevicePtr> openDevice(const std::string& path, Access access, Escalation escalation) {
    if (isNbdUri(path)) {
        return openNbdDevice(path, access, ioTimeout());
    }
    Result<DevicePtr> device = openLocalDevice(path, access);
    std::error_code ignored;
    if (device || device.error().code != ErrorCode::Denied || escalation == Escalation::None ||
        !std::filesystem::is_block_file(path, ignored)) {
        return device;
    }
    return openThroughUDisks(path, access, escalation == Escalation::Prompt);
}

std::vector<ProbedDevice> probeDevices(const std::vector<std::string>& paths, Escalation escalation) {
    constexpr std::size_t kBatch = 64;
    // Each that finds no room says so itself.
    std::ignore = makeRoomForMembers(paths.size());
    std::vector<ProbedDevice> results;
    for (std::size_t first = 0; first < paths.size(); first += kBatch) {
        const auto batch = std::span(paths).subspan(first, std::min(kBatch, paths.size() - first));
        std::ranges::move(probeWithin({batch.begin(), batch.end()}, nullptr), std::back_inserter(results));
    }
    // One at a time, so that the password is asked for once.
    for (ProbedDevice& probed : results) {
        if (escalation == Escalation::None || probed.device || probed.label.error().code != ErrorCode::Denied) {
            continue;
        }
        if (const Result<DevicePtr> device = openDevice(probed.path, Access::Probe, escalation)) {
            probed = probeWithin({probed.path}, *device).front();
        } else {
            probed.label = std::unexpected(device.error());
            escalation = Escalation::Quiet;
        }
    }
    return results;
}

Message describeLabel(const MemberIdentity& label) {
    return Message::tr("{} of the array {}", label.role ? label.role->name() : Message::tr("a spare"), label.arrayName);
}

} // namespace fivefold
