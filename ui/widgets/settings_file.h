#pragma once

#include <QThreadPool>
#include <QVariantMap>

namespace fivefold::ui {

/// What the window remembers, in $XDG_CONFIG_HOME/fivefold/NAME.ini. It is read once, and written off the UI thread.
class SettingsFile {
public:
    explicit SettingsFile(const QString& name);

    [[nodiscard]] QVariant value(const QString& key) const { return values_.value(key); }
    void setValue(const QString& key, const QVariant& value);

private:
    QString path_;
    QVariantMap values_;
    QVariantMap changes_; ///< Those of the values that were set since the file was read.
    QThreadPool writer_;  ///< Keeps the writes in order, and finishes them before it goes.
};

} // namespace fivefold::ui
