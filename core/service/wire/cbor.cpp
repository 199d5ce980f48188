#include "core/service/wire/cbor.h"

namespace fivefold::wire {

QCborValue encode(const std::string& text) {
    if (const QString unicode = QString::fromStdString(text); unicode.toStdString() == text) {
        return unicode;
    }
    return encode(std::vector<char8_t>(text.begin(), text.end()));
}

QCborValue encode(const std::vector<std::uint8_t>& bytes) {
    return QCborValue(QByteArray(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes)));
}

QCborValue encode(const Message& message) {
    return encode(message.english());
}

QCborValue encode(const Role& role) {
    return encode(role.name());
}

QCborValue encode(const Uuid& uuid) {
    return encode(uuid.text());
}

bool decode(const QCborValue& from, std::string& text) {
    if (std::vector<char8_t> bytes; from.isArray() && decode(from, bytes)) {
        text.assign(bytes.begin(), bytes.end());
        return true;
    }
    text = from.toString().toStdString();
    return from.isString();
}

bool decode(const QCborValue& from, std::vector<std::uint8_t>& bytes) {
    const QByteArray array = from.toByteArray();
    const auto* first = reinterpret_cast<const std::uint8_t*>(array.constData());
    bytes.assign(first, first + array.size());
    return from.isByteArray();
}

bool decode(const QCborValue& from, Message& message) {
    std::string english;
    const bool isValid = decode(from, english);
    message = std::move(english);
    return isValid;
}

bool decode(const QCborValue& from, Role& role) {
    const std::optional<Role> parsed = Role::parse(from.toString().toStdString());
    role = parsed.value_or(Role{});
    return parsed.has_value();
}

bool decode(const QCborValue& from, Uuid& uuid) {
    const std::optional<Uuid> parsed = Uuid::parse(from.toString().toStdString());
    uuid = parsed.value_or(Uuid{});
    return parsed.has_value();
}

void addPattern(QCborMap& map, const char* field, const Message& message) {
    if (!message.empty()) {
        map.insert(QLatin1String(field) + "Pattern", QByteArray::fromStdString(message.serialize()));
    }
}

void takePattern(const QCborMap& map, const char* field, Message& message) {
    if (!message.empty()) {
        message = message.restored(map.value(QLatin1String(field) + "Pattern").toByteArray().toStdString());
    }
}

} // namespace fivefold::wire
