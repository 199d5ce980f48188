#include "core/array/metadata/lost_blocks.h"

namespace fivefold {

LostBlocks::LostBlocks(const Geometry& geometry, const Layout& layout, MetadataStore& store, Monitor& monitor,
                       const LostListRef& ref)
    : geometry_(geometry), layout_(layout), store_(store),
      capacity_(layout.lostListBytes() / lostRunBytes(geometry) - 1),
      canHoldEveryBlock_(capacity_ >= geometry.dataLength() / kBlockSize), slot_(ref.slot) {
    if (ref.bytes == 0) {
        return;
    }
    const std::optional<AlignedBuffer> bytes = store.read({layout.lostListOffset(ref.slot), ref.bytes, ref.checksum});
    if (std::optional<LostList> list = bytes ? decodeLostList(bytes->bytes(), geometry) : std::nullopt) {
        list_ = std::move(*list);
        return;
    }
    list_.assign(ref.blocks, {.data = RoleSet::allData(geometry.dataCount())});
    monitor.notice(NoticeKind::MetadataLost, std::nullopt,
                   Message::tr("No copy of the list of lost blocks can be read, so blocks {} to {} all count as lost.",
                               ref.blocks.begin, ref.blocks.end - 1));
}

std::vector<LostList::Run> LostBlocks::runs(Range blocks) const {
    const std::scoped_lock held(mutex_);
    return list_.runs(blocks);
}

std::uint64_t LostBlocks::blockCount() const {
    std::uint64_t count = 0;
    for (const LostList::Run& run : runs()) {
        count += run.range.size();
    }
    return count;
}

Status LostBlocks::checkRoomToAdd() const {
    return checkRoom(capacity_ / 2);
}

Status LostBlocks::checkRoomToSplit() const {
    return checkRoom(capacity_ - 2 * kMaxTransactionBlocks - kMaxTransactionChanges);
}

Status LostBlocks::checkRoom(std::size_t limit) const {
    const std::scoped_lock held(mutex_);
    if (canHoldEveryBlock_ || list_.size() < limit) {
        return {};
    }
    return fail(ErrorCode::Uncorrectable,
                Message::tr("The list of lost blocks is full, at {} runs. Bring members back, or trim the lost space.",
                            list_.size()));
}

void LostBlocks::change(std::uint64_t block, const std::function<void(BlockLoss&)>& edit) {
    FIVEFOLD_ASSERT(block < geometry_.dataLength() / kBlockSize);
    const std::scoped_lock held(mutex_);
    const BlockLoss before = list_.at(block).value_or(BlockLoss{});
    BlockLoss after = before;
    edit(after);
    if (after == before) {
        return;
    }
    after.empty() ? list_.erase({block, block + 1}) : list_.assign({block, block + 1}, after);
    ++version_;
}

void LostBlocks::forgetTrimmed(const std::vector<StripeChanges::Run>& changes) {
    const std::scoped_lock held(mutex_);
    for (const auto& [stripes, change] : changes) {
        if (const Range blocks = geometry_.blocksOf(stripes); change == StripeChange::Trimmed && list_.first(blocks)) {
            list_.erase(blocks);
            ++version_;
        }
    }
}

bool LostBlocks::isChanged() const {
    const std::scoped_lock held(mutex_);
    return version_ != savedVersion_;
}

void LostBlocks::markForRewrite() {
    const std::scoped_lock held(mutex_);
    version_ += list_.empty() ? 0 : 1;
}

std::optional<LostBlocks::Snapshot> LostBlocks::snapshot() const {
    const std::scoped_lock held(mutex_);
    return version_ == savedVersion_ ? std::nullopt : std::optional(encode());
}

Result<LostListRef> LostBlocks::copyTo(const Layout& layout, MetadataStore& store) const {
    const std::scoped_lock held(mutex_);
    const Snapshot copy = encode();
    FIVEFOLD_TRY(copy.ref.bytes == 0 ? Status()
                                     : store.write(layout.lostListOffset(copy.ref.slot), copy.bytes.bytes()));
    return copy.ref;
}

LostBlocks::Snapshot LostBlocks::encode() const {
    Snapshot snapshot{.ref = {.slot = static_cast<std::uint8_t>(1 - slot_)}, .version = version_};
    if (const auto all = list_.runs(); !all.empty()) {
        snapshot.bytes = encodeLostList(list_, geometry_);
        snapshot.ref.checksum = checksumOf(snapshot.bytes.bytes());
        snapshot.ref.bytes = static_cast<std::uint32_t>(snapshot.bytes.size());
        snapshot.ref.blocks = {all.front().range.begin, all.back().range.end};
    }
    return snapshot;
}

Status LostBlocks::write(const Snapshot& snapshot) {
    if (snapshot.ref.bytes > layout_.lostListBytes()) {
        return checkRoom(0);
    }
    return snapshot.ref.bytes == 0 ? Status()
                                   : store_.write(layout_.lostListOffset(snapshot.ref.slot), snapshot.bytes.bytes());
}

void LostBlocks::adopt(const Snapshot& snapshot) {
    const std::scoped_lock held(mutex_);
    FIVEFOLD_ASSERT(snapshot.ref.slot != slot_);
    FIVEFOLD_ASSERT(snapshot.version <= version_);
    slot_ = snapshot.ref.slot;
    savedVersion_ = snapshot.version;
}

} // namespace fivefold
