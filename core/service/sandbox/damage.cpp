#include "core/service/sandbox/damage.h"

#include "core/device/aligned_buffer.h"
#include "core/service/api/results.h"

#include <random>

namespace fivefold {
namespace {

constexpr std::uint64_t kMostFaultBytes = 32 << 20;
constexpr int kRottenBlocks = 40;

class Vandal {
public:
    Vandal(OpenArray open, FaultyDevice& device, const InjectFault& fault, const UndoLog& undo)
        : open_(open), geometry_(open.array.status().geometry), device_(device), fault_(fault), undo_(undo),
          random_(fault.seed.value_or(systemRandom())) {}

    Result<Message> run() {
        const std::string name = fault_.member.name();
        if (fault_.kind == FaultKind::BitRot && !fault_.offset && fault_.length == 0) {
            for (int count = 0; count < kRottenBlocks; ++count) {
                FIVEFOLD_TRY(andThen(pickBlocks(kBlockSize), [this](Range block) { return rot(block); }));
            }
            return Message::tr("Flipped {} scattered bits of {}.", kRottenBlocks, name);
        }
        const Result<Range> blocks = pickBlocks(fault_.length != 0 ? fault_.length : 256 << 10);
        FIVEFOLD_TRY(blocks);
        const Result<Message> deed = damage(*blocks);
        FIVEFOLD_TRY(deed);
        return Message::tr("{} {} of {}, from offset {}.", *deed,
                           Message::trn("{n} block", "{n} blocks", blocks->size()), name, bytesOf(*blocks).begin);
    }

private:
    [[nodiscard]] Range bytesOf(Range blocks) const {
        return {geometry_.memberOffset(blocks.begin), geometry_.memberOffset(blocks.end)};
    }

    /// Only written blocks, since nothing ever reads the others.
    Result<Range> pickBlocks(std::uint64_t length) {
        if (length > kMostFaultBytes) {
            return fail(ErrorCode::InvalidArgument,
                        Message::tr("One fault covers at most {}.", Message::size(kMostFaultBytes)));
        }
        const std::uint64_t count = (length + kBlockSize - 1) / kBlockSize;
        const std::uint64_t firstStripe =
            std::min(fault_.offset.value_or(0) / geometry_.chunkBytes, geometry_.stripeCount);
        const std::vector<Range> runs = open_.array.writtenStripes({firstStripe, geometry_.stripeCount}, 1024);
        if (runs.empty() || (fault_.offset && runs.front().begin != firstStripe)) {
            return fail(ErrorCode::InvalidArgument,
                        Message::tr("No data is stored there, so there is nothing to damage."));
        }
        const Range run = geometry_.blocksOf(runs[fault_.offset ? 0 : random_() % runs.size()]);
        const std::uint64_t first = fault_.offset
                                        ? *fault_.offset / kBlockSize
                                        : run.begin + random_() % (run.size() - std::min(count, run.size()) + 1);
        return run.within({first, first + count});
    }

    Result<Message> damage(Range blocks) {
        const auto saying = [](const Message& deed) { return [deed] { return deed; }; };
        switch (fault_.kind) {
        case FaultKind::BitRot:
            return mapped(rot(blocks), saying(Message::tr("Flipped a bit in each of")));
        case FaultKind::Burst:
            return mapped(rewrite(blocks, [this](Bytes bytes) { scramble(bytes); }),
                          saying(Message::tr("Wrote noise over")));
        case FaultKind::ZeroedRange:
            return mapped(rewrite(blocks, [](Bytes bytes) { std::ranges::fill(bytes, 0); }),
                          saying(Message::tr("Zeroed")));
        case FaultKind::UnreadableSectors:
            device_.breakSectors(bytesOf(blocks));
            return Message::tr("Made unreadable");
        case FaultKind::LostWrites:
            return mapped(loseWrites(blocks), saying(Message::tr("Dropped the writes to")));
        default:
            return fail(ErrorCode::InvalidArgument, Message::tr("There is no such kind of fault."));
        }
    }

    void scramble(Bytes bytes) {
        std::ranges::generate(bytes, [this] { return static_cast<std::uint8_t>(random_()); });
    }

    Status rot(Range blocks) {
        return rewrite(blocks, [this](Bytes bytes) {
            for (std::size_t at = 0; at < bytes.size(); at += kBlockSize) {
                const std::size_t bit = random_() % (8 * kBlockSize);
                bytes[at + bit / 8] ^= static_cast<std::uint8_t>(1U << bit % 8);
            }
        });
    }

    Result<AlignedBuffer> contents(Range blocks) {
        AlignedBuffer buffer(blocks.size() * kBlockSize);
        FIVEFOLD_TRY(device_.inner().read(bytesOf(blocks).begin, buffer.bytes()));
        return buffer;
    }

    Status rewrite(Range blocks, const std::function<void(Bytes)>& change) {
        const Result<AlignedBuffer> before = contents(blocks);
        FIVEFOLD_TRY(before);
        const AlignedBuffer after = AlignedBuffer::padded(before->bytes());
        change(after.bytes());
        FIVEFOLD_TRY(undo_.note(fault_.member, bytesOf(blocks).begin, before->bytes(), after.bytes()));
        return device_.inner().write(bytesOf(blocks).begin, after.bytes());
    }

    /// Writes noise through the array, then the old data again while the member drops its writes.
    /// The volume ends as it began, and the member is one write behind.
    Status loseWrites(Range blocks) {
        // D1 has no part in P5.
        const int index = fault_.member.isParity ? std::min(1, geometry_.dataCount() - 1) : fault_.member.number - 1;
        const auto eachBlock = [&](const ByteVector& bytes) -> Status {
            for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
                const auto piece = ConstBytes(bytes).subspan((block - blocks.begin) * kBlockSize, kBlockSize);
                FIVEFOLD_TRY(open_.array.write(geometry_.volumeOffset(block, index), piece));
            }
            return open_.array.sync();
        };
        const auto alone = open_.volume.exclude();
        ByteVector data(blocks.size() * kBlockSize);
        for (std::uint64_t block = blocks.begin; block < blocks.end; ++block) {
            const Bytes piece = Bytes(data).subspan((block - blocks.begin) * kBlockSize, kBlockSize);
            FIVEFOLD_TRY(open_.array.read(geometry_.volumeOffset(block, index), piece));
        }
        const Result<AlignedBuffer> before = contents(blocks);
        FIVEFOLD_TRY(before);
        ByteVector noise(data.size());
        scramble(noise);
        const Status scrambled = eachBlock(noise);
        device_.dropWritesTo(bytesOf(blocks));
        const Status restored = eachBlock(data);
        device_.dropWritesTo({});
        FIVEFOLD_TRY(scrambled);
        FIVEFOLD_TRY(restored);
        return andThen(contents(blocks), [&](const AlignedBuffer& after) {
            return undo_.note(fault_.member, bytesOf(blocks).begin, before->bytes(), after.bytes());
        });
    }

    OpenArray open_;
    Geometry geometry_;
    FaultyDevice& device_;
    const InjectFault& fault_;
    const UndoLog& undo_;
    std::mt19937_64 random_;
};

} // namespace

Result<Message> damageMember(OpenArray open, FaultyDevice& device, const InjectFault& fault, const UndoLog& undo) {
    // What is still in the journal would be written over the damage.
    open.volume.syncQuietly();
    return Vandal(open, device, fault, undo).run();
}

} // namespace fivefold
