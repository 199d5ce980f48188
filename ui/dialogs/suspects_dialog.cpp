#include "ui/dialogs/suspects_dialog.h"

#include "ui/dialogs/machine_path_field.h"

#include <QRegularExpression>

namespace fivefold::ui {

SuspectsDialog::SuspectsDialog(ArrayContext& context)
    : ArrayDialog(context, tr("Repair on your word"),
                  suspectsText(context.snapshot()->syndromes) + ' ' +
                      tr("If you know which members are wrong, Fivefold can rebuild those blocks without them."),
                  tr("Preview")),
      choice_(makeChoice("suspects", tr("Wrong members"))), form_(makeForm()),
      saveFile_(new MachinePathField(context.machine(), PathKind::NewFile, "saveFile", tr("File for the old blocks"))) {
    const SyndromeView syndromes = context.snapshot()->syndromes;
    choice_->setEditable(true);
    choice_->setCompleter(nullptr);
    choice_->lineEdit()->setPlaceholderText(tr("For example, D2 and P1"));
    if (!syndromes.suspects.empty()) {
        choice_->addItem(rolesText(syndromes.suspects));
    }
    for (const std::vector<Role>& candidate : syndromes.candidates) {
        if (candidate != syndromes.suspects) {
            choice_->addItem(rolesText(candidate));
        }
    }
    saveFile_->line()->setPlaceholderText(tr("Name a new file to force the repair"));
    form_->addRow(tr("Wrong members"), choice_);
    form_->addRow(tr("Save old blocks to"), saveFile_);
    body()->addLayout(form_);

    connect(choice_, &QComboBox::currentTextChanged, this, &SuspectsDialog::startOver);
    connect(saveFile_, &MachinePathField::changed, this, [this] {
        if (preview_) {
            showPreview(*preview_);
        }
    });
    connect(&context.link(), &ArrayLink::changed, this, &SuspectsDialog::followPreview);
    connect(this, &FormDialog::submitted, this, &SuspectsDialog::submit);
    startOver();
}

std::vector<Role> SuspectsDialog::chosen() const {
    static const QRegularExpression separators(R"([\s,;+&]+|\band\b)", QRegularExpression::CaseInsensitiveOption);
    std::vector<Role> roles;
    // The entries of the list, and people who type, join the last two names with their own word for "and".
    const QString conjunction = qt(Message::list({Message(), Message()})).trimmed();
    for (const QString& word :
         choice_->currentText().replace(conjunction, " ", Qt::CaseInsensitive).split(separators, Qt::SkipEmptyParts)) {
        const std::optional<Role> role = Role::parse(word.toStdString());
        if (!role || !role->existsWith(array().snapshot()->array.geometry.dataCount())) {
            return {};
        }
        if (std::ranges::find(roles, *role) == roles.end()) {
            roles.push_back(*role);
        }
    }
    std::ranges::sort(roles);
    return roles;
}

void SuspectsDialog::startOver() {
    previewJob_ = 0;
    preview_.reset();
    form_->setRowVisible(saveFile_, false);
    saveFile_->line()->clear();
    requireName({});
    setVerb(tr("Preview"));
    setReady(!chosen().empty());
    showMessage(Tone::Accent, chosen().empty()
                                  ? tr("Name members of this array, such as D1 and P2.")
                                  : tr("The preview tries your choice on every such block, and writes nothing."));
}

void SuspectsDialog::startPreview() {
    setReady(false);
    choice_->setEnabled(false);
    showMessage(Tone::Accent, tr("Previewing…"));
    array().link().send(StartScrub{.repair = false, .suspects = chosen()}, this, [this](const Result<JobStarted>& job) {
        choice_->setEnabled(true);
        if (job) {
            previewJob_ = job->id;
            followPreview();
        } else {
            setReady(true);
            showMessage(Tone::Danger, tr("The preview did not start."), qt(job.error().message));
        }
    });
}

void SuspectsDialog::followPreview() {
    if (previewJob_ == 0) {
        return;
    }
    // By its id: other work may have taken its place in the snapshot.
    array().link().send(GetJob{previewJob_}, this, [this, asked = previewJob_](const Result<JobView>& job) {
        if (asked != previewJob_) {
            return;
        }
        if (job && !job->hasEnded()) {
            showMessage(
                Tone::Accent,
                tr("Previewing: %1 of %2").arg(sizeText(job->progress.doneBytes), sizeText(job->progress.totalBytes)));
        } else if (job && job->state == JobState::Finished) {
            previewJob_ = 0;
            preview_ = job->report;
            showPreview(*preview_);
        } else {
            startOver();
            const std::optional<Error> error = job ? job->error : job.error();
            showMessage(Tone::Danger, tr("The preview did not finish."), error ? qt(error->message) : QString());
        }
    });
}

void SuspectsDialog::showPreview(const JobReport& report) {
    const bool isForced = report.suspectsFitWithRivals > 0 && !saveFile_->path().isEmpty();
    const std::uint64_t repairable = report.suspectsFitAlone + (isForced ? report.suspectsFitWithRivals : 0);
    QStringList lines;
    if (report.suspectsFitAlone > 0) {
        lines << tr("Your choice alone explains %1.").arg(blocksText(report.suspectsFitAlone));
    }
    if (report.suspectsFitWithRivals > 0) {
        lines << tr("In %1, other members fit just as well, so a wrong choice would write wrong data that looks right. "
                    "These are repaired only if you save the old blocks first.")
                     .arg(blocksText(report.suspectsFitWithRivals));
    }
    if (report.suspectsDoNotFit > 0) {
        lines << tr("It does not explain %1, which will be left alone.").arg(blocksText(report.suspectsDoNotFit));
    }
    const bool isClearCut = report.suspectsFitWithRivals == 0 && report.suspectsDoNotFit == 0;
    showMessage(repairable > 0 && isClearCut ? Tone::Good : Tone::Warning,
                repairable > 0 ? tr("%1 would be rewritten on %2.").arg(blocksText(repairable), rolesText(chosen()))
                               : tr("Nothing would be repaired."),
                lines.join('\n'));
    form_->setRowVisible(saveFile_, report.suspectsFitWithRivals > 0);
    setVerb(isForced ? tr("Force the repair") : tr("Repair"), ButtonKind::Destructive);
    requireName(repairable > 0 ? array().arrayName() : QString());
    setReady(repairable > 0);
}

void SuspectsDialog::submit() {
    if (preview_) {
        finishWith(StartScrub{.suspects = chosen(), .saveFile = saveFile_->path().toStdString()},
                   tr("The repair did not start. Nothing was changed."));
    } else {
        startPreview();
    }
}

} // namespace fivefold::ui
