#include "ui/classroom/bits/bit_view.h"

#include "ui/classroom/lab/lab_controls.h"
#include "ui/language/text.h"
#include "ui/widgets/controls.h"

namespace fivefold::ui {

BitView::BitView(QWidget* parent)
    : SteppedLab(tr("Decoder"), parent), code_(makeChoice("bitCode", tr("Code"))),
      undo_(makeButton(tr("Undo damage"), "undoDamage")), wordCard_(new Card(tr("One word"))),
      circles_(new CircleView) {
    for (std::size_t kind = 0; kind < kBinaryCodeNames.size(); ++kind) {
        code_->addItem(qt(BinaryCode::of(static_cast<BinaryCodeKind>(kind)).name));
    }
    wordCard_->addToHeader(code_);
    wordCard_->addToHeader(undo_);
    wordCard_->body()->addWidget(makeGrid());
    auto* circleCard = new Card;
    circleCard->body()->addWidget(circles_, 1);
    setLayout(makeLabLayout({wordCard_}, circleCard, stepsCard()));

    connect(circles_, &CircleView::bitClicked, this, &BitView::flip);
    connect(code_, &QComboBox::activated, this, [this](int index) {
        word_.recode(static_cast<BinaryCodeKind>(index));
        decode();
    });
    connect(undo_, &QPushButton::clicked, this, [this] {
        word_.flipped = 0;
        decode();
    });
    decode();
}

QWidget* BitView::makeGrid() {
    auto* grid = new QGridLayout;
    grid->setContentsMargins({});
    grid->setVerticalSpacing(2);
    for (int row = 0; const QString& name : {tr("Position"), tr("Written"), tr("Read"), tr("Corrected")}) {
        grid->addWidget(new Label(name, TextStyle::Body, Tone::Muted), row++, 0);
    }
    QWidgetList stops;
    for (int position = 1; position <= BinaryCode::of(BinaryCodeKind::Secded).length; ++position) {
        const Column& column = columns_.emplace_back(makeBitColumn(position));
        int row = 0;
        for (QWidget* cell :
             std::initializer_list<QWidget*>{column.position, column.written, column.read, column.corrected}) {
            grid->addWidget(cell, row++, position);
        }
        grid->setColumnStretch(position, 1);
        stops.insert(position - 1, column.written);
        stops.append(column.read);
    }
    auto* cells = new QWidget;
    cells->setLayout(grid);
    chainTabStops(cells, stops);
    return cells;
}

BitView::Column BitView::makeBitColumn(int position) {
    const QString number = QString::number(position);
    const Column column{new Label(number, TextStyle::Strong),
                        makeButton({}, qPrintable("written" + number), ButtonKind::Link),
                        makeButton({}, qPrintable("read" + number)), new Label({}, TextStyle::Mono)};
    column.position->setAlignment(Qt::AlignCenter);
    column.corrected->setAlignment(Qt::AlignCenter);
    column.corrected->setObjectName("corrected" + number);
    for (QPushButton* button : {column.written, column.read}) {
        button->setFont(themeFont(TextStyle::Mono));
        button->setCursor(Qt::PointingHandCursor);
        keepInFigures(button);
    }
    connect(column.read, &QPushButton::clicked, this, [this, position] { flip(position); });
    connect(column.written, &QPushButton::clicked, this, [this, position] {
        word_.data = word_.code().dataOf(word_.written() ^ bitAt(position));
        decode();
    });
    return column;
}

void BitView::load(const Scenario& scenario) {
    const auto& scene = std::get<BitScene>(scenario.scene);
    word_ = scene.subject;
    chooseStep(scene.step);
    decode();
}

void BitView::flip(int position) {
    word_.flipped ^= bitAt(position);
    decode();
}

void BitView::decode() {
    report_ = examine(word_);
    showReport(report_);
}

void BitView::display() {
    const BinaryCode& code = word_.code();
    code_->setCurrentIndex(static_cast<int>(word_.kind));
    undo_->setEnabled(word_.flipped != 0);
    wordCard_->setNote(tr("Distance %1. Click a bit to flip it.").arg(code.distance));
    for (int position = 1; position <= columns_.size(); ++position) {
        const Column& column = columns_[position - 1];
        for (QWidget* cell :
             std::initializer_list<QWidget*>{column.position, column.written, column.read, column.corrected}) {
            cell->setVisible(position <= code.length);
        }
        const auto digit = [&](Bits word) { return QString((word & bitAt(position)) != 0 ? "1" : "0"); };
        const bool isData = hasMember(code.dataPositions, position);
        const bool isFlipped = (word_.flipped & bitAt(position)) != 0;
        column.position->setTone(isData ? Tone::Accent : Tone::Parity);
        column.written->setText(digit(word_.written()));
        column.written->setAccessibleName(tr("Bit %1 as written: %2").arg(position).arg(column.written->text()));
        column.written->setEnabled(isData);
        column.read->setText(digit(word_.read()) + (isFlipped ? "✗" : ""));
        column.read->setAccessibleName(tr("Bit %1 as read: %2").arg(position).arg(digit(word_.read())));
        setButtonKind(column.read, isFlipped ? ButtonKind::Attention : ButtonKind::Normal);
        if (!isFinished() || !report_.corrected) {
            column.corrected->setText(isFinished() ? "–" : "?");
            column.corrected->setTone(Tone::Faint);
        } else {
            const bool isRight = digit(*report_.corrected) == digit(word_.written());
            column.corrected->setText(digit(*report_.corrected) + (!isRight ? "✗" : isFlipped ? "✓" : ""));
            column.corrected->setTone(!isRight ? Tone::Danger : isFlipped ? Tone::Good : Tone::Plain);
        }
    }
    circles_->display(word_, currentStep() + 1);
}

} // namespace fivefold::ui
