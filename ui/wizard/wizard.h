#pragma once

#include "ui/widgets/form_dialog.h"
#include "ui/widgets/latest_request.h"
#include "ui/wizard/members_form.h"

#include <QTimer>

namespace fivefold::ui {

class PlanPreview;
class TargetReview;

/// Makes an array in three steps: its kind, its members, and a last look at what will be written to.
/// Unless it is a sandbox, a fourth step then offers to format and mount it.
/// The machine outlives it.
class Wizard : public FormDialog {
    Q_OBJECT

public:
    Wizard(Machine& machine, ArrayKind kind, QWidget* parent);

signals:
    void created(const fivefold::KnownArray& array);

private:
    enum class Stage { Kind, Members, Review };

    void displayHeading();
    void goTo(Stage stage);
    void planChanged();
    void requestPreview();
    void displayPreview(const Result<ArrayPreview>& preview);
    void advance();
    void create();
    [[nodiscard]] bool endsInSetup() const;
    void offerSetup(const KnownArray& array);

    Machine& machine_;
    Stage stage_ = Stage::Kind;
    KindForm* kind_;
    MembersForm* members_;
    TargetReview* review_;
    PlanPreview* preview_;
    QPushButton* back_;
    QTimer typingPause_;
    LatestRequest request_;
};

} // namespace fivefold::ui
