#include "core/history/history.h"
#include "core/service/catalogue/catalogue_store.h"
#include "core/service/catalogue/creation.h"
#include "core/service/client/session.h"
#include "core/service/jobs/saved_blocks.h"
#include "core/service/owner/group_rights.h"
#include "core/service/record/ledger.h"
#include "core/service/system/places.h"
#include "core/service/wire/fields.h"
#include "core/service/wire/greeting.h"
#include "tests/support/private_home.h"
#include "tests/support/test_registry.h"

#include <QCborMap>
#include <QJsonDocument>
#include <QJsonObject>
#include <QtEndian>

#include <sys/un.h>

#include <fstream>

using namespace fivefold;

/// Speaks to an owner as an outside program would, from docs/service.md alone.
class RawClient {
public:
    explicit RawClient(const std::string& path) {
        sockaddr_un address{.sun_family = AF_UNIX};
        path.copy(address.sun_path, sizeof address.sun_path - 1);
        QCOMPARE(::connect(socket_.get(), reinterpret_cast<sockaddr*>(&address), sizeof address), 0);
    }

    QCborValue exchange(const QByteArray& body, std::optional<quint32> claimedLength = {}) {
        quint32 length = qToLittleEndian(claimedLength.value_or(body.size()));
        const QByteArray frame = QByteArray(reinterpret_cast<char*>(&length), 4) + body;
        ::send(socket_.get(), frame.data(), frame.size(), MSG_NOSIGNAL);
        if (::recv(socket_.get(), &length, 4, MSG_WAITALL) != 4) {
            return {};
        }
        QByteArray answer(qFromLittleEndian(length), 0);
        ::recv(socket_.get(), answer.data(), answer.size(), MSG_WAITALL);
        return QCborValue::fromCbor(answer);
    }

    /// Takes JSON with single quotes.
    QCborValue say(QByteArray json) {
        return exchange(
            QCborMap::fromJsonObject(QJsonDocument::fromJson(json.replace('\'', '"')).object()).toCborValue().toCbor());
    }

private:
    Descriptor socket_{::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0)};
};

class ProtocolTest : public QObject {
    Q_OBJECT

    std::unique_ptr<test::PrivateHome> home_;
    KnownArray array_;
    std::unique_ptr<Session> owner_;

    [[nodiscard]] std::string socketPath() const { return entriesOf(home_->path("run/fivefold")).at(0); }
    static QString errorIn(const QCborValue& message) { return message["Error"]["message"].toString(); }

private slots:
    void init() {
        home_ = std::make_unique<test::PrivateHome>();
        // The folder's name is not UTF-8.
        array_ = createArray({.name = "tank",
                              .isSandbox = true,
                              .folder = home_->path("caf\xe9"),
                              .dataCount = 2,
                              .volumeBytes = 1 << 20})
                     .value();
        owner_ = std::make_unique<Session>(array_);
        QVERIFY(owner_->call(WriteVolume{0, ByteVector(1 << 20, 7)}));
    }

    void cleanup() {
        owner_.reset();
        std::filesystem::remove_all(array_.folder);
    }

    void version1KeepsItsNamesAndNumbers() {
        RawClient client(socketPath());
        QCOMPARE(client.say("{'Hello': {'version': 1, 'later': true}}")["Welcome"]["array"]["name"].toString(), "tank");
        const QCborValue bytes = client.say("{'Request': {'command': {'ReadVolume': {'offset': 5, 'length': 2}}}}");
        QCOMPARE(bytes["Response"]["reply"]["Bytes"].toByteArray(), "\7\7");
        client.say("{'Request': {'command': {'SetOffline': {'member': 'P2'}}}}");
        const QCborValue answer = client.say("{'Request': {'command': {'GetSnapshot': {}}}}");
        const QCborValue snapshot = answer["Response"]["reply"]["Snapshot"];
        QCOMPARE(snapshot["array"]["members"][3]["role"].toString(), "P2");
        QCOMPARE(snapshot["array"]["members"][3]["state"].toInteger(), 2);
        QCOMPARE(snapshot["array"]["state"].toInteger(), 1);
        QCOMPARE(snapshot["headline"]["next"].toInteger(), 9);
        QCOMPARE(client.say("{'Request': {'command': {'SetOnline': {'member': 'D9'}}}}")["Error"]["code"].toInteger(),
                 5);
    }

    void aReleasedClientKnowsEveryValueOfAnEnumeration() {
        // It refuses a whole snapshot for one value past these.
        QCOMPARE(std::to_underlying(wire::LastValue<Action>::kValue), 23);
        QCOMPARE(std::to_underlying(wire::LastValue<EventKind>::kValue), 14);
        QCOMPARE(std::to_underlying(wire::LastValue<JobKind>::kValue), 4);
        QCOMPARE(std::to_underlying(wire::LastValue<BlockVerdict>::kValue), 4);
    }

    void anExpandedGeometryCrossesTheSocketAndTheCatalogue() {
        KnownArray array = array_;
        array.geometry =
            Geometry::forVolume(2, 1 << 20, kDefaultChunkBytes, Checksums::With)->expandedTo(64 << 20).value();
        QCOMPARE(wire::fromBytes<Geometry>(wire::toBytes(array.geometry)).value(), array.geometry);
        QVERIFY(saveEntry(array));
        QCOMPARE(loadEntry(array).value().geometry, array.geometry);
    }

    void badMessagesGetAnErrorAndHarmNobody() {
        QVERIFY(errorIn(RawClient(socketPath()).say("{'Hello': {'version': 2}}")).contains("version 1"));
        QVERIFY(errorIn(RawClient(socketPath()).exchange({}, 0xFFFFFFFF)).contains("at most"));
        QVERIFY(errorIn(RawClient(socketPath()).exchange("GET / HTTP/1.1")).contains("not understood"));
        for (const QByteArray command :
             {"{'Explode': {}}", "{'SetOffline': {'member': 3}}", "{'ReadVolume': {'length': -1}}",
              "{'ReadVolume': {'offset': -1, 'length': 9}}", "{'InjectFault': {'kind': 99}}",
              "{'SetStorm': {'storm': {'faultsPerMinute': 1e99}}}", "{'StartGrow': {}}"}) {
            RawClient client(socketPath());
            client.say("{'Hello': {'version': 1}}");
            QVERIFY2(!errorIn(client.say("{'Request': {'command': " + command + "}}")).isEmpty(), command);
        }
        QCOMPARE(owner_->call(GetSnapshot{}).value().headline.severity, Severity::Good);
    }

    void anEnumerationPastItsLastValueIsNotUnderstood() {
        for (const QByteArray command :
             {"{'InjectFault': {'kind': 7}}", "{'InjectFault': {'kind': -1}}", "{'SteerJob': {'order': 99}}",
              "{'QueryEvents': {'filter': {'atLeast': 3}}}", "{'QueryEvents': {'filter': {'kinds': [200]}}}"}) {
            RawClient client(socketPath());
            client.say("{'Hello': {'version': 1}}");
            QVERIFY2(errorIn(client.say("{'Request': {'command': " + command + "}}")).contains("not understood"),
                     command);
        }
    }

    void textKeepsItsEnglishAndCarriesItsPattern() {
        RawClient raw(socketPath());
        raw.say("{'Hello': {'version': 1}}");
        const QCborValue pulled = raw.say("{'Request': {'command': {'InjectFault': {'kind': 0, 'member': 'D1'}}}}");
        QCOMPARE(pulled["Response"]["reply"]["Text"].toString(), "Pulled out D1.");
        const QCborValue answer = raw.say("{'Request': {'command': {'GetSnapshot': {}}}}");
        QCOMPARE(answer["Response"]["reply"]["Snapshot"]["headline"]["title"].toString(),
                 "Degraded. All data is readable.");

        Session client(findArray("tank").value());
        QCOMPARE(client.call(InjectFault{.kind = FaultKind::PutBack, .member = Role::data(1)}).value(),
                 Message::tr("Put {} back.", Role::data(1)));
        QCOMPARE(client.call(SetOnline{Role::data(9)}).error().message,
                 owner_->call(SetOnline{Role::data(9)}).error().message);
    }

    void onlyTheAdminMayEraseAReusedDrive() {
        owner_.reset();
        const std::string image = array_.folder + "/D1.img";
        QVERIFY(checkGroupMay(Rescan{image}, array_));
        std::fstream(image, std::ios::in | std::ios::out) << std::string(510, 'x') << "\x55\xAA"; // A boot sector.
        QVERIFY(!checkGroupMay(Rescan{image}, array_));
        QVERIFY(checkGroupMay(Rescan{}, array_));
    }

    void savedBlocksAreWrittenAsInVersion1() {
        QFile fixture(FIVEFOLD_SOURCE_DIR "/tests/service/saved-blocks-1.jsonl");
        QVERIFY(fixture.open(QFile::ReadOnly));
        const QByteArray released = fixture.readAll();
        const QJsonDocument header = QJsonDocument::fromJson(released.split('\n').at(0));
        const QJsonDocument block = QJsonDocument::fromJson(released.split('\n').at(1));
        const QByteArray bytes = QByteArray::fromBase64(block["base64"].toString().toLatin1());
        QCOMPARE(bytes.size(), 4096);

        const std::string path = home_->path("saved.jsonl");
        QVERIFY(createSavedBlocksFile(path, header["array"].toString().toStdString()));
        QVERIFY(saveBlocksTo(path)(Role::parse(block["member"].toString().toStdString()).value(),
                                   block["offset"].toInteger(), ByteVector(bytes.begin(), bytes.end())));
        QFile written(QString::fromStdString(path));
        QVERIFY(written.open(QFile::ReadOnly));
        QCOMPARE(written.readAll(), released);
    }

    void aClientSeesWhatTheOwnerSeesAndThenTakesOver() {
        Session client(findArray("tank").value());
        QVERIFY(
            client.call(InjectFault{.kind = FaultKind::Burst, .member = Role::data(2), .offset = 0, .length = 8192}));
        QCOMPARE(client.standing(), Session::Standing::Client);
        QVERIFY(client.call(ReadVolume{0, 1 << 20}).value() == ByteVector(1 << 20, 7));
        const Snapshot theirs = client.call(GetSnapshot{}).value();
        const Snapshot ours = owner_->call(GetSnapshot{}).value();
        QCOMPARE(theirs.array.members[0].path, array_.folder + "/D1.img");
        QCOMPARE(theirs.syndromes.recent.at(0).damage.sampleSyndrome,
                 ours.syndromes.recent.at(0).damage.sampleSyndrome);
        QCOMPARE(theirs.syndromes.dataOnlyBlocks, 2U);
        QCOMPARE(theirs.syndromes.fired, (std::array<std::uint64_t, 5>{2, 2, 2, 2, 2}));
        QCOMPARE(theirs.map.at(1, 0), MapCell::Repaired);
        QVERIFY(theirs.members[1].isWrong);
        QVERIFY(theirs.members[1].hasInjectedFault);

        QVERIFY(client.call(WriteVolume{3, {1, 2}}));
        owner_.reset();
        QVERIFY(client.call(FlushVolume{}));
        QCOMPARE(client.standing(), Session::Standing::Owner);
        QCOMPARE(client.call(ReadVolume{2, 3}).value(), (ByteVector{7, 1, 2}));
        QCOMPARE(client.call(GetSnapshot{}).value().members[1].wrongBlocks, 2U);
    }

    void opensTheCatalogueEntryAndLedgerOfVersion1() {
        const KnownArray key{.uuid = *Uuid::parse("00000000-0000-4000-8000-000000000001")};
        std::filesystem::create_directories(stateFolderOf(key));
        std::filesystem::copy(FIVEFOLD_SOURCE_DIR "/tests/service/array.json", stateFolderOf(key));
        std::filesystem::copy(FIVEFOLD_SOURCE_DIR "/tests/history/version1.db", historyPathOf(key));
        const KnownArray array = findArray("archive").value();
        QCOMPARE(array.geometry.volumeBytes(), 1U << 20);
        QCOMPARE(array.geometry.hasChecksums, false);
        QCOMPARE(array.care.alertCommand, (std::vector<std::string>{"/usr/bin/logger", "-t"}));
        History history(historyPathOf(array));
        const Ledger ledger = Ledger::load(history);
        QCOMPARE(ledger.members.at(Role::data(2)).wrongBlocks, 3U);
        QCOMPARE(ledger.jobs.at(0).view.state, JobState::Finished);
    }
};

FIVEFOLD_TEST(ProtocolTest)
#include "protocol_test.moc"
