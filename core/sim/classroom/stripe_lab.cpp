#include "core/sim/classroom/stripe_lab.h"

#include "core/codec/decoder.h"
#include "core/codec/list_decoder.h"
#include "core/sim/classroom/checksum_steps.h"
#include "core/sim/classroom/raid_steps.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

class StripeExaminer {
public:
    StripeExaminer(const Stripe& stripe, Notation notation)
        : stripe_(stripe), notation_(notation), code_(stripe.code()), written_(stripe.written()), read_(stripe.read()) {
        for (const auto& entry : stripe.errors) {
            if (!hasMember(stripe.lost, entry.first)) {
                wrong_.push_back(entry.first);
            }
        }
        std::vector<Symbol> padded = read_;
        padded.resize(code_.memberCount());
        syndrome_ = code_.syndrome(padded, stripe.lost);
    }

    StripeReport run() {
        report_.syndrome.assign(syndrome_.begin(), syndrome_.begin() + parityCountOf(stripe_.scheme));
        for (int row = 0; row < std::ssize(report_.syndrome); ++row) {
            report_.checks.push_back("s" + subscript(row + 1) + " = " +
                                     workRow(code_, row, corrected(read_, stripe_.lost, {}), notation_));
        }
        if (const std::optional<ErrorPattern> errors = decode()) {
            report_.corrected = corrected(read_, stripe_.lost, *errors);
            const bool isRight = report_.corrected == written_;
            report_.outcome = !isRight       ? StripeOutcome::Miscorrected
                              : spent() == 0 ? StripeOutcome::Clean
                                             : StripeOutcome::Recovered;
            report_.verdict = isRight ? success() : miscorrection(wrongMembersOf(*errors, stripe_.lost));
        } else {
            report_.outcome = StripeOutcome::Detected;
            report_.verdict = {
                Message::tr("Detected, but not corrected"), budget(),
                Message::tr("The read fails and nothing is changed, which is better than a wrong answer.")};
        }
        if (stripe_.scheme == Scheme::Fivefold && !wrong_.empty() && !kSyndromeRule.covers(stripe_.lost, wrong_)) {
            listCandidates();
        }
        if (stripe_.scheme == Scheme::Checksummed && !wrong_.empty()) {
            compareWithSyndromes();
        }
        gatherFacts();
        return std::move(report_);
    }

private:
    [[nodiscard]] int spent() const { return ruleOf(stripe_.scheme).cost(stripe_.lost, wrong_); }

    [[nodiscard]] Message budget() const {
        const CorrectionRule rule = ruleOf(stripe_.scheme);
        return Message::compose("{} + {} × {} = {} {} {}", Message::trn("{n} lost", "{n} lost", stripe_.lost.size()),
                                rule.wrongCost, Message::trn("{n} wrong", "{n} wrong", wrong_.size()), spent(),
                                std::string_view(spent() <= rule.budget ? "≤" : ">"), rule.budget);
    }

    std::optional<ErrorPattern> decode() {
        if (stripe_.scheme == Scheme::Checksummed) {
            return decodeChecksummedStripe(stripe_, notation_, report_.steps);
        }
        if (stripe_.scheme != Scheme::Fivefold) {
            return decodeRaidStripe(code_, report_.syndrome, stripe_.lost, notation_, report_.steps);
        }
        Trace trace;
        std::optional<ErrorPattern> errors = decodeSyndrome(code_, syndrome_, stripe_.lost, &trace);
        for (const Step& step : trace) {
            report_.steps.push_back({describe(code_, step, notation_), step.members});
            report_.facts["step " + std::string(stepName(step.kind))] = "yes";
        }
        return errors;
    }

    [[nodiscard]] StepText success() const {
        if (spent() == 0) {
            return {Message::tr("Nothing to correct"),
                    {},
                    Message::tr("Type over a value in the Read row, or pull a drive.")};
        }
        return {Message::tr("Recovered exactly"), budget(),
                spent() <= budgetOf(stripe_.scheme)
                    ? Message()
                    : Message::tr("This is past the guarantee: not every five can be rebuilt.")};
    }

    [[nodiscard]] StepText miscorrection(const MemberSet& blamed) const {
        const Message truth = listMembers(wrong_, code_.dataCount());
        if (blamed.empty()) {
            return {Message::tr("Silently wrong: no check noticed"), budget(),
                    Message::tr("The lies of {} fit every check that is left, so they pass for the truth.", truth)};
        }
        return {Message::tr("Miscorrected: the decoder was fooled"), budget(),
                Message::tr("It blamed {}, but the damage is on {}. What was read lies nearer to another codeword "
                            "than to the one written, so it looks just like damage that can be corrected.",
                            listMembers(blamed, code_.dataCount()), truth)};
    }

    void compareWithSyndromes() {
        Stripe bare = stripe_;
        bare.scheme = Scheme::Fivefold;
        const StripeReport alone = examine(bare, notation_);
        report_.candidates = {Message::tr("By syndromes alone"), alone.verdict.formula, alone.verdict.title};
        report_.facts["without checksums"] = outcomeName(alone.outcome);
    }

    void listCandidates() {
        constexpr std::size_t mostShown = 12;
        std::vector<ErrorPattern> list = listPastBound(code_, syndrome_, stripe_.lost);
        report_.facts["candidates"] = list.size() > 1 ? "several" : std::to_string(list.size());
        if (list.empty()) {
            return;
        }
        const auto isTrue = [&](const ErrorPattern& errors) { return wrongMembersOf(errors, stripe_.lost) == wrong_; };
        if (const auto truth = std::ranges::find_if(list, isTrue);
            truth != list.end() && truth - list.begin() >= std::ptrdiff_t{mostShown}) {
            std::iter_swap(truth, list.begin() + mostShown - 1);
        }
        std::vector<Message> lines;
        for (const ErrorPattern& errors : std::span(list).first(std::min(list.size(), mostShown))) {
            std::string terms;
            for (const auto [member, value] : errors) {
                if (!hasMember(stripe_.lost, member)) {
                    terms +=
                        fmt::format("e({}) = {}  ", code_.name(member), formatSymbol(code_.field(), value, notation_));
                }
            }
            lines.push_back(isTrue(errors) ? Message::tr("{}← the truth", terms) : Message::plain(terms));
        }
        if (list.size() > mostShown) {
            lines.push_back(Message::trn("and {n} more", "and {n} more", list.size() - mostShown));
        }
        const Message members = Message::trn("{n} wrong member", "{n} wrong members",
                                             wrongCountPastBound(static_cast<int>(stripe_.lost.size())));
        report_.candidates = {
            Message::trn("One explanation by {}", "{n} explanations by {}", list.size(), members),
            Message::join(lines, "\n"),
            Message::tr("Each gives exactly this syndrome. Only more syndromes can tell them apart.")};
    }

    void gatherFacts() {
        const auto dataAmong = [&](const MemberSet& members) {
            return std::to_string(std::ranges::count_if(members, [&](int member) { return code_.isData(member); }));
        };
        Facts& facts = report_.facts;
        facts["scheme"] = nameOf(stripe_.scheme).english();
        facts["outcome"] = outcomeName(report_.outcome);
        facts["lost"] = std::to_string(stripe_.lost.size());
        facts["wrong"] = std::to_string(wrong_.size());
        facts["lost data"] = dataAmong(stripe_.lost);
        facts["wrong data"] = dataAmong(wrong_);
        for (int member = 0; member < stripe_.memberCount(); ++member) {
            facts[code_.name(member)] = hasMember(stripe_.lost, member) ? "lost"
                                        : hasMember(wrong_, member)     ? "wrong"
                                                                        : "right";
            facts["written " + code_.name(member)] = std::to_string(written_[member]);
        }
        for (std::size_t row = 0; row < report_.syndrome.size(); ++row) {
            facts[fmt::format("s{}", row + 1)] = std::to_string(report_.syndrome[row]);
        }
    }

    const Stripe& stripe_;
    Notation notation_;
    Code code_;
    std::vector<Symbol> written_;
    std::vector<Symbol> read_;
    MemberSet wrong_;
    CheckVector syndrome_{};
    StripeReport report_;
};

} // namespace

std::string workRow(const Code& code, int row, std::span<const Symbol> word, Notation notation) {
    const auto show = [&](Symbol value) { return formatTerm(code.field(), value, notation); };
    std::vector<std::string> products;
    std::vector<std::string> terms;
    Symbol sum = 0;
    bool hasWeights = false;
    for (int member = 0; member < std::ssize(word); ++member) {
        if (const Symbol weight = code.column(member)[row]; weight != 0) {
            const Symbol term = code.field().multiply(weight, word[member]);
            products.push_back(show(weight) + "·" + show(word[member]));
            terms.push_back(show(term));
            sum ^= term;
            hasWeights |= weight != 1;
        }
    }
    return fmt::format("{}{} = {}", hasWeights ? fmt::format("{} = ", fmt::join(products, " + ")) : "",
                       fmt::join(terms, " + "), show(sum));
}

StripeReport examine(const Stripe& stripe, Notation notation) {
    return StripeExaminer(stripe, notation).run();
}

} // namespace fivefold
