#include "core/service/catalogue/catalogue_store.h"

#include "core/device/drives.h"
#include "core/service/api/results.h"
#include "core/service/system/places.h"
#include "core/service/system/saved_file.h"
#include "core/service/wire/fields.h"

#include <QFile>
#include <QJsonDocument>
#include <QJsonObject>

namespace fivefold {
namespace {

constexpr int kCatalogueVersion = 1;

QString entryPathIn(const std::string& folder) {
    return QString::fromStdString(folder + "/array.json");
}

QJsonObject readEntryFile(const std::string& folder) {
    QFile file(entryPathIn(folder));
    return file.open(QFile::ReadOnly) ? QJsonDocument::fromJson(file.read(4 << 20)).object() : QJsonObject();
}

std::optional<KnownArray> entryFrom(const QJsonObject& json) {
    KnownArray array;
    if (json["version"].toInt() != kCatalogueVersion || !wire::decode(QCborValue::fromJsonValue(json), array) ||
        !array.geometry.validate()) {
        return std::nullopt;
    }
    return array;
}

/// After a reboot, /dev/sdb may be someone else's drive. A link that the admin chose is kept.
KnownArray withStablePaths(KnownArray array) {
    for (const std::string& path : std::exchange(array.paths, {})) {
        std::error_code ignored;
        const bool isKernelName = path.starts_with("/dev/") && !std::filesystem::is_symlink(path, ignored);
        const std::optional<Drive> drive = isKernelName ? describeDrive(path) : std::nullopt;
        if (const std::string& stable = drive ? drive->stablePath : path;
            std::ranges::count(array.paths, stable) == 0) {
            array.paths.push_back(stable);
        }
    }
    return array;
}

/// It may hold settings that the admin wants back, so it is not replaced until a copy is safe.
Status keepDamagedEntry(const QString& path) {
    QFile file(path);
    if (!file.exists()) {
        return {};
    }
    const QByteArray contents = file.open(QFile::ReadOnly) ? file.readAll() : QByteArray();
    if (file.error() != QFile::NoError) {
        return fail(ErrorCode::Io, QString("Could not read %1: %2.").arg(path, file.errorString()).toStdString());
    }
    QFile copy(path + ".damaged");
    for (int number = 2; copy.open(QFile::ReadOnly) && copy.readAll() != contents; ++number) {
        copy.close();
        copy.setFileName(QString("%1.damaged-%2").arg(path, QString::number(number)));
    }
    return saveFile(copy.fileName().toStdString(), contents.toStdString());
}

/// Nothing was changed, whatever the cause.
Error asRefusalToSave(Error error) {
    error.code = ErrorCode::Denied;
    return error;
}

} // namespace

int nextNameRank(const std::string& name, const std::vector<KnownArray>& arrays) {
    int rank = 0;
    for (const KnownArray& other : arrays) {
        rank = plainName(other.name) == plainName(name) ? std::max(rank, other.nameRank + 1) : rank;
    }
    return rank;
}

std::string plainName(const std::string& name) {
    return QString::fromStdString(name).normalized(QString::NormalizationForm_C).trimmed().toStdString();
}

std::vector<KnownArray> loadCatalogue() {
    std::vector<KnownArray> arrays;
    for (const std::string& folder : entriesOf(catalogueFolder())) {
        if (std::optional<KnownArray> array = entryFrom(readEntryFile(folder)); array && array->copyTag.empty()) {
            arrays.push_back(std::move(*array));
        }
    }
    return arrays;
}

std::vector<std::string> unreadableEntries() {
    std::vector<std::string> paths;
    for (const std::string& folder : entriesOf(catalogueFolder())) {
        if (QFile::exists(entryPathIn(folder)) && !entryFrom(readEntryFile(folder))) {
            paths.push_back(entryPathIn(folder).toStdString());
        }
    }
    return paths;
}

std::optional<KnownArray> loadEntry(const KnownArray& key) {
    return entryFrom(readEntryFile(stateFolderOf(key)));
}

Status saveEntry(const KnownArray& entry) {
    KnownArray array = withStablePaths(entry);
    const std::string folder = stateFolderOf(array);
    const QString path = entryPathIn(folder);
    const QJsonObject before = readEntryFile(folder);
    const std::optional<KnownArray> saved = entryFrom(before);
    if (saved) {
        // A renamed array does not take its new name from another either.
        array.nameRank = saved->name == array.name ? saved->nameRank : nextNameRank(array.name, loadCatalogue());
    } else if (array.nameRank == 0 && array.copyTag.empty()) {
        array.nameRank = nextNameRank(array.name, loadCatalogue());
    }
    if (saved == array) {
        return {};
    }
    if (before["version"].toInt() > kCatalogueVersion) {
        return fail(ErrorCode::NewerFormat,
                    Message::tr("{} was written by a later version of Fivefold.", path.toStdString()));
    }
    if (!saved) {
        FIVEFOLD_TRY(withError(keepDamagedEntry(path), asRefusalToSave));
    }
    QJsonObject json = wire::encode(array).toJsonValue().toObject();
    json["version"] = kCatalogueVersion;
    if (std::error_code error; std::filesystem::create_directories(folder, error), error) {
        return withError(Status(failFromErrno(error.value(), Message::tr("make the folder {}", folder))),
                         asRefusalToSave);
    }
    // An alert command may carry a secret.
    QFile::setPermissions(QString::fromStdString(folder), QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
    return withError(saveFile(path.toStdString(), QJsonDocument(json).toJson().toStdString()), asRefusalToSave);
}

Status forgetArray(const Uuid& uuid) {
    QFile file(entryPathIn(stateFolderOf({.uuid = uuid})));
    if (file.exists() && !file.remove()) {
        return fail(ErrorCode::Denied,
                    QString("Could not remove %1: %2.").arg(file.fileName(), file.errorString()).toStdString());
    }
    return {};
}

} // namespace fivefold
