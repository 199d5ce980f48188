#include "core/sim/comparison.h"

#include "core/codec/block_symbols.h"
#include "core/sim/checksum_decoder.h"
#include "core/sim/raid_decoder.h"

#include <algorithm>
#include <random>
#include <stdexcept>

namespace fivefold {
namespace {

/// Carries the bytes through one stripe after another.
class StripeTrial {
public:
    StripeTrial(Scheme scheme, const ComparisonSetup& setup)
        : scheme_(scheme), setup_(setup),
          faults_(analyse(scheme, setup.dataCount, setup.faults, setup.fieldBits).faults),
          code_(blockCode(setup.dataCount, setup.fieldBits)), decoder_(setup.dataCount, setup.fieldBits),
          storage_((setup.dataCount + kParityCount) * setup.pieceBytes) {
        for (std::size_t at = 0; at < storage_.size(); at += setup.pieceBytes) {
            members_.push_back(&storage_[at]);
        }
        for (const int member : faults_.lying) {
            std::seed_seq seed{setup.seed, setup.seed >> 32U, static_cast<std::uint64_t>(member)};
            lies_.emplace_back(seed);
        }
    }

    void run(std::span<const std::uint8_t> stored, SchemeReading& out) {
        std::ranges::fill(storage_, 0);
        std::ranges::copy(stored, storage_.begin());
        decoder_.encode(members_, setup_.pieceBytes);
        const std::vector<std::uint64_t> checksums = checksumsOfData(members_, setup_.pieceBytes);
        damage();
        const BlockResult result = decode(checksums);
        out.refusedStripes += result.isReadable() ? 0 : 1;
        out.blamed = unite(out.blamed, result.wrong);
        for (int member = 0; !stored.empty(); ++member) {
            const auto piece = stored.first(std::min(stored.size(), setup_.pieceBytes));
            collect(member, piece, result.isReadable(), out);
            stored = stored.subspan(piece.size());
        }
    }

private:
    BlockResult decode(std::span<const std::uint64_t> checksums) {
        if (scheme_ == Scheme::Checksummed) {
            return decodeByChecksums(code_, decoder_, members_, setup_.pieceBytes, faults_.lost, checksums);
        }
        return scheme_ == Scheme::Fivefold ? decoder_.decode(members_, setup_.pieceBytes, faults_.lost)
                                           : decodeRaid(scheme_, code_, members_, setup_.pieceBytes, faults_.lost);
    }

    void damage() {
        for (const int member : faults_.lost) {
            std::fill_n(members_[member], setup_.pieceBytes, 0);
        }
        for (std::size_t liar = 0; liar < lies_.size(); ++liar) {
            std::generate_n(members_[faults_.lying[liar]], setup_.pieceBytes,
                            [&] { return static_cast<std::uint8_t>(lies_[liar]()); });
        }
    }

    void collect(int member, std::span<const std::uint8_t> stored, bool isReadable, SchemeReading& out) const {
        const std::span read(members_[member], stored.size());
        out.bytes.insert(out.bytes.end(), read.begin(), read.end());
        const bool isFaulty = hasMember(faults_.lost, member) || hasMember(faults_.lying, member);
        if (!isReadable && isFaulty) {
            out.pieces.push_back(PieceState::Unreadable);
            ++out.unreadablePieces;
        } else if (!std::ranges::equal(read, stored)) {
            out.pieces.push_back(PieceState::Corrupted);
            ++out.corruptedPieces;
        } else {
            out.pieces.push_back(isFaulty ? PieceState::Recovered : PieceState::Intact);
        }
    }

    Scheme scheme_;
    const ComparisonSetup& setup_;
    Faults faults_;
    Code code_;
    BlockDecoder decoder_;
    std::vector<std::uint8_t> storage_;
    std::vector<std::uint8_t*> members_;
    std::vector<std::mt19937> lies_; ///< One for each lying member.
};

} // namespace

SchemeReading storeAndRead(Scheme scheme, std::span<const std::uint8_t> bytes, const ComparisonSetup& setup) {
    if (scheme == Scheme::TripleParity || setup.pieceBytes == 0 || setup.pieceBytes > kBlockSize) {
        throw std::invalid_argument("Pieces of 1 to 4096 bytes are compared under RAID 5, RAID 6 and Fivefold");
    }
    StripeTrial trial(scheme, setup);
    SchemeReading out{.scheme = scheme};
    out.bytes.reserve(bytes.size());
    while (!bytes.empty()) {
        const auto stripe = bytes.first(std::min(bytes.size(), setup.dataCount * setup.pieceBytes));
        trial.run(stripe, out);
        bytes = bytes.subspan(stripe.size());
    }
    return out;
}

} // namespace fivefold
