#include "core/sim/classroom/field_table.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

unsigned carrylessProduct(unsigned a, unsigned b) {
    unsigned product = 0;
    for (; b != 0; b >>= 1U, a <<= 1U) {
        product ^= (b & 1U) != 0 ? a : 0;
    }
    return product;
}

struct FieldWorkings {
    const Field& field;
    Notation notation;

    using Steps = std::vector<StepText>;

    [[nodiscard]] std::string show(Symbol value) const { return formatTerm(field, value, notation); }
    [[nodiscard]] std::string bits(Symbol value) const { return formatSymbol(field, value, Notation::Binary); }
    [[nodiscard]] std::string power(Symbol value) const { return formatSymbol(field, value, Notation::Power); }

    [[nodiscard]] Steps addition(Symbol a, Symbol b) const {
        const auto sum = static_cast<Symbol>(a ^ b);
        return {{Message::compose("{} + {} = {}", show(a), show(b), show(sum)),
                 Message::tr("{} xor {} = {}", bits(a), bits(b), bits(sum)),
                 Message::tr("Bits are added one by one with no carry, so a sum never leaves the field.")},
                {Message::tr("As polynomials"),
                 Message::compose("({}) + ({}) = {}", formatPolynomial(a), formatPolynomial(b), formatPolynomial(sum)),
                 Message::tr("Each bit is a coefficient, and 1 + 1 = 0.")},
                {Message::tr("Adding is also subtracting"),
                 Message::compose("{} + {} = {}", show(sum), show(b), show(a)),
                 Message::tr("That is why adding an error to a wrong value puts it right.")}};
    }

    [[nodiscard]] Steps multiplication(Symbol a, Symbol b) const {
        const Symbol product = field.multiply(a, b);
        const Message title = Message::compose("{} × {} = {}", show(a), show(b), show(product));
        if (product == 0) {
            return {{title,
                     {},
                     Message::tr("A product is zero only when a factor is, so the rest can always be divided.")}};
        }
        const std::string whole = formatPolynomial(carrylessProduct(a, b));
        return {{title, Message::compose("({})({}) = {}", formatPolynomial(a), formatPolynomial(b), whole),
                 Message::tr("Multiply as polynomials. Equal terms cancel in pairs.")},
                {Message::tr("Take the remainder"),
                 Message::tr("{} mod {} = {}", whole, formatPolynomial(field.polynomial()), formatPolynomial(product)),
                 Message::tr("The field's polynomial has no factors, so it plays the part of a prime.")},
                {Message::tr("Or add the logarithms"),
                 Message::compose("{} × {} = {}", power(a), power(b), power(product)),
                 Message::tr("Exponents count modulo {}.", field.order())},
                {Message::tr("Division undoes it"), Message::compose("1/{} = {}", show(a), show(field.inverse(a))),
                 Message::tr("Every row but the first holds each element once, so it holds a 1.")}};
    }

    [[nodiscard]] Steps powers(int exponent) const {
        const Symbol value = field.exp(exponent);
        const Symbol next = field.exp(exponent + 1);
        const unsigned shifted = static_cast<unsigned>(value) << 1U;
        return {{Message::compose("{} = {}", power(value), value), Message::plain(formatPolynomial(value)),
                 Message::tr("g is the polynomial x. Its powers give each data member a locator of its own.")},
                {Message::tr("The next power: shift left"),
                 shifted == next ? Message::compose("{} → {}", bits(value), bits(next))
                                 : Message::tr("{} xor {} = {}", fmt::format("{:b}", shifted),
                                               fmt::format("{:b}", field.polynomial()), bits(next)),
                 Message::tr("When a bit falls off the top, the field's polynomial is added to take it away.")},
                {Message::tr("The powers go round"), Message::compose("g{} = 1", superscript(field.order())),
                 Message::tr("On the way they visit every element but zero, once.")}};
    }

    [[nodiscard]] StepText solvability(Symbol d) const {
        std::string terms;
        for (int bit = 0; bit < field.bits(); ++bit) {
            if ((field.solvabilityMask() >> bit & 1U) != 0) {
                terms += (terms.empty() ? "d" : " + d") + subscript(bit);
            }
        }
        return {field.isSolvable(d) ? Message::tr("y² + y = {} has two roots", show(d))
                                    : Message::tr("y² + y = {} has no roots", show(d)),
                Message::tr("d = {}, so {} = {}", bits(d), terms, field.isSolvable(d) ? 0 : 1),
                Message::tr(
                    "y and y + 1 give the same y² + y, so only half of all d are reached: those where this sum of bits "
                    "is 0.")};
    }

    [[nodiscard]] Steps frobenius(Symbol a) const {
        const auto other = static_cast<Symbol>(a == 2 ? 3 : 2);
        return {{Message::compose("{}² = {}", show(a), show(field.square(a))),
                 Message::compose("({} + {})² = {} = {} + {}", show(a), show(other), show(field.square(a ^ other)),
                                  show(field.square(a)), show(field.square(other))),
                 Message::tr(
                     "The cross term 2ab is zero here, so the square of a sum is the sum of the squares. This is the "
                     "Frobenius map.")},
                {Message::compose("√{} = {}", show(a), show(field.squareRoot(a))),
                 {},
                 Message::tr("The map is one to one, so every element has exactly one square root.")},
                solvability(a)};
    }

    [[nodiscard]] Steps quadratic(Symbol b, Symbol c) const {
        const Message equation = Message::compose("ζ² + {}·ζ + {} = 0", show(b), show(c));
        if (b == 0) {
            return {{equation, Message::compose("ζ = √c = {}", show(field.squareRoot(c))),
                     Message::tr("With no middle term there is one root.")}};
        }
        const Symbol d = field.divide(c, field.square(b));
        Steps steps{
            {equation, Message::tr("ζ = b·y gives y² + y = c/b² = {}", show(d)),
             Message::tr("The school formula divides by 2, which is 1 + 1 = 0 here. Scaling works in its place.")},
            solvability(d)};
        if (const auto roots = field.solveQuadratic(b, c)) {
            const auto [u, v] = *roots;
            steps.push_back(
                {Message::tr("ζ = {} or {}", show(u), show(v)),
                 Message::tr("y = {} or {}", show(field.divide(u, b)), show(field.divide(v, b))),
                 Message::tr("A table gives y at once. This is how two wrong members are found with no search.")});
        }
        return steps;
    }

    [[nodiscard]] Message column(Symbol locator) const {
        const CheckVector entries = Code(field, 1).columnAt(locator);
        return Message::compose("({}, {}, {}, {}, {})", show(entries[0]), show(entries[1]), show(entries[2]),
                                show(entries[3]), show(entries[4]));
    }

    [[nodiscard]] Steps cubeRoots(int exponent) const {
        const Symbol a = field.exp(exponent);
        Steps steps{{Message::tr("The column at {}", show(a)), column(a),
                     Message::tr("Any four columns of H must be independent.")}};
        const auto roots = field.cubeRootsOfUnity();
        if (!roots) {
            steps.push_back(
                {Message::tr("Here no locator is left out"), Message::tr("3 does not divide {}", field.order()),
                 Message::tr("Only 1 has a³ = 1. Fields of an even number of bits have two more such elements.")});
            return steps;
        }
        const auto [first, second] = *roots;
        steps.push_back(
            {Message::tr("{} and {} both have a³ = 1", show(first), show(second)),
             Message::join({column(first), column(second)}, "\n"),
             Message::tr("Both solve a² + a = 1, so their columns agree in the first, fourth and fifth places.")});
        steps.push_back(
            {Message::tr("Four columns would cancel"),
             Message::tr("their sum is (0, 1, 1, 0, 0), the columns of P2 and P3"),
             Message::tr("The same error on those two members would look like errors on P2 and P3, and the distance "
                         "would fall from 5 to 4.")});
        steps.push_back({Message::tr("So {} is left out", power(second)),
                         Message::trn("at most {n} data member", "at most {n} data members", Code::maxDataCount(field)),
                         {}});
        return steps;
    }
};

} // namespace

std::vector<StepText> workThrough(const FieldChoice& choice, Notation notation) {
    const FieldWorkings workings{Field::of(choice.fieldBits), notation};
    const auto a = static_cast<Symbol>(choice.row);
    const auto b = static_cast<Symbol>(choice.column);
    switch (choice.topic) {
    case FieldTopic::Addition:
        return workings.addition(a, b);
    case FieldTopic::Multiplication:
        return workings.multiplication(a, b);
    case FieldTopic::Powers:
        return workings.powers(choice.row);
    case FieldTopic::Frobenius:
        return workings.frobenius(a);
    case FieldTopic::Quadratics:
        return workings.quadratic(a, b);
    case FieldTopic::CubeRoots:
        break;
    }
    return workings.cubeRoots(choice.row);
}

} // namespace fivefold
