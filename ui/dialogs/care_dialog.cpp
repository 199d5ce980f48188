#include "ui/dialogs/care_dialog.h"

#include "core/service/api/units.h"

#include <QProcess>

namespace fivefold::ui {
namespace {

/// The inverse of QProcess::splitCommand().
QString joinCommand(const std::vector<std::string>& words) {
    QStringList quoted;
    for (const std::string& word : words) {
        const QString text = qt(word).replace('"', R"(""")");
        quoted << (std::ranges::any_of(text, [](QChar letter) { return letter.isSpace(); }) ? '"' + text + '"' : text);
    }
    return quoted.join(' ');
}

} // namespace

CareDialog::CareDialog(ArrayContext& context)
    : ArrayDialog(context, tr("Schedule and alerts"),
                  tr("These apply while a window or the service has the array open. Alerts always go to the desktop "
                     "and the system log."),
                  tr("Save")),
      scrubDays_(makeNumber("scrubDays", tr("Days between scrubs"), 0, 3650, context.snapshot()->care.scrubEveryDays)),
      scrubLimit_(new QLineEdit), spareDelay_(makeNumber("spareDelay", tr("Seconds before a spare takes over"), 0,
                                                         7 * 86400, context.snapshot()->care.spareDelaySeconds)),
      alertCommand_(new QLineEdit) {
    const CareSettings care = context.snapshot()->care;
    scrubDays_->setSpecialValueText(tr("Never"));
    scrubLimit_->setObjectName("scrubLimit");
    scrubLimit_->setPlaceholderText(tr("None. For example, 100 MiB/s"));
    if (care.scrubLimitBytesPerSecond > 0) {
        // In English, which is what parseRate() reads.
        scrubLimit_->setText(qt(Message::size(care.scrubLimitBytesPerSecond).english()) + "/s");
    }
    alertCommand_->setObjectName("alertCommand");
    alertCommand_->setPlaceholderText(tr("None"));
    alertCommand_->setText(joinCommand(care.alertCommand));

    QFormLayout* form = makeForm();
    form->addRow(tr("Days between scrubs"), scrubDays_);
    form->addRow(tr("Their speed limit"), scrubLimit_);
    form->addRow(tr("Seconds before a spare takes over"), spareDelay_);
    form->addRow(tr("On an alert, run"), alertCommand_);
    body()->addLayout(form);
    body()->addWidget(makeParagraph(tr("The command gets the alert as JSON on standard input. No shell is involved; "
                                       "put an argument with spaces in double quotes."),
                                    Tone::Muted));
    body()->addStretch(1);
    connect(this, &FormDialog::submitted, this, &CareDialog::submit);
}

void CareDialog::submit() {
    CareSettings care = array().snapshot()->care;
    care.scrubEveryDays = scrubDays_->value();
    care.spareDelaySeconds = spareDelay_->value();
    // What is shown of these two may be rounded, so they are read back only after an edit.
    if (scrubLimit_->isModified()) {
        const QString typed = scrubLimit_->text().trimmed();
        const Result<std::uint64_t> limit = typed.isEmpty() ? 0 : parseRate(typed.toStdString());
        if (!limit) {
            showMessage(Tone::Danger, tr("The speed limit cannot be read."), qt(limit.error().message));
            return;
        }
        care.scrubLimitBytesPerSecond = *limit;
    }
    if (alertCommand_->isModified()) {
        care.alertCommand.clear();
        for (const QString& word : QProcess::splitCommand(alertCommand_->text())) {
            care.alertCommand.push_back(word.toStdString());
        }
    }
    finishWith(SetCare{care}, tr("The settings were not saved."));
}

} // namespace fivefold::ui
