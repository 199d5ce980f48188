// A message is its kind's letter, then its name, text and plural, then its count, the number of its arguments, and
// each argument likewise. A number is decimal digits and a colon. A string is its length, as a number, and its bytes.
#include "core/text/message.h"

#include <charconv>

namespace fivefold {
namespace {

constexpr int kDeepestMessage = 32;
constexpr std::size_t kLongestSeparator = 16;

std::string numberField(std::uint64_t number) {
    return std::to_string(number) + ':';
}

bool takeNumber(std::string_view& bytes, std::uint64_t& number) {
    const char* end = bytes.data() + bytes.size();
    const auto [stop, error] = std::from_chars(bytes.data(), bytes.data() + bytes.size(), number);
    if (error != std::errc() || stop == end || *stop != ':') {
        return false;
    }
    bytes = {stop + 1, end};
    return true;
}

bool takeString(std::string_view& bytes, std::string& text) {
    std::uint64_t length = 0;
    if (!takeNumber(bytes, length) || length > bytes.size()) {
        return false;
    }
    text = bytes.substr(0, length);
    bytes.remove_prefix(length);
    return true;
}

} // namespace

std::string Message::serialize() const {
    std::string bytes(1, static_cast<char>(kind_));
    for (const std::string* text : {&name_, &text_, &plural_}) {
        bytes.append(numberField(text->size())).append(*text);
    }
    bytes.append(numberField(count_)).append(numberField(arguments_.size()));
    for (const Message& argument : arguments_) {
        bytes += argument.serialize();
    }
    return bytes;
}

std::optional<Message> Message::read(std::string_view& bytes, int depth) {
    if (bytes.empty() || depth > kDeepestMessage) {
        return std::nullopt;
    }
    Message message;
    message.kind_ = static_cast<Kind>(bytes.front());
    bytes.remove_prefix(1);
    std::uint64_t argumentCount = 0;
    if (!takeString(bytes, message.name_) || !takeString(bytes, message.text_) || !takeString(bytes, message.plural_) ||
        !takeNumber(bytes, message.count_) || !takeNumber(bytes, argumentCount)) {
        return std::nullopt;
    }
    const Kind kind = message.kind_;
    if (kind != Kind::Plain && kind != Kind::Translatable && kind != Kind::Composed &&
        (kind != Kind::Joined || message.text_.size() > kLongestSeparator)) {
        return std::nullopt;
    }
    while (message.arguments_.size() < argumentCount) {
        std::optional<Message> argument = read(bytes, depth + 1);
        if (!argument) {
            return std::nullopt;
        }
        message.arguments_.push_back(std::move(*argument));
    }
    return message;
}

std::optional<Message> Message::deserialize(std::string_view bytes) {
    std::optional<Message> message = read(bytes, 0);
    return bytes.empty() ? message : std::nullopt;
}

} // namespace fivefold
