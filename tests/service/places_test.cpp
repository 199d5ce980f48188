#include "core/service/advice/advice.h"
#include "core/service/advice/alerts.h"
#include "core/service/api/member_figures.h"
#include "core/service/api/places.h"
#include "core/service/record/drive_identity.h"
#include "core/service/record/place_book.h"
#include "core/service/wire/fields.h"
#include "tests/support/test_registry.h"

#include <QDir>
#include <QTemporaryDir>

using namespace fivefold;

class PlacesTest : public QObject {
    Q_OBJECT

    /// A healthy 4 + 5, whose first members are in these domains.
    static Snapshot snapshotIn(const std::vector<std::string>& domains) {
        Snapshot snapshot{.knowsPlaces = true};
        snapshot.array.geometry = *Geometry::forVolume(4, 1 << 20);
        snapshot.array.state = ArrayState::Healthy;
        for (std::size_t index = 0; index < 9; ++index) {
            snapshot.array.members.push_back({Role::at(static_cast<int>(index), 4), MemberState::Online});
            snapshot.members.push_back({.place = {.domain = index < domains.size() ? domains[index] : ""}});
        }
        return snapshot;
    }

    static void put(const QTemporaryDir& tree, const QString& name, const QByteArray& contents = {}) {
        QFile file(tree.filePath(name));
        QVERIFY(QDir().mkpath(QFileInfo(file).path()) && file.open(QFile::WriteOnly));
        file.write(contents);
    }

private slots:
    void aDomainIsTooLargeFromFiveMembersUntilItHoldsAll() {
        for (std::size_t count = 0; count <= 9; ++count) {
            QCOMPARE(warningsOf(snapshotIn(std::vector<std::string>(count, "A"))).size(),
                     count > 4 && count < 9 ? 1U : 0U);
        }
    }

    void spellingsOfADomainAreOneDomain() {
        const Snapshot snapshot = snapshotIn(
            {"Étagère 1", "étagère  1", "E\u0301TAGE\u0300RE 1", "Étagère\u00a01", "Étagère １", "Étagère 11"});
        QCOMPARE(domainsOf(snapshot).size(), 2U);
        QCOMPARE(findDomain(snapshot, " ÉTAGÈRE 1")->members.size(), 5U);
        QCOMPARE(findDomain(snapshot, "Etagere 1").error().message.english(),
                 "No member is in the domain \"Etagere 1\". The domains are \"Étagère 1\" and \"Étagère 11\".");
    }

    void theDomainOfAnExportIsItsHost() {
        const auto domainAt = [](const char* path) { return defaultPlaceOf({.path = path}).domain; };
        QCOMPARE(domainAt("nbd://Store-1.example:10810/disk"), "store-1.example");
        QCOMPARE(domainAt("nbds://me@store-1.example/?tls-psk-file=/etc/key"), "store-1.example");
        QCOMPARE(domainAt("nbd://[fd00::1]:10809"), "fd00::1");
        QCOMPARE(domainAt("nbd+unix:///?socket=/run/a.sock"), "");
        QCOMPARE(domainAt("/srv/tank/D1.img"), "");
    }

    void textIsOneShortLine() {
        QCOMPARE(checkedPlaceText("\u3000 前面 3 \n").value_or("refused"), "前面 3");
        QCOMPARE(checkedPlaceText("\u200b ").value_or("refused"), "");
        QVERIFY(checkedPlaceText(QString("😀").repeated(100).toStdString()));
        for (const std::string& text : {std::string(101, 'a'), std::string("a\nb"), std::string("a\x1b[2J"),
                                        std::string("caf\xe9"), std::string("a\0b", 3)}) {
            QVERIFY2(!checkedPlaceText(text), text.c_str());
        }
    }

    void everyAlertAndTheHeadlineNameTheDrive() {
        Snapshot snapshot = snapshotIn({});
        snapshot.array.members[2].isUnreliable = true;
        snapshot.members[2] = {.wrongBlocks = 3,
                               .smart = SmartReading{SmartVerdict::Failing},
                               .drive = {.serial = "Z1X", .slot = "Slot 03"}};
        advise(snapshot, {});
        const std::string sentence = "D3 has the serial Z1X, and is in bay \"Slot 03\".";
        QVERIFY(snapshot.headline.detail.english().ends_with(sentence));
        const std::vector<Alert> news = reviewAlerts(snapshot.alerts, snapshot, 0);
        QCOMPARE(news.size(), 3U);
        for (const Alert& alert : news) {
            QVERIFY2(alert.message.english().ends_with(sentence), alert.message.english().c_str());
            QCOMPARE(alert.serial, "Z1X");
        }
        snapshot.members[2].place.bay = "top";
        QVERIFY(reviewAlerts(snapshot.alerts, snapshot, 1).empty());
        QCOMPARE(snapshot.alerts.front().bay, "top");
    }

    void anOwnerOfTheFirstReleaseIsRecognised() {
        QCborMap sent = wire::encode(snapshotIn({})).toMap();
        Snapshot received;
        QVERIFY(wire::decode(sent, received));
        QVERIFY(checkKnowsPlaces(received));
        sent.remove(QString("knowsPlaces"));
        received = {};
        QVERIFY(wire::decode(sent, received));
        QVERIFY(checkKnowsPlaces(received).error().message.english().contains("an earlier release"));
    }

    void aMemberIsComparedWithTheOthersThatAreInUse() {
        Snapshot snapshot = snapshotIn({});
        for (int index = 0; index < 6; ++index) {
            snapshot.array.members[index].readLatency = std::array{90, 1, 2, 4, 8, 1000}.at(index);
        }
        snapshot.array.members[5].state = MemberState::Failed;
        QCOMPARE(medianOfOthers(figuresOf(snapshot, Figure::ReadLatency), 0), 3.0);
        QVERIFY(!medianOfOthers(figuresOf(snapshot, Figure::WriteLatency), 0));
    }

    void aFormerDrivesReadingsAreLeftOut() {
        const Trends trends{.smart = {{1, {}, {.serial = "old"}}, {2, {}, {.serial = "new"}}}};
        const std::vector<SmartRecord> own = readingsOfDrive(trends, {.smart = SmartReading{.serial = "new"}});
        QCOMPARE(own.size(), 1U);
        QCOMPARE(own.front().timeMs, 2);
    }

    void aDriveIsKnownByItsSerialAndNotItsPath() {
        QVERIFY(isSameDrive({.path = "/dev/sdb", .serial = "WD 1"}, {.path = "/dev/sdq", .serial = "WD_1"}));
        QVERIFY(!isSameDrive({.path = "/dev/sdb", .serial = "WD1"}, {.path = "/dev/sdb", .serial = "WD2"}));
        QVERIFY(!haveOtherSlots({.enclosure = "0:0:8:0", .slot = "3"}, {.enclosure = "1:0:8:0", .slot = "3"}));
        QVERIFY(haveOtherSlots({.enclosure = "0x5001", .slot = "3"}, {.enclosure = "0x5002", .slot = "3"}));
    }

    void aSlotIsFoundThroughPartitionsAndMultipath() {
        const QTemporaryDir tree;
        const std::string sysfs = tree.path().toStdString();
        for (const char* file :
             {"class/enclosure/0:0:8:0/Slot 03  /locate", "class/enclosure/0:0:8:0/Slot 03  /device/block/sdc/size",
              "class/enclosure/0:0:8:0/Slot 04  /locate", "class/block/sdc/sdc1/partition",
              "class/block/dm-0/slaves/sdc", "class/block/dm-0/slaves/sdx", "class/block/md0/slaves/sdc",
              "class/block/md0/slaves/sdd"}) {
            put(tree, file);
        }
        put(tree, "class/enclosure/0:0:8:0/id", "0x5001\n");
        put(tree, "class/enclosure/0:0:8:0/device/model", "SC846   \n");
        put(tree, "class/block/dm-0/dm/uuid", "mpath-35000\n");
        QVERIFY(QFile::link("sdc/sdc1", tree.filePath("class/block/sdc1")));
        const std::vector<EnclosureSlot> all = listSlots(sysfs);
        QCOMPARE(all.size(), 2U);
        QCOMPARE(all[0].enclosure, "SC846 0x5001");
        QCOMPARE(all[0].name, "Slot 03");
        for (const char* name : {"sdc", "sdc1", "dm-0"}) {
            QCOMPARE(slotHolding(disksBeneath(name, sysfs), all), all.data());
        }
        for (const char* name : {"sdd", "md0"}) {
            QCOMPARE(slotHolding(disksBeneath(name, sysfs), all), nullptr);
        }
    }

    void readsVersionOneOfTheFile() {
        const PlaceBook book(QFINDTESTDATA("places-1.json").toStdString());
        QVERIFY(book.places() == (std::map<Role, Place>{{Role::data(3), {"front 3", "Étagère A"}}}));
    }

    void aFileThatCannotBeReadIsNeverLost() {
        const QTemporaryDir folder;
        const std::string path = folder.filePath("places.json").toStdString();
        put(folder, "places.json", "{\"version\": 2}");
        QCOMPARE(PlaceBook(path).record(Role::data(1), "1", {}).error().message.english(),
                 path + " was written by a later version of Fivefold.");
        put(folder, "places.json", "{\"vers");
        PlaceBook book(path);
        QVERIFY(!book.problem().empty());
        QVERIFY(book.record(Role::data(1), "1", {}));
        QVERIFY(book.problem().empty());
        QCOMPARE(QDir(folder.path()).entryList({"places.json.damaged-*"}).size(), 1);
        QCOMPARE(PlaceBook(path).places()[Role::data(1)].bay, "1");
    }
};

FIVEFOLD_TEST(PlacesTest)
#include "places_test.moc"
