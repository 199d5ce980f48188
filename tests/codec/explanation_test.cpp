#include "core/codec/block_explanation.h"
#include "core/codec/decoder.h"
#include "tests/codec/brute_force.h"
#include "tests/codec/test_block.h"
#include "tests/support/test_registry.h"

#include <set>

using namespace fivefold;
using namespace fivefold::test;

class ExplanationTest : public QObject {
    Q_OBJECT

private slots:
    void tellsTheStoryOfTwoLiars() {
        const Code code(Field::of(4), 6);
        Trace trace;
        decodeSyndrome(code, code.syndrome(std::array<Symbol, 11>{3, 11, 7, 0, 2, 12, 15, 5, 14, 10, 11}), {}, &trace);
        const std::vector<StepText> text = describe(code, trace);
        QCOMPARE(text.size(), 6U);
        QCOMPARE(text[0].formula.english(), "s = (14, 4, 6, 13, 2) is not zero");
        QCOMPARE(text[1].formula.english(), "s₂ + s₃ + s₅ = 4 + 6 + 2 = 0");
        QCOMPARE(text[2].formula.english(), "D = s₂² + s₁s₃ = 1, so σ₁ = 1, σ₂ = 6");
        QCOMPARE(text[3].title.english(), "The roots name D2 and D5");
        QCOMPARE(trace[4].values, (std::vector<Symbol>{2, 3, 5, 11}));
        QCOMPARE(describe(code, trace[1], Notation::Polynomial).formula.english(),
                 "s₂ + s₃ + s₅ = x² + (x²+x) + x = 0");
    }

    void everyBranchHasWordsAndLeavesTheAnswerAlone() {
        auto random = seededRandom();
        const Code code(Field::of(3), 5);
        std::set<StepKind> seen;
        for (int trial = 0; trial < 12000; ++trial) {
            const MemberSet lost = Damage::pick(random, code.memberCount(), trial % 2 == 0 ? 0 : trial % 7, 0).lost;
            const CheckVector syndrome = syndromeAt(code, trial == 0 ? 0 : random());
            Trace trace;
            const auto errors = decodeSyndrome(code, syndrome, lost, &trace);
            QVERIFY(errors == decodeSyndrome(code, syndrome, lost));
            QCOMPARE(trace.back().kind == StepKind::GaveUp, !errors);
            for (const Step& step : trace) {
                seen.insert(step.kind);
                const StepText text = describe(code, step);
                QCOMPARE((text.title.english() + text.formula.english() + text.reason.english()).find_first_of("{}"),
                         std::string::npos);
            }
        }
        QCOMPARE(seen.size(), static_cast<std::size_t>(StepKind::GaveUp) + 1);
    }

    void explainsRealBlocks() {
        auto random = seededRandom();
        const auto explain = [&](const MemberSet& lost, const MemberSet& wrong) {
            TestBlock block(random, 8);
            block.scramble(random, unite(lost, wrong));
            return explainBlock(Code(Field::of(8), 8), lost, BlockDecoder(8).decode(block.buffers(), kBlockSize, lost));
        };
        const BlockExplanation degraded = explain({2}, {5});
        QCOMPARE(degraded.text.front().title.english(), "Count D3 as zero");
        QCOMPARE(degraded.text[4].title.english(), "The ratio names D6");
        QCOMPARE(degraded.text.back().title.english(), "Repair D6 throughout the block");
        QCOMPARE(explain({}, {0, 4, 9}).text[1].formula.english(),
                 "their syndromes span a space of dimension 3; columns in it: D1, D5 and P2");
        QCOMPARE(explain({0, 9}, {3, 4}).text.back().title.english(), "Suspect D4 and D5, but change nothing");
        QCOMPARE(explain({}, {0, 1, 2, 3}).steps.back().kind, StepKind::BlockUncorrectable);
        QCOMPARE(explain({0, 1, 2, 3, 4}, {}).text.front().title.english(), "Too much is lost");
        QVERIFY(explainBlock(Code(Field::of(8), 8), {13}, {}).steps.empty());
    }
};

FIVEFOLD_TEST(ExplanationTest)
#include "explanation_test.moc"
