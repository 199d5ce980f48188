#include "ui/classroom/scenario/scene_json.h"

#include "core/sim/classroom/exercise.h"
#include "core/sim/classroom/spelling.h"
#include "ui/language/text.h"

#include <QJsonArray>

namespace fivefold::ui {
namespace {

constexpr std::array kLabSchemes{Scheme::Raid5, Scheme::Raid6, Scheme::Fivefold, Scheme::Checksummed};

using Scene = decltype(Scenario::scene);

struct ScenarioText {
    Q_DECLARE_TR_FUNCTIONS(fivefold::ui::Scenario)
};

QStringList sceneKeys() {
    return {"stripe", "field", "block", "exercise", "bits", "bounds", "reed_solomon", "channel"};
}

QStringList notationNames() {
    return {"decimal", "hex", "binary", "power", "polynomial"};
}

QStringList schemeNames() {
    return {"raid5", "raid6", "fivefold", "fivefold_checksums"};
}

QStringList namesIn(std::span<const std::string_view> all) {
    QStringList names;
    for (const std::string_view name : all) {
        names.append(QString::fromUtf8(name));
    }
    return names;
}

std::optional<int> stepFrom(const JsonNode& place) {
    const JsonNode step = place.at("step");
    return step.exists() ? std::optional(step.integer(1, 99) - 1) : std::nullopt;
}

/// Reads the keys that a stripe and a Reed-Solomon word share. The word must have its field already.
void readWord(const JsonNode& place, auto& word, int mostData, int parityCount) {
    const int largest = Field::of(word.fieldBits).order();
    for (const JsonNode& item : place.at("data").items()) {
        word.data.push_back(static_cast<Symbol>(item.integer(0, largest)));
    }
    const int dataCount = static_cast<int>(word.data.size());
    if (dataCount < 1 || dataCount > mostData) {
        place.at("data").fail(ScenarioText::tr("in this field the lab takes 1 to %n value(s).", nullptr, mostData));
    }
    const auto memberAt = [&](const QString& name, const JsonNode& where) {
        const auto role = readRole(name.toStdString(), dataCount, parityCount);
        if (!role) {
            where.fail(ScenarioText::tr("this stripe has no such member. Its last are D%1 and P%2.")
                           .arg(dataCount)
                           .arg(parityCount));
        }
        return role->index(dataCount);
    };
    MemberSet given;
    for (const QString& name : place.at("read").keys()) {
        const JsonNode value = place.at("read").at(name);
        const int member = memberAt(name, value);
        if (hasMember(given, member)) {
            value.fail(ScenarioText::tr("this member is given twice."));
        }
        given = unite(given, {member});
        word.setRead(member, static_cast<Symbol>(value.integer(0, largest)));
    }
    for (const JsonNode& item : place.at("lost").items()) {
        word.lost = unite(word.lost, {memberAt(item.text(), item)});
    }
}

Scene stripeFrom(const JsonNode& place) {
    place.allowOnly({"scheme", "field_bits", "data", "read", "lost", "step"});
    Stripe stripe{.scheme = kLabSchemes.at(place.at("scheme").choice(schemeNames(), 2)),
                  .fieldBits = place.at("field_bits").integer(Field::kMinBits, Field::kMaxBits),
                  .data = {}};
    readWord(place, stripe, Stripe::mostData(stripe.fieldBits), parityCountOf(stripe.scheme));
    return StripeScene{stripe, stepFrom(place)};
}

Scene reedSolomonFrom(const JsonNode& place) {
    place.allowOnly({"field_bits", "parity", "data", "read", "lost", "step"});
    const int bits = place.at("field_bits").integer(Field::kMinBits, Field::kMaxBits);
    const int parityCount = place.at("parity").integer(1, ReedSolomonWord::mostParity(bits));
    ReedSolomonWord word{.fieldBits = bits, .data = {}, .parityCount = parityCount};
    readWord(place, word, ReedSolomonWord::mostData(bits, parityCount), parityCount);
    return ReedSolomonScene{word, stepFrom(place)};
}

Scene bitsFrom(const JsonNode& place) {
    place.allowOnly({"code", "data", "flipped", "step"});
    BitWord word{static_cast<BinaryCodeKind>(place.at("code").choice(namesIn(kBinaryCodeNames))), 0};
    const QList<JsonNode> bits = place.at("data").items();
    if (bits.size() != word.code().dataCount()) {
        place.at("data").fail(
            ScenarioText::tr("the number of data bits in this code is %1.").arg(word.code().dataCount()));
    }
    for (const JsonNode& bit : bits) {
        word.data = word.data << 1 | bit.integer(0, 1);
    }
    for (const JsonNode& position : place.at("flipped").items()) {
        word.flipped |= bitAt(position.integer(1, word.code().length));
    }
    return BitScene{word, stepFrom(place)};
}

Scene boundsFrom(const JsonNode& place) {
    place.allowOnly({"symbol_bits", "length", "data", "distance", "step"});
    const int bits = place.at("symbol_bits").integer(1, kMostSymbolBits, 1);
    const int length = place.at("length").integer(1, kLongestCode);
    return BoundsScene{{bits, length, place.at("data").integer(1, length), place.at("distance").integer(1, length)},
                       stepFrom(place)};
}

Scene channelFrom(const JsonNode& place) {
    place.allowOnly({"code", "noise", "flips", "burst_bits", "seed", "step"});
    return ChannelScene{{static_cast<ChannelCode>(place.at("code").choice(namesIn(kChannelCodeNames))),
                         place.at("flips").integer(1, kMostFlips),
                         place.at("noise").choice({"random", "burst"}, 0) == 1,
                         place.at("burst_bits").integer(1, kLongestBurst, ChannelSetup().burstBits),
                         place.at("seed").integer(1, kLargestSeed, 1)},
                        stepFrom(place)};
}

Scene fieldFrom(const JsonNode& place) {
    place.allowOnly({"field_bits", "topic", "row", "column"});
    const int bits = place.at("field_bits").integer(Field::kMinBits, Field::kMaxBits);
    const auto topic = static_cast<FieldTopic>(place.at("topic").choice(namesIn(kFieldTopicNames)));
    const FieldTable table(bits, topic, Notation::Decimal);
    return FieldChoice{bits, topic, place.at("row").integer(0, table.rowCount() - 1, 0),
                       place.at("column").integer(0, table.columnCount() - 1, 0)};
}

Scene blockFrom(const JsonNode& place) {
    place.allowOnly({"data_members", "lost", "wrong", "damaged_bytes", "seed", "field_bits"});
    const int fieldBits = place.at("field_bits").integer(8, 16, 8);
    if (fieldBits % 8 != 0) {
        place.at("field_bits").fail(QObject::tr("This must be 8 or 16."));
    }
    return BlockExperiment{place.at("data_members").integer(1, Code::maxDataCount(Field::of(8))),
                           place.at("lost").integer(0, kMostBlockFaults, 0),
                           place.at("wrong").integer(0, kMostBlockFaults, 0),
                           place.at("damaged_bytes").integer(1, kBlockSize, kBlockSize),
                           place.at("seed").integer(1, kLargestSeed, 1),
                           fieldBits};
}

Scene exerciseFrom(const JsonNode& place) {
    place.allowOnly({"seed", "number"});
    return ExerciseScene{place.at("seed").integer(1, kLargestSeed),
                         place.at("number").integer(1, kExerciseCount, 1) - 1};
}

/// In the order of sceneKeys().
constexpr std::array kSceneReaders{stripeFrom, fieldFrom,  blockFrom,       exerciseFrom,
                                   bitsFrom,   boundsFrom, reedSolomonFrom, channelFrom};

QJsonObject withStep(QJsonObject object, std::optional<int> step) {
    if (step) {
        object["step"] = *step + 1;
    }
    return object;
}

QJsonObject wordJson(const auto& word, std::optional<int> step) {
    const auto name = [&](int member) { return qt(word.code().name(member)); };
    QJsonArray data;
    std::ranges::copy(word.data, std::back_inserter(data));
    QJsonObject read;
    for (const auto& entry : word.errors) {
        read[name(entry.first)] = word.read()[entry.first];
    }
    QJsonArray lost;
    std::ranges::transform(word.lost, std::back_inserter(lost), name);
    return withStep({{"field_bits", word.fieldBits}, {"data", data}, {"read", read}, {"lost", lost}}, step);
}

QJsonObject sceneJson(const StripeScene& scene) {
    QJsonObject object = wordJson(scene.stripe, scene.step);
    object["scheme"] = schemeNames().at(std::ranges::find(kLabSchemes, scene.stripe.scheme) - kLabSchemes.begin());
    return object;
}

QJsonObject sceneJson(const ReedSolomonScene& scene) {
    QJsonObject object = wordJson(scene.subject, scene.step);
    object["parity"] = scene.subject.parityCount;
    return object;
}

QJsonObject sceneJson(const BitScene& scene) {
    const BitWord& word = scene.subject;
    QJsonArray data;
    for (const int position : word.code().dataPositions) {
        data.append((word.written() & bitAt(position)) != 0 ? 1 : 0);
    }
    QJsonArray flipped;
    std::ranges::copy(positionsIn(word.flipped), std::back_inserter(flipped));
    return withStep(
        {{"code", qt(kBinaryCodeNames.at(static_cast<std::size_t>(word.kind)))}, {"data", data}, {"flipped", flipped}},
        scene.step);
}

QJsonObject sceneJson(const BoundsScene& scene) {
    const CodeSize& size = scene.subject;
    return withStep({{"symbol_bits", size.symbolBits},
                     {"length", size.length},
                     {"data", size.dataCount},
                     {"distance", size.distance}},
                    scene.step);
}

QJsonObject sceneJson(const ChannelScene& scene) {
    const ChannelSetup& setup = scene.subject;
    return withStep({{"code", qt(kChannelCodeNames.at(static_cast<std::size_t>(setup.code)))},
                     {"noise", setup.hasBursts ? "burst" : "random"},
                     {"flips", setup.flips},
                     {"burst_bits", setup.burstBits},
                     {"seed", setup.seed}},
                    scene.step);
}

QJsonObject sceneJson(const FieldChoice& choice) {
    return {{"field_bits", choice.fieldBits},
            {"topic", namesIn(kFieldTopicNames).at(static_cast<int>(choice.topic))},
            {"row", choice.row},
            {"column", choice.column}};
}

QJsonObject sceneJson(const BlockExperiment& block) {
    QJsonObject json{{"data_members", block.dataCount},
                     {"lost", block.lostCount},
                     {"wrong", block.wrongCount},
                     {"damaged_bytes", block.damagedBytes},
                     {"seed", block.seed}};
    if (block.fieldBits != 8) {
        json["field_bits"] = block.fieldBits;
    }
    return json;
}

QJsonObject sceneJson(const ExerciseScene& scene) {
    return {{"seed", scene.seed}, {"number", scene.index + 1}};
}

} // namespace

QJsonObject scenarioJson(const Scenario& scenario) {
    const QJsonObject scene = std::visit([](const auto& each) { return sceneJson(each); }, scenario.scene);
    return {{"notation", notationNames().at(static_cast<int>(scenario.notation))},
            {sceneKeys().at(static_cast<qsizetype>(scenario.scene.index())), scene}};
}

Scenario scenarioIn(const JsonNode& root) {
    const QStringList keys = sceneKeys();
    root.allowOnly(keys + QStringList{"notation", "format", "version"});
    const auto notation = static_cast<Notation>(root.at("notation").choice(notationNames(), 0));
    const auto isGiven = [&](const QString& key) { return root.at(key).exists(); };
    if (std::ranges::count_if(keys, isGiven) != 1) {
        root.fail(ScenarioText::tr("A scenario has exactly one of the keys %1.").arg(keys.join(", ")));
    }
    const auto key = std::ranges::find_if(keys, isGiven);
    return {kSceneReaders.at(key - keys.begin())(root.at(*key)), notation};
}

Scenario changedScenario(const JsonNode& start, const JsonNode& changes) {
    Scenario scenario = scenarioIn(start);
    const std::size_t kind = scenario.scene.index();
    scenario.scene = kSceneReaders.at(kind)(changes.laidOver(start.at(sceneKeys().at(static_cast<qsizetype>(kind)))));
    return scenario;
}

} // namespace fivefold::ui
