#include "core/codec/step_text.h"

#include "core/codec/step_wording.h"

namespace fivefold {
namespace {

/// Fills the placeholders of StepWording.
struct StepFiller {
    const Code& code;
    const Step& step;
    Notation notation;

    [[nodiscard]] std::string symbol(std::size_t at) const {
        return formatSymbol(code.field(), step.values.at(at), notation);
    }

    template <class Item>
    static std::string listOf(std::size_t from, std::size_t end, Item item) {
        std::string text;
        for (std::size_t at = from; at < end; ++at) {
            text += (at == from ? "" : ", ") + item(at);
        }
        return text;
    }

    [[nodiscard]] std::string tuple(std::size_t from) const {
        return "(" + listOf(from, step.values.size(), [&](auto at) { return symbol(at); }) + ")";
    }

    [[nodiscard]] std::string syndrome(std::size_t offset) const {
        return "s" + subscript(step.number + static_cast<int>(offset));
    }

    [[nodiscard]] Message members() const {
        constexpr std::size_t mostNamed = 8;
        if (step.members.size() > mostNamed) {
            return Message::trn("{n} member", "{n} members", step.members.size());
        }
        return step.members.empty() ? Message::tr("none") : listMembers(step.members, code.dataCount());
    }

    [[nodiscard]] std::string notationFor(std::string_view name) const {
        if (name == "values" || name == "laterValues") {
            return tuple(name == "values" ? 0 : 1);
        }
        if (name == "errors") {
            return listOf(0, step.members.size(),
                          [&](auto at) { return "e(" + code.name(step.members[at]) + ") = " + symbol(at); });
        }
        if (name == "syndrome" || name == "nextSyndrome") {
            return syndrome(name == "syndrome" ? 0 : 1);
        }
        if (name == "syndromes") {
            return "(" + listOf(0, step.values.size(), [&](auto at) { return syndrome(at); }) + ")";
        }
        if (name == "number") {
            return std::to_string(step.number);
        }
        const int index = name.back() - '0';
        return name.starts_with("member") ? code.name(step.members.at(index))
                                          : formatTerm(code.field(), step.values.at(index), notation);
    }

    [[nodiscard]] Message fill(const Message& wording) const {
        Message text = wording;
        const std::string_view pattern = wording.source();
        for (std::size_t at = pattern.find('{'); at != std::string_view::npos; at = pattern.find('{', at + 1)) {
            const std::string_view name = pattern.substr(at + 1, pattern.find('}', at) - at - 1);
            text = name == "members" ? text.with(name, members()) : text.with(name, notationFor(name));
        }
        return text;
    }
};

} // namespace

Message listMembers(const MemberSet& members, int dataCount) {
    std::vector<Message> names;
    names.reserve(members.size());
    for (const int member : members) {
        names.push_back(Message::plain(Role::at(member, dataCount).name()));
    }
    return Message::list(std::move(names));
}

StepText describe(const Code& code, const Step& step, Notation notation) {
    const StepWording& wording = wordingOf(step.kind);
    const StepFiller filler{code, step, notation};
    return {filler.fill(wording.title), filler.fill(wording.formula), filler.fill(wording.reason)};
}

std::vector<StepText> describe(const Code& code, const Trace& trace, Notation notation) {
    std::vector<StepText> texts;
    texts.reserve(trace.size());
    for (const Step& step : trace) {
        texts.push_back(describe(code, step, notation));
    }
    return texts;
}

std::string_view stepName(StepKind kind) {
    return wordingOf(kind).name;
}

} // namespace fivefold
