#include "core/array/array.h"

#include "core/array/admin/administration.h"
#include "core/array/admin/grow.h"
#include "core/array/assembly/ancestry.h"
#include "core/array/engine/hosted_job.h"

#include <algorithm>

namespace fivefold {

namespace {

Devices devicesOf(const std::vector<Replacement>& replacements) {
    Devices devices;
    for (const Replacement& replacement : replacements) {
        if (replacement.device) {
            devices.push_back(replacement.device);
        }
    }
    return devices;
}

} // namespace

struct Array::State {
    State(Environment environment, bool isReadOnly) : host(std::move(environment), isReadOnly) {}

    /// Runs a read, write or trim, which long work gives way to.
    template <typename Work>
    Status inForeground(Work work) {
        ++foregroundCalls;
        return host.shared(work);
    }

    Result<bool> run(Job& job, JobControl& control) {
        if (isJobRunning.exchange(true)) {
            return fail(ErrorCode::Busy,
                        Message::tr("The array is already running a scrub, a rebuild, a drill or a grow."));
        }
        host.resumeRecovery();
        Result<bool> isFinished = runJob(job, control, *host.environment().clock, foregroundCalls);
        isJobRunning = false;
        return isFinished;
    }

    template <typename Work>
    auto runForReport(Work work, JobControl& control, std::function<Status()> prepare = {})
        -> Result<decltype(work.report(true))> {
        HostedJob job(host, work, std::move(prepare));
        const Result<bool> isFinished = run(job, control);
        FIVEFOLD_TRY(isFinished);
        return work.report(*isFinished);
    }

    EngineHost host;
    std::atomic<std::uint64_t> foregroundCalls = 0;
    std::atomic<bool> isJobRunning = false;
};

Array::Array(std::unique_ptr<State> state) : state_(std::move(state)) {}

Array::~Array() {
    std::ignore = sync();
}

Result<std::unique_ptr<Array>> Array::create(const CreateOptions& options, const Devices& devices,
                                             Environment environment) {
    auto state = std::make_unique<State>(std::move(environment), false);
    FIVEFOLD_TRY(state->host.exclusive([&] { return createMembers(state->host, options, devices); }));
    return std::unique_ptr<Array>(new Array(std::move(state)));
}

Result<std::unique_ptr<Array>> Array::open(const Devices& devices, const OpenOptions& options,
                                           Environment environment) {
    auto state = std::make_unique<State>(std::move(environment), options.readOnly);
    EngineHost& host = state->host;
    const auto assembleWith = [&](const std::string& trustedPath) {
        return host.assembleFrom(devices, {options.uuid, options.readOnly, trustedPath});
    };
    FIVEFOLD_TRY(host.exclusive([&] { return assembleWithTrust(host, devices, options.trustedPath, assembleWith); }));
    return std::unique_ptr<Array>(new Array(std::move(state)));
}

ArrayStatus Array::status() const {
    return state_->host.engine()->status();
}

Status Array::read(std::uint64_t offset, Bytes into) {
    return state_->inForeground([&](Engine& engine) { return engine.read(offset, into); });
}

Status Array::salvage(std::uint64_t offset, Bytes into, std::vector<Range>& unchecked) {
    return state_->inForeground([&](Engine& engine) { return engine.salvage(offset, into, unchecked); });
}

Status Array::write(std::uint64_t offset, ConstBytes bytes) {
    state_->host.resumeRecovery();
    return state_->inForeground([&](Engine& engine) { return engine.write(offset, bytes); });
}

Status Array::trim(std::uint64_t offset, std::uint64_t length) {
    state_->host.resumeRecovery();
    return state_->inForeground([&](Engine& engine) { return engine.trim(offset, length); });
}

Status Array::flush() {
    state_->host.resumeRecovery();
    return state_->host.shared([](Engine& engine) { return engine.flush(); });
}

std::uint64_t Array::writeLossCount() const {
    return state_->host.monitor().writeLossCount();
}

Status Array::sync() {
    state_->host.resumeRecovery();
    return state_->host.shared([](Engine& engine) { return engine.sync(); });
}

std::vector<Range> Array::writtenStripes(Range stripes, std::size_t limit) {
    return state_->host.shared([&](Engine& engine) { return engine.writtenStripes(stripes, limit); });
}

std::vector<Range> Array::lostRanges(std::size_t limit, const std::vector<UndecodableBlocks>& uncorrectable) {
    return state_->host.engine()->lostRanges(limit, uncorrectable);
}

void Array::poll() {
    state_->host.poll();
}

bool Array::awaitsLateWrite(const Uuid& memberId) const {
    return state_->host.monitor().health().awaitsLateWrite(memberId, {});
}

void Array::forgive(Role role) {
    forgiveRole(state_->host, role);
}

bool Array::holds(const std::string& identity) const {
    return heldDevice(identity) != nullptr;
}

DevicePtr Array::heldDevice(const std::string& identity) const {
    for (const DevicePtr& device : state_->host.engine()->membership().devices()) {
        if (device->info().identity == identity) {
            return device;
        }
    }
    return nullptr;
}

Status Array::rescan(const Devices& devices, const std::string& trustedPath) {
    state_->host.awaitAnswers(devices);
    EngineHost& host = state_->host;
    return host.exclusive([&] {
        return assembleWithTrust(host, devices, trustedPath,
                                 [&](const std::string& trusted) { return host.reassemble(devices, trusted); });
    });
}

Status Array::setOffline(Role role, bool force) {
    return state_->host.exclusive([&] { return takeOffline(state_->host, role, force); });
}

Status Array::setOnline(Role role) {
    return state_->host.exclusive([&] { return bringOnline(state_->host, role); });
}

Status Array::replace(const std::vector<Replacement>& replacements, bool overwriteLabels, Loss loss) {
    state_->host.awaitAnswers(devicesOf(replacements));
    return state_->host.exclusive([&] { return replaceMembers(state_->host, replacements, overwriteLabels, loss); });
}

Status Array::addSpare(const DevicePtr& device, bool overwriteLabels) {
    state_->host.awaitAnswers({device});
    return state_->host.exclusive([&] { return addSpareMember(state_->host, device, overwriteLabels); });
}

Status Array::removeSpare(const Uuid& id) {
    return state_->host.exclusive([&] { return removeSpareMember(state_->host, id); });
}

Status Array::expand() {
    state_->host.resumeRecovery();
    return state_->host.exclusive([&] { return expandMembers(state_->host); });
}

Status Array::rename(const std::string& name) {
    return state_->host.exclusive([&] { return renameArray(state_->host, name); });
}

Result<JobReport> Array::scrub(const ScrubOptions& options, JobControl& control) {
    return state_->runForReport(Scrub(options), control);
}

Result<JobReport> Array::rebuild(JobControl& control) {
    return state_->runForReport(
        Rebuild(), control, [&host = state_->host] { return host.exclusive([&] { return prepareRebuild(host); }); });
}

Result<DrillReport> Array::drill(const std::vector<Role>& roles, JobControl& control) {
    return state_->runForReport(Drill(roles), control);
}

Result<bool> Array::grow(const Devices& devices, JobControl& control, bool overwriteLabels) {
    Grow job(state_->host, devices, overwriteLabels);
    return state_->run(job, control);
}

Result<MemberIdentity> identifyMember(Device& device) {
    IoRunner runner(std::chrono::milliseconds(0));
    const DevicePtr borrowed(DevicePtr(), &device);
    const FoundLabel found = findLabels(runner, {borrowed}).front();
    FIVEFOLD_TRY(found.label);
    const Label& label = *found.label;
    const Doubt doubt = found.doubt.value_or(Doubt());
    return MemberIdentity{label.arrayUuid, label.name,     label.isSandbox, label.geometry,         label.ownRole(),
                          label.memberId,  doubt.obstacle, doubt.reason,    label.position.sequence};
}

std::vector<bool> findFormerMembers(const Devices& devices) {
    IoRunner runner(kDefaultIoTimeout);
    const std::vector<FoundLabel> found = findLabels(runner, devices);
    std::vector<bool> areFormer;
    areFormer.reserve(found.size());
    for (const FoundLabel& each : found) {
        areFormer.push_back(each.label && std::ranges::any_of(found, [&](const FoundLabel& newer) {
                                return newer.label && newer.label->arrayUuid == each.label->arrayUuid &&
                                       newer.label->position > each.label->position &&
                                       ancestryOf(*newer.label, *each.label) == Ancestry::Former;
                            }));
    }
    return areFormer;
}

} // namespace fivefold
