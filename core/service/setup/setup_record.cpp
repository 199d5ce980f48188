#include "core/service/setup/setup_record.h"

#include "core/device/mounts.h"
#include "core/service/setup/system_files.h"
#include "core/service/system/paths.h"
#include "core/service/wire/cbor.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace fivefold {
namespace wire {
FIVEFOLD_FIELDS(SetupRecord, array, isComplete, unit, mountPoint, filesystem, isEncrypted, hasKeyFile, volumeBytes,
                wasUnitEnabled, wasUnitActive, wasUnitPinned, hadCrypttab, madeFolders, formerGroup);
}

namespace {

constexpr int kSetupRecordVersion = 1;

std::string setupRecordPath(const Uuid& array) {
    return systemPath("/etc/fivefold/" + array.text() + ".json");
}

std::string shortIdOf(const Uuid& array) {
    return array.text().substr(0, 8);
}

} // namespace

std::string SetupRecord::mapperName() const {
    return "fivefold_" + shortIdOf(array);
}

std::string SetupRecord::keyFile() const {
    return systemPath("/etc/fivefold/" + array.text() + ".key");
}

std::string SetupRecord::trimUnit() const {
    return "fivefold-trim-" + shortIdOf(array);
}

std::string SetupRecord::fstabMarker() const {
    return "x-fivefold.array=" + array.text();
}

Result<std::optional<SetupRecord>> loadSetupRecord(const Uuid& array) {
    const std::string path = setupRecordPath(array);
    if (!pathExists(path)) {
        return std::nullopt;
    }
    const QJsonObject json = QJsonDocument::fromJson(QByteArray::fromStdString(readSmallFile(path))).object();
    SetupRecord record;
    if (json["version"].toInt() != kSetupRecordVersion || !wire::decode(QCborValue::fromJsonValue(json), record) ||
        record.array != array || !record.unit.starts_with("fivefold@") || !record.mountPoint.starts_with('/')) {
        return fail(
            ErrorCode::NewerFormat,
            Message::tr("{} is damaged, or from a later version, so it is not known how the array was set up.", path));
    }
    return record;
}

Status saveSetupRecord(const SetupRecord& record) {
    QJsonObject json = wire::encode(record).toJsonValue().toObject();
    json["version"] = kSetupRecordVersion;
    return writeSystemFile(setupRecordPath(record.array), QJsonDocument(json).toJson().toStdString());
}

Status removeSetupRecord(const Uuid& array) {
    return removeSystemFile(setupRecordPath(array));
}

} // namespace fivefold
