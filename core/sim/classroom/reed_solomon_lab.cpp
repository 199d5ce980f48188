#include "core/sim/classroom/reed_solomon_lab.h"

#include "core/sim/codes/reed_solomon_steps.h"

namespace fivefold {
namespace {

StepText reedSolomonVerdict(const ReedSolomonWord& word, StripeOutcome outcome, std::size_t wrongCount) {
    const auto spent = static_cast<int>(word.lost.size() + 2 * wrongCount);
    const Message budget =
        Message::compose("{} + 2 × {} = {} {} {}", Message::trn("{n} lost", "{n} lost", word.lost.size()),
                         Message::trn("{n} wrong", "{n} wrong", wrongCount), spent,
                         std::string_view(spent <= word.parityCount ? "≤" : ">"), word.parityCount);
    const std::array<StepText, 4> verdicts{
        {{Message::tr("Nothing to correct"),
          {},
          Message::tr("Type over a value in the Read row, or click a name to erase it.")},
         {Message::tr("Recovered exactly"), budget, {}},
         {Message::tr("Detected, but not corrected"), budget, {}},
         {Message::tr("Miscorrected: the decoder was fooled"), budget,
          Message::tr("What was read lies nearer to another codeword than to the one written.")}}};
    return verdicts.at(static_cast<std::size_t>(outcome));
}

} // namespace

ReedSolomonWord ReedSolomonWord::qrExample() {
    return {.fieldBits = 8,
            .data = {0x10, 0x20, 0x0C, 0x56, 0x61, 0x80, 0xEC, 0x11, 0xEC, 0x11, 0xEC, 0x11, 0xEC, 0x11, 0xEC, 0x11},
            .parityCount = 10};
}

std::vector<Symbol> ReedSolomonWord::read() const {
    std::vector<Symbol> word = written();
    for (const auto& [member, error] : errors) {
        word[member] ^= error;
    }
    return word;
}

void ReedSolomonWord::setRead(int member, Symbol value) {
    errors[member] = value ^ written()[member];
    std::erase_if(errors, [](const auto& entry) { return entry.second == 0; });
}

void ReedSolomonWord::toggleLost(int member) {
    if (std::erase(lost, member) == 0) {
        lost = unite(lost, {member});
    }
}

void ReedSolomonWord::reshape(int newBits, int dataCount, int newParityCount) {
    const ReedSolomonWord old = std::move(*this);
    const Field& field = Field::of(newBits);
    const auto mask = static_cast<Symbol>(field.order());
    *this = {.fieldBits = newBits, .data = {}, .parityCount = std::clamp(newParityCount, 1, mostParity(newBits))};
    dataCount = std::clamp(dataCount, 1, mostData(newBits, parityCount));
    for (int member = 0; member < dataCount; ++member) {
        data.push_back(member < std::ssize(old.data) ? old.data[member] & mask : field.exp(7 * member + 3));
    }
    for (int member = 0; member < std::ssize(old.data) + old.parityCount; ++member) {
        const Role role = Role::at(member, static_cast<int>(old.data.size()));
        if (role.number > (role.isParity ? parityCount : dataCount)) {
            continue;
        }
        if (hasMember(old.lost, member)) {
            lost.push_back(role.index(dataCount));
        }
        if (old.errors.contains(member)) {
            errors[role.index(dataCount)] = std::max<Symbol>(1, old.errors.at(member) & mask);
        }
    }
}

ReedSolomonReport examine(const ReedSolomonWord& word, Notation notation) {
    const ReedSolomon code = word.code();
    const std::vector<Symbol> written = word.written();
    const ReedSolomonDecoding decoding = code.decode(word.read(), word.lost, true);
    ReedSolomonReport report;
    Facts& facts = report.facts;
    for (const auto& steps :
         {describeEncoding(code, word.data, notation), describeDecoding(code, decoding, word.lost, notation)}) {
        for (const ReedSolomonStep& step : steps) {
            report.steps.push_back({step.text, step.members});
            facts["step " + std::string(step.kind)] = "yes";
        }
    }
    std::size_t wrongCount = 0;
    for (int member = 0; member < code.memberCount(); ++member) {
        const bool isLost = hasMember(word.lost, member);
        wrongCount += !isLost && word.errors.contains(member) ? 1 : 0;
        facts[code.name(member)] = isLost ? "lost" : word.errors.contains(member) ? "wrong" : "right";
        facts["written " + code.name(member)] = std::to_string(written[member]);
    }
    for (int root = 0; root < code.parityCount(); ++root) {
        facts["S" + std::to_string(root)] = std::to_string(decoding.syndromes[root]);
    }
    report.corrected = decoding.codeword;
    report.outcome = report.corrected.empty()             ? StripeOutcome::Detected
                     : report.corrected != written        ? StripeOutcome::Miscorrected
                     : wrongCount + word.lost.size() == 0 ? StripeOutcome::Clean
                                                          : StripeOutcome::Recovered;
    report.verdict = reedSolomonVerdict(word, report.outcome, wrongCount);
    facts["outcome"] = outcomeName(report.outcome);
    facts["data"] = std::to_string(code.dataCount());
    facts["parity"] = std::to_string(code.parityCount());
    facts["lost"] = std::to_string(word.lost.size());
    facts["wrong"] = std::to_string(wrongCount);
    return report;
}

} // namespace fivefold
