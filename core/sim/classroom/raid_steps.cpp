#include "core/sim/classroom/raid_steps.h"

#include "core/codec/linear.h"

namespace fivefold {
namespace {

/// RAID 5 and RAID 6 are our code with the later parities gone for good.
struct RaidWalk {
    const Code& code;
    std::span<const Symbol> syndrome;
    const MemberSet& lost;
    Notation notation;
    std::vector<LabStep>& steps;

    [[nodiscard]] std::string show(Symbol value) const { return formatSymbol(code.field(), value, notation); }

    [[nodiscard]] Message checks() const {
        return syndrome.size() == 1 ? Message::compose("s₁ = {}", show(syndrome[0]))
                                    : Message::compose("s₁ = {}, s₂ = {}", show(syndrome[0]), show(syndrome[1]));
    }

    void say(Message title, Message formula, Message reason, MemberSet members = {}) const {
        steps.push_back({{std::move(title), std::move(formula), std::move(reason)}, std::move(members)});
    }

    [[nodiscard]] std::optional<ErrorPattern> solveFor(MemberSet members) const {
        const std::size_t count = members.size();
        for (int number = static_cast<int>(syndrome.size()) + 1; number <= kParityCount; ++number) {
            members.push_back(code.parity(number));
        }
        CheckVector padded{};
        std::ranges::copy(syndrome, padded.begin());
        std::optional<ErrorPattern> errors = solveErrors(code, members, padded);
        if (errors) {
            errors->resize(count);
        }
        return errors;
    }

    void sayValues(const ErrorPattern& errors, Message reason) const {
        Trace trace;
        recordErrors(&trace, StepKind::Values, errors);
        const StepText text = describe(code, trace[0], notation);
        say(text.title, text.formula, std::move(reason), membersOf(errors));
    }

    [[nodiscard]] std::optional<ErrorPattern> rebuild() const {
        say(Message::tr("Count {} as zero", listMembers(lost, code.dataCount())), checks(),
            Message::tr("Each check now comes out short by just what the lost members would have added."), lost);
        if (lost.size() > syndrome.size()) {
            say(Message::tr("Too much is lost"),
                Message::compose("{} > {}", Message::trn("{n} unknown", "{n} unknowns", lost.size()),
                                 Message::trn("{n} check", "{n} checks", syndrome.size())),
                Message::tr("Each check is one equation, and can give one unknown value."), lost);
            return std::nullopt;
        }
        std::optional<ErrorPattern> errors = solveFor(lost);
        if (!errors) {
            say(Message::tr("The two checks disagree"), Message::tr("no value for the lost member satisfies both"),
                Message::tr("A member that is present must be wrong. Naming it would take two spare checks, and there "
                            "is one."));
        } else {
            sayValues(*errors,
                      lost.size() == syndrome.size()
                          ? Message::tr("Every check is used up in finding these, so nothing tests the result.")
                          : Message::tr("One check gives the value, and the other agrees."));
        }
        return errors;
    }

    [[nodiscard]] std::optional<int> locate() const {
        if (syndrome.size() == 1) {
            say(Message::tr("One check cannot say where"), Message::tr("every column of H is the same"),
                Message::tr("The same error on any member would give this syndrome."));
            return std::nullopt;
        }
        if (syndrome[0] == 0 || syndrome[1] == 0) {
            const int parity = code.parity(syndrome[0] == 0 ? 2 : 1);
            say(Message::tr("Only the check of {} fails", code.name(parity)), checks(),
                Message::tr("One wrong data member would upset both checks."), {parity});
            return parity;
        }
        const Symbol ratio = code.field().divide(syndrome[1], syndrome[0]);
        const std::optional<int> member = code.memberAt(ratio);
        say(member ? Message::tr("s₂/s₁ points to {}", code.name(*member)) : Message::tr("s₂/s₁ names no member"),
            Message::compose("s₂/s₁ = {}", show(ratio)),
            Message::tr("An error e at locator a gives s₁ = e and s₂ = a·e. No check is left to confirm that only one "
                        "is wrong."),
            member ? MemberSet{*member} : MemberSet{});
        return member;
    }

    [[nodiscard]] std::optional<ErrorPattern> scrub() const {
        if (std::ranges::all_of(syndrome, [](Symbol value) { return value == 0; })) {
            say(Message::tr("Every check passes"), checks(),
                Message::tr("A check adds up the data afresh and compares it with its parity."));
            return ErrorPattern{};
        }
        say(Message::tr("Something is wrong"), checks(),
            Message::tr("A check adds up the data afresh and compares it with its parity."));
        const std::optional<int> member = locate();
        std::optional<ErrorPattern> errors = member ? solveFor({*member}) : std::nullopt;
        if (errors) {
            sayValues(*errors, Message::tr("Adding this to what was read makes both checks pass."));
        }
        return errors;
    }
};

} // namespace

std::optional<ErrorPattern> decodeRaidStripe(const Code& code, std::span<const Symbol> syndrome, const MemberSet& lost,
                                             Notation notation, std::vector<LabStep>& steps) {
    const RaidWalk walk{code, syndrome, lost, notation, steps};
    return lost.empty() ? walk.scrub() : walk.rebuild();
}

} // namespace fivefold
