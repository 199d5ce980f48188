#include "ui/widgets/step_list.h"

#include "ui/language/text.h"
#include "ui/widgets/glyph.h"

#include <QApplication>
#include <QMouseEvent>
#include <QPainter>

namespace fivefold::ui {
namespace {

constexpr int kStepTextFlags = Qt::AlignLeft | Qt::TextWordWrap;
constexpr int kStepIndent = 32;
constexpr int kStepPadding = 6;

} // namespace

double fontScale(const QWidget* widget) {
    return widget->font().pointSizeF() / QApplication::font().pointSizeF();
}

StepList::StepList(QWidget* parent) : QWidget(parent) {
    setAccessibleName(tr("Steps"));
    QSizePolicy policy(QSizePolicy::Preferred, QSizePolicy::Preferred);
    policy.setHeightForWidth(true);
    setSizePolicy(policy);
}

void StepList::setSteps(std::vector<StepText> steps, std::vector<Conclusion> conclusions, std::optional<int> current) {
    steps_ = std::move(steps);
    conclusions_ = std::move(conclusions);
    current_ = current;
    layouts_.clear();
    setAccessibleDescription(text());
    updateGeometry();
    update();
}

QList<StepList::Entry> StepList::entries() const {
    const auto linesOf = [](const StepText& step, Tone tone, bool givesReason) {
        QList<Line> lines{{qt(step.title), TextStyle::Strong, tone},
                          {qt(step.formula), TextStyle::Mono, Tone::Plain},
                          {givesReason ? qt(step.reason) : "", TextStyle::Body, Tone::Muted}};
        lines.removeIf([](const Line& line) { return line.text.isEmpty(); });
        return lines;
    };
    QList<Entry> all;
    for (int step = 0; step < std::ssize(steps_); ++step) {
        if (step > current_.value_or(step)) {
            all.append({{{QStringLiteral("…"), TextStyle::Strong, Tone::Faint}}});
        } else {
            all.append({linesOf(steps_[step], Tone::Plain, step == current_.value_or(step)),
                        step == current_ ? std::optional(Tone::Accent) : std::nullopt});
        }
    }
    if (!current_ || *current_ + 1 >= std::ssize(steps_)) {
        for (const Conclusion& conclusion : conclusions_) {
            all.append({linesOf(conclusion.text, conclusion.tone, true), conclusion.tone});
        }
    }
    all.removeIf([](const Entry& entry) { return entry.lines.isEmpty(); });
    return all;
}

QList<StepList::Entry> StepList::laidOut(int width) const {
    const double scale = fontScale(this);
    if (const auto known = layouts_.find({width, scale}); known != layouts_.end()) {
        return known->second;
    }
    const int indent = qRound(kStepIndent * scale);
    const int padding = qRound(kStepPadding * scale);
    const int room = std::max(40, width - indent - 2 * padding);
    QList<Entry> all = entries();
    int y = 1;
    for (Entry& entry : all) {
        const int top = y;
        y += padding;
        for (Line& line : entry.lines) {
            const QFontMetrics metrics(themeFont(line.style, scale));
            line.box = {indent, y, room, metrics.boundingRect(0, 0, room, 0, kStepTextFlags, line.text).height()};
            y += line.box.height() + padding / 2;
        }
        y += padding / 2;
        entry.box = {1, top, width - 2, y - top};
        y += entry.boxTone ? padding : 0;
    }
    if (layouts_.size() > 8) {
        layouts_.clear();
    }
    return layouts_[{width, scale}] = all;
}

int StepList::heightForWidth(int width) const {
    const QList<Entry> all = laidOut(width);
    return all.isEmpty() ? 0 : all.last().box.bottom() + 3;
}

QRect StepList::currentArea() const {
    const QList<Entry> all = laidOut(width());
    if (!current_ || *current_ >= all.size()) {
        return {};
    }
    const bool isConcluded = *current_ + 1 == std::ssize(steps_) && all.size() > *current_ + 1;
    return isConcluded ? all[*current_ + 1].box | all.last().box : all[*current_].box;
}

QString StepList::text() const {
    QStringList lines;
    for (const Entry& entry : entries()) {
        for (const Line& line : entry.lines) {
            lines.append(line.text);
        }
    }
    return lines.join('\n');
}

void StepList::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const double scale = fontScale(this);
    int number = 0;
    for (const Entry& entry : laidOut(width())) {
        if (entry.boxTone) {
            painter.setPen(*entry.boxTone == Tone::Accent ? ink(Tone::Accent) : tint(*entry.boxTone));
            painter.setBrush(wash(*entry.boxTone));
            painter.drawRoundedRect(QRectF(entry.box).adjusted(0.5, 0.5, -0.5, -0.5), 7, 7);
        }
        const Line& title = entry.lines.first();
        painter.setFont(themeFont(TextStyle::Strong, scale));
        const QRect margin(2, title.box.top(), title.box.left() - 2, painter.fontMetrics().height());
        if (++number <= std::ssize(steps_)) {
            painter.setPen(ink(title.tone == Tone::Faint ? Tone::Faint : Tone::Accent));
            painter.drawText(margin, Qt::AlignCenter, QString::number(number));
        } else {
            paintGlyph(painter, margin.adjusted(0, 1, 0, -1), glyphFor(title.tone), ink(title.tone));
        }
        for (const Line& line : entry.lines) {
            painter.setFont(themeFont(line.style, scale));
            painter.setPen(ink(line.tone));
            painter.drawText(line.box, kStepTextFlags, line.text);
        }
    }
}

void StepList::mousePressEvent(QMouseEvent* event) {
    const QList<Entry> all = laidOut(width());
    for (int step = 0; step < std::min<qsizetype>(all.size(), std::ssize(steps_)); ++step) {
        if (all[step].box.contains(event->pos())) {
            emit stepClicked(step);
        }
    }
}

} // namespace fivefold::ui
