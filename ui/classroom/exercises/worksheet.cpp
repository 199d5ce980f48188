#include "ui/classroom/exercises/worksheet.h"

#include "core/sim/classroom/exercise.h"
#include "ui/language/text.h"

#include <QBuffer>
#include <QCoreApplication>
#include <QPdfWriter>
#include <QTextDocument>

namespace fivefold::ui {
namespace {

class WorksheetHtml {
    Q_DECLARE_TR_FUNCTIONS(fivefold::ui::Worksheet)

public:
    static QString of(int seed) {
        const std::vector<Exercise> exercises = makeExercises(seed);
        QString html = tag("h1", tr("Fivefold worksheet, set %1").arg(seed)) +
                       tag("p", tr("Name: %1").arg(QString(40, '_'))) + reference(exercises.back().stripe->code());
        for (int number = 1; const Exercise& exercise : exercises) {
            html += question(number++, exercise);
        }
        html += "<h1 style='page-break-before: always'>" + tr("Answer key, set %1").arg(seed).toHtmlEscaped() + "</h1>";
        for (int number = 1; const Exercise& exercise : exercises) {
            html += answer(number++, exercise);
        }
        return html;
    }

private:
    static QString tag(const QString& name, const QString& text) {
        return '<' + name + '>' + text.toHtmlEscaped().replace('\n', "<br>") + "</" + name + '>';
    }

    static QString tag(const QString& name, const Message& text) { return tag(name, qt(text)); }

    static QString table(const QList<std::vector<Message>>& rows) {
        QString html =
            "<table border='1' cellspacing='0' cellpadding='3' width='100%' style='border-collapse: collapse'>";
        for (const auto& row : rows) {
            html += "<tr>";
            for (const Message& cell : row) {
                html += QString("<td align='center' width='%1%'>").arg(100 / row.size()) +
                        tag(&row == &rows.first() ? "b" : "span", cell) + "</td>";
            }
            html += "</tr>";
        }
        return html + "</table>";
    }

    static std::vector<Message> memberNames(const Code& code) {
        std::vector<Message> names(code.memberCount());
        std::ranges::generate(names, [&, member = 0]() mutable { return Message::plain(code.name(member++)); });
        return names;
    }

    static QString reference(const Code& code) {
        QList<std::vector<Message>> powers(2);
        for (int exponent = 0; exponent < code.field().order(); ++exponent) {
            powers[0].push_back(Message::compose("g{}", superscript(exponent)));
            powers[1].push_back(Message::compose("{}", code.field().exp(exponent)));
        }
        QList<std::vector<Message>> matrix{memberNames(code)};
        for (int row = 0; row < kParityCount; ++row) {
            auto& entries = matrix.emplace_back();
            for (int member = 0; member < code.memberCount(); ++member) {
                entries.push_back(Message::compose("{}", code.column(member)[row]));
            }
        }
        return tag("p", tr("All arithmetic is in GF(16). Add by XOR. Multiply by adding exponents, modulo 15:")) +
               table(powers) +
               tag("p", tr("The parity-check matrix H. A data member's locator a is the second entry of its column:")) +
               table(matrix);
    }

    static QString heading(int number, const Exercise& exercise, bool startsPage = false) {
        return (startsPage ? "<h3 style='page-break-before: always'>" : "<h3>") +
               qt(Message::compose("{}. {}", number, exercise.title)).toHtmlEscaped() + "</h3>";
    }

    static QString question(int number, const Exercise& exercise) {
        constexpr int onFirstPage = 4;
        QString html = heading(number, exercise, number == onFirstPage + 1) + "<p>" + tag("span", exercise.question) +
                       "<br><small>" + tag("i", exercise.hint) + "</small></p>";
        if (exercise.stripe) {
            html += table({memberNames(exercise.stripe->code()), exercise.given});
        }
        QStringList blanks;
        for (const Blank& blank : exercise.blanks) {
            blanks.append(qt(blank.label).toHtmlEscaped() + ":&nbsp;_______");
        }
        return html + "<p style='margin-top: 16px; margin-bottom: 12px'>" + blanks.join(" &nbsp;&nbsp; ") + "</p>";
    }

    static QString answer(int number, const Exercise& exercise) {
        QStringList answers;
        for (const Blank& blank : exercise.blanks) {
            answers.append(qt(blank.label) + ": " + qt(exercise.answerTo(blank)));
        }
        QString html = heading(number, exercise) + "<p>" + tag("b", answers.join(";  ")) + "</p><ol>";
        for (const StepText& step : exercise.solution) {
            html += tag("li", qt(step.title) + ": " + qt(step.formula));
        }
        return html + "</ol>";
    }
};

} // namespace

QString worksheetHtml(int seed) {
    return WorksheetHtml::of(seed);
}

QByteArray worksheetPdf(int seed) {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setPageSize(QPageSize(QPageSize::A4));
    writer.setTitle(QStringLiteral("Fivefold"));
    QTextDocument document;
    QFont font = document.defaultFont();
    font.setPointSizeF(9.5);
    document.setDefaultFont(font);
    document.setHtml(worksheetHtml(seed));
    document.print(&writer);
    return buffer.data();
}

} // namespace fivefold::ui
