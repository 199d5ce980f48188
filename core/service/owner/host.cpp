#include "core/service/owner/host.h"

#include "core/service/api/alert_targets.h"
#include "core/service/owner/group_rights.h"
#include "core/service/system/places.h"
#include "core/service/system/signals.h"

#include <fcntl.h>
#include <sys/file.h>

namespace fivefold {
namespace {

/// The members' own locks keep processes apart, but NBD members have none.
Result<Descriptor> lockStateOf(const KnownArray& array) {
    std::error_code ignored;
    std::filesystem::create_directories(stateFolderOf(array), ignored);
    Descriptor lock(::open(stateFolderOf(array).c_str(), O_RDONLY | O_CLOEXEC));
    if (lock && ::flock(lock.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        return fail(ErrorCode::Busy, Message::tr("Another process has the array open."));
    }
    return lock;
}

/// Both are always set, which tells a client that this owner knows them.
void showAlertTargets(CareSettings& care, bool isAdmin) {
    const std::string webhook = care.alertWebhook.value_or("");
    care.alertWebhook = isAdmin ? webhook : withoutSecret(webhook);
    care.alertEmail = care.alertEmail.value_or("");
}

} // namespace

Result<std::shared_ptr<Host>> Host::open(const KnownArray& array, MemberScan scan, const OwnerOptions& options) {
    Result<Descriptor> lock = lockStateOf(array);
    FIVEFOLD_TRY(lock);
    Result<std::unique_ptr<Owner>> owner = Owner::open(array, std::move(scan), options);
    FIVEFOLD_TRY(owner);
    std::shared_ptr<Host> host(new Host(std::move(*lock), std::move(*owner), options));
    const std::optional<gid_t> group =
        options.kind == OwnerKind::Service ? groupIdOf(array.care.group).value_or(std::nullopt) : std::nullopt;
    Result<std::unique_ptr<ControlServer>> server = ControlServer::listen(
        array.uuid, group, {std::bind_front(&Host::greet, host.get()), std::bind_front(&Host::run, host.get())});
    // A full or read-only runtime folder must not stand between an admin and the data.
    if (server) {
        host->server_ = std::move(*server);
    }
    host->opened_.set_value();
    if (!server && options.kind == OwnerKind::Service) {
        return std::unexpected(server.error());
    }
    return host;
}

Host::Host(Descriptor lock, std::unique_ptr<Owner> owner, OwnerOptions options)
    : lock_(std::move(lock)), owner_(std::move(owner)), options_(std::move(options)) {}

Status Host::stopServing() {
    const std::shared_lock lock(gate_);
    return owner_ ? owner_->stopServing(signalsInsist) : Status();
}

Host::~Host() {
    while (!signalsInsist() && !Host::stopServing()) {
        std::this_thread::sleep_for(std::chrono::milliseconds(250));
    }
    // A grow that another command started here would be lost.
    const auto mustStay = [this] {
        const std::shared_lock lock(gate_);
        return owner_ && options_.kind == OwnerKind::Command && !owner_->canHandOver();
    };
    while (mustStay()) {
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    leaveSoon();
    leaver_.join();
}

void Host::leaveSoon() {
    std::call_once(leaving_, [this] { leaver_ = std::thread([this] { close(); }); });
}

void Host::close() {
    opened_.get_future().wait();
    if (server_) {
        server_->drain();
    }
    const std::unique_lock lock(gate_);
    owner_.reset();
    departure_ = {.isSynced = writer_.isSynced(), .gaveWay = true};
    lock_ = Descriptor();
    if (server_) {
        server_->sayGoodbye();
    }
}

Result<Welcome> Host::greet(const Hello& hello, bool isAdmin) {
    const std::shared_lock lock(gate_);
    if (!owner_ || (!hello.identities.empty() && !owner_->holdsAny(hello.identities))) {
        return fail(ErrorCode::NotFound, Message::tr("This process does not own those members."));
    }
    if (!hello.wantsOwnership) {
        Welcome welcome{owner_->entry(), options_.kind};
        if (!isAdmin) {
            welcome.array.care.alertWebhook.reset();
        }
        return welcome;
    }
    if (options_.kind == OwnerKind::Service || !isAdmin) {
        return fail(ErrorCode::Occupied, Message::tr("A service owns the array already."));
    }
    if (!owner_->canHandOver()) {
        return fail(ErrorCode::Occupied, Message::tr("The array's owner has the volume attached, or is growing it."));
    }
    leaveSoon();
    return fail(ErrorCode::NotFound, Message::tr("The array's owner is leaving."));
}

std::expected<Result<Reply>, Departure> Host::execute(const Command& command) {
    return run(command, true, writer_);
}

std::expected<Result<Reply>, Departure> Host::run(const Command& command, bool isAdmin, Writer& writer) {
    std::shared_lock lock(gate_);
    if (owner_ && owner_->mustReopenFor(command)) {
        lock.unlock();
        reopenForWriting();
        lock.lock();
    }
    if (!owner_) {
        return std::unexpected(departure_);
    }
    if (const Status allowed = isAdmin ? Status() : checkGroupMay(command, owner_->entry()); !allowed) {
        return Result<Reply>(std::unexpected(allowed.error()));
    }
    Result<Reply> reply = owner_->execute(command, writer);
    if (auto* snapshot = reply ? std::get_if<Snapshot>(&*reply) : nullptr) {
        showAlertTargets(snapshot->care, isAdmin);
    }
    return reply;
}

/// A check that was running is interrupted, and whoever follows it resumes it.
void Host::reopenForWriting() {
    const std::unique_lock lock(gate_);
    if (!owner_ || options_.intent != Intent::Look) {
        return;
    }
    const KnownArray array = owner_->entry();
    owner_.reset();
    options_.intent = Intent::Change;
    options_.trustedPath.clear();
    departure_.isSynced = true;
    if (auto reopened = Owner::open(array, scanForMembers(array, options_.escalation), options_)) {
        owner_ = std::move(*reopened);
    } else {
        leaveSoon();
    }
}

} // namespace fivefold
