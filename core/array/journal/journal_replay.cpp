#include "core/array/journal/journal_replay.h"

#include <ranges>
#include <set>

namespace fivefold {

std::uint64_t JournalReplay::Transaction::shareOffset(std::size_t entry) const {
    return offset + (header.headerBlocks() + entry) * kBlockSize;
}

JournalReplay::JournalReplay(const Geometry& geometry, const Layout& layout, Membership& membership, MemberIo& io)
    : geometry_(geometry), layout_(layout), membership_(membership), io_(io) {
    const Label label = membership.copy().label;
    for (std::uint64_t firstBlock = 0; label.isJournalInUse && firstBlock < geometry.journalBlocks;) {
        std::optional<Transaction> transaction = readTransaction(firstBlock, label.journalId);
        if (!transaction) {
            break;
        }
        for (std::size_t entry = 0; entry < transaction->header.blocks.size(); ++entry) {
            entriesOfBlock_[transaction->header.blocks[entry]].push_back({transactions_.size(), entry});
        }
        firstBlock += transaction->header.recordBlocks();
        transactions_.push_back(std::move(*transaction));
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
            header->role != member.role || header->recordBlocks() > blocksLeft) {
            continue;
        }
        if (!transaction) {
            transaction = Transaction{offset, *header};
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
    FIVEFOLD_ASSERT(entries.end <= transaction.header.blocks.size());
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
        if (!std::exchange(states[slot].skipped, {}).empty() && !states[slot].result.isReadable()) {
            load(transaction, {entries.begin + slot, entries.begin + slot + 1}, slice, firstSlot + slot);
        }
    }
}

Status JournalReplay::forEachSlice(const Transaction& transaction, Slice& scratch,
                                   const std::function<Status(Range)>& visit) const {
    const Range all{0, transaction.header.blocks.size()};
    for (std::uint64_t first = 0; first < all.end; first += scratch.buffer.capacity()) {
        scratch.reset(Range{first, first + scratch.buffer.capacity()}.within(all));
        load(transaction, scratch.blocks, scratch, 0);
        FIVEFOLD_TRY(visit(scratch.blocks));
    }
    return {};
}

void JournalReplay::fill(Slice& slice, Range blocks) const {
    for (std::uint64_t block = blocks.begin; block < blocks.end && !empty(); ++block) {
        BlockState& state = slice.state(block);
        const auto found = entriesOfBlock_.find(block);
        if (found == entriesOfBlock_.end() || state.stamp == kUnwritten) {
            continue;
        }
        for (const auto& [transaction, entry] : std::views::reverse(found->second)) {
            load(transactions_[transaction], {entry, entry + 1}, slice, slice.slotOf(block));
            if (state.result.isReadable() || transaction + 1 < transactions_.size()) {
                state.source = BlockSource::Memory;
                break;
            }
            state.result = {};
        }
        state.lost = {};
    }
}

std::vector<std::uint64_t> JournalReplay::findLostBlocks(Slice& scratch) const {
    std::set<std::uint64_t> lost;
    for (const Transaction& transaction : transactions_) {
        std::ignore = forEachSlice(transaction, scratch, [&](Range entries) {
            for (std::uint64_t entry = entries.begin; entry < entries.end; ++entry) {
                if (scratch.state(entry).result.isReadable()) {
                    lost.erase(transaction.header.blocks[entry]);
                } else if (&transaction != &transactions_.back()) {
                    lost.insert(transaction.header.blocks[entry]);
                }
            }
            return Status();
        });
    }
    return {lost.begin(), lost.end()};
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
    FIVEFOLD_TRY(forEachSlice(last, scratch, [&](Range entries) {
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
            writes.write(member, last.offset, encoded.emplace_back(encodeJournalHeader(header->second)).bytes());
        }
    }
    return io_.require(writes);
}

Status JournalReplay::writeInPlace(Slice& scratch) const {
    // A stripe that ends up trimmed may have given its space back already.
    StripeChanges outcome;
    for (const auto& [stripes, change] : changes()) {
        outcome.assign(stripes, change);
    }
    for (const Transaction& transaction : transactions_) {
        FIVEFOLD_TRY(forEachSlice(transaction, scratch, [&](Range entries) {
            const ActiveSetPtr active = membership_.active();
            Transfers writes;
            for (const ActiveMember& member : active->members) {
                for (std::uint64_t entry = entries.begin; entry < entries.end && member.isAttached; ++entry) {
                    const std::uint64_t block = transaction.header.blocks[entry];
                    if (scratch.state(entry).result.isReadable() &&
                        outcome.at(block / geometry_.blocksPerChunk()) != StripeChange::Trimmed) {
                        writes.write(member, layout_.dataOffset() + block * kBlockSize,
                                     scratch.share(member.index, entry));
                    }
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
