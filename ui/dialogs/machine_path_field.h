#pragma once

#include "core/service/machine/machine.h"
#include "ui/widgets/path_field.h"

namespace fivefold::ui {

/// As cleanTypedPath(). On a server, ~ and relative paths start at the home folder there.
QString cleanTypedPath(const Machine& machine, const QString& typed);

/// A line for a path on a machine, which outlives it. A server's paths cannot be browsed.
class MachinePathField : public QWidget {
    Q_OBJECT

public:
    /// `name` is the line's object name.
    MachinePathField(const Machine& machine, PathKind kind, const char* name, const QString& title,
                     QWidget* parent = nullptr);

    /// Empty, or absolute.
    [[nodiscard]] QString path() const { return cleanTypedPath(machine_, line_->text()); }
    [[nodiscard]] QLineEdit* line() const { return line_; }

signals:
    void changed();

private:
    const Machine& machine_;
    QLineEdit* line_;
};

} // namespace fivefold::ui
