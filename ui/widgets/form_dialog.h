#pragma once

#include "ui/widgets/banner.h"
#include "ui/widgets/controls.h"

#include <QDialog>
#include <QFormLayout>
#include <QLineEdit>

namespace fivefold::ui {

/// The frame of every dialog: describe, preview, then execute. It deletes itself once closed; show it with open().
class FormDialog : public QDialog {
    Q_OBJECT

public:
    /// With no `verb` it has only a Close button.
    FormDialog(const QString& title, const QString& intro, const QString& verb, QWidget* parent);

    [[nodiscard]] QVBoxLayout* body() const { return body_; }
    void setHeading(const QString& title, const QString& intro);
    void setVerb(const QString& verb, ButtonKind kind = ButtonKind::Primary);
    /// The words on the button that closes it.
    void setWayOut(const QString& text) { cancel_->setText(text); }
    void addButton(QPushButton* button);

    /// The main button works while the form is ready, is not busy, and has the name typed that it asks for.
    void setReady(bool isReady);
    void setBusy(bool isBusy);
    [[nodiscard]] bool isBusy() const { return isBusy_; }
    /// Asks for this name to be typed. Empty asks for none.
    void requireName(const QString& name);

    /// An empty headline hides it.
    void showMessage(Tone tone, const QString& headline, const QString& detail = {});
    void clearMessage() { showMessage(Tone::Muted, {}); }

    /// Does nothing while busy: the command is on its way, and its outcome must be seen.
    void reject() override;
    [[nodiscard]] QSize sizeHint() const override;

signals:
    void submitted();

protected:
    bool event(QEvent* event) override;

private:
    void updateButton();

    Label* title_;
    Label* intro_;
    QVBoxLayout* body_;
    Banner* message_;
    Label* namePrompt_;
    QLineEdit* typedName_;
    QPushButton* cancel_;
    QPushButton* submit_;
    QHBoxLayout* buttons_;
    QString requiredName_;
    bool isReady_ = true;
    bool isBusy_ = false;
};

QFormLayout* makeForm();

} // namespace fivefold::ui
