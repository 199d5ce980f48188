#include "tests/simulator/world/simulated_drive.h"

#include "core/device/transfer_errors.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace fivefold {

void SimulatedPower::cutAfter(std::uint64_t operations) {
    const std::scoped_lock held(mutex_);
    cutAt_ = std::min(cutAt_, operations_ + operations);
}

void SimulatedPower::restore() {
    const std::scoped_lock held(mutex_);
    cutAt_ = UINT64_MAX;
}

bool SimulatedPower::isOn() const {
    const std::scoped_lock held(mutex_);
    return operations_ <= cutAt_;
}

std::uint64_t SimulatedPower::operations() const {
    const std::scoped_lock held(mutex_);
    return operations_;
}

bool SimulatedPower::spendOperation() {
    const std::scoped_lock held(mutex_);
    return ++operations_ <= cutAt_;
}

class SimulatedDrive::Handle final : public Device, public std::enable_shared_from_this<Handle> {
public:
    Handle(std::shared_ptr<SimulatedDrive> drive, std::uint64_t generation)
        : drive_(std::move(drive)), generation_(generation), info_(drive_->info_) {}

    [[nodiscard]] const DeviceInfo& info() const override { return info_; }

    Status read(std::uint64_t offset, Bytes into) override {
        const std::scoped_lock held(drive_->mutex_);
        FIVEFOLD_TRY(drive_->checkAccess(generation_, offset, into.size()));
        return drive_->read(offset, into);
    }
    Status write(std::uint64_t offset, ConstBytes bytes) override {
        return change(offset, bytes.size(), [&]() -> Status {
            if (!std::exchange(drive_->faults_.hangsOnNextWrite, false) || drive_->lateWrite_) {
                return drive_->write(offset, bytes);
            }
            drive_->lateWrite_ = {shared_from_this(), offset, {bytes.begin(), bytes.end()}};
            ++drive_->generation_;
            return fail(ErrorCode::Gone, info_.path + " gave no answer.");
        });
    }
    Status zero(std::uint64_t offset, std::uint64_t length) override {
        return change(offset, length, [&] { return drive_->punchHole(offset, length); });
    }
    void discard(std::uint64_t offset, std::uint64_t length) override { std::ignore = zero(offset, length); }
    Status allocate(std::uint64_t offset, std::uint64_t length) override {
        const std::scoped_lock held(drive_->mutex_);
        FIVEFOLD_TRY(drive_->checkAccess(generation_, offset, length));
        return drive_->allocate(offset, length);
    }

    Status flush() override {
        const std::scoped_lock held(drive_->mutex_);
        FIVEFOLD_TRY(drive_->checkAccess(generation_, 0, 0));
        return drive_->power_->spendOperation() ? drive_->flush() : drive_->checkAccess(generation_, 0, 0);
    }

    [[nodiscard]] bool isPresent() const override {
        const std::scoped_lock held(drive_->mutex_);
        return drive_->checkAccess(generation_, 0, 0).has_value();
    }

    [[nodiscard]] bool isWriteProtected() const override { return drive_->faults().isWriteProtected; }

    [[nodiscard]] bool hasWriteInFlight() const override {
        const std::scoped_lock held(drive_->mutex_);
        return drive_->lateWrite_ && drive_->lateWrite_->sender.get() == this;
    }

private:
    /// A change that the power does not outlast still reaches the cache, where it may be torn.
    template <typename Change>
    Status change(std::uint64_t offset, std::uint64_t length, Change make) {
        const std::scoped_lock held(drive_->mutex_);
        FIVEFOLD_TRY(drive_->checkAccess(generation_, offset, length));
        if (drive_->faults_.isWriteProtected) {
            return failTransfer(EROFS, "write " + info_.path);
        }
        ++drive_->changeCount_;
        const Status status = make();
        return drive_->power_->spendOperation() ? status : drive_->checkAccess(generation_, 0, 0);
    }

    std::shared_ptr<SimulatedDrive> drive_;
    std::uint64_t generation_;
    DeviceInfo info_;
};

SimulatedDrive::SimulatedDrive(std::string name, std::uint64_t sizeBytes, std::shared_ptr<SimulatedPower> power,
                               std::uint64_t seed)
    : info_{.path = name, .identity = "simulated:" + std::move(name), .sizeBytes = sizeBytes}, power_(std::move(power)),
      random_(seed) {}

DevicePtr SimulatedDrive::open() {
    const std::scoped_lock held(mutex_);
    return std::make_shared<Handle>(shared_from_this(), generation_);
}

std::shared_ptr<SimulatedDrive> SimulatedDrive::clone(std::string name) const {
    const std::scoped_lock held(mutex_);
    auto copy = std::make_shared<SimulatedDrive>(std::move(name), info_.sizeBytes, power_, bytesWritten_);
    copy->pages_ = pages_;
    return copy;
}

void SimulatedDrive::losePower() {
    const std::scoped_lock held(mutex_);
    ++generation_;
    scrambleCache();
}

SimulatedDrive::Faults SimulatedDrive::faults() const {
    const std::scoped_lock held(mutex_);
    return faults_;
}

void SimulatedDrive::setFaults(const Faults& faults) {
    const std::scoped_lock held(mutex_);
    freedPages_ = faults.isFull && faults_.isFull ? freedPages_ : 0;
    faults_ = faults;
}

void SimulatedDrive::overwrite(std::uint64_t offset, ConstBytes bytes) {
    const std::scoped_lock held(mutex_);
    while (!bytes.empty()) {
        const PagePtr old = pageAt(offset / kPageBytes);
        const auto page = std::make_shared<Page>(old ? *old : Page{});
        const std::size_t count = std::min(bytes.size(), kPageBytes - offset % kPageBytes);
        std::memcpy(page->data() + offset % kPageBytes, bytes.data(), count);
        setPage(offset / kPageBytes, page);
        offset += count;
        bytes = bytes.subspan(count);
    }
}

std::vector<std::uint8_t> SimulatedDrive::peek(std::uint64_t offset, std::size_t length) const {
    const std::scoped_lock held(mutex_);
    std::vector<std::uint8_t> bytes(length);
    for (std::size_t done = 0; done < length;) {
        const std::size_t inPage = (offset + done) % kPageBytes;
        const std::size_t count = std::min(length - done, kPageBytes - inPage);
        if (const PagePtr page = pageAt((offset + done) / kPageBytes)) {
            std::memcpy(&bytes[done], page->data() + inPage, count);
        }
        done += count;
    }
    return bytes;
}

void SimulatedDrive::makeUnreadable(std::uint64_t offset, std::uint64_t length) {
    const std::scoped_lock held(mutex_);
    for (std::uint64_t page = offset / kPageBytes; page * kPageBytes < offset + length; ++page) {
        unreadable_.insert(page);
    }
}

void SimulatedDrive::resize(std::uint64_t sizeBytes) {
    const std::scoped_lock held(mutex_);
    ++generation_;
    info_.sizeBytes = sizeBytes;
    pages_.erase(pages_.lower_bound(sizeBytes / kPageBytes), pages_.end());
    earlier_.erase(earlier_.lower_bound(sizeBytes / kPageBytes), earlier_.end());
}

std::shared_ptr<SimulatedDrive> SimulatedDrive::shifted(std::string name, std::uint64_t offset) const {
    const std::scoped_lock held(mutex_);
    auto copy = std::make_shared<SimulatedDrive>(std::move(name), info_.sizeBytes + offset, power_, bytesWritten_);
    for (const auto& [page, contents] : pages_) {
        copy->pages_[page + offset / kPageBytes] = contents;
    }
    return copy;
}

bool SimulatedDrive::landLateWrite() {
    std::unique_lock held(mutex_);
    const std::optional<LateWrite> late = std::exchange(lateWrite_, std::nullopt);
    held.unlock();
    if (late) {
        overwrite(late->offset, late->bytes);
    }
    return late.has_value();
}

bool SimulatedDrive::hasLateWrite() const {
    const std::scoped_lock held(mutex_);
    return lateWrite_.has_value();
}

void SimulatedDrive::setSleeper(std::function<void(std::chrono::milliseconds)> sleep) {
    const std::scoped_lock held(mutex_);
    sleep_ = std::move(sleep);
    info_.mayStall = true;
}

std::uint64_t SimulatedDrive::changeCount() const {
    const std::scoped_lock held(mutex_);
    return changeCount_;
}

std::uint64_t SimulatedDrive::anyAllocatedOffset() {
    const std::scoped_lock held(mutex_);
    return anyAllocatedPage() * kPageBytes;
}

std::vector<std::uint64_t> SimulatedDrive::allocatedOffsets(std::uint64_t begin, std::uint64_t end) const {
    const std::scoped_lock held(mutex_);
    std::vector<std::uint64_t> offsets;
    for (auto at = pages_.lower_bound(begin / kPageBytes); at != pages_.end() && at->first * kPageBytes < end; ++at) {
        offsets.push_back(at->first * kPageBytes);
    }
    return offsets;
}

std::uint64_t SimulatedDrive::bytesRead() const {
    const std::scoped_lock held(mutex_);
    return bytesRead_;
}

std::uint64_t SimulatedDrive::bytesWritten() const {
    const std::scoped_lock held(mutex_);
    return bytesWritten_;
}

Status SimulatedDrive::checkAccess(std::uint64_t generation, std::uint64_t offset, std::uint64_t length) const {
    if (generation != generation_ || !power_->isOn()) {
        return fail(ErrorCode::Gone, info_.path + " has no power.");
    }
    if (offset % kPageBytes != 0 || length % kPageBytes != 0 || offset + length > info_.sizeBytes) {
        return fail(ErrorCode::OutOfRange, "A transfer on " + info_.path + " is unaligned or past its end.");
    }
    return {};
}

Status SimulatedDrive::read(std::uint64_t offset, Bytes into) {
    const std::uint64_t first = offset / kPageBytes;
    const std::uint64_t end = first + into.size() / kPageBytes;
    const auto bad = unreadable_.lower_bound(first);
    const bool isBad = bad != unreadable_.end() && *bad < end;
    if (sleep_) {
        sleep_(faults_.transferTime + faults_.readLag + (isBad ? faults_.failureTime : std::chrono::milliseconds()));
    }
    if (isBad) {
        return fail(ErrorCode::Io, "A sector of " + info_.path + " is unreadable.");
    }
    for (std::uint64_t page = first; page < end; ++page) {
        std::uint8_t* target = into.data() + (page - first) * kPageBytes;
        const auto found = pages_.find(page);
        found != pages_.end() ? std::memcpy(target, found->second->data(), kPageBytes)
                              : std::memset(target, 0, kPageBytes);
    }
    bytesRead_ += into.size();
    return {};
}

Status SimulatedDrive::write(std::uint64_t offset, ConstBytes bytes) {
    bytesWritten_ += bytes.size();
    if (sleep_) {
        sleep_(faults_.transferTime);
    }
    if (happens(faults_.writeErrorChance)) {
        return fail(ErrorCode::Io, "A write to " + info_.path + " failed.");
    }
    if (happens(faults_.lostWriteChance)) {
        return {};
    }
    const std::uint64_t count = bytes.size() / kPageBytes;
    const std::uint64_t first = happens(faults_.misdirectedWriteChance)
                                    ? std::min(anyAllocatedPage(), info_.sizeBytes / kPageBytes - count)
                                    : offset / kPageBytes;
    for (std::uint64_t at = 0; at < count; ++at) {
        FIVEFOLD_TRY(takeSpaceFor(first + at));
        const auto page = std::make_shared_for_overwrite<Page>();
        std::memcpy(page->data(), bytes.data() + at * kPageBytes, kPageBytes);
        cachePage(first + at, page);
        unreadable_.erase(first + at);
    }
    return {};
}

Status SimulatedDrive::punchHole(std::uint64_t offset, std::uint64_t length) {
    const std::uint64_t end = (offset + length) / kPageBytes;
    for (auto at = pages_.lower_bound(offset / kPageBytes); at != pages_.end() && at->first < end;) {
        cachePage((at++)->first, nullptr);
        ++freedPages_;
    }
    unreadable_.erase(unreadable_.lower_bound(offset / kPageBytes), unreadable_.lower_bound(end));
    return {};
}

Status SimulatedDrive::allocate(std::uint64_t offset, std::uint64_t length) {
    for (std::uint64_t page = offset / kPageBytes; page < (offset + length) / kPageBytes; ++page) {
        FIVEFOLD_TRY(takeSpaceFor(page));
        pages_.try_emplace(page, std::make_shared<Page>());
    }
    return {};
}

Status SimulatedDrive::takeSpaceFor(std::uint64_t page) {
    if (faults_.isFull && !pages_.contains(page)) {
        if (freedPages_ == 0) {
            return failFromErrno(ENOSPC, "write " + info_.path);
        }
        --freedPages_;
    }
    return {};
}

Status SimulatedDrive::flush() {
    if (std::exchange(faults_.failsNextFlush, false)) {
        scrambleCache();
        return fail(ErrorCode::Io, "A flush of " + info_.path + " failed.");
    }
    earlier_.clear();
    return {};
}

SimulatedDrive::PagePtr SimulatedDrive::pageAt(std::uint64_t page) const {
    const auto found = pages_.find(page);
    return found == pages_.end() ? nullptr : found->second;
}

void SimulatedDrive::setPage(std::uint64_t page, PagePtr contents) {
    if (contents) {
        pages_[page] = std::move(contents);
    } else {
        pages_.erase(page);
    }
}

void SimulatedDrive::cachePage(std::uint64_t page, PagePtr contents) {
    earlier_[page].push_back(pageAt(page));
    setPage(page, std::move(contents));
}

void SimulatedDrive::scrambleCache() {
    constexpr std::size_t kSectorBytes = 512;
    // Whole drives that kept everything or nothing matter as much as the mixtures, which chance alone would swamp.
    enum Outcome { KeepsAll, KeepsNone, KeepsSomePages, KeepsSomeSectors };
    const auto outcome = static_cast<Outcome>(random_() % 4);
    for (auto& [page, versions] : earlier_) {
        versions.push_back(pageAt(page));
        if (outcome == KeepsSomeSectors && random_() % 2 == 0) {
            const auto torn = std::make_shared<Page>();
            for (std::size_t at = 0; at < kPageBytes; at += kSectorBytes) {
                if (const PagePtr& version = versions[random_() % versions.size()]) {
                    std::memcpy(torn->data() + at, version->data() + at, kSectorBytes);
                }
            }
            setPage(page, torn);
        } else if (outcome != KeepsAll) {
            setPage(page, versions[outcome == KeepsNone ? 0 : random_() % versions.size()]);
        }
    }
    earlier_.clear();
}

std::uint64_t SimulatedDrive::anyAllocatedPage() {
    return pages_.empty() ? 0
                          : std::next(pages_.begin(), static_cast<std::ptrdiff_t>(random_() % pages_.size()))->first;
}

bool SimulatedDrive::happens(double chance) {
    return chance > 0 && static_cast<double>(random_() % 1'000'000) < chance * 1e6;
}

} // namespace fivefold
