#include "ui/dialogs/machine_path_field.h"

#include "ui/language/text.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/label.h"

#include <QDir>

namespace fivefold::ui {

QString cleanTypedPath(const Machine& machine, const QString& typed) {
    if (machine.isLocal()) {
        return cleanTypedPath(typed);
    }
    QString path = typed.trimmed();
    if (path.size() >= 2 && (path.front() == '"' || path.front() == '\'') && path.back() == path.front()) {
        path = path.sliced(1, path.size() - 2);
    }
    if (path.isEmpty() || path.startsWith('/') || path.contains("://")) {
        return cleanTypedPath(typed);
    }
    const QString home = qt(machine.homeFolder());
    return path == "~" || path.startsWith("~/") ? home + path.sliced(1) : QDir(home).filePath(path);
}

MachinePathField::MachinePathField(const Machine& machine, PathKind kind, const char* name, const QString& title,
                                   QWidget* parent)
    : QWidget(parent), machine_(machine) {
    if (machine.isLocal()) {
        auto* field = new PathField(kind, name, title);
        line_ = field->line();
        setLayout(makeRow({field}));
    } else {
        line_ = new QLineEdit;
        line_->setObjectName(name);
        line_->setAccessibleName(title);
        setLayout(makeRow({line_, new Label(tr("on the server"), TextStyle::Body, Tone::Muted)}));
    }
    setFocusProxy(line_);
    connect(line_, &QLineEdit::textChanged, this, &MachinePathField::changed);
}

} // namespace fivefold::ui
