#include "core/sim/homework/moodle.h"
#include "tests/support/test_registry.h"

using namespace fivefold;

class DocumentsTest : public QObject {
    Q_OBJECT

private slots:
    /// A translation can put any sign into a sheet.
    void textStaysText() {
        const std::string text = "<b>&{1:SA:=x}\\input 50%_";
        const Document document{{Passage::Kind::Title, {{text}}}};
        QVERIFY(htmlPage(document).contains("<h1>&lt;b&gt;&amp;{1:SA:=x}\\input 50%_</h1>"));
        QVERIFY(latexSource(document).contains("\\sign{003C}{<}b\\sign{003E}{>}\\&\\sign{007B}{\\{}1:SA:=x"
                                               "\\sign{007D}{\\}}\\sign{005C}{\\backslash}input 50\\%\\_}"));
        const std::string question =
            moodleQuestion(text, makeExercise(0, 1), [&](const Message&) { return std::string(text); });
        const QString asked = QString::fromStdString(question).section("questiontext", 1, 1);
        QCOMPARE(asked.count('{'), 3);
        QVERIFY(!question.contains("<b>"));
    }
};

FIVEFOLD_TEST(DocumentsTest)
#include "documents_test.moc"
