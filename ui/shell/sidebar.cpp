#include "ui/shell/sidebar.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/label.h"

#include <QPainter>

namespace fivefold::ui {
namespace {

Label* makeSectionTitle(const QString& text) {
    auto* label = new Label(text.toUpper(), TextStyle::Caption, Tone::Muted);
    label->setFont(themeFont(TextStyle::Caption, 0.92));
    label->setContentsMargins(12, 20, 0, 3);
    return label;
}

/// The Tab key follows the order on screen. A widget can only be put after another, hence the swap.
void putTabStopBefore(QWidget* later, QWidget* added) {
    QWidget::setTabOrder(later, added);
    QWidget::setTabOrder(added, later);
}

} // namespace

SidebarItem::SidebarItem(const QString& key, QWidget* parent) : QAbstractButton(parent) {
    setObjectName(key);
    setAttribute(Qt::WA_Hover);
    letEnterClick(this);
    setFocusPolicy(Qt::TabFocus);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
}

void SidebarItem::setTitle(const QString& title) {
    title_ = title;
    setText(withoutMnemonic(title));
}

void SidebarItem::setStanding(const Standing& standing) {
    if (standing != Standing{title_, tone_, accessibleDescription()}) {
        setTitle(standing.title);
        tone_ = standing.tone;
        setAccessibleDescription(standing.words);
        setToolTip(plainToolTip(title_ + '\n' + standing.words));
        update();
    }
}

QSize SidebarItem::sizeHint() const {
    return {180, fontMetrics().height() + 14};
}

void SidebarItem::paintEvent(QPaintEvent* /*event*/) {
    const bool isCurrent = property("current").toBool();
    const bool hasRing = hasFocus() && window()->testAttribute(Qt::WA_KeyboardFocusChange);
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(hasRing ? QPen(ink(Tone::Accent), 1.5) : Qt::NoPen);
    painter.setBrush(isCurrent ? wash(Tone::Accent) : underMouse() ? wash(Tone::Muted) : Qt::transparent);
    painter.drawRoundedRect(QRectF(rect()).adjusted(0.75, 0.75, -0.75, -0.75), 6, 6);

    const QRect words = rect().adjusted(12, 0, -28, 0);
    painter.setFont(themeFont(isCurrent ? TextStyle::Strong : TextStyle::Body));
    painter.setPen(ink(isCurrent ? Tone::Accent : Tone::Plain));
    painter.drawText(words, Qt::AlignVCenter | Qt::TextSingleLine,
                     painter.fontMetrics().elidedText(title_, Qt::ElideMiddle, words.width()));
    if (tone_ != Tone::Plain) {
        paintGlyph(painter, QRectF(width() - 24, 0, 12, height()), glyphFor(tone_), ink(tone_));
    }
}

Sidebar::Sidebar(QWidget* parent) : QFrame(parent), arrays_(makeColumn({}, 2)), servers_(makeColumn({}, 2)) {
    setObjectName("sidebar");
    setAccessibleName(tr("Sidebar"));
    setFixedWidth(std::max(200, 12 * fontMetrics().height()));
    auto* brand = new Label(tr("Fivefold"), TextStyle::Headline);
    brand->setContentsMargins(12, 8, 0, 4);

    QVBoxLayout* column = makeColumn({brand, makeSectionTitle(tr("Arrays"))}, 2);
    column->setContentsMargins(10, 12, 10, 12);
    column->addLayout(arrays_);
    column->addLayout(makeColumn({makeItem(kNewArray, tr("+ New array…")), makeItem(kOpenFolder, tr("Open a folder…")),
                                  makeSectionTitle(tr("This computer")), makeItem(kDrives, tr("Drives")),
                                  makeSectionTitle(tr("Servers"))},
                                 2));
    column->addLayout(servers_);
    column->addLayout(
        makeColumn({makeItem(kConnect, tr("Connect to a server…")), makeSectionTitle(tr("Learn and plan")),
                    makeItem(kClassroom, tr("Classroom")), makeItem(kReliability, tr("Reliability")), nullptr,
                    makeItem(kWelcome, tr("Start page")), makeItem(kPreferences, tr("Preferences…")),
                    makeItem(kHelp, tr("Help")), makeItem(kAbout, tr("About"))},
                   2),
        1);
    setLayout(makeColumn({makeScrolled(column)}));
}

SidebarItem* Sidebar::makeItem(const QString& key, const QString& title) {
    auto* item = new SidebarItem(key);
    item->setTitle(title);
    connect(item, &SidebarItem::clicked, this, [this, key] { emit chosen(key); });
    return item;
}

SidebarItem* Sidebar::addArray(const QString& key, const QString& title) {
    const QString prefix = key.first(key.indexOf('/') + 1);
    QVBoxLayout* arrays = prefix.isEmpty() ? arrays_ : serverArrays_.at(prefix.chopped(1));
    SidebarItem* added = makeItem(key, title);
    const auto itemAt = [arrays](int index) { return static_cast<SidebarItem*>(arrays->itemAt(index)->widget()); };
    int place = 0;
    while (place < arrays->count() && QString::localeAwareCompare(itemAt(place)->text(), added->text()) <= 0) {
        ++place;
    }
    arrays->insertWidget(place, added);
    putTabStopBefore(place + 1 < arrays->count() ? itemAt(place + 1) : findChild<SidebarItem*>(prefix + kNewArray),
                     added);
    return added;
}

SidebarItem* Sidebar::addServer(const QString& key, const QString& title) {
    SidebarItem* added = makeItem(key, title);
    SidebarItem* create = makeItem(key + '/' + kNewArray, tr("+ New array…"));
    create->setAccessibleDescription(title);
    QVBoxLayout* below = makeColumn({create}, 2);
    below->setContentsMargins(12, 0, 0, 0);
    below->insertLayout(0, serverArrays_[key] = makeColumn({}, 2));
    auto* group = new QWidget;
    QVBoxLayout* column = makeColumn({added}, 2);
    column->addLayout(below);
    group->setLayout(column);
    servers_->addWidget(group);
    for (SidebarItem* item : {added, create}) {
        putTabStopBefore(findChild<SidebarItem*>(kConnect), item);
    }
    return added;
}

void Sidebar::removeServer(const QString& key) {
    delete serverArrays_.extract(key).mapped()->parentWidget();
}

void Sidebar::setCurrent(const QString& key) {
    for (SidebarItem* item : findChildren<SidebarItem*>()) {
        item->setProperty("current", item->objectName() == key);
        item->update();
    }
}

} // namespace fivefold::ui
