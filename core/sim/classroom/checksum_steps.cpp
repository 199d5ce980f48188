#include "core/sim/classroom/checksum_steps.h"

#include "core/codec/decoder.h"

#include <fmt/format.h>
#include <xxhash.h>

#include <bit>

namespace fivefold {
namespace {

std::uint64_t symbolChecksum(Symbol value) {
    const std::array bytes{static_cast<std::uint8_t>(value), static_cast<std::uint8_t>(value >> 8)};
    return XXH3_64bits(bytes.data(), bytes.size());
}

/// The data members of a word that do not match the checksums of what was written.
MemberSet failingChecksums(const Stripe& stripe, const std::vector<Symbol>& word, const MemberSet& lost) {
    MemberSet failing;
    for (int member = 0; member < std::ssize(stripe.data); ++member) {
        if (!hasMember(lost, member) && symbolChecksum(word[member]) != symbolChecksum(stripe.data[member])) {
            failing.push_back(member);
        }
    }
    return failing;
}

LabStep compareChecksums(const Stripe& stripe, const MemberSet& failing) {
    const std::vector<Symbol> read = stripe.read();
    const auto brief = [](Symbol value) { return fmt::format("{:06}…", symbolChecksum(value) % 1'000'000); };
    std::vector<Message> lines;
    for (const int member : failing) {
        lines.push_back(Message::tr("{}: stored {}, now {}", stripe.code().name(member), brief(stripe.data[member]),
                                    brief(read[member])));
    }
    return {{failing.empty() ? Message::tr("The data that is present matches its checksums")
                             : Message::tr("The checksums name {}", listMembers(failing, stripe.code().dataCount())),
             Message::join(lines, "\n"),
             Message::tr("A hash of each data value was stored elsewhere. It says who is wrong, but not what is right, "
                         "so a liar now counts as lost.")},
            failing};
}

/// The choices of parity members to leave out, fewest first.
std::vector<MemberSet> parityDoubts(const Code& code) {
    std::vector<MemberSet> doubts(1U << kParityCount);
    for (unsigned choice = 0; choice < doubts.size(); ++choice) {
        for (unsigned rest = choice; rest != 0; rest &= rest - 1) {
            doubts[choice].push_back(code.parity(std::countr_zero(rest) + 1));
        }
    }
    std::ranges::stable_sort(doubts, {}, &MemberSet::size);
    return doubts;
}

} // namespace

std::optional<ErrorPattern> decodeChecksummedStripe(const Stripe& stripe, Notation notation,
                                                    std::vector<LabStep>& steps) {
    const Code code = stripe.code();
    const std::vector<Symbol> read = stripe.read();
    const MemberSet failing = failingChecksums(stripe, read, stripe.lost);
    steps.push_back(compareChecksums(stripe, failing));
    for (const MemberSet& doubted : parityDoubts(code)) {
        const MemberSet erased = unite(unite(stripe.lost, failing), doubted);
        Trace trace;
        const auto errors = decodeSyndrome(code, code.syndrome(read, erased), erased, &trace);
        const std::vector<Symbol> word = errors ? corrected(read, erased, *errors) : read;
        if (!errors || !failingChecksums(stripe, word, {}).empty()) {
            continue;
        }
        if (!doubted.empty()) {
            steps.push_back(
                {{Message::tr("Leave out {}", listMembers(doubted, code.dataCount())),
                  {},
                  Message::tr("Parity has no checksums, so each choice of it is tried until the data matches.")},
                 doubted});
        }
        for (const Step& step : trace) {
            steps.push_back({describe(code, step, notation), step.members});
        }
        steps.push_back({{Message::tr("All the data now matches its checksums"),
                          {},
                          Message::tr("That confirms the result, even where no parity is left to check it by.")}});
        ErrorPattern found;
        for (int member = 0; member < code.memberCount(); ++member) {
            if (const bool isLost = hasMember(stripe.lost, member); isLost || word[member] != read[member]) {
                found.push_back({member, static_cast<Symbol>(word[member] ^ (isLost ? 0 : read[member]))});
            }
        }
        return found;
    }
    steps.push_back({{Message::tr("No choice of parity gives data that matches"),
                      {},
                      Message::tr("Too much is lost or wrong. The checksums keep a wrong answer from passing.")}});
    return std::nullopt;
}

} // namespace fivefold
