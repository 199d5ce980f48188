#include "core/array/journal/journal_replay.h"

#include <ranges>
#include <set>

namespace fivefold {

JournalReplay::JournalReplay(const Geometry& geometry, const Layout& layout, Membership& membership, MemberIo& io)
    : geometry_(geometry), layout_(layout), membership_(membership), io_(io) {
    const Label label = membership.copy().label;
    std::uint64_t carriedBytes = 0;
    for (std::uint64_t firstBlock = 0; label.isJournalInUse && firstBlock < geometry.journalBlocks;) {
        std::optional<Transaction> transaction = readTransaction(firstBlock, label.journalId);
        // Far more than a checkpoint would have let gather, so only a forged journal ends here.
        constexpr std::uint64_t kMostCarriedBytes = 64 << 20;
        carriedBytes += transaction ? transaction->header.carriedCount() * geometry.dataCount() * sizeof(Checksum) : 0;
        if (!transaction || carriedBytes > kMostCarriedBytes) {
            break;
        }
        firstBlock += transaction->header.recordBlocks(geometry);
        transactions_.push_back(std::move(*transaction));
    }
    // With so many absent, a transaction that does not decode may well have been flushed. An intact share of it is
    // never the wrong answer, and an older one could be.
    isLastCommitted_ = geometry.hasChecksums && !membership.active()->survives;
    for (std::size_t at = 0; at < transactions_.size(); ++at) {
        if (!loadCarriedChecksums(transactions_[at]) && !isCommitted(transactions_[at])) {
            transactions_.pop_back();
            isLastCommitted_ = true;
            break;
        }
        for (std::size_t entry = 0; entry < transactions_[at].header.blocks.size(); ++entry) {
            entriesOfBlock_[transactions_[at].header.blocks[entry]].push_back({at, entry});
        }
    }
}

std::optional<JournalReplay::Transaction> JournalReplay::readTransaction(std::uint64_t firstBlock,
                                                                         std::uint64_t journalId) const {
    const ActiveSetPtr active = membership_.active();
    const std::uint64_t offset = layout_.journalOffset() + firstBlock * kBlockSize;
    const std::uint64_t blocksLeft = geometry_.journalBlocks - firstBlock;
    std::vector<AlignedBuffer> heads;
    Transfers reads;
    for (const ActiveMember& member : active->members) {
        reads.read(member, offset, heads.emplace_back(kBlockSize).bytes());
    }
    io_.attempt(reads);

    std::optional<Transaction> transaction;
    for (std::size_t at = 0; at < reads.size(); ++at) {
        const ActiveMember& member = reads.member(at);
        const std::size_t limit = std::min(kMaxJournalHeaderBytes, blocksLeft * kBlockSize);
        const auto length =
            reads.request(at).result ? claimedFrameBytes(heads[at].bytes(), kJournalMagic, limit) : std::nullopt;
        if (length > kBlockSize) {
            heads[at] = AlignedBuffer::padded(std::vector<std::uint8_t>(*length));
            Transfers whole;
            whole.read(member, offset, heads[at].bytes());
            io_.attempt(whole);
        }
        std::optional<JournalHeader> header = length ? decodeJournalHeader(heads[at].bytes(), geometry_) : std::nullopt;
        if (!header || header->journalId != journalId || header->number != transactions_.size() ||
            header->role != member.role || header->recordBlocks(geometry_) > blocksLeft) {
            continue;
        }
        if (!transaction) {
            transaction = Transaction{.offset = offset,
                                      .header = *header,
                                      .firstShareOffset = offset + header->headerBlocks(geometry_) * kBlockSize};
        }
        if (header->isSameTransaction(transaction->header)) {
            transaction->checksums[member.id] = std::move(header->checksums);
        }
    }
    return transaction;
}

std::vector<StripeChanges::Run> JournalReplay::changes() const {
    std::vector<StripeChanges::Run> all;
    for (const Transaction& transaction : transactions_) {
        all.insert(all.end(), transaction.header.changes.begin(), transaction.header.changes.end());
    }
    return all;
}

void JournalReplay::load(const Transaction& transaction, Range entries, Slice& slice, std::size_t firstSlot) const {
    FIVEFOLD_ASSERT(entries.end <= transaction.header.shareCount());
    FIVEFOLD_ASSERT(firstSlot + entries.size() <= slice.states.size());
    const ActiveSetPtr active = membership_.active();
    const int dataCount = geometry_.dataCount();
    RoleSet absent = RoleSet::everyone(dataCount);
    Transfers reads;
    for (const ActiveMember& member : active->members) {
        if (absent.has(member.role) && transaction.checksums.contains(member.id)) {
            absent.remove(member.role);
            const Bytes shares = slice.buffer.share(member.index, firstSlot, entries.size());
            reads.read(member, transaction.shareOffset(entries.begin), shares);
        }
    }
    const std::span states = std::span(slice.states).subspan(firstSlot, entries.size());
    for (BlockState& state : states) {
        state.lost = absent;
    }
    const auto stateAt = [&](std::uint64_t offset) -> BlockState& {
        return states[(offset - transaction.shareOffset(entries.begin)) / kBlockSize];
    };
    io_.readAroundBadSectors(
        reads, [&](const ActiveMember& member, std::uint64_t offset) { stateAt(offset).lost.add(member.role); },
        [&](const ActiveMember& member, std::uint64_t offset) {
            stateAt(offset).lost.add(member.role);
            stateAt(offset).skipped.add(member.role);
        });
    for (std::size_t slot = 0; slot < states.size(); ++slot) {
        for (std::size_t at = 0; at < reads.size(); ++at) {
            const ActiveMember& member = reads.member(at);
            if (states[slot].lost.has(member.role) || checksumOf(slice.buffer.share(member.index, firstSlot + slot)) !=
                                                          transaction.checksums.at(member.id)[entries.begin + slot]) {
                states[slot].lost.add(member.role);
            }
        }
        states[slot].result = slice.decoder.decode(slice.buffer.members(firstSlot + slot), kBlockSize,
                                                   states[slot].lost.indices(dataCount));
        const std::size_t entry = entries.begin + slot;
        states[slot].checksums = {};
        if (!std::exchange(states[slot].skipped, {}).empty() && !states[slot].result.isReadable()) {
            load(transaction, {entry, entry + 1}, slice, firstSlot + slot);
        } else if (geometry_.hasChecksums && !states[slot].result.isReadable()) {
            completeFromPlace(transaction, entry, slice, firstSlot + slot);
        }
    }
}

void JournalReplay::completeFromPlace(const Transaction& transaction, std::size_t entry, Slice& slice,
                                      std::size_t slot) const {
    BlockState& state = slice.states[slot];
    RoleSet lost = state.lost;
    const ActiveSetPtr active = membership_.active();
    const bool hasPlace = entry < transaction.header.blocks.size() && isCommitted(transaction);
    for (const ActiveMember& member : active->members) {
        const auto header = transaction.checksums.find(member.id);
        if (hasPlace && lost.has(member.role) && header != transaction.checksums.end()) {
            const Bytes share = slice.buffer.share(member.index, slot);
            Transfers reads;
            reads.read(member, layout_.offsetOf(transaction.header.blocks[entry]), share);
            io_.attempt(reads);
            if (reads.request(0).result && checksumOf(share) == header->second[entry]) {
                lost.remove(member.role);
            }
        }
    }
    state.result = slice.decoder.decode(slice.buffer.members(slot), kBlockSize, lost.indices(geometry_.dataCount()));
    state.checksums.verified = state.result.isReadable() ? RoleSet() : RoleSet::allData(geometry_.dataCount()) - lost;
}

bool JournalReplay::isSuperseded(const Transaction& transaction, std::size_t entry) const {
    return std::ranges::any_of(entriesOfBlock_.at(transaction.header.blocks[entry]), [&](const Entry& other) {
        return &transactions_[other.transaction] > &transaction && isCommitted(transactions_[other.transaction]);
    });
}

Status JournalReplay::forEachSlice(const Transaction& transaction, Range entries, Slice& scratch,
                                   const std::function<Status(Range)>& visit) const {
    for (std::uint64_t first = entries.begin; first < entries.end; first += scratch.buffer.capacity()) {
        scratch.reset(Range{first, first + scratch.buffer.capacity()}.within(entries));
        load(transaction, scratch.blocks, scratch, 0);
        FIVEFOLD_TRY(visit(scratch.blocks));
    }
    return {};
}

bool JournalReplay::loadCarriedChecksums(Transaction& transaction) const {
    constexpr std::size_t kBlocksAtOnce = 16;
    const JournalHeader& header = transaction.header;
    if (header.checksumBlocks() == 0) {
        return true;
    }
    const int dataCount = geometry_.dataCount();
    const std::uint64_t rowCount = header.carriedCount();
    const std::uint64_t firstOfBlocks = rowCount - (header.carriesChecksumsOfBlocks ? header.blocks.size() : 0);
    Slice scratch(geometry_, std::min<std::size_t>(header.checksumBlocks(), kBlocksAtOnce));
    bool isWhole = true;
    std::ignore = forEachSlice(transaction, {header.blocks.size(), header.shareCount()}, scratch, [&](Range entries) {
        const std::uint64_t end = std::min(rowCount, (entries.end - header.blocks.size()) * kChecksumsPerLeaf);
        for (std::uint64_t row = transaction.carried.size() / dataCount; row < end; ++row) {
            const std::uint64_t entry = header.blocks.size() + row / kChecksumsPerLeaf;
            isWhole = isWhole && scratch.state(entry).result.isReadable();
            // The checksums of the blocks are carried only where some were in doubt.
            const Checksum ifLost = row < firstOfBlocks ? kUnknownChecksum : kContradictedChecksum;
            for (int index = 0; index < dataCount; ++index) {
                transaction.carried.push_back(scratch.state(entry).holdsDataOf(Role::data(index + 1))
                                                  ? checksumIn(scratch.share(index, entry), row % kChecksumsPerLeaf)
                                                  : ifLost);
            }
        }
        return Status();
    });
    return isWhole;
}

std::span<const Checksum> JournalReplay::carriedChecksumsOf(const Transaction& transaction, std::size_t entry) const {
    const std::size_t dataCount = geometry_.dataCount();
    return transaction.header.carriesChecksumsOfBlocks
               ? std::span(transaction.carried)
                     .last((transaction.header.blocks.size() - entry) * dataCount)
                     .first(dataCount)
               : std::span<const Checksum>();
}

void JournalReplay::noteCarriedChecksums(ShareChecksums& checksums) const {
    for (const Transaction& transaction : transactions_) {
        noteCarriedChecksums(transaction, checksums);
    }
}

void JournalReplay::noteCarriedChecksums(const Transaction& transaction, ShareChecksums& checksums) const {
    std::span rows(transaction.carried);
    for (const Range blocks : transaction.header.checksummed) {
        for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
            checksums.noteJournalled(block, rows.first(geometry_.dataCount()));
            rows = rows.subspan(geometry_.dataCount());
        }
    }
}

void JournalReplay::fill(Slice& slice, Range blocks) const {
    for (std::uint64_t block = blocks.begin; block < blocks.end && !empty(); ++block) {
        BlockState& state = slice.state(block);
        const auto found = entriesOfBlock_.find(block);
        if (found == entriesOfBlock_.end() || state.stamp == kUnwritten) {
            continue;
        }
        for (const auto& [number, entry] : std::views::reverse(found->second)) {
            const Transaction& transaction = transactions_[number];
            load(transaction, {entry, entry + 1}, slice, slice.slotOf(block));
            if (state.result.isReadable() || isCommitted(transaction)) {
                state.source = BlockSource::Memory;
                const RoleSet verified = state.checksums.verified;
                state.checksums = gapsIn(carriedChecksumsOf(transaction, entry));
                state.checksums.verified = verified - state.checksums.unknown;
                break;
            }
            state.result = {};
            state.checksums = {};
        }
        state.lost = state.result.isReadable() || !geometry_.hasChecksums ? RoleSet() : state.lost;
    }
}

std::vector<UndecodableBlocks> JournalReplay::findLostBlocks(Slice& scratch) const {
    std::map<std::uint64_t, UndecodableBlocks> lost;
    for (const Transaction& transaction : transactions_) {
        std::ignore = forEachSlice(transaction, {0, transaction.header.blocks.size()}, scratch, [&](Range entries) {
            for (std::uint64_t entry = entries.begin; entry < entries.end; ++entry) {
                const std::uint64_t block = transaction.header.blocks[entry];
                if (scratch.state(entry).result.isReadable()) {
                    lost.erase(block);
                } else if (isCommitted(transaction)) {
                    lost[block] = {{block, block + 1}, scratch.state(entry).checksums.verified.roles()};
                }
            }
            return Status();
        });
    }
    const auto values = std::views::values(lost);
    return {values.begin(), values.end()};
}

Status JournalReplay::completeLastTransaction(Slice& scratch) const {
    FIVEFOLD_ASSERT(!empty());
    const Transaction& last = transactions_.back();
    const ActiveSetPtr active = membership_.active();
    std::map<const ActiveMember*, JournalHeader> newHeaders;
    for (const ActiveMember& member : active->members) {
        if (member.isAttached && !last.checksums.contains(member.id)) {
            JournalHeader& header = newHeaders[&member] = last.header;
            header.role = member.role;
            std::ranges::fill(header.checksums, 0);
        }
    }
    FIVEFOLD_TRY(forEachSlice(last, {0, last.header.shareCount()}, scratch, [&](Range entries) {
        Transfers writes;
        for (const ActiveMember& member : active->members) {
            const auto newHeader = newHeaders.find(&member);
            for (std::uint64_t entry = entries.begin; entry < entries.end && member.isAttached; ++entry) {
                const BlockState& state = scratch.state(entry);
                if (state.result.isReadable() && (state.lost.has(member.role) || newHeader != newHeaders.end())) {
                    writes.write(member, last.shareOffset(entry), scratch.share(member.index, entry));
                    if (newHeader != newHeaders.end()) {
                        newHeader->second.checksums[entry] = checksumOf(scratch.share(member.index, entry));
                    }
                }
            }
        }
        return io_.require(writes);
    }));

    std::vector<AlignedBuffer> encoded;
    Transfers writes;
    for (const ActiveMember& member : active->members) {
        if (const auto header = newHeaders.find(&member); header != newHeaders.end()) {
            writes.write(member, last.offset,
                         encoded.emplace_back(encodeJournalHeader(header->second, geometry_)).bytes());
        }
    }
    return io_.require(writes);
}

bool JournalReplay::prepareEntry(const Transaction& transaction, std::size_t entry, Slice& scratch,
                                 ShareChecksums& checksums) const {
    const bool isReadable = scratch.state(entry).result.isReadable();
    if (!geometry_.hasChecksums || (!isReadable && !isCommitted(transaction))) {
        return isReadable;
    }
    // The intact shares of a lost block are kept. The others are zeros now, and go on the list of lost blocks.
    if (!isReadable) {
        scratch.decoder.encode(scratch.members(entry), kBlockSize);
    }
    const std::span carried = carriedChecksumsOf(transaction, entry);
    const std::span row = scratch.checksums(entry);
    for (int index = 0; index < std::ssize(row); ++index) {
        row[index] =
            carried.empty() || isKnown(carried[index]) ? treeChecksumOf(scratch.share(index, entry)) : carried[index];
    }
    checksums.noteJournalled(transaction.header.blocks[entry], row);
    return true;
}

Status JournalReplay::writeInPlace(Slice& scratch, ShareChecksums& checksums,
                                   std::vector<UndecodableBlocks>& lost) const {
    // A stripe that ends up trimmed may have given its space back already.
    StripeChanges outcome;
    for (const auto& [stripes, change] : changes()) {
        outcome.assign(stripes, change);
    }
    for (const Transaction& transaction : transactions_) {
        noteCarriedChecksums(transaction, checksums);
        const std::vector<std::uint64_t>& blocks = transaction.header.blocks;
        FIVEFOLD_TRY(forEachSlice(transaction, {0, blocks.size()}, scratch, [&](Range entries) {
            std::vector<std::uint64_t> toWrite;
            for (std::uint64_t entry = entries.begin; entry < entries.end; ++entry) {
                // With checksums, what is in place may be the only good copy of a later transaction's share.
                if (outcome.at(blocks[entry] / geometry_.blocksPerChunk()) == StripeChange::Trimmed ||
                    (geometry_.hasChecksums && isSuperseded(transaction, entry)) ||
                    !prepareEntry(transaction, entry, scratch, checksums)) {
                    continue;
                }
                toWrite.push_back(entry);
                if (const BlockState& state = scratch.state(entry); !state.result.isReadable()) {
                    lost.push_back({{blocks[entry], blocks[entry] + 1}, state.checksums.verified.roles()});
                }
            }
            const ActiveSetPtr active = membership_.active();
            Transfers writes;
            for (const ActiveMember& member : active->members) {
                for (const std::uint64_t entry : member.isAttached ? std::span(toWrite) : std::span<std::uint64_t>()) {
                    writes.write(member, layout_.offsetOf(blocks[entry]), scratch.share(member.index, entry));
                }
            }
            return io_.require(writes);
        }));
    }
    return {};
}

void JournalReplay::clear() {
    transactions_.clear();
    entriesOfBlock_.clear();
}

} // namespace fivefold
