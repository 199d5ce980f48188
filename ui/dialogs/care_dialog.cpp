#include "ui/dialogs/care_dialog.h"

#include "core/service/api/alert_targets.h"
#include "core/service/api/units.h"
#include "core/service/care/care_settings.h"
#include "core/service/owner/group_rights.h"

#include <QProcess>
#include <QRegularExpression>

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
      alertEmail_(new QLineEdit), alertWebhook_(new QLineEdit), alertCommand_(new QLineEdit),
      smartTypes_(new QLineEdit), test_(makeButton(tr("Save and send a test alert"), "testAlert")) {
    const CareSettings care = context.snapshot()->care;
    scrubDays_->setSpecialValueText(tr("Never"));
    scrubLimit_->setObjectName("scrubLimit");
    scrubLimit_->setPlaceholderText(tr("None. For example, 100 MiB/s"));
    if (care.scrubLimitBytesPerSecond > 0) {
        // In English, which is what parseRate() reads.
        scrubLimit_->setText(qt(Message::size(care.scrubLimitBytesPerSecond).english()) + "/s");
    }
    alertEmail_->setObjectName("alertEmail");
    alertEmail_->setPlaceholderText(tr("Nobody. For example, admin@example.org"));
    alertEmail_->setText(qt(care.alertEmail.value_or("")));
    alertWebhook_->setObjectName("alertWebhook");
    alertWebhook_->setPlaceholderText(tr("None. The URL of an ntfy topic or a Slack-style hook"));
    alertWebhook_->setText(qt(withoutSecret(care.alertWebhook.value_or(""))));
    if (!care.alertEmail && context.snapshot()->ownerProcess != 0) {
        alertEmail_->setEnabled(false);
        alertWebhook_->setEnabled(false);
        test_->setEnabled(false);
        showMessage(Tone::Accent, tr("Mail and webhooks need the array's service to be restarted."),
                    tr("It is still of an earlier version."));
    }
    alertCommand_->setObjectName("alertCommand");
    alertCommand_->setPlaceholderText(tr("None"));
    alertCommand_->setText(joinCommand(care.alertCommand));
    QStringList types;
    for (const auto& [role, type] : care.smartTypes.value_or(SmartTypes::value_type())) {
        types << qt(role.name() + '=' + type);
    }
    smartTypes_->setObjectName("smartTypes");
    smartTypes_->setPlaceholderText(tr("Automatic. For example, D3=sat D4=megaraid,3"));
    smartTypes_->setText(types.join(' '));

    QFormLayout* form = makeForm();
    form->addRow(tr("Days between scrubs"), scrubDays_);
    form->addRow(tr("Their speed limit"), scrubLimit_);
    form->addRow(tr("Seconds before a spare takes over"), spareDelay_);
    form->addRow(tr("Mail alerts to"), alertEmail_);
    form->addRow(tr("Post alerts to"), alertWebhook_);
    form->addRow(tr("On an alert, run"), alertCommand_);
    form->addRow(tr("SMART device types"), smartTypes_);
    body()->addLayout(form);
    body()->addWidget(
        makeParagraph(tr("Mail goes through the machine's sendmail. A webhook's secret is not shown again. "
                         "The command gets the alert as JSON on standard input. No shell is involved; "
                         "put an argument with spaces in double quotes."),
                      Tone::Muted));
    body()->addStretch(1);
    addButton(test_);
    connect(test_, &QPushButton::clicked, this, [this] { save([this] { sendTest(); }); });
    connect(this, &FormDialog::submitted, this, [this] { save([this] { accept(); }); });
}

std::optional<CareSettings> CareDialog::typedCare() {
    CareSettings care = array().snapshot()->care;
    care.scrubEveryDays = scrubDays_->value();
    care.spareDelaySeconds = spareDelay_->value();
    // What is shown of these two may be rounded, so they are read back only after an edit.
    if (scrubLimit_->isModified()) {
        const QString typed = scrubLimit_->text().trimmed();
        const Result<std::uint64_t> limit = typed.isEmpty() ? 0 : parseRate(typed.toStdString());
        if (!limit) {
            showMessage(Tone::Danger, tr("The speed limit cannot be read."), qt(limit.error().message));
            return std::nullopt;
        }
        care.scrubLimitBytesPerSecond = *limit;
    }
    if (alertCommand_->isModified()) {
        care.alertCommand.clear();
        for (const QString& word : QProcess::splitCommand(alertCommand_->text())) {
            care.alertCommand.push_back(word.toStdString());
        }
    }
    if (smartTypes_->isModified()) {
        std::vector<std::string> words;
        const QString typed = smartTypes_->text().simplified().replace(" =", "=").replace("= ", "=");
        for (const QString& word : typed.split(QRegularExpression("[,;]? "), Qt::SkipEmptyParts)) {
            words.push_back(word.toStdString());
        }
        const Result<SmartTypes> types = changedSmartTypes(SmartTypes::value_type(), words);
        if (!types) {
            showMessage(Tone::Danger, tr("The SMART types cannot be read."), qt(types.error().message));
            return std::nullopt;
        }
        care.smartTypes = *types;
    }
    const auto edited = [](const QLineEdit* line) {
        return line->isModified() ? std::optional(line->text().toStdString()) : std::nullopt;
    };
    care.alertEmail = edited(alertEmail_);
    care.alertWebhook = edited(alertWebhook_);
    if (const Result<CareSettings> merged = mergedCare(care, array().snapshot()->care); !merged) {
        showMessage(Tone::Danger, tr("Alerts cannot be sent there."), qt(merged.error().message));
        return std::nullopt;
    }
    return care;
}

template <typename C>
void CareDialog::sendWithRights(const C& command, const ArrayLink::Callback<Done>& done) {
    const auto setWaiting = [this, canTest = test_->isEnabled()](bool isWaiting) {
        setBusy(isWaiting);
        test_->setEnabled(canTest && !isWaiting);
    };
    const auto finish = [setWaiting, done](const Result<Done>& reply) {
        setWaiting(false);
        done(reply);
    };
    setWaiting(true);
    array().link().send(command, this, [this, command, finish](const Result<Done>& reply) {
        if (reply || !isRefusalToGroup(reply.error())) {
            finish(reply);
            return;
        }
        showMessage(Tone::Accent, tr("Only an administrator may decide where a service sends its alerts."));
        array().machine().send(SendAsRoot{array().snapshot()->array.uuid.text(), command}, this,
                               [finish](const Result<Reply>& asRoot) { finish(replyTo<C>(asRoot)); });
    });
}

void CareDialog::save(const std::function<void()>& then) {
    const std::optional<CareSettings> care = typedCare();
    if (!care) {
        return;
    }
    sendWithRights(SetCare{*care}, [this, then, webhook = care->alertWebhook](const Result<Done>& saved) {
        if (!saved) {
            showMessage(Tone::Danger, tr("The settings were not saved."), qt(saved.error().message));
            return;
        }
        alertEmail_->setModified(false);
        if (const Result<std::string> url = parseWebhook(webhook.value_or("")); webhook && url) {
            alertWebhook_->setText(qt(withoutSecret(*url)));
        }
        then();
    });
}

void CareDialog::sendTest() {
    showMessage(Tone::Accent, tr("Sending a test alert…"));
    sendWithRights(TestAlerts{}, [this](const Result<Done>& sent) {
        if (sent) {
            showMessage(Tone::Good, tr("The test alert was sent."), tr("Check that it arrives."));
        } else {
            showMessage(Tone::Danger, tr("The settings are saved, but the test failed."), qt(sent.error().message));
        }
    });
}

} // namespace fivefold::ui
