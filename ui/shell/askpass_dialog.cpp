#include "ui/shell/askpass_dialog.h"

namespace fivefold::ui {

AskpassDialog::AskpassDialog(const QString& prompt, const QString& kind, QWidget* parent)
    : FormDialog(tr("Log in to a server"), tr("ssh asks this. Fivefold stores no password."),
                 kind == "none" ? QString() : tr("Log in"), parent) {
    Label* question = makeParagraph(prompt.trimmed());
    question->setTextInteractionFlags(Qt::TextSelectableByMouse);
    body()->addWidget(question);
    QLineEdit* secret = nullptr;
    if (kind == "confirm" || prompt.contains("(yes/no")) {
        setVerb(tr("Yes"));
    } else if (kind != "none") {
        secret = new QLineEdit;
        secret->setObjectName("secret");
        secret->setAccessibleName(prompt);
        secret->setEchoMode(QLineEdit::Password);
        body()->addWidget(secret);
    }
    connect(this, &FormDialog::submitted, this, [this, secret] {
        emit answered(secret != nullptr ? secret->text() : "yes");
        accept();
    });
}

} // namespace fivefold::ui
