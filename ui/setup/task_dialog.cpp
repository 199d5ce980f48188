#include "ui/setup/task_dialog.h"

#include "ui/array/wording.h"
#include "ui/widgets/card.h"

namespace fivefold::ui {

std::string handleIn(const Snapshot& snapshot) {
    return snapshot.isCopy ? snapshot.folder : snapshot.array.uuid.text();
}

TaskDialog::TaskDialog(Machine& machine, std::string array, const Words& words, QWidget* parent)
    : FormDialog(words.title, words.intro, words.verb, parent), machine_(machine), array_(std::move(array)),
      failure_(words.failure), form_(makeForm()), steps_(makeParagraph(tr("Working out the steps…"))),
      rights_(makeParagraph({}, Tone::Muted)) {
    setMinimumWidth(720);
    steps_->setObjectName("steps");
    rights_->hide();
    auto* card = new Card(tr("What will be done"));
    card->body()->addWidget(steps_);
    card->body()->addWidget(rights_);
    body()->addLayout(form_);
    body()->addWidget(card);

    typingPause_.setSingleShot(true);
    typingPause_.setInterval(200);
    connect(&typingPause_, &QTimer::timeout, this, [this] {
        machine_.send(PerformTask{array_, work(), true}, this,
                      request_.guard([this](const Result<TaskReport>& plan) { displayPlan(plan); }));
    });
    connect(this, &FormDialog::submitted, this, &TaskDialog::carryOut);
    replan();
}

void TaskDialog::replan() {
    request_.next();
    setReady(false);
    typingPause_.start();
}

void TaskDialog::displayPlan(const Result<TaskReport>& plan) {
    if (!plan) {
        steps_->setText(tr("Nothing, as things stand."));
        rights_->hide();
        showMessage(Tone::Danger, qt(plan.error().message));
        return;
    }
    planArrived(*plan);
    QStringList lines;
    for (const Message& step : plan->steps) {
        lines << QString("%1.  %2").arg(QString::number(lines.size() + 1), qt(step));
    }
    steps_->setText(lines.join('\n'));
    rights_->showText(plan->needsRoot
                          ? tr("This needs an administrator's rights, so you may be asked for a password once.")
                          : QString());
    const QString obstacle = plan->obstacle.empty() ? objection() : qt(plan->obstacle);
    const QString warnings = qt(Message::join(plan->warnings));
    if (obstacle.isEmpty()) {
        showMessage(Tone::Warning, warnings);
    } else {
        showMessage(Tone::Accent, obstacle, warnings);
    }
    setReady(obstacle.isEmpty());
}

void TaskDialog::carryOut() {
    const auto setWorking = [this](bool isWorking) {
        setBusy(isWorking);
        for (int index = 0; index < form_->count(); ++index) {
            form_->itemAt(index)->widget()->setDisabled(isWorking);
        }
    };
    setWorking(true);
    showMessage(Tone::Accent, tr("Working…"));
    machine_.send(PerformTask{array_, work(), false}, this, [this, setWorking](const Result<TaskReport>& report) {
        setWorking(false);
        machine_.inventory().refresh();
        if (report) {
            emit succeeded(*report);
            accept();
        } else {
            showMessage(Tone::Danger, failure_, qt(report.error().message));
        }
    });
}

QLineEdit* makePassphraseField(const char* name) {
    auto* field = new QLineEdit;
    field->setObjectName(name);
    field->setEchoMode(QLineEdit::Password);
    field->setMaxLength(128);
    return field;
}

} // namespace fivefold::ui
