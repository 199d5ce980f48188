#pragma once

#include <QObject>
#include <QStringList>

namespace fivefold::ui {

/// A fault in a scenario or a lesson.
struct ScenarioError {
    QString place; ///< "line 3, column 7" or "stripe.data[2]". Empty where the whole file is at fault.
    QString cause;
    int line = 0;   ///< That of the key, where the place is one.
    QString file{}; ///< Its name, where it is one of a folder's.

    [[nodiscard]] QString message() const {
        QStringList where{file, line > 0 ? QObject::tr("line %1").arg(line) : QString(), place};
        where.removeAll(QString());
        return where.isEmpty() ? cause : where.join(", ") + ": " + cause;
    }
};

} // namespace fivefold::ui
