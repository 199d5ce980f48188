#include "ui/dialogs/alerts_dialog.h"

#include "ui/widgets/note_list.h"

namespace fivefold::ui {

AlertsDialog::AlertsDialog(ArrayContext& context)
    : ArrayDialog(context, tr("Alerts"), tr("An alert that you acknowledge returns only if things get worse."),
                  tr("Acknowledge all")),
      list_(new NoteList) {
    QScrollArea* area = makeScrolled(makeColumn({list_, nullptr}));
    area->setMinimumHeight(160);
    body()->addWidget(area, 1);
    const QString failure = tr("It was not acknowledged.");
    connect(list_, &NoteList::activated, this,
            [this, failure](const QString& key) { array().run(AcknowledgeAlert{key.toStdString()}, failure); });
    connect(this, &FormDialog::submitted, this, [this, failure] { finishWith(AcknowledgeAlert{}, failure); });
    connect(&context.link(), &ArrayLink::changed, this, &AlertsDialog::refresh);
    refresh();
}

void AlertsDialog::refresh() {
    const SnapshotPtr snapshot = array().snapshot();
    std::vector<Note> notes;
    for (const Alert& alert : snapshot->alerts) {
        const QString text = clockText(alert.timeMs) + "   " + qt(alert.message);
        notes.push_back(alert.isAcknowledged ? Note{Tone::Muted, tr("%1 (acknowledged)").arg(text)}
                                             : Note{toneOf(alert.severity), text, tr("Acknowledge"), qt(alert.key)});
    }
    if (notes.empty()) {
        notes.push_back({Tone::Good, tr("There are no alerts.")});
    }
    list_->setNotes(notes);
    setReady(!std::ranges::all_of(snapshot->alerts, &Alert::isAcknowledged));
}

} // namespace fivefold::ui
