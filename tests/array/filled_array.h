#pragma once

#include "tests/simulator/world/rig.h"
#include "tests/support/test_registry.h"

namespace fivefold::test {

inline constexpr std::uint64_t kChunk = 16 << 10;
inline constexpr std::uint64_t kStripe = 6 * kChunk;
inline constexpr std::uint64_t kStripes = 100;

constexpr Role d(int number) {
    return Role::data(number);
}
constexpr Role p(int number) {
    return Role::parity(number);
}

inline Geometry withChecksums(int dataCount = 6, std::uint64_t stripeCount = kStripes) {
    return {.chunkBytes = kChunk,
            .journalBlocks = 256,
            .stripeCount = stripeCount,
            .groupSizes = {dataCount},
            .hasChecksums = true};
}

/// A 6 + 5 array on simulated drives, full of random data, open and synced. Its helpers throw Violation.
struct FilledArray {
    explicit FilledArray(Geometry shape = {
                             .chunkBytes = kChunk, .journalBlocks = 256, .stripeCount = kStripes, .groupSizes = {6}});

    Array& array() { return rig.array(); }
    /// The drive that the role had at creation.
    Bay& bay(Role role) { return rig.bays()[role.index(geometry.dataCount())]; }
    MemberStatus member(Role role);
    MemberState state(Role role) { return member(role).state; }

    void corrupt(Role role, Range blocks);
    void unplug(std::initializer_list<Role> roles);
    void plugBack(std::initializer_list<Role> roles);
    void reopen(const OpenOptions& options = {});
    /// Makes them count as drives and not as images, and lets their delays pass on the rig's clock.
    void timeDrives();
    /// Returns the new drive.
    Bay& replace(Role role);
    JobReport scrub(const ScrubOptions& options = {});
    JobReport rebuild();

    [[nodiscard]] std::vector<std::uint8_t> dataArea(const Bay& of) const;
    /// Whether every member's data area is as it was after filling.
    bool isAsFilled();
    std::uint64_t bytesRead();
    std::uint64_t bytesWritten();
    [[nodiscard]] bool hasNotice(NoticeKind kind) const;

    Geometry geometry;
    Rig rig;
    JobControl control;
    std::vector<std::vector<std::uint8_t>> filledAreas;
};

/// For a test with the column `hasChecksums`.
inline void addRowsForBothFormats() {
    QTest::addColumn<bool>("hasChecksums");
    QTest::newRow("format 1") << false;
    QTest::newRow("format 2") << true;
}

/// The message of a failure, or "succeeded".
template <typename T>
QString messageOf(const Result<T>& result) {
    return result ? QStringLiteral("succeeded") : QString::fromStdString(result.error().message.english());
}

} // namespace fivefold::test

#define QVERIFY_OK(call) QCOMPARE(fivefold::test::messageOf(call), QStringLiteral("succeeded"))

/// The call must fail with this code, and with a message that has this text in it.
#define QVERIFY_FAILS(call, errorCode, text)                                                                           \
    do {                                                                                                               \
        const auto& outcome = (call);                                                                                  \
        const QString message = fivefold::test::messageOf(outcome);                                                    \
        QVERIFY2(!outcome, "It succeeded.");                                                                           \
        QVERIFY2(message.contains(text), qPrintable(message));                                                         \
        QCOMPARE(outcome.error().code, errorCode);                                                                     \
    } while (false)
