#include "core/sim/classroom/block_lab.h"

#include "core/codec/block_explanation.h"
#include "core/codec/block_syndromes.h"
#include "core/codec/decoder.h"
#include "core/codec/elimination.h"
#include "core/codec/locators.h"
#include "core/sim/classroom/dice.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

class BlockBench {
public:
    explicit BlockBench(const BlockExperiment& experiment)
        : code_(blockCode(experiment.dataCount, experiment.fieldBits)),
          decoder_(experiment.dataCount, experiment.fieldBits), storage_(code_.memberCount() * kBlockSize) {
        Dice dice(experiment.seed);
        const int present = code_.memberCount() - experiment.lostCount;
        report_.lost = dice.members(experiment.lostCount, code_.memberCount());
        report_.wrong = dice.members(std::min(experiment.wrongCount, present), code_.memberCount(), report_.lost);

        std::ranges::generate(storage_, [&] { return static_cast<std::uint8_t>(dice.below(256)); });
        for (std::size_t at = 0; at < storage_.size(); at += kBlockSize) {
            members_.push_back(&storage_[at]);
        }
        decoder_.encode(members_, kBlockSize);
        written_ = storage_;
        for (const int member : report_.lost) {
            std::fill_n(members_[member], kBlockSize, 0);
        }
        for (int byte = 0; byte < experiment.damagedBytes; ++byte) {
            for (const int member : report_.wrong) {
                members_[member][byte] ^= static_cast<std::uint8_t>(dice.nonZero(Field::of(8)));
            }
        }
    }

    BlockReport run() {
        const BlockSyndromes syndromes(code_, members_, kBlockSize, report_.lost);
        for (std::size_t byte = 0; byte < kBlockSize; ++byte) {
            report_.bytes.push_back(byte % symbolBytes(code_) == 0 ? decodeAlone(syndromes.at(byte), byte)
                                                                   : report_.bytes.back());
            ++report_.byteCounts.at(static_cast<std::size_t>(report_.bytes.back()));
        }
        if (survivesLoss(code_, report_.lost)) {
            followSpan(syndromes);
        }
        conclude(decoder_.decode(members_, kBlockSize, report_.lost));
        return std::move(report_);
    }

private:
    [[nodiscard]] StripeOutcome decodeAlone(const CheckVector& syndrome, std::size_t byte) const {
        const std::optional<ErrorPattern> errors = decodeSyndrome(code_, syndrome, report_.lost);
        if (!errors) {
            return StripeOutcome::Detected;
        }
        ErrorPattern truth;
        for (const int member : unite(report_.lost, report_.wrong)) {
            const auto error = static_cast<Symbol>(symbolAt(code_, members_[member] + byte) ^
                                                   symbolAt(code_, &written_[member * kBlockSize + byte]));
            if (error != 0 || hasMember(report_.lost, member)) {
                truth.push_back({member, error});
            }
        }
        if (truth != *errors) {
            return StripeOutcome::Miscorrected;
        }
        return truth.empty() ? StripeOutcome::Clean : StripeOutcome::Recovered;
    }

    [[nodiscard]] Message describeFits(const Elimination& elimination, int size) const {
        constexpr std::size_t mostCounted = 1000;
        const std::vector<MemberSet> sets = elimination.setsOfSize(size, mostCounted);
        if (sets.size() == 1) {
            return Message::tr("Only one set of that size fits so far: {}.", listMembers(sets[0], code_.dataCount()));
        }
        const Message members = Message::trn("{n} member", "{n} members", size);
        return sets.size() == mostCounted
                   ? Message::trn("At least {n} set of {} fits so far.", "At least {n} sets of {} fit so far.",
                                  sets.size(), members)
                   : Message::trn("{n} set of {} fits so far.", "{n} sets of {} fit so far.", sets.size(), members);
    }

    /// Tells how each independent syndrome widens the span, and how that eliminates candidates.
    void followSpan(const BlockSyndromes& syndromes) {
        const int lostCount = static_cast<int>(report_.lost.size());
        const int wrongCount = static_cast<int>(report_.wrong.size());
        Subspace span(code_, report_.lost);
        Elimination elimination(code_);
        std::vector<CheckVector> independent;
        for (std::size_t byte = 0; (byte = syndromes.firstFailing(span.checks(), byte)) < kBlockSize;) {
            const CheckVector& s = independent.emplace_back(syndromes.at(byte));
            span.add(s);
            elimination.add(s, report_.lost);
            report_.steps.push_back({Message::tr("Byte {} takes the span to dimension {}", byte, independent.size()),
                                     Message::plain(fmt::format("s = ({})", fmt::join(s, ", "))),
                                     lostCount + wrongCount < kCorrectionBudget && wrongCount > 1
                                         ? describeFits(elimination, wrongCount)
                                         : Message()});
        }
        Trace trace;
        if (independent.size() == 3 && lostCount == 0) {
            locateThreeData(code_, {independent[0], independent[1], independent[2]}, &trace);
        }
        if (!independent.empty()) {
            recordLists(&trace, StepKind::BlockSpan, {}, membersWithin(code_, span, report_.lost),
                        static_cast<int>(independent.size()));
        }
        std::ranges::move(describe(code_, trace), std::back_inserter(report_.steps));
    }

    void conclude(const BlockResult& result) {
        report_.steps.push_back(describe(code_, verdictStep(result)));
        if (!result.isReadable()) {
            report_.outcome = StripeOutcome::Detected;
            report_.verdict = {Message::tr("The read fails, and no byte is changed"), {}, {}};
        } else if (storage_ != written_) {
            report_.outcome = StripeOutcome::Miscorrected;
            report_.verdict = {
                Message::tr("Fooled: the block is not what was written"),
                {},
                Message::tr("Past lost + 2 × wrong ≤ 4 nothing is guaranteed. Damage that touches only a few "
                            "bytes, or that no remaining check covers, can pass for less.")};
        } else {
            const bool isDamaged = !report_.lost.empty() || !report_.wrong.empty();
            report_.outcome = isDamaged ? StripeOutcome::Recovered : StripeOutcome::Clean;
            report_.verdict = {Message::tr("All 4,096 bytes are as they were written"), {}, {}};
        }
        constexpr std::array verdicts{"clean", "located", "scattered", "suspects", "uncorrectable"};
        const int fooled = report_.byteCounts[static_cast<std::size_t>(StripeOutcome::Miscorrected)];
        report_.facts = {{"data", std::to_string(code_.dataCount())},
                         {"field", std::to_string(code_.field().size())},
                         {"lost", std::to_string(report_.lost.size())},
                         {"wrong", std::to_string(report_.wrong.size())},
                         {"verdict", verdicts.at(static_cast<std::size_t>(result.verdict))},
                         {"bytes fooled", fooled > 0 ? "yes" : "no"},
                         {"block fooled", report_.outcome == StripeOutcome::Miscorrected ? "yes" : "no"}};
    }

    Code code_;
    BlockDecoder decoder_;
    std::vector<std::uint8_t> storage_;
    std::vector<std::uint8_t> written_;
    std::vector<std::uint8_t*> members_;
    BlockReport report_;
};

} // namespace

BlockReport runExperiment(const BlockExperiment& experiment) {
    return BlockBench(experiment).run();
}

} // namespace fivefold
