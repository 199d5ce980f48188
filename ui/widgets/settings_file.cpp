#include "ui/widgets/settings_file.h"

#include "core/service/system/saved_file.h"

#include <QDir>
#include <QSettings>
#include <QStandardPaths>
#include <QTemporaryDir>

namespace fivefold::ui {
namespace {

QString configFolder() {
    // The XDG specification says to ignore a relative XDG_CONFIG_HOME, which Qt 6.4 does not.
    const QString folder = QStandardPaths::writableLocation(QStandardPaths::GenericConfigLocation);
    return QDir::isAbsolutePath(folder) ? folder : QDir::homePath() + "/.config";
}

QVariantMap readSettings(const QString& path) {
    QVariantMap values;
    const QSettings file(path, QSettings::IniFormat);
    for (const QString& key : file.allKeys()) {
        values[key] = file.value(key);
    }
    return values;
}

/// On a full disk, QSettings in Qt 6.4 replaces its file with a truncated one. So it writes only a draft, which is
/// checked.
void writeSettings(const QString& path, const QVariantMap& values) {
    const QTemporaryDir folder;
    if (!folder.isValid()) {
        return;
    }
    QFile draft(folder.filePath("draft"));
    QSettings settings(draft.fileName(), QSettings::IniFormat);
    for (auto entry = values.begin(); entry != values.end(); ++entry) {
        settings.setValue(entry.key(), entry.value());
    }
    settings.sync();
    // Under its first name, QSettings would answer from its cache.
    const QByteArray bytes =
        draft.rename(folder.filePath("written")) && draft.open(QIODevice::ReadOnly) ? draft.readAll() : QByteArray();
    if (bytes.endsWith('\n') && readSettings(draft.fileName()).keys() == values.keys()) {
        QDir().mkpath(QFileInfo(path).path());
        // Losing a setting is not worth a message.
        std::ignore = saveFile(QFile::encodeName(path).toStdString(), bytes.toStdString());
    }
}

} // namespace

SettingsFile::SettingsFile(const QString& name)
    : path_(configFolder() + "/fivefold/" + name + ".ini"), values_(readSettings(path_)) {
    writer_.setMaxThreadCount(1);
}

void SettingsFile::setValue(const QString& key, const QVariant& value) {
    if (std::exchange(values_[key], value) != value) {
        changes_[key] = value;
        writer_.start([path = path_, changes = changes_] {
            // Read afresh, to keep what another window has saved.
            QVariantMap values = readSettings(path);
            values.insert(changes);
            writeSettings(path, values);
        });
    }
}

} // namespace fivefold::ui
