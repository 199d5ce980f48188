#pragma once

#include "core/text/pattern.h"

#include <cstdint>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

/// Stands for Q_DECLARE_TR_FUNCTIONS when lupdate reads the sources. The compiler needs nothing from it.
#define FIVEFOLD_TR_CONTEXT(context)

namespace fivefold {

/// Looks up the patterns of messages in one language.
class Translator {
public:
    virtual ~Translator() = default;
    /// `plural` is empty for a message with no count. Nothing where there is no translation.
    [[nodiscard]] virtual std::optional<std::string> translate(const std::string& source, const std::string& plural,
                                                               std::uint64_t count) const = 0;
};

/// Text for people, kept as an English pattern and its arguments until it is shown. A value; all text is UTF-8.
///
/// An argument is a number, a string (a path or a name, which is never translated), another Message, anything with a
/// name() such as a Role, or a vector of those last two, which reads "D1, D4 and P2". A string literal is refused as
/// an argument, because its words would escape translation.
class Message {
    FIVEFOLD_TR_CONTEXT(fivefold::Message)

public:
    Message() = default;
    /// Text that has no translation, such as a path or what a library said. A literal with words in it is refused.
    Message(std::string text) : text_(std::move(text)) {}
    Message(const char (& /*empty*/)[1]) {}

    /// Translatable text, written as for fmt::format but with no format specifications. lupdate extracts the literal.
    template <typename... Arguments>
    static Message tr(Pattern<sizeof...(Arguments)> pattern, const Arguments&... arguments) {
        return {Kind::Translatable, pattern.text, {from(arguments)...}};
    }

    /// The same, with English for a count of one and for any other. "{n}" is the count.
    template <typename... Arguments>
    static Message trn(Pattern<sizeof...(Arguments)> one, Pattern<sizeof...(Arguments)> other, std::uint64_t count,
                       const Arguments&... arguments) {
        Message message = tr(one, arguments...);
        message.plural_ = other.text;
        message.count_ = count;
        return message;
    }

    /// For a pattern with no words of its own, such as a formula. Its arguments are still translated.
    template <typename... Arguments>
    static Message compose(Pattern<sizeof...(Arguments)> pattern, const Arguments&... arguments) {
        return {Kind::Composed, pattern.text, {from(arguments)...}};
    }

    /// Text that is shown as it is.
    static Message plain(std::string_view text) { return {Kind::Plain, text, {}}; }
    /// Leaves out the empty parts. By default it joins sentences. The separator has at most 16 bytes.
    static Message join(const std::vector<Message>& parts, std::string_view separator = " ");
    /// "D1, D4 and P2".
    static Message list(std::vector<Message> items);
    /// The same, in the order of their English, and each only once.
    static Message listOnce(std::vector<Message> items);
    /// "1 byte", "312 MiB", "1.5 TiB".
    static Message size(std::uint64_t bytes);
    /// "10 s", "4 min", "2 h 5 min", "3 days".
    static Message duration(double seconds);

    /// A copy in which "{name}" stands for the value.
    template <typename Value>
    [[nodiscard]] Message with(std::string_view name, const Value& value) const {
        Message message = *this;
        message.arguments_.emplace_back(from(value)).name_ = name;
        return message;
    }

    [[nodiscard]] bool empty() const { return kind_ == Kind::Joined ? arguments_.empty() : text_.empty(); }
    /// The English pattern, or plain text itself.
    [[nodiscard]] const std::string& source() const { return text_; }

    [[nodiscard]] std::string english() const { return render(nullptr); }
    /// Whatever the translator lacks stays in English.
    [[nodiscard]] std::string translated(const Translator& translator) const { return render(&translator); }

    /// Bytes for a socket or a database. They hold the English, so any version can show them.
    [[nodiscard]] std::string serialize() const;
    /// Takes any bytes. Nothing where they are damaged, or nested too deeply to be a real message.
    static std::optional<Message> deserialize(std::string_view bytes);

    /// The serialized message where it has this one's English, or else this one.
    [[nodiscard]] Message restored(std::string_view bytes) const;

    /// Adds a sentence at the end. Either may be empty.
    void append(const Message& sentence) { *this = join({*this, sentence}); }

    bool operator==(const Message&) const = default;

private:
    /// The letters are permanent, as serialize() writes them.
    enum class Kind : char { Plain = 'p', Translatable = 't', Composed = 'c', Joined = 'j' };

    Message(Kind kind, std::string_view text, std::vector<Message> arguments);

    template <typename Value>
    static Message from(const Value& value) {
        static_assert(!std::is_convertible_v<Value, const char*>,
                      "Pass words as a Message, and other text as a std::string or std::string_view");
        if constexpr (std::is_same_v<Value, Message>) {
            return value;
        } else if constexpr (std::is_same_v<Value, char>) {
            return plain({&value, 1});
        } else if constexpr (std::is_floating_point_v<Value>) {
            return decimal(value);
        } else if constexpr (std::is_integral_v<Value>) {
            return plain(std::to_string(value));
        } else if constexpr (std::is_convertible_v<Value, std::string_view>) {
            return plain(value);
        } else if constexpr (requires { value.name(); }) {
            return from(value.name());
        } else {
            static_assert(std::is_class_v<typename Value::value_type>, "Name the members; do not list their indices");
            std::vector<Message> items;
            items.reserve(value.size());
            for (const auto& item : value) {
                items.push_back(from(item));
            }
            return list(std::move(items));
        }
    }

    static Message decimal(double value);
    static std::optional<Message> read(std::string_view& bytes, int depth);
    [[nodiscard]] std::string render(const Translator* translator) const;
    [[nodiscard]] std::string fill(std::string_view pattern, const std::vector<std::string>& values) const;

    Kind kind_ = Kind::Plain;
    std::string text_; ///< The separator, where it is Joined.
    std::string plural_;
    std::uint64_t count_ = 0;
    std::string name_; ///< By which the message that holds this one refers to it.
    std::vector<Message> arguments_;
};

} // namespace fivefold
