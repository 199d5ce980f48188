#include "core/service/api/damage_explanation.h"

#include "core/codec/block_explanation.h"
#include "core/codec/block_syndromes.h"
#include "core/codec/decoder.h"

#include <algorithm>

namespace fivefold {
namespace {

MemberSet membersFor(const std::vector<Role>& roles, int dataCount) {
    MemberSet members;
    for (const Role role : roles) {
        members = unite(members, {role.index(dataCount)});
    }
    return members;
}

bool namesOnlyMembers(const Damage& damage, int dataCount) {
    return std::ranges::all_of(std::array{&damage.wrong, &damage.suspects, &damage.lost, &damage.failedChecksum},
                               [&](const std::vector<Role>* roles) {
                                   return std::ranges::all_of(*roles,
                                                              [&](Role role) { return role.existsWith(dataCount); });
                               });
}

std::vector<StepText> stepsBySyndromes(const Damage& damage, const Code& code) {
    const int dataCount = code.dataCount();
    BlockResult result{.verdict = damage.verdict,
                       .wrong = membersFor(damage.wrong, dataCount),
                       .suspects = membersFor(damage.suspects, dataCount),
                       .firedChecks = damage.firedChecks};
    setSample(result, damage.sampleByte, damage.sampleSyndrome);
    return explainBlock(code, membersFor(damage.lost, dataCount), result).text;
}

StepText checksumStep(const std::vector<Role>& failed) {
    if (failed.empty()) {
        return {Message::tr("No share fails its checksum"),
                {},
                Message::tr("Only data has checksums, so wrong parity is for the syndromes to find.")};
    }
    return {Message::trn("{} fails its checksum", "{} fail their checksums", failed.size(), failed),
            {},
            Message::tr("A share that fails its checksum is treated as lost. Its place is known, so it costs one check "
                        "and not two.")};
}

/// The steps of a block in which the checksums, and not the syndromes, said which members to do without.
class ErasureSteps {
public:
    ErasureSteps(const Damage& damage, const Code& code)
        : damage_(damage), code_(code), lost_(membersFor(damage.lost, code.dataCount())),
          wrong_(membersFor(damage.wrong, code.dataCount())) {
        std::ranges::copy(damage.sampleSyndrome, syndrome_.begin());
    }

    std::vector<StepText> run() && {
        steps_.push_back(checksumStep(damage_.failedChecksum));
        addSyndrome();
        if (BlockResult{.verdict = damage_.verdict}.isReadable()) {
            addSolution();
            addSecondOpinion();
        } else {
            addRefusal();
        }
        return std::move(steps_);
    }

private:
    void addSyndrome() {
        if (damage_.firedChecks != 0) {
            Trace trace;
            recordLists(&trace, lost_.empty() ? StepKind::SyndromeNonZero : StepKind::SyndromeWithLost, syndrome_,
                        lost_);
            steps_.push_back(describe(code_, trace.front()));
        } else if (lost_.empty()) {
            steps_.push_back(
                {Message::tr("The syndromes see nothing"),
                 {},
                 Message::tr("The members agree with each other, as they do when all of them miss the same write.")});
        } else {
            steps_.push_back({Message::tr("The syndromes see nothing"),
                              {},
                              Message::tr("With {} lost, no check that is left shows the damage.", damage_.lost)});
        }
    }

    void addSolution() {
        MemberSet parity = wrong_;
        std::erase_if(parity, [&](int member) { return code_.isData(member); });
        if (!parity.empty()) {
            steps_.push_back({Message::trn("{} is wrong parity", "{} are wrong parity", parity.size(),
                                           listMembers(parity, code_.dataCount())),
                              {},
                              Message::tr("The data that matches its checksums gives other parity than was read, so "
                                          "that parity is treated as lost too.")});
        }
        if (const std::optional<ErrorPattern> errors = solveErrors(code_, unite(lost_, wrong_), syndrome_);
            errors && damage_.firedChecks != 0) {
            Trace trace;
            recordErrors(&trace, StepKind::Values, *errors);
            steps_.push_back(describe(code_, trace.front()));
        }
        steps_.push_back(
            {Message::trn("{} was wrong, and is put right", "{} were wrong, and are put right", wrong_.size(),
                          damage_.wrong),
             {},
             Message::tr(
                 "Every byte of the block is solved in the same way, and the data then matches its checksums.")});
    }

    /// Runs the decoder that has no checksums to go by.
    void addSecondOpinion() {
        if (damage_.firedChecks == 0) {
            return;
        }
        if (!kSyndromeRule.covers(lost_, wrong_)) {
            steps_.push_back({Message::tr("The syndromes alone promise nothing here"),
                              Message::tr("{} lost + 2 × {} wrong > 4", lost_.size(), wrong_.size()),
                              Message::tr("They show that the block is damaged, but must spend a second check on "
                                          "finding each wrong member.")});
        } else if (const std::optional<ErrorPattern> errors = decodeSyndrome(code_, syndrome_, lost_)) {
            steps_.push_back({Message::tr("By itself, this byte's syndrome names {}",
                                          listMembers(wrongMembersOf(*errors, lost_), code_.dataCount())),
                              {},
                              Message::tr("The syndromes are a second witness, which owes nothing to the checksums.")});
        }
    }

    void addRefusal() {
        const Message kept = damage_.verified.empty() ? Message()
                                                      : Message::trn("{} matches its checksum, and is still read.",
                                                                     "{} match their checksums, and are still read.",
                                                                     damage_.verified.size(), damage_.verified);
        steps_.push_back(
            {Message::tr("The block cannot be put right"),
             {},
             Message::join(
                 {Message::tr("No choice of parity gives data that the checksums vouch for, so nothing is changed."),
                  kept})});
    }

    const Damage& damage_;
    Code code_;
    MemberSet lost_;
    MemberSet wrong_;
    CheckVector syndrome_{};
    std::vector<StepText> steps_;
};

bool wasJudgedByChecksums(const Damage& damage) {
    if (!damage.failedChecksum.empty()) {
        return true;
    }
    if (damage.verdict == BlockVerdict::Uncorrectable) {
        return damage.firedChecks == 0;
    }
    // A wrong data share that failed no checksum has none, and then the syndromes judged the block.
    return damage.verdict == BlockVerdict::Located && std::ranges::all_of(damage.wrong, &Role::isParity) &&
           !kSyndromeRule.covers(static_cast<int>(damage.lost.size()), static_cast<int>(damage.wrong.size()));
}

} // namespace

std::vector<StepText> explainDamage(const Damage& damage, const Geometry& geometry) {
    const Code code = blockCode(geometry.dataCount(), geometry.fieldBits);
    if (!namesOnlyMembers(damage, code.dataCount()) || std::ranges::max(damage.sampleSyndrome) >= code.field().size()) {
        return {};
    }
    if (geometry.hasChecksums && wasJudgedByChecksums(damage)) {
        return ErasureSteps(damage, code).run();
    }
    std::vector<StepText> steps = stepsBySyndromes(damage, code);
    if (geometry.hasChecksums && !damage.wrong.empty() && std::ranges::all_of(damage.wrong, &Role::isParity)) {
        steps.insert(steps.begin(), checksumStep({}));
    }
    return steps;
}

} // namespace fivefold
