#include "core/text/message.h"
#include "tests/support/random.h"
#include "tests/support/test_registry.h"

#include <cmath>
#include <map>

using namespace fivefold;
using namespace std::string_literals;

namespace {

struct Drive {
    int number;
    [[nodiscard]] std::string name() const { return "D" + std::to_string(number); }
};

/// Has three plural forms, as many languages do.
class Phrasebook : public Translator {
public:
    [[nodiscard]] std::optional<std::string> translate(const std::string& source, const std::string& plural,
                                                       std::uint64_t count) const override {
        static const std::map<std::string, std::string> phrases{
            {"{} holds {}.", "<{1} on {0}>"}, {"{} and {}", "{} & {}"}, {"Slip {}", "{7} {x} { {}"}, {"tank", "WRONG"}};
        if (plural == "{n} blocks") {
            return count == 1 ? "{n} one" : count < 5 ? "{n} few" : "{n} many";
        }
        return phrases.contains(source) ? std::optional(phrases.at(source)) : std::nullopt;
    }
};

Message blocks(std::uint64_t count) {
    return Message::trn("{n} block", "{n} blocks", count);
}

Message story() {
    return Message::join({Message::tr("{} holds {}.", std::vector<Drive>{{1}, {2}, {3}}, blocks(3)),
                          {},
                          Message::tr("See {path}.").with("path", "/a{0}\xff:9"s)});
}

QByteArray english(const Message& message) {
    return QByteArray::fromStdString(message.english());
}

QByteArray translated(const Message& message) {
    return QByteArray::fromStdString(message.translated(Phrasebook()));
}

} // namespace

class MessageTest : public QObject {
    Q_OBJECT

private slots:
    void readsAsFormatWould() {
        QCOMPARE(english(Message::tr("{} {} {} {} {} {}", -3, ~std::uint64_t{0}, 2.0, 0.25, 1e5, std::uint8_t{7})),
                 "-3 18446744073709551615 2 0.25 100000 7");
        QCOMPARE(english(Message::tr("{1}{0}{1} {{{0}}}", 'a', "b"s)), "bab {a}");
        QCOMPARE(english(story()), "D1, D2 and D3 holds 3 blocks. See /a{0}\xff:9.");
        QCOMPARE(english(Message::join({blocks(0), blocks(1), blocks(2)}, "\n")), "0 blocks\n1 block\n2 blocks");
        QCOMPARE(Message::join({{}, Message::list({})}).empty(), true);
    }

    void givesQuantities() {
        QCOMPARE(english(Message::list({Message::size(1), Message::size(1023), Message::size(1536),
                                        Message::size((1 << 20) - 1), Message::size(~std::uint64_t{0})})),
                 "1 byte, 1023 bytes, 1.5 KiB, 1 MiB and 16 EiB");
        QCOMPARE(english(Message::list({Message::duration(NAN), Message::duration(88.5), Message::duration(90),
                                        Message::duration(7500), Message::duration(3 * 86400)})),
                 "0 s, 89 s, 2 min, 2 h 5 min and 3 days");
    }

    void translatesPatternsAndNeverUsersText() {
        QCOMPARE(translated(story()), "<3 few on D1, D2 & D3> See /a{0}\xff:9.");
        QCOMPARE(translated(Message::tr("{} holds {}.", "tank"s, blocks(5))), "<5 many on tank>");
        QCOMPARE(translated(Message::compose("{} and {}", blocks(1), 2)), "1 one and 2");
        QCOMPARE(translated(Message::tr("Slip {}", 5)), "{7} {x} { 5");
    }

    void travelsAsBytes() {
        QCOMPARE(QByteArray::fromStdString(Message::trn("{n} {}", "{n} {}s", 2, "a"s).serialize()),
                 "t0:6:{n} {}7:{n} {}s2:1:p0:1:a0:0:0:");
        QCOMPARE(Message::deserialize(story().serialize()), story());
        Message appended;
        for (int sentence = 0; sentence < 100; ++sentence) {
            appended = Message::join({appended, blocks(sentence)});
        }
        QCOMPARE(Message::deserialize(appended.serialize()), appended);
    }

    void refusesDamagedBytes() {
        const std::string whole = story().serialize();
        for (std::size_t length = 0; length < whole.size(); ++length) {
            QCOMPARE(Message::deserialize(whole.substr(0, length)), std::nullopt);
        }
        QCOMPARE(Message::deserialize(whole + 'p'), std::nullopt);
        QCOMPARE(Message::deserialize("x0:0:0:0:0:"), std::nullopt);
        auto random = test::seededRandom();
        for (int trial = 0; trial < 2000; ++trial) {
            std::string damaged = whole;
            damaged[random() % damaged.size()] = "0123456789:{}ptcj"[random() % 17];
            if (const std::optional<Message> message = Message::deserialize(damaged)) {
                QCOMPARE_LT(message->english().size(), whole.size());
            }
        }
    }

    void boundsWhatASmallMessageCosts() {
        Message message = Message::plain("ha");
        for (int depth = 0; depth < 32; ++depth) {
            message = Message::tr("{0}{0}{0}{0}", message);
        }
        QCOMPARE_LT(Message::deserialize(message.serialize()).value().english().size(), 1U << 18);
        QCOMPARE(Message::deserialize(Message::tr("{}", message).serialize()), std::nullopt);
    }
};

FIVEFOLD_TEST(MessageTest)
#include "message_test.moc"
