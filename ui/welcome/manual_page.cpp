#include "ui/welcome/manual_page.h"

#include "ui/welcome/manual_view.h"
#include "ui/widgets/card.h"
#include "ui/widgets/controls.h"

#include <QDir>
#include <QLineEdit>

namespace fivefold::ui {
namespace {

/// A page's first line is its heading.
QString titleOfManualPage(const QString& path) {
    QFile file(path);
    return file.open(QFile::ReadOnly) ? QString::fromUtf8(file.readLine()).remove('#').remove('`').trimmed() : path;
}

} // namespace

ManualPage::ManualPage(QWidget* parent)
    : QWidget(parent), topics_(makeChoice("topic", tr("Page of the manual"))), search_(new QLineEdit),
      notFound_(new Label(tr("Not on this page"), TextStyle::Body, Tone::Warning)), view_(new ManualView) {
    for (const QFileInfo& file :
         QDir(":/manual").entryInfoList({"*.md"}) + QDir(":/manual/docs").entryInfoList({"*.md"})) {
        topics_->addItem(titleOfManualPage(file.filePath()), QUrl("qrc" + file.filePath()));
    }
    search_->setObjectName("search");
    search_->setAccessibleName(tr("Find on this page"));
    search_->setPlaceholderText(search_->accessibleName());
    search_->setMaximumWidth(200);
    notFound_->hide();
    QPushButton* back = makeButton(tr("Back"), "back");
    back->setEnabled(false);
    auto* card = new Card;
    card->body()->addWidget(view_);
    QVBoxLayout* column = makeColumn({new PageHeader(tr("Help"))}, kCardSpacing);
    column->setContentsMargins(kPageMargin, 14, kPageMargin, 16);
    column->addLayout(makeRow({back, topics_, nullptr, notFound_, search_}));
    column->addWidget(card, 1);
    setLayout(column);

    connect(back, &QPushButton::clicked, view_, &ManualView::backward);
    connect(view_, &ManualView::backwardAvailable, back, &QPushButton::setEnabled);
    connect(topics_, &QComboBox::activated, this, [this] { view_->setSource(topics_->currentData().toUrl()); });
    connect(view_, &ManualView::sourceChanged, this, [this](const QUrl& page) {
        topics_->setCurrentIndex(topics_->findData(page.adjusted(QUrl::RemoveFragment)));
        notFound_->hide();
    });
    connect(search_, &QLineEdit::returnPressed, this, &ManualPage::findNext);
    connect(search_, &QLineEdit::textEdited, this, [this] {
        QTextCursor cursor = view_->textCursor();
        cursor.setPosition(cursor.selectionStart());
        view_->setTextCursor(cursor);
        findNext();
    });
    view_->setSource(QUrl("qrc:/manual/docs/window.md"));
}

void ManualPage::findNext() {
    const QString words = search_->text().trimmed();
    QTextCursor found = view_->document()->find(words, view_->textCursor());
    if (found.isNull()) {
        found = view_->document()->find(words);
    }
    if (!found.isNull()) {
        view_->setTextCursor(found);
    }
    notFound_->setVisible(found.isNull() && !words.isEmpty());
}

} // namespace fivefold::ui
