#include "ui/array/array_context.h"

#include "ui/widgets/toast.h"

namespace fivefold::ui {

ArrayContext::ArrayContext(ArrayLink& link, Machine& machine, bool isDemo, QWidget* page)
    : QObject(page), link_(link), machine_(machine), isDemo_(isDemo), page_(page), toast_(new Toast(page)) {}

std::uint64_t ArrayContext::speedLimit() const {
    constexpr std::uint64_t kSecondsToWatch = 5;
    return isDemo_ ? snapshot()->array.writtenBytes / kSecondsToWatch : 0;
}

void ArrayContext::announce(Tone tone, const QString& headline, const QString& detail) {
    toast_->announce(tone, headline, detail);
}

void ArrayContext::reportFailure(const QString& headline, const Error& error) {
    QString detail = qt(error.message);
    if (const SnapshotPtr now = snapshot()) {
        detail += '\n' + tr("The array now: %1").arg(qt(now->headline.title));
    }
    announce(Tone::Danger, headline, detail);
}

} // namespace fivefold::ui
