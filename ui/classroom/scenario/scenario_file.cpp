#include "ui/classroom/scenario/scenario_file.h"

#include "core/sim/classroom/exercise.h"
#include "ui/classroom/scenario/json_node.h"
#include "ui/classroom/scenario/json_text.h"
#include "ui/language/text.h"

#include <QFile>
#include <QFileInfo>
#include <QJsonArray>
#include <QJsonDocument>

namespace fivefold::ui {
namespace {

constexpr int kScenarioVersion = 1;
constexpr qint64 kLargestScenarioBytes = qint64{256} * 1024;
constexpr const char* kScenarioFormat = "fivefold-scenario";
constexpr std::array kLabSchemes{Scheme::Raid5, Scheme::Raid6, Scheme::Fivefold};

struct ScenarioText {
    Q_DECLARE_TR_FUNCTIONS(fivefold::ui::Scenario)
};

QStringList sceneKeys() {
    return {"stripe", "field", "block", "exercise"};
}

QStringList notationNames() {
    return {"decimal", "hex", "binary", "power", "polynomial"};
}

QStringList schemeNames() {
    return {"raid5", "raid6", "fivefold"};
}

QStringList topicNames() {
    QStringList names;
    for (const std::string_view name : kFieldTopicNames) {
        names.append(QString::fromUtf8(name));
    }
    return names;
}

int memberFrom(const Stripe& stripe, const QString& name, const JsonNode& place) {
    const int dataCount = static_cast<int>(stripe.data.size());
    const std::optional<Role> role = Role::parse(name.toStdString());
    if (!role || !role->existsWith(dataCount) || role->index(dataCount) >= stripe.memberCount()) {
        place.fail(ScenarioText::tr("this stripe has no such member. Its last are D%1 and P%2.")
                       .arg(dataCount)
                       .arg(parityCountOf(stripe.scheme)));
    }
    return role->index(dataCount);
}

StripeScene stripeFrom(const JsonNode& place) {
    place.allowOnly({"scheme", "field_bits", "data", "read", "lost", "step"});
    Stripe stripe{.scheme = kLabSchemes.at(place.at("scheme").choice(schemeNames(), 2)),
                  .fieldBits = place.at("field_bits").integer(Field::kMinBits, Field::kMaxBits),
                  .data = {}};
    const int largest = Field::of(stripe.fieldBits).order();
    for (const JsonNode& item : place.at("data").items()) {
        stripe.data.push_back(static_cast<Symbol>(item.integer(0, largest)));
    }
    if (stripe.data.empty() || std::ssize(stripe.data) > Stripe::mostData(stripe.fieldBits)) {
        place.at("data").fail(ScenarioText::tr("in this field the lab takes 1 to %n value(s).", nullptr,
                                               Stripe::mostData(stripe.fieldBits)));
    }
    MemberSet given;
    for (const QString& name : place.at("read").keys()) {
        const JsonNode value = place.at("read").at(name);
        const int member = memberFrom(stripe, name, value);
        if (hasMember(given, member)) {
            value.fail(ScenarioText::tr("this member is given twice."));
        }
        given.push_back(member);
        stripe.setRead(member, static_cast<Symbol>(value.integer(0, largest)));
    }
    for (const JsonNode& item : place.at("lost").items()) {
        stripe.lost = unite(stripe.lost, {memberFrom(stripe, item.text(), item)});
    }
    const JsonNode step = place.at("step");
    return {stripe, step.exists() ? std::optional(step.integer(1, 99) - 1) : std::nullopt};
}

FieldChoice fieldFrom(const JsonNode& place) {
    place.allowOnly({"field_bits", "topic", "row", "column"});
    const int bits = place.at("field_bits").integer(Field::kMinBits, Field::kMaxBits);
    const auto topic = static_cast<FieldTopic>(place.at("topic").choice(topicNames()));
    const FieldTable table(bits, topic, Notation::Decimal);
    return {bits, topic, place.at("row").integer(0, table.rowCount() - 1, 0),
            place.at("column").integer(0, table.columnCount() - 1, 0)};
}

BlockExperiment blockFrom(const JsonNode& place) {
    place.allowOnly({"data_members", "lost", "wrong", "damaged_bytes", "seed"});
    return {place.at("data_members").integer(1, Code::maxDataCount(Field::of(8))),
            place.at("lost").integer(0, kMostBlockFaults, 0), place.at("wrong").integer(0, kMostBlockFaults, 0),
            place.at("damaged_bytes").integer(1, kBlockSize, kBlockSize), place.at("seed").integer(1, kLargestSeed, 1)};
}

ExerciseScene exerciseFrom(const JsonNode& place) {
    place.allowOnly({"seed", "number"});
    return {place.at("seed").integer(1, kLargestSeed), place.at("number").integer(1, kExerciseCount, 1) - 1};
}

Scenario sceneFrom(const JsonNode& root) {
    root.allowOnly(sceneKeys() + QStringList{"notation", "format", "version"});
    const auto notation = static_cast<Notation>(root.at("notation").choice(notationNames(), 0));
    if (std::ranges::count_if(sceneKeys(), [&](const QString& key) { return root.at(key).exists(); }) != 1) {
        root.fail(ScenarioText::tr("A scenario has exactly one of the keys %1.").arg(sceneKeys().join(", ")));
    }
    if (root.at("stripe").exists()) {
        return {stripeFrom(root.at("stripe")), notation};
    }
    if (root.at("field").exists()) {
        return {fieldFrom(root.at("field")), notation};
    }
    if (root.at("block").exists()) {
        return {blockFrom(root.at("block")), notation};
    }
    return {exerciseFrom(root.at("exercise")), notation};
}

QJsonObject sceneJson(const StripeScene& scene) {
    const Stripe& stripe = scene.stripe;
    const auto name = [&](int member) { return qt(stripe.code().name(member)); };
    QJsonArray data;
    std::ranges::copy(stripe.data, std::back_inserter(data));
    QJsonObject read;
    for (const auto& entry : stripe.errors) {
        read[name(entry.first)] = stripe.read()[entry.first];
    }
    QJsonArray lost;
    std::ranges::transform(stripe.lost, std::back_inserter(lost), name);
    QJsonObject object{
        {"scheme", schemeNames().at(std::ranges::find(kLabSchemes, stripe.scheme) - kLabSchemes.begin())},
        {"field_bits", stripe.fieldBits},
        {"data", data},
        {"read", read},
        {"lost", lost}};
    if (scene.step) {
        object["step"] = *scene.step + 1;
    }
    return object;
}

QJsonObject sceneJson(const FieldChoice& choice) {
    return {{"field_bits", choice.fieldBits},
            {"topic", topicNames().at(static_cast<int>(choice.topic))},
            {"row", choice.row},
            {"column", choice.column}};
}

QJsonObject sceneJson(const BlockExperiment& block) {
    return {{"data_members", block.dataCount},
            {"lost", block.lostCount},
            {"wrong", block.wrongCount},
            {"damaged_bytes", block.damagedBytes},
            {"seed", block.seed}};
}

QJsonObject sceneJson(const ExerciseScene& scene) {
    return {{"seed", scene.seed}, {"number", scene.index + 1}};
}

QJsonObject scenarioObjectIn(const QByteArray& bytes) {
    const QJsonDocument document = parseJsonText(bytes);
    const JsonNode root(document.object());
    if (document.object().value("format") != kScenarioFormat) {
        root.at("format").fail(
            ScenarioText::tr("this must be “%1”, so the file is not a scenario.").arg(kScenarioFormat));
    }
    if (root.at("version").integer(1, 9999) > kScenarioVersion) {
        root.at("version").fail(ScenarioText::tr("the file is from a newer Fivefold. This one reads version 1."));
    }
    return document.object();
}

} // namespace

QByteArray writeScenario(const Scenario& scenario) {
    const QJsonObject scene = std::visit([](const auto& each) { return sceneJson(each); }, scenario.scene);
    return QJsonDocument({{"format", kScenarioFormat},
                          {"version", kScenarioVersion},
                          {"notation", notationNames().at(static_cast<int>(scenario.notation))},
                          {sceneKeys().at(static_cast<qsizetype>(scenario.scene.index())), scene}})
        .toJson();
}

std::expected<Scenario, ScenarioError> scenarioFrom(const QJsonObject& object) {
    try {
        return sceneFrom(JsonNode(object));
    } catch (const ScenarioError& error) {
        return std::unexpected(error);
    }
}

std::expected<Scenario, ScenarioError> parseScenario(const QByteArray& bytes) {
    if (bytes.size() > kLargestScenarioBytes) {
        return std::unexpected(ScenarioError{{}, ScenarioText::tr("It is over 256 KiB, which no scenario is.")});
    }
    try {
        return scenarioFrom(scenarioObjectIn(bytes));
    } catch (const ScenarioError& error) {
        return std::unexpected(error);
    }
}

std::expected<Scenario, ScenarioError> readScenario(const QString& path) {
    if (const QFileInfo info(path); info.exists() && !info.isFile()) {
        return std::unexpected(ScenarioError{{}, ScenarioText::tr("It is not a regular file.")});
    }
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly)) {
        return std::unexpected(ScenarioError{{}, file.errorString()});
    }
    return parseScenario(file.read(kLargestScenarioBytes + 1));
}

} // namespace fivefold::ui
