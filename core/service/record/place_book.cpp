#include "core/service/record/place_book.h"

#include "core/service/system/saved_file.h"
#include "core/service/wire/fields.h"

#include <QFile>
#include <QJsonDocument>
#include <QJsonObject>

#include <filesystem>

namespace fivefold {
namespace {

constexpr int kPlacesVersion = 1;

} // namespace

PlaceBook::PlaceBook(std::string path) : path_(std::move(path)) {
    QFile file(QString::fromStdString(path_));
    if (!file.exists()) {
        return;
    }
    const QJsonObject json =
        file.open(QFile::ReadOnly) ? QJsonDocument::fromJson(file.read(4 << 20)).object() : QJsonObject();
    isNewer_ = json["version"].toInt() > kPlacesVersion;
    if (json["version"].toInt() != kPlacesVersion ||
        !wire::decode(QCborValue::fromJsonValue(json["members"]), places_)) {
        places_.clear();
        isDamaged_ = !isNewer_;
    }
}

std::map<Role, Place> PlaceBook::places() const {
    const std::lock_guard lock(mutex_);
    return places_;
}

Message PlaceBook::problem() const {
    const std::lock_guard lock(mutex_);
    return isNewer_ || isDamaged_ ? Message::tr("{} is damaged, or from a later version of Fivefold, so the bays and "
                                                "domains that were recorded are not known.",
                                                path_)
                                  : Message();
}

Status PlaceBook::record(Role role, const std::optional<std::string>& bay, const std::optional<std::string>& domain) {
    const std::lock_guard inTurn(saving_);
    std::map<Role, Place> changed = places();
    changed[role] = {bay.value_or(changed[role].bay), domain.value_or(changed[role].domain)};
    std::erase_if(changed, [](const auto& entry) { return entry.second == Place(); });
    if (changed == places()) {
        return {};
    }
    if (Status saved = save(changed); !saved) {
        // Whatever the cause, this is a refusal and no harm to the array's data.
        return fail(ErrorCode::Denied, std::move(saved.error().message));
    }
    const std::lock_guard lock(mutex_);
    places_ = std::move(changed);
    isDamaged_ = false;
    return {};
}

Status PlaceBook::save(const std::map<Role, Place>& places) const {
    if (isNewer_) {
        return fail(ErrorCode::NewerFormat, Message::tr("{} was written by a later version of Fivefold.", path_));
    }
    if (isDamaged_) {
        // The admin may want to read what is left in it.
        const std::string copy = path_ + ".damaged-" + std::to_string(nowMs());
        if (std::error_code error; !std::filesystem::copy_file(path_, copy, error)) {
            return failFromErrno(error.value(), Message::tr("write {}", copy));
        }
    }
    const QJsonObject json{{"version", kPlacesVersion}, {"members", wire::encode(places).toJsonValue()}};
    return saveFile(path_, QJsonDocument(json).toJson().toStdString());
}

} // namespace fivefold
