#include "ui/simulate/fault_tools.h"

#include "ui/actions/array_actions.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/label.h"

#include <QButtonGroup>

namespace fivefold::ui {

FaultTools::FaultTools(QWidget* parent) : QWidget(parent) {
    QHBoxLayout* row = makeRow({}, 5);
    auto* group = new QButtonGroup(this);
    const auto addTool = [&](const QString& label, const char* name, std::optional<FaultKind> fault,
                             const QString& meaning) {
        QPushButton* tool = makeButton(label, name);
        tool->setFont(themeFont(TextStyle::Body, 0.9));
        tool->setCheckable(true);
        tool->setChecked(!fault);
        tool->setToolTip(meaning);
        group->addButton(tool);
        row->addWidget(tool);
        connect(tool, &QPushButton::clicked, this, [this, fault, meaning] {
            fault_ = fault;
            meaning_ = meaning;
            emit changed();
        });
    };
    addTool(tr("What if"), "whatIf", std::nullopt, tr("Marks a drive, and changes nothing."));
    row->addSpacing(8);
    row->addWidget(new Label(tr("For real:"), TextStyle::Body, Tone::Muted));
    addTool(tr("Pull"), "pull", FaultKind::Pull, tr("Pulls the drive, or puts it back."));
    for (const FaultChoice& choice : damagingFaults()) {
        addTool(choice.label, choice.name, choice.kind, choice.meaning);
    }
    row->addStretch(1);
    setLayout(row);
}

} // namespace fivefold::ui
