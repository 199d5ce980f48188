#pragma once

#include "core/service/machine/machine.h"
#include "ui/widgets/form_dialog.h"
#include "ui/widgets/latest_request.h"

#include <QTimer>

namespace fivefold::ui {

/// What the machine calls the array that a snapshot is of.
std::string handleIn(const Snapshot& snapshot);

/// Shows the steps of an admin's task while its form is filled in, and then has the machine carry them out.
class TaskDialog : public FormDialog {
    Q_OBJECT

public:
    struct Words {
        QString title;
        QString intro;
        QString verb;
        QString failure;
    };

    TaskDialog(Machine& machine, std::string array, const Words& words, QWidget* parent);

signals:
    void succeeded(const fivefold::TaskReport& report);

protected:
    [[nodiscard]] virtual TaskWork work() const = 0;
    /// Why the form cannot be sent as it stands, beyond what the plan says. Empty where it can.
    [[nodiscard]] virtual QString objection() const { return {}; }
    /// Lets the form follow what the plan needs.
    virtual void planArrived(const TaskReport& /*plan*/) {}

    [[nodiscard]] QFormLayout* form() const { return form_; }
    /// Asks for the plan anew. Call it when the form has changed.
    void replan();

private:
    void displayPlan(const Result<TaskReport>& plan);
    void carryOut();

    Machine& machine_;
    std::string array_;
    QString failure_;
    QFormLayout* form_;
    Label* steps_;
    Label* rights_;
    QTimer typingPause_;
    LatestRequest request_;
};

/// A field whose text is not shown.
QLineEdit* makePassphraseField(const char* name);

} // namespace fivefold::ui
