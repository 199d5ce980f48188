#include "ui/welcome/welcome_page.h"

#include "ui/widgets/card.h"
#include "ui/widgets/controls.h"

#include <QIcon>

namespace fivefold::ui {
namespace {

Card* makeStartCard(const QString& title, const QString& text, QPushButton* button) {
    auto* card = new Card(title);
    card->body()->setContentsMargins(20, 18, 20, 20);
    card->body()->addWidget(makeParagraph(text, Tone::Muted));
    card->body()->addStretch(1);
    card->body()->addSpacing(8);
    card->body()->addWidget(button);
    card->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    return card;
}

} // namespace

WelcomePage::WelcomePage(QWidget* parent) : QWidget(parent) {
    auto* logo = new Label;
    logo->setPixmap(QIcon(":/icons/fivefold.svg").pixmap(72));
    auto* title = new Label(tr("Disk arrays that catch a lying drive"), TextStyle::Display);
    Label* pitch = makeParagraph(
        tr("Five parity drives let an array lose any four of its drives. With checksums, any of the four may instead "
           "return wrong data without saying so, and is found and corrected. Every read is checked."),
        Tone::Muted);
    pitch->setFont(themeFont(TextStyle::Body, 1.16));
    pitch->setContentsMargins(60, 0, 60, 0);
    for (Label* label : {logo, title, pitch}) {
        label->setAlignment(Qt::AlignHCenter);
    }

    QPushButton* demo = makeButton(tr("Try the demo"), "tryDemo", ButtonKind::Primary);
    QPushButton* create = makeButton(tr("Create an array…"), "createArray");
    QPushButton* learn = makeButton(tr("Open the classroom"), "openClassroom");
    connect(demo, &QPushButton::clicked, this, &WelcomePage::demoWanted);
    connect(create, &QPushButton::clicked, this, &WelcomePage::newArrayWanted);
    connect(learn, &QPushButton::clicked, this, &WelcomePage::classroomWanted);

    QVBoxLayout* column = makeColumn({logo, title, pitch}, 14);
    column->addSpacing(16);
    column->addLayout(makeRow(
        {makeStartCard(tr("Break something"),
                       tr("Thirteen small image files hold a picture. Pull them, corrupt them, and watch it heal. Your "
                          "drives are not touched."),
                       demo),
         makeStartCard(
             tr("Keep data safe"),
             tr("Build an array from drives or image files. You see its capacity and protection before anything "
                "is written."),
             create),
         makeStartCard(tr("See why it works"),
                       tr("Short lessons and a lab, from XOR to locating two liars, with the real decoder's steps."),
                       learn)},
        kCardSpacing));
    auto* content = new QWidget;
    content->setLayout(column);
    content->setMaximumWidth(820);

    QHBoxLayout* middle = makeRow({nullptr, content, nullptr});
    middle->setStretch(1, 1000);
    QVBoxLayout* page = makeColumn({nullptr});
    page->setContentsMargins(kPageMargin, kPageMargin, kPageMargin, 3 * kPageMargin);
    page->addLayout(middle);
    page->addStretch(1);
    setLayout(page);
}

} // namespace fivefold::ui
