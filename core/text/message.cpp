#include "core/text/message.h"

#include <algorithm>
#include <map>

namespace fivefold {
namespace {

/// A pattern can repeat an argument, so a short message from a socket could otherwise expand without bound.
constexpr std::size_t kMostRepeatedBytes = std::size_t{64} * 1024;

} // namespace

Message::Message(Kind kind, std::string_view text, std::vector<Message> arguments)
    : kind_(kind), text_(text), arguments_(std::move(arguments)) {}

Message Message::join(const std::vector<Message>& parts, std::string_view separator) {
    std::vector<Message> kept;
    for (const Message& part : parts) {
        // Flattened, so that appending in a loop does not nest ever deeper.
        if (part.kind_ == Kind::Joined && part.text_ == separator) {
            kept.insert(kept.end(), part.arguments_.begin(), part.arguments_.end());
        } else if (!part.empty()) {
            kept.push_back(part);
        }
    }
    if (kept.size() <= 1) {
        return kept.empty() ? Message() : kept.front();
    }
    return {Kind::Joined, separator, std::move(kept)};
}

Message Message::list(std::vector<Message> items) {
    if (items.size() <= 1) {
        return join(items);
    }
    const Message last = std::move(items.back());
    items.pop_back();
    return Message::tr("{} and {}", join(items, ", "), last);
}

Message Message::listOnce(std::vector<Message> items) {
    std::ranges::sort(items, {}, &Message::english);
    items.erase(std::ranges::unique(items).begin(), items.end());
    return list(std::move(items));
}

Message Message::restored(std::string_view bytes) const {
    const std::optional<Message> whole = deserialize(bytes);
    return whole && whole->english() == english() ? *whole : *this;
}

std::string Message::render(const Translator* translator) const {
    if (kind_ == Kind::Plain) {
        return text_;
    }
    std::vector<std::string> values;
    values.reserve(arguments_.size());
    for (const Message& argument : arguments_) {
        values.push_back(argument.render(translator));
    }
    if (kind_ == Kind::Joined) {
        std::string text;
        for (std::size_t index = 0; index < values.size(); ++index) {
            text.append(index > 0 ? text_ : "").append(values[index]);
        }
        return text;
    }
    if (kind_ == Kind::Translatable && translator != nullptr) {
        if (const std::optional<std::string> pattern = translator->translate(text_, plural_, count_)) {
            return fill(*pattern, values);
        }
    }
    return fill(plural_.empty() || count_ == 1 ? text_ : plural_, values);
}

std::string Message::fill(std::string_view pattern, const std::vector<std::string>& values) const {
    const std::string count = std::to_string(count_);
    std::map<std::string, std::string_view, std::less<>> byName;
    if (!plural_.empty()) {
        byName["n"] = count;
    }
    for (std::size_t index = 0; index < values.size(); ++index) {
        byName[arguments_[index].name_.empty() ? std::to_string(index) : arguments_[index].name_] = values[index];
    }

    std::string text;
    for (std::size_t next = 0; !pattern.empty();) {
        const std::size_t end = pattern.front() == '{' ? pattern.find_first_of("{}", 1) : std::string_view::npos;
        if (end == std::string_view::npos || pattern[end] == '{') {
            text += pattern.front();
            pattern.remove_prefix(pattern.starts_with("{{") || pattern.starts_with("}}") ? 2 : 1);
            continue;
        }
        const auto value = end == 1 ? byName.find(std::to_string(next++)) : byName.find(pattern.substr(1, end - 1));
        // A translator's slip stays visible, and loses none of the other words.
        text += value == byName.end() ? pattern.substr(0, end + 1) : value->second;
        if (value != byName.end() && text.size() > kMostRepeatedBytes) {
            value->second = {};
        }
        pattern.remove_prefix(end + 1);
    }
    return text;
}

} // namespace fivefold
