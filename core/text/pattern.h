#pragma once

#include <cstddef>
#include <string_view>

namespace fivefold {

/// The literal text of a Message, checked at compile time against the number of its arguments.
/// "{}" is the next argument, "{1}" the second, and "{name}" one added with Message::with(). "{{" and "}}" are braces.
template <std::size_t ArgumentCount>
struct Pattern {
    consteval Pattern(const char* literal) : text(literal) {
        std::size_t next = 0;
        for (std::size_t at = text.find('{'); at != std::string_view::npos; at = text.find('{', at + 1)) {
            if (text.substr(at).starts_with("{{")) {
                ++at;
                continue;
            }
            const std::size_t end = text.find_first_of(":}", at);
            if (end == std::string_view::npos || text[end] == ':') {
                placeholderIsUnclosedOrHasAFormat();
            }
            const char first = text[at + 1];
            if ((first == '}' && next++ >= ArgumentCount) ||
                (first >= '0' && first <= '9' && static_cast<std::size_t>(first - '0') >= ArgumentCount)) {
                placeholderHasNoArgument();
            }
        }
    }

    std::string_view text;

private:
    // Not constexpr, so reaching one stops the compiler, which prints its name.
    static void placeholderIsUnclosedOrHasAFormat() {}
    static void placeholderHasNoArgument() {}
};

} // namespace fivefold
