#include "core/sim/codes/reed_solomon_steps.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

class ReedSolomonNarrator {
public:
    ReedSolomonNarrator(const ReedSolomon& code, Notation notation) : code_(code), notation_(notation) {}

    std::vector<ReedSolomonStep> encoding(std::span<const Symbol> data, bool showsRows) {
        const int count = code_.parityCount();
        std::string factors;
        for (int root = 0; root < count; ++root) {
            const bool isShown = root < 2 || root == count - 1 || count <= 4;
            factors += isShown ? "(x + g" + superscript(root) + ")" : root == 2 ? "…" : "";
        }
        add("generator",
            {Message::tr("Multiply out the generator"),
             Message::compose("G(x) = {} = {}", factors, show(code_.generator())),
             Message::tr("A codeword is a multiple of G(x), so it is zero at each of these roots.")},
            descending(code_.generator()));
        for (std::size_t used = 1; showsRows && used <= data.size(); ++used) {
            const ReedSolomon shorter(code_.field(), static_cast<int>(used), count);
            const std::vector<Symbol> word = shorter.encode(data.first(used));
            add("division-row",
                {Message::tr("Bring in {}", code_.name(static_cast<int>(used) - 1)),
                 Message::tr("R(x) ← (x·R(x) + {}·x{}) mod G(x) = {}", show(data[used - 1]), superscript(count),
                             show(Polynomial(word.rbegin(), word.rbegin() + count))),
                 used == 1 ? Message::tr("The remainder R(x) starts at zero.") : Message()});
        }
        const std::vector<Symbol> word = code_.encode(data);
        const Polynomial remainder(word.rbegin(), word.rbegin() + count);
        add("remainder",
            {Message::tr("The remainder is the parity"),
             Message::tr("D(x)·x{} mod G(x) = {}", superscript(count), show(remainder)),
             Message::tr("The data are the coefficients of D(x), highest power first. Adding the remainder makes a "
                         "multiple of G(x), and leaves the data as it is.")},
            descending(remainder));
        return std::move(steps_);
    }

    std::vector<ReedSolomonStep> decoding(const ReedSolomonDecoding& decoding, const MemberSet& lost) {
        using enum ReedSolomonDecoding::Verdict;
        std::vector<std::string> values;
        for (const Symbol value : decoding.syndromes) {
            values.push_back("S" + subscript(static_cast<int>(values.size())) + " = " + show(value));
        }
        add("syndromes",
            {decoding.verdict == Clean ? Message::tr("Every syndrome is zero") : Message::tr("Work out the syndromes"),
             Message::plain(fmt::format("{}", fmt::join(values, ",  "))),
             Message::tr("Sⱼ is the word that was read, evaluated at gʲ, with what is lost counted as zero. A codeword "
                         "gives zero, so only the damage is left.")},
            decoding.syndromes);
        if (decoding.verdict == TooManyLost) {
            giveUp(Message::tr("{} lost > {}", lost.size(), code_.parityCount()),
                   Message::tr("There are more unknowns than equations, so many codewords fit what is left."));
        } else if (decoding.verdict != Clean) {
            locate(decoding, lost);
        }
        if (decoding.verdict == Corrected) {
            repair(decoding);
        }
        return std::move(steps_);
    }

private:
    [[nodiscard]] std::string show(Symbol value) const { return formatTerm(code_.field(), value, notation_); }
    [[nodiscard]] std::string show(const Polynomial& value) const {
        return formatOver(code_.field(), value, notation_);
    }
    [[nodiscard]] Message names(const MemberSet& members) const { return listMembers(members, code_.dataCount()); }
    static std::vector<Symbol> descending(const Polynomial& value) { return {value.rbegin(), value.rend()}; }

    void add(std::string_view kind, StepText text, std::vector<Symbol> values = {}, MemberSet members = {}) {
        steps_.push_back({kind, std::move(text), std::move(values), std::move(members)});
    }

    void giveUp(Message formula, Message reason) {
        add("gave-up", {Message::tr("No correction within the bound"), std::move(formula), std::move(reason)});
    }

    void locate(const ReedSolomonDecoding& decoding, const MemberSet& lost) {
        using enum ReedSolomonDecoding::Verdict;
        if (!lost.empty()) {
            std::string factors;
            for (const int member : lost) {
                factors += "(1 + g" + superscript(code_.powerOf(member)) + "·x)";
            }
            add("erasures",
                {Message::tr("Start from the erasures, {}", names(lost)),
                 Message::compose("Λ(x) = {} = {}", factors, show(decoding.erasureLocator)),
                 Message::tr("Their places are known, so their factors of the locator need no search. Each uses up "
                             "one syndrome.")},
                descending(decoding.erasureLocator), lost);
        }
        for (const ReedSolomonDecoding::Round& round : decoding.rounds) {
            describeRound(round, decoding.syndromes);
        }
        const int lostCount = static_cast<int>(lost.size());
        if (decoding.verdict == TooManyWrong) {
            giveUp(
                Message::tr("{} lost + 2 × {} wrong > {}", lostCount, decoding.length - lostCount, code_.parityCount()),
                Message::tr("The shortest locator that fits is too long for the syndromes to determine."));
            return;
        }
        std::vector<Message> roots;
        for (const int member : decoding.roots) {
            roots.push_back(
                Message::compose("Λ(g{}) = 0 → {}", superscript(-code_.powerOf(member)), code_.name(member)));
        }
        add("chien-search",
            {roots.empty() ? Message::tr("The Chien search finds no root")
                           : Message::tr("The Chien search finds {}", names(decoding.roots)),
             Message::join(roots, ",  "),
             Message::tr("Try every position. The symbol at xⁱ has the locator X = gⁱ, and is damaged if Λ(1/X) = 0.")},
            {}, decoding.roots);
        if (decoding.verdict == RootsMissing) {
            giveUp(Message::tr("roots found: {}; roots needed: {}", roots.size(), decoding.length),
                   Message::tr("Damage within the bound gives a locator with a root for each damaged position."));
        }
    }

    void describeRound(const ReedSolomonDecoding::Round& round, const Polynomial& syndromes) {
        std::vector<std::string> terms{show(syndromes[round.syndrome])};
        for (int power = 1; power < std::ssize(round.before) && power <= round.syndrome; ++power) {
            if (round.before[power] != 0) {
                terms.push_back(show(round.before[power]) + "·" + show(syndromes[round.syndrome - power]));
            }
        }
        std::string formula = fmt::format("Δ = {}", fmt::join(terms, " + "));
        formula += terms.size() > 1 ? " = " + show(round.discrepancy) : "";
        const std::string name = "S" + subscript(round.syndrome);
        if (round.discrepancy == 0) {
            add("berlekamp-massey",
                {Message::tr("Berlekamp-Massey: the locator predicts {}", name), Message::plain(formula),
                 Message::tr("The discrepancy Δ is zero, so Λ(x) stays as it is.")},
                descending(round.after));
            return;
        }
        add("berlekamp-massey",
            {Message::tr("Berlekamp-Massey: correct the locator for {}", name),
             Message::compose("{}\nΛ(x) ← {} + {}·({}) = {}", formula, show(round.before), show(round.factor),
                              show(round.correction), show(round.after)),
             Message::tr("Λ(x) is a rule that gives each syndrome from those before it, and Δ is by how much it "
                         "misses. Add the rule from before its last growth, shifted, times Δ over the miss of that "
                         "time. Its length is now {}.",
                         round.length)},
            descending(round.after));
    }

    void repair(const ReedSolomonDecoding& decoding) {
        add("evaluator",
            {Message::tr("Form the error evaluator"),
             Message::tr("Ω(x) = S(x)·Λ(x) mod x{} = {}", superscript(code_.parityCount()), show(decoding.evaluator)),
             Message::tr("S(x) is S₀ + S₁·x + …. Λ(x) holds the places of the damage, and Ω(x) its sizes.")},
            descending(decoding.evaluator));
        std::vector<Message> sizes;
        std::vector<Message> sums;
        std::vector<Symbol> errors;
        for (const auto& [member, top, bottom, error] : decoding.repairs) {
            const Symbol right = decoding.codeword[member];
            sizes.push_back(Message::compose("e({}) = g{}·{}/{} = {}", code_.name(member),
                                             superscript(code_.powerOf(member)), show(top), show(bottom), show(error)));
            sums.push_back(Message::compose("{} = {} + {} = {}", code_.name(member),
                                            show(static_cast<Symbol>(right ^ error)), show(error), show(right)));
            errors.push_back(error);
        }
        add("forney",
            {Message::tr("Forney's formula gives the errors"), Message::join(sizes, "\n"),
             Message::tr("At the locator X, the error is X·Ω(1/X)/Λ′(1/X). The derivative keeps only the odd terms of "
                         "Λ(x), since 1 + 1 = 0.")},
            errors, decoding.roots);
        add("corrected",
            {Message::tr("Correct {}", names(decoding.roots)), Message::join(sums, "\n"),
             Message::tr("This is a codeword. It is the one written, provided that lost + 2 × wrong ≤ {}.",
                         code_.parityCount())},
            {}, decoding.roots);
    }

    const ReedSolomon& code_;
    Notation notation_;
    std::vector<ReedSolomonStep> steps_;
};

} // namespace

std::string formatOver(const Field& field, const Polynomial& polynomial, Notation notation) {
    std::vector<std::string> terms;
    for (int power = static_cast<int>(polynomial.size()) - 1; power >= 0; --power) {
        const Symbol value = polynomial[power];
        const std::string x = power == 1 ? "x" : "x" + superscript(power);
        // A coefficient that is itself written in x needs brackets to tell the two apart.
        const std::string factor = notation == Notation::Polynomial && value > 1
                                       ? "[" + formatSymbol(field, value, notation) + "]"
                                       : formatSymbol(field, value, notation);
        if (value != 0) {
            terms.push_back(power == 0 ? factor : value == 1 ? x : fmt::format("{}·{}", factor, x));
        }
    }
    return terms.empty() ? "0" : fmt::format("{}", fmt::join(terms, " + "));
}

std::vector<ReedSolomonStep> describeEncoding(const ReedSolomon& code, std::span<const Symbol> data, Notation notation,
                                              bool showsRows) {
    return ReedSolomonNarrator(code, notation).encoding(data, showsRows);
}

std::vector<ReedSolomonStep> describeDecoding(const ReedSolomon& code, const ReedSolomonDecoding& decoding,
                                              const MemberSet& lost, Notation notation) {
    return ReedSolomonNarrator(code, notation).decoding(decoding, lost);
}

} // namespace fivefold
