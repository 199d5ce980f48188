#pragma once

#include "core/array/types/uuid.h"
#include "core/codec/role.h"
#include "core/service/api/field_list.h"
#include "core/text/message.h"

#include <QCborArray>
#include <QCborMap>
#include <QCborValue>

#include <algorithm>
#include <map>
#include <variant>

// Turns plain structs into CBOR maps and back. A field that is absent keeps its default and an unknown one is ignored,
// so fields can be added. A field of the wrong type fails the whole value.
namespace fivefold::wire {

/// Specialised by FIVEFOLD_FIELDS. A command lists its own.
template <typename T>
struct Fields {
    static constexpr const char* kName = T::kName;
    static void visit(auto& value, auto visitor) { T::visit(value, visitor); }
};

/// Specialised by FIVEFOLD_LAST_VALUE. Tables are indexed by enumerations, so a value past the last is refused.
template <typename Enumeration>
struct LastValue;

template <typename T, template <typename...> class Template>
inline constexpr bool kIsA = false;
template <template <typename...> class Template, typename... Arguments>
inline constexpr bool kIsA<Template<Arguments...>, Template> = true;

/// Text where it is UTF-8. A path need not be, and then goes as an array of numbers.
QCborValue encode(const std::string& text);
QCborValue encode(const std::vector<std::uint8_t>& bytes);
/// Its English. The struct that holds it adds the pattern.
QCborValue encode(const Message& message);
QCborValue encode(const Role& role);
QCborValue encode(const Uuid& uuid);
bool decode(const QCborValue& from, std::string& text);
bool decode(const QCborValue& from, std::vector<std::uint8_t>& bytes);
bool decode(const QCborValue& from, Message& message);
bool decode(const QCborValue& from, Role& role);
bool decode(const QCborValue& from, Uuid& uuid);

/// A Message in the field "title" keeps its English there, and its pattern and arguments in "titlePattern".
void addPattern(QCborMap& map, const char* field, const Message& message);
void takePattern(const QCborMap& map, const char* field, Message& message);

/// The Message that a field is, or holds as its alternative. Null for any other.
template <typename Field>
auto* messageIn(Field& field) {
    using Found = std::conditional_t<std::is_const_v<Field>, const Message, Message>;
    Found* found = nullptr;
    if constexpr (std::is_same_v<Field, Found>) {
        found = &field;
    } else if constexpr (kIsA<std::remove_const_t<Field>, std::variant>) {
        found = std::visit([](auto& held) { return messageIn(held); }, field);
    }
    return found;
}

template <typename T>
QCborValue encode(const T& value) {
    if constexpr (std::is_same_v<T, bool> || std::is_floating_point_v<T>) {
        return value;
    } else if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
        return static_cast<qint64>(value);
    } else if constexpr (kIsA<T, std::optional>) {
        return value ? encode(*value) : QCborValue(nullptr);
    } else if constexpr (kIsA<T, std::variant>) {
        return std::visit(
            []<typename Held>(const Held& held) {
                return QCborMap{{QLatin1String(Fields<Held>::kName), encode(held)}};
            },
            value);
    } else if constexpr (kIsA<T, std::map>) {
        QCborMap map;
        for (const auto& [key, item] : value) {
            map.insert(encode(key), encode(item));
        }
        return map;
    } else if constexpr (std::ranges::range<T>) {
        QCborArray array;
        for (const auto& item : value) {
            array.append(encode(item));
        }
        return array;
    } else {
        QCborMap map;
        Fields<T>::visit(value, [&](const char* name, const auto& field) {
            map.insert(QLatin1String(name), encode(field));
            if (const Message* message = messageIn(field)) {
                addPattern(map, name, *message);
            }
        });
        return map;
    }
}

template <typename T>
bool decode(const QCborValue& from, T& value);

template <typename... Held>
bool decodeVariant(const QCborMap& map, std::variant<Held...>& value) {
    return map.size() == 1 && ((map.contains(QLatin1String(Fields<Held>::kName)) &&
                                decode(map.begin().value(), value.template emplace<Held>())) ||
                               ...);
}

template <typename T>
bool decode(const QCborValue& from, T& value) {
    if constexpr (std::is_same_v<T, bool>) {
        value = from.toBool();
        return from.isBool();
    } else if constexpr (std::is_floating_point_v<T>) {
        value = from.toDouble();
        return from.isDouble() || from.isInteger();
    } else if constexpr (std::is_enum_v<T>) {
        const qint64 number = from.toInteger(-1);
        const bool isKnown = number >= 0 && number <= static_cast<qint64>(LastValue<T>::kValue);
        value = isKnown ? static_cast<T>(number) : T{};
        return isKnown;
    } else if constexpr (std::is_integral_v<T>) {
        value = static_cast<T>(from.toInteger());
        return from.isInteger() && static_cast<qint64>(value) == from.toInteger();
    } else if constexpr (kIsA<T, std::optional>) {
        value.reset();
        return from.isNull() || decode(from, value.emplace());
    } else if constexpr (kIsA<T, std::variant>) {
        return decodeVariant(from.toMap(), value);
    } else if constexpr (kIsA<T, std::map>) {
        bool isValid = from.isMap();
        for (const auto& [encodedKey, item] : from.toMap()) {
            typename T::key_type key;
            isValid = isValid && decode(encodedKey, key) && decode(item, value[key]);
        }
        return isValid;
    } else if constexpr (std::ranges::range<T>) {
        const QCborArray array = from.toArray();
        if constexpr (kIsA<T, std::vector>) {
            value.resize(array.size());
        }
        qsizetype index = 0;
        return from.isArray() && array.size() == std::ssize(value) &&
               std::ranges::all_of(value, [&](auto& item) { return decode(array.at(index++), item); });
    } else {
        const QCborMap map = from.toMap();
        bool isValid = from.isMap();
        Fields<T>::visit(value, [&](const char* name, auto& field) {
            const QCborValue item = map.value(QLatin1String(name));
            isValid = isValid && (item.isUndefined() || decode(item, field));
            if (Message* message = messageIn(field)) {
                takePattern(map, name, *message);
            }
        });
        return isValid;
    }
}

template <typename T>
std::string toBytes(const T& value) {
    return encode(value).toCbor().toStdString();
}

template <typename T>
std::optional<T> fromBytes(const std::string& bytes) {
    QCborParserError error;
    const QCborValue parsed = QCborValue::fromCbor(QByteArray::fromRawData(bytes.data(), std::ssize(bytes)), &error);
    T value;
    if (error.error != QCborError::NoError || !decode(parsed, value)) {
        return std::nullopt;
    }
    return value;
}

} // namespace fivefold::wire

/// Lists the fields of a struct, whose names become its keys. Use it in namespace fivefold::wire.
#define FIVEFOLD_FIELDS(...) FIVEFOLD_FIELDS_OF(__VA_ARGS__, )
#define FIVEFOLD_FIELDS_OF(Type, ...)                                                                                  \
    template <>                                                                                                        \
    struct Fields<Type> {                                                                                              \
        static constexpr const char* kName = #Type;                                                                    \
        static void visit([[maybe_unused]] auto& value, [[maybe_unused]] auto visitor) {                               \
            __VA_OPT__(FIVEFOLD_RESCAN(FIVEFOLD_VISIT(__VA_ARGS__)))                                                   \
        }                                                                                                              \
    }

/// Names the last value of an enumeration. Use it in namespace fivefold::wire.
#define FIVEFOLD_LAST_VALUE(value)                                                                                     \
    template <>                                                                                                        \
    struct LastValue<decltype(value)> {                                                                                \
        static constexpr auto kValue = value;                                                                          \
    }
