#include "app/ctl/typed_symbols.h"

#include "app/ctl/output.h"
#include "core/sim/classroom/spelling.h"

#include <fmt/format.h>

namespace fivefold::ctl {

Result<const Field*> chosenField(const Arguments& arguments) {
    const Result<std::uint64_t> bits = arguments.number("--field", Field::kMaxBits, 8);
    if (!bits || *bits < Field::kMinBits) {
        return fail(ErrorCode::InvalidArgument, fmt::format("--field takes the M of GF(2^M), from 2 to 16, not \"{}\".",
                                                            arguments.text("--field")));
    }
    return &Field::of(static_cast<int>(*bits));
}

Result<TypedSymbols> typedSymbols(const Arguments& arguments, const Field& field, int dataCount) {
    const std::vector<std::string> texts = arguments.list("VALUE");
    TypedSymbols typed;
    for (std::string_view text : texts) {
        const int member = static_cast<int>(typed.symbols.size());
        text.remove_suffix(text.ends_with(',') ? 1 : 0);
        const auto plain = parseSymbol(field, text);
        const auto value = plain ? plain : readSymbol(field, text, Notation::Decimal, BareDigits::ShownBase);
        if (text == "_" && std::ssize(texts) > dataCount) {
            typed.lost.push_back(member);
        } else if (!value) {
            const std::string_view advice =
                readSymbol(field, text) ? " Bare digits are decimal here: put 0x before hex, and 0b before binary."
                                        : "";
            return fail(ErrorCode::InvalidArgument, fmt::format("{}: {}{}", Role::at(member, dataCount).name(),
                                                                value.error().message.english(), advice));
        }
        typed.symbols.push_back(value.value_or(0));
    }
    return typed;
}

QJsonValue membersJson(int dataCount, const MemberSet& members) {
    return jsonOf(members, [&](int member) { return jsonOf(Role::at(member, dataCount)); });
}

} // namespace fivefold::ctl
