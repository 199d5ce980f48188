#include "core/text/message.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace fivefold {

Message Message::decimal(double value) {
    // The largest double has 309 digits, and the smallest 324 after the point.
    std::array<char, 400> digits{};
    const char* end = std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed).ptr;
    return plain({digits.data(), end});
}

Message Message::size(std::uint64_t bytes) {
    if (bytes < 1024) {
        return Message::trn("{n} byte", "{n} bytes", bytes);
    }
    static const std::array units{Message::tr("KiB"), Message::tr("MiB"), Message::tr("GiB"),
                                  Message::tr("TiB"), Message::tr("PiB"), Message::tr("EiB")};
    double value = static_cast<double>(bytes) / 1024;
    std::size_t unit = 0;
    for (; value >= 1023.5; ++unit) {
        value /= 1024;
    }
    return compose("{} {}", value < 100 ? std::round(value * 10) / 10 : std::round(value), units.at(unit));
}

Message Message::duration(double seconds) {
    const auto whole = static_cast<std::uint64_t>(std::ceil(seconds > 0 ? std::min(seconds, 1e12) : 0));
    if (whole < 90) {
        return Message::tr("{} s", whole);
    }
    const std::uint64_t minutes = (whole + 30) / 60;
    if (minutes < 60) {
        return Message::tr("{} min", minutes);
    }
    const std::uint64_t hours = minutes / 60;
    return hours < 48 ? Message::tr("{} h {} min", hours, minutes % 60)
                      : Message::trn("{n} day", "{n} days", (hours + 12) / 24);
}

} // namespace fivefold
