#include "core/service/volume/attachment.h"

#include "core/array/types/rounding.h"
#include "core/device/nbd_device.h"
#include "core/service/api/results.h"
#include "core/service/api/wording.h"
#include "core/service/system/places.h"
#include "core/service/volume/block_stack.h"
#include "core/service/volume/loop_device.h"

#include <unistd.h>

#include <climits>

namespace fivefold {
namespace {

/// The kernel lists the mount under the link's target. This asks nothing of a volume file there, which may be dead.
std::string behindLinks(std::filesystem::path path) {
    constexpr int kMostLinks = 40;
    for (int count = 0;; ++count) {
        std::error_code ignored;
        path = weakly_canonical(path.parent_path(), ignored) / path.filename();
        std::array<char, PATH_MAX> target{};
        if (count == kMostLinks || ::readlink(path.c_str(), target.data(), target.size() - 1) <= 0) {
            return path;
        }
        path = path.parent_path() / target.data();
    }
}

Result<std::string> volumeFilePath(const AttachVolume& command, const KnownArray& array) {
    if (!command.file.empty()) {
        return behindLinks(command.file);
    }
    return mapped(makeRuntimeFolder(), [&](const std::string& folder) {
        // A name in a label is not trusted to be a file's name. An array that had the name before may still be there.
        const std::string named = folder + "/" + array.name + ".volume";
        const bool isUsable = !array.name.contains('/') && (!volumeMountAt(named) || isDeadVolumeFile(named));
        return isUsable ? named : folder + "/" + array.uuid.text() + ".volume";
    });
}

/// Whole stripes. The engine reads further ahead itself, and the kernel reads this much around every page fault too.
std::uint64_t readAheadFor(std::uint64_t stripeBytes) {
    constexpr std::uint64_t kWantedBytes = 4 << 20;
    return stripeBytes > 4 * kWantedBytes ? 4 * kWantedBytes : roundUp(kWantedBytes, stripeBytes);
}

GivesUp givesUpAfter(std::chrono::milliseconds patience) {
    return [deadline = std::chrono::steady_clock::now() + patience] {
        return std::chrono::steady_clock::now() > deadline;
    };
}

/// A close reaches us a little after it returns, and udev opens a device for a moment when it changes.
bool holdsShortly(const std::function<bool()>& condition) {
    for (const GivesUp givesUp = givesUpAfter(std::chrono::seconds(1)); !condition();) {
        if (givesUp()) {
            return false;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    return true;
}

/// A server that was killed leaves its mount behind, and all that stood on it.
Status clearRemains(const std::string& file) {
    if (!isDeadVolumeFile(file)) {
        return {};
    }
    for (const Layer& layer : stackOnFile(file)) {
        if (layer.backingFile == file) {
            abandonLoop(layer.node(), givesUpAfter(std::chrono::minutes(1)));
        }
    }
    return unmountDeadVolumeFile(file);
}

std::vector<std::string> pathsOnVolume(const std::string& file) {
    // After a detach, or an attach that was refused, the path may be anything, even a member.
    if (!volumeMountAt(file)) {
        return {};
    }
    std::vector<std::string> paths{file};
    std::ranges::transform(stackOnFile(file), std::back_inserter(paths), &Layer::node);
    return paths;
}

std::unexpected<Error> stillInUse(const Message& users) {
    return fail(
        ErrorCode::Busy,
        Message::tr("The volume is still in use: {}.",
                    users.empty() ? Message::tr("it is open in a program that cannot be seen from here") : users));
}

} // namespace

Status Attachment::build(const AttachVolume& command, VolumeView& view) {
    const KnownArray array = open_.registry.entry();
    const Result<std::string> path = volumeFilePath(command, array);
    FIVEFOLD_TRY(path);
    FIVEFOLD_TRY(clearRemains(*path));
    open_.registry.setVolumeLister([file = *path] { return pathsOnVolume(file); });
    const std::optional<gid_t> group =
        ::geteuid() == 0 ? groupIdOf(array.care.group).value_or(std::nullopt) : std::nullopt;
    Result<std::unique_ptr<VolumeFile>> file = VolumeFile::mount(open_.volume, {*path, command.readOnly, group});
    FIVEFOLD_TRY(file);
    file_ = std::move(*file);
    view.file = *path;
    isReadOnly_ = command.readOnly;
    FIVEFOLD_TRY(addExportAndLoop(command, view));
    // Only now, since the loop device must have the file open for writing.
    file_->protectUntilWritable();
    isLoopProtected_ = command.loop && file_->isWriteProtected();
    if (isLoopProtected_) {
        writeProtectLoop(view.loopDevice, true);
    }
    const auto processes = [path = *path] {
        const VolumeUsers users = findUsers(path);
        std::vector<int> numbers(users.size());
        std::ranges::transform(users, numbers.begin(), &VolumeUser::process);
        std::erase(numbers, 0);
        return numbers;
    };
    sleepLock_ = std::make_unique<SleepLock>(
        SleepLock::Hooks{processes, [this] { return file_->requestCount(); }, [this] { open_.volume.syncQuietly(); }});
    return {};
}

/// Both or neither.
Status Attachment::addExportAndLoop(const AttachVolume& command, VolumeView& view) {
    std::unique_ptr<NbdExport> added;
    if (!command.nbdSocket.empty() && !export_) {
        Result<std::unique_ptr<NbdExport>> server = NbdExport::start(
            view.file, command.nbdSocket, isReadOnly_, open_.volume.preferredIoBytes(),
            [this](const Message& news) { open_.recorder.log(EventKind::Volume, Severity::Attention, news); });
        FIVEFOLD_TRY(server);
        added = std::move(*server);
    }
    if (command.loop && view.loopDevice.empty()) {
        loopBytes_ = open_.volume.sizeBytes();
        const Result<std::string> loop = attachLoop(view.file, isReadOnly_, readAheadFor(open_.volume.stripeBytes()));
        FIVEFOLD_TRY(loop);
        view.loopDevice = *loop;
        view.stablePath = linkTo(*loop);
    }
    if (added) {
        export_ = std::move(added);
        view.nbdSocket = command.nbdSocket;
    }
    return {};
}

std::string Attachment::linkTo(const std::string& loopDevice) {
    const KnownArray array = open_.registry.entry();
    return link_.emplace(array.name, array.uuid.text(), loopDevice).path();
}

Status Attachment::checkAddsSomething(const AttachVolume& command) const {
    const VolumeView present = view();
    const bool isSameFile = command.file.empty() || volumeFilePath(command, {}) == present.file;
    const bool addsLoop = command.loop && present.loopDevice.empty();
    const bool addsExport = !command.nbdSocket.empty() && present.nbdSocket.empty();
    if (!isSameFile || (!addsLoop && !addsExport) || (command.readOnly && !isReadOnly_)) {
        return fail(ErrorCode::Occupied, Message::tr("The volume is attached already, at {}.", present.file));
    }
    if (!command.nbdSocket.empty() && !addsExport && command.nbdSocket != present.nbdSocket) {
        return fail(ErrorCode::Occupied, Message::tr("The volume is exported already, at {}.", present.nbdSocket));
    }
    return {};
}

Result<VolumeView> Attachment::attach(const AttachVolume& command) {
    const std::lock_guard changing(changing_);
    VolumeView built;
    if (file_) {
        FIVEFOLD_TRY(checkAddsSomething(command));
        built = view();
        FIVEFOLD_TRY(addExportAndLoop(command, built));
    } else if (const Status status = build(command, built); !status) {
        file_.reset();
        return std::unexpected(status.error());
    }
    const Message loop = built.loopDevice.empty() ? "" : Message::tr(", as {}", built.loopDevice);
    const Message nbd = built.nbdSocket.empty() ? "" : Message::tr(", over NBD at {}", built.nbdSocket);
    open_.recorder.log(EventKind::Volume, Severity::Good,
                       Message::tr("The volume is attached at {}{}{}.", built.file, loop, nbd));
    if (!tending_) {
        tending_ = std::make_unique<Periodic>(std::chrono::milliseconds(250), [this] { tend(); });
    }
    const std::lock_guard lock(mutex_);
    return view_ = built;
}

std::string Attachment::ownLoop() const {
    const VolumeView attached = view();
    return !attached.loopDevice.empty() && backingFileOfLoop(attached.loopDevice) == attached.file ? attached.loopDevice
                                                                                                   : "";
}

void Attachment::tend() {
    followGrowth();
    const std::lock_guard changing(changing_);
    if (!file_) {
        return;
    }
    const std::string loop = ownLoop();
    if (!file_->isWriteProtected() && std::exchange(isLoopProtected_, false) && !loop.empty()) {
        writeProtectLoop(loop, false);
    }
    Message problem = export_ ? export_->problem() : "";
    if (const VolumeUsers affectedUsers = file_->handles().usersWithLostWrites(); !affectedUsers.empty()) {
        problem = joinSentences(problem, Message::tr("Writes to the block device were lost, so its flushes fail until "
                                                     "these let go: {}. Then check the filesystems on it.",
                                                     describeUsers(affectedUsers)));
    }
    const std::lock_guard lock(mutex_);
    if (loop.empty()) {
        link_.reset();
        view_.stablePath.clear();
    }
    view_.loopDevice = loop;
    view_.problem = problem;
}

void Attachment::followGrowth() {
    const std::lock_guard changing(changing_);
    const std::uint64_t sizeBytes = open_.volume.sizeBytes();
    if (std::exchange(loopBytes_, sizeBytes) != sizeBytes && !ownLoop().empty()) {
        resizeLoop(ownLoop());
    }
}

void Attachment::followName() {
    const std::lock_guard changing(changing_);
    if (const std::string loop = ownLoop(); !loop.empty()) {
        const std::string path = linkTo(loop);
        const std::lock_guard lock(mutex_);
        view_.stablePath = path;
    }
}

VolumeUsers Attachment::users() const {
    VolumeUsers found = findUsers(view().file);
    std::erase_if(found, [loop = ownLoop()](const VolumeUser& user) { return !loop.empty() && user.device == loop; });
    for (VolumeUser& user : found) {
        if (export_ && user.process != 0 && user.process == export_->process()) {
            user.text = Message::tr("an NBD client is connected to {}", view().nbdSocket);
        }
    }
    return found;
}

/// Detaches only when /proc shows no user. Open handles are checked last, since /proc can miss one.
Status Attachment::takeDown(const GivesUp& givesUp) {
    VolumeUsers seen;
    const bool isIdle = holdsShortly([&] {
        seen = users();
        return seen.empty() && file_->handles().count() <= (ownLoop().empty() ? 0U : 1U);
    });
    if (!isIdle) {
        return stillInUse(describeUsers(seen));
    }
    if (const std::string loop = ownLoop(); !loop.empty()) {
        const Status detached = detachLoop(loop, givesUp);
        FIVEFOLD_TRY(!detached && detached.error().code == ErrorCode::Busy ? stillInUse(detached.error().message)
                                                                           : detached);
    }
    if (!holdsShortly([this] { return file_->handles().closeIfUnused(); })) {
        return stillInUse(describeUsers(users()));
    }
    release();
    return {};
}

void Attachment::release() {
    link_.reset();
    sleepLock_.reset();
    export_.reset();
    file_.reset();
    open_.recorder.log(EventKind::Volume, Severity::Good, Message::tr("The volume was detached."));
    const std::lock_guard lock(mutex_);
    view_ = {};
    stopProblem_ = {};
}

Status Attachment::detach(bool unmount, const GivesUp& givesUp) {
    const std::lock_guard changing(changing_);
    if (!file_) {
        return {};
    }
    if (const std::string loop = ownLoop(); unmount && !loop.empty()) {
        unstackLoop(loop, givesUp);
    }
    return takeDown(givesUp);
}

Status Attachment::stop(const GivesUp& givesUp) {
    const Status detached = detach(true, givesUp);
    if (detached) {
        return {};
    }
    const Message problem = joinSentences(detached.error().message,
                                          Message::tr("It is served until that ends; a second signal stops at once."));
    const auto now = std::chrono::steady_clock::now();
    std::unique_lock lock(mutex_);
    // Users that come and go must not flood the history.
    if (std::exchange(stopProblem_, problem) != problem &&
        (!stopLoggedAt_ || now - *stopLoggedAt_ > std::chrono::seconds(10))) {
        stopLoggedAt_ = now;
        lock.unlock();
        open_.recorder.log(EventKind::Volume, Severity::Attention, problem);
    }
    return fail(ErrorCode::Busy, problem);
}

void Attachment::tearDown() {
    const std::lock_guard changing(changing_);
    if (!file_) {
        return;
    }
    if (const VolumeUsers cutOff = users(); !cutOff.empty()) {
        open_.recorder.log(EventKind::Volume, Severity::Danger,
                           Message::tr("The volume was stopped while in use: {}.", describeUsers(cutOff)));
    }
    flushStackOn(view().file, givesUpAfter(std::chrono::seconds(30)));
    if (const std::string loop = ownLoop(); !loop.empty()) {
        abandonLoop(loop, givesUpAfter(std::chrono::seconds(30)));
    }
    release();
}

Status Attachment::checkUnmounted() const {
    const std::string file = view().file;
    VolumeUsers holders = file.empty() ? VolumeUsers() : findHolders(file);
    std::erase_if(holders, [](const VolumeUser& user) { return user.kind != VolumeUser::Kind::Holder; });
    if (holders.empty()) {
        return {};
    }
    return fail(ErrorCode::Busy, Message::tr("A write from outside would damage what is on the volume: {}. Unmount it, "
                                             "or take it down, first.",
                                             describeUsers(holders)));
}

Status Attachment::checkOutside(const std::string& path) const {
    const std::string file = view().file;
    if (file.empty() || path.empty()) {
        return {};
    }
    const std::string socket = view().nbdSocket;
    const std::optional<bool> isInside =
        isNbdUri(path) ? !socket.empty() && path.ends_with("socket=" + socket) : liesOnVolume(path, file);
    if (!isInside) {
        return fail(ErrorCode::Io, Message::tr("Could not find out whether {} is on this array's own volume.", path));
    }
    return *isInside ? fail(ErrorCode::InvalidArgument,
                            Message::tr("{} is on this array's own volume. Nothing was changed.", path))
                     : Status();
}

VolumeView Attachment::view() const {
    const std::lock_guard lock(mutex_);
    VolumeView shown = view_;
    shown.problem = joinSentences(stopProblem_, view_.problem);
    return shown;
}

} // namespace fivefold
