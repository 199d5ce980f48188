#include "core/service/smart/report_text.h"

#include <QString>
#include <QStringDecoder>

#include <iconv.h>

#include <algorithm>

namespace fivefold {
namespace {

/// Qt 6.4 knows no code page but Latin-1.
Result<std::string> convertToUtf8(std::string text, const std::string& encoding) {
    iconv_t converter = ::iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("There is no encoding \"{}\". `iconv --list` shows those there are.", encoding));
    }
    std::string converted(4 * text.size(), '\0');
    char* from = text.data();
    char* to = converted.data();
    std::size_t fromLeft = text.size();
    std::size_t toLeft = converted.size();
    ::iconv(converter, &from, &fromLeft, &to, &toLeft);
    ::iconv_close(converter);
    if (fromLeft > 0) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("Line {} is not in {}.", std::count(text.data(), from, '\n') + 1, encoding));
    }
    converted.resize(converted.size() - toLeft);
    return converted;
}

} // namespace

Result<ReportText> decodeReport(std::string_view bytes, const std::string& encoding) {
    if (!encoding.empty()) {
        Result<std::string> converted = convertToUtf8(std::string(bytes), encoding);
        FIVEFOLD_TRY(converted);
        return ReportText{std::move(*converted)};
    }
    const QByteArrayView view(bytes);
    const auto unicode = QStringConverter::encodingForData(view, u'{').value_or(QStringConverter::Utf8);
    QStringDecoder decoder(unicode);
    const QString text = decoder(view);
    if (unicode != QStringConverter::Utf8 || view.isValidUtf8()) {
        return ReportText{text.toStdString()};
    }
    const Message wayOut = Message::tr("If it is in another encoding, name that with --encoding, such as CP1251.");
    const auto beyondAscii = std::ranges::count_if(text, [](QChar character) { return character.unicode() > 0x7F; });
    if (2 * text.count(QChar::ReplacementCharacter) < beyondAscii) {
        return ReportText{text.toStdString(),
                          Message::tr("It was read as UTF-8, though some bytes are not. {}", wayOut)};
    }
    return ReportText{convertToUtf8(std::string(bytes), "CP1252").value_or(QString::fromLatin1(view).toStdString()),
                      Message::tr("It is not Unicode, and was read as Windows-1252. {}", wayOut)};
}

} // namespace fivefold
