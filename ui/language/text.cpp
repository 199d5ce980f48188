#include "ui/language/text.h"

#include <QCoreApplication>

namespace fivefold::ui {
namespace {

class InstalledTranslator : public Translator {
public:
    [[nodiscard]] std::optional<std::string> translate(const std::string& source, const std::string& plural,
                                                       std::uint64_t count) const override {
        // lupdate files the English plural as the message's disambiguation.
        const QString text = QCoreApplication::translate("fivefold::Message", source.c_str(), plural.c_str(),
                                                         plural.empty() ? -1 : pluralCount(count));
        return text == qt(source) ? std::nullopt : std::optional(text.toStdString());
    }
};

} // namespace

QString qt(const Message& message) {
    return qt(message.translated(InstalledTranslator()));
}

QString lessonText(const QString& english) {
    return QCoreApplication::translate("lessons", english.toUtf8().constData());
}

int pluralCount(std::uint64_t count) {
    // Plural rules look only at the last few digits of a large number.
    constexpr std::uint64_t kMillion = 1'000'000;
    return static_cast<int>(count < kMillion ? count : kMillion + count % kMillion);
}

} // namespace fivefold::ui
