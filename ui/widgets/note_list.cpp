#include "ui/widgets/note_list.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/glyph.h"
#include "ui/widgets/label.h"

namespace fivefold::ui {

NoteList::NoteList(QWidget* parent) : QWidget(parent) {
    setLayout(makeColumn({}, 6));
}

void NoteList::setNotes(const std::vector<Note>& notes) {
    if (notes == notes_) {
        return;
    }
    notes_ = notes;
    while (const std::unique_ptr<QLayoutItem> item{layout()->takeAt(0)}) {
        // Deleted later, since this call may come from the line's own button.
        item->widget()->hide();
        item->widget()->deleteLater();
    }
    QWidgetList buttons;
    for (const Note& note : notes) {
        QWidget* line = makeLine(note);
        layout()->addWidget(line);
        if (auto* button = line->findChild<QPushButton*>()) {
            buttons << button;
        }
    }
    chainTabStops(this, buttons);
}

QWidget* NoteList::makeLine(const Note& note) {
    auto* glyph = new GlyphView(14);
    glyph->setGlyph(glyphFor(note.tone), note.tone);
    Label* text = makeParagraph(note.text);
    text->setTextInteractionFlags(Qt::TextSelectableByMouse);
    QHBoxLayout* row = makeRow({glyph}, 10);
    row->addWidget(text, 1);
    if (!note.button.isEmpty()) {
        QPushButton* button = makeButton(note.button, qUtf8Printable(note.key), ButtonKind::Link);
        button->setAccessibleDescription(note.text);
        connect(button, &QPushButton::clicked, this, [this, key = note.key] { emit activated(key); });
        row->addWidget(button);
    }
    auto* line = new QWidget;
    line->setLayout(row);
    return line;
}

} // namespace fivefold::ui
