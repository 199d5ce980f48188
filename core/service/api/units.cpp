#include "core/service/api/units.h"

#include <QRegularExpression>

#include <fmt/format.h>

#include <limits>

namespace fivefold {
namespace {

__extension__ using WideCount = unsigned __int128;

std::unexpected<Error> notASize(std::string_view text, const Message& why) {
    return fail(ErrorCode::InvalidArgument, Message::tr("\"{}\" is not a size: {}.", text.substr(0, 60), why));
}

} // namespace

std::string plainText(std::string_view text) {
    return QString::fromStdString(std::string(text))
        .normalized(QString::NormalizationForm_KC)
        .remove(QRegularExpression("\\p{Cf}"))
        .trimmed()
        .toStdString();
}

Result<std::uint64_t> parseSize(std::string_view text) {
    static const QRegularExpression kForm(R"(^\+?(?=\.?\d)(\d*)(?:\.(\d*))?\s*(?:([kmgtpe])(ib?|b)?|b|bytes?)?$)",
                                          QRegularExpression::CaseInsensitiveOption);
    const QString plain = QString::fromStdString(plainText(text));
    const QRegularExpressionMatch match = kForm.match(plain);
    if (plain.contains(',')) {
        return notASize(text, Message::tr("a comma could mark thousands or a fraction, so write 1500M or 1.5G"));
    }
    if (!match.hasMatch()) {
        return notASize(
            text, Message::tr("write it like 4096, 64K, 1.5G or 2 TiB, which are binary, or 4TB, which is decimal"));
    }
    const QString prefix = match.captured(3).toLower();
    const QString fraction = match.captured(2).left(18);
    if (prefix.isEmpty() && !fraction.isEmpty()) {
        return notASize(text, Message::tr("a number of bytes has no point in it, so leave that out or add a unit"));
    }
    WideCount unit = 1;
    for (qsizetype power = prefix.isEmpty() ? -1 : QString("kmgtpe").indexOf(prefix); power >= 0; --power) {
        unit *= match.captured(4).toLower() == "b" ? 1000 : 1024;
    }
    bool fits = false;
    const std::uint64_t whole = QString('0' + match.captured(1)).toULongLong(&fits);
    const std::uint64_t scale = QString('1' + QString(fraction.size(), '0')).toULongLong();
    const WideCount bytes = whole * unit + fraction.toULongLong() * unit / scale;
    if (!fits || bytes > std::numeric_limits<std::int64_t>::max()) {
        return notASize(text, Message::tr("it must be under 8 EiB"));
    }
    return static_cast<std::uint64_t>(bytes);
}

Result<std::uint64_t> parseRate(std::string_view text) {
    static const QRegularExpression kPerSecond(R"(\s*/\s*s(ec)?$)", QRegularExpression::CaseInsensitiveOption);
    return parseSize(QString::fromStdString(plainText(text)).remove(kPerSecond).toStdString());
}

std::string formatSize(std::uint64_t bytes) {
    return Message::size(bytes).english();
}

std::string formatDuration(double seconds) {
    return Message::duration(seconds).english();
}

std::string countOf(std::uint64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string nameRoles(const std::vector<Role>& roles) {
    return Message::compose("{}", roles).english();
}

} // namespace fivefold
