#include "tests/ui/pseudo_language.h"

#include "ui/widgets/chart_view.h"
#include "ui/widgets/table.h"

#include <QAbstractButton>
#include <QAction>
#include <QBuffer>
#include <QComboBox>
#include <QDir>
#include <QLabel>
#include <QLineEdit>
#include <QProcess>
#include <QRegularExpression>
#include <QSvgGenerator>
#include <QTabBar>
#include <QTextDocumentFragment>
#include <QXmlStreamReader>

namespace fivefold::test {
namespace {

QStringList paintedBy(QWidget* widget) {
    QBuffer buffer;
    QSvgGenerator drawing;
    drawing.setOutputDevice(&buffer);
    drawing.setSize(widget->size());
    widget->render(&drawing, {}, {}, {});
    QStringList texts;
    for (QXmlStreamReader svg(buffer.data()); !svg.atEnd();) {
        if (svg.readNext() == QXmlStreamReader::StartElement && svg.name() == u"text") {
            texts << svg.readElementText();
        }
    }
    return texts;
}

QStringList cellsOf(const QAbstractItemModel& model) {
    QStringList texts;
    for (int column = 0; column < model.columnCount(); ++column) {
        texts << model.headerData(column, Qt::Horizontal).toString();
        for (int row = 0; row < model.rowCount(); ++row) {
            texts << model.index(row, column).data().toString();
        }
    }
    return texts;
}

QStringList ownTextsOf(QWidget* widget) {
    if (const auto* label = qobject_cast<QLabel*>(widget)) {
        return {label->text()};
    }
    if (const auto* line = qobject_cast<QLineEdit*>(widget)) {
        // A spin box's line holds its prefix and suffix. Any other holds the user's text.
        return {line->placeholderText(), line->parent()->inherits("QAbstractSpinBox") ? line->text() : QString()};
    }
    if (const auto* choice = qobject_cast<QComboBox*>(widget)) {
        return cellsOf(*choice->model());
    }
    if (const auto* view = qobject_cast<QAbstractItemView*>(widget)) {
        return cellsOf(*view->model()) + (view->model()->rowCount() == 0 ? paintedBy(view->viewport()) : QStringList());
    }
    if (const auto* chart = qobject_cast<ui::ChartView*>(widget)) {
        return paintedBy(chart->viewport());
    }
    QStringList texts;
    if (const auto* tabs = qobject_cast<QTabBar*>(widget)) {
        for (int index = 0; index < tabs->count(); ++index) {
            texts << tabs->tabText(index);
        }
    } else if (const auto* button = qobject_cast<QAbstractButton*>(widget)) {
        texts << button->text();
    }
    const bool isOurs = QByteArray(widget->metaObject()->className()).startsWith("fivefold");
    return isOurs ? texts + paintedBy(widget) : texts;
}

} // namespace

QString pseudo(const QString& english) {
    static const QString plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    static const QString accented = "áƀçďéƒğĥíĵķľḿñóṕǫŕšťúṽŵẋýžÁƁÇĎÉḞĞĤÍĴĶĽḾÑÓṔǪŔŠŤÚṼŴẊÝŽ";
    static const QRegularExpression pieces(R"(\{\w*\}|%L?[n\d]|\*\.\w+|.)",
                                           QRegularExpression::DotMatchesEverythingOption);
    QString text;
    for (const QRegularExpressionMatch& piece : pieces.globalMatch(english)) {
        const qsizetype letter = piece.capturedLength() == 1 ? plain.indexOf(piece.captured()) : -1;
        text += letter < 0 ? piece.captured() : accented.at(letter);
    }
    return text;
}

QList<SourceText> extractedTexts() {
    QFile file(FIVEFOLD_TEMPLATE);
    file.open(QIODevice::ReadOnly);
    QList<SourceText> texts;
    QString context;
    for (QXmlStreamReader xml(&file); !xml.atEnd();) {
        if (xml.readNext() != QXmlStreamReader::StartElement) {
            continue;
        }
        if (xml.name() == u"name") {
            context = xml.readElementText();
        } else if (xml.name() == u"message") {
            texts.append({.context = context, .hasPlural = xml.attributes().hasAttribute("numerus")});
        } else if (xml.name() == u"source") {
            texts.last().source = xml.readElementText();
        } else if (xml.name() == u"comment") {
            texts.last().comment = xml.readElementText();
        }
    }
    return texts;
}

bool writePseudoCatalogue(const QList<SourceText>& texts, const QString& path) {
    QString xml = R"(<TS version="2.1" language="eo">)";
    for (const auto& [context, source, comment, hasPlural] : texts) {
        const auto form = [](const QString& english) {
            return "<numerusform>" + pseudo(english).toHtmlEscaped() + "</numerusform>";
        };
        const QString translation =
            hasPlural ? form(source) + form(comment.isEmpty() ? source : comment) : pseudo(source).toHtmlEscaped();
        xml +=
            QString(R"(<context><name>%1</name><message numerus="%2"><source>%3</source><comment>%4</comment>)"
                    "<translation>%5</translation></message></context>")
                .arg(context, hasPlural ? "yes" : "no", source.toHtmlEscaped(), comment.toHtmlEscaped(), translation);
    }
    QDir().mkpath(QFileInfo(path).path());
    QFile file(path + ".ts");
    return file.open(QIODevice::WriteOnly) && file.write((xml + "</TS>").toUtf8()) > 0 && file.flush() &&
           QProcess::execute(FIVEFOLD_LRELEASE, {"-silent", file.fileName(), "-qm", path}) == 0;
}

QStringList textsIn(QWidget* window) {
    QStringList texts;
    for (QWidget* widget : window->findChildren<QWidget*>() + QList{window}) {
        if (!widget->isVisible()) {
            continue;
        }
        texts << widget->windowTitle() << widget->accessibleName() << widget->accessibleDescription()
              << QTextDocumentFragment::fromHtml(widget->toolTip()).toPlainText() << ownTextsOf(widget);
        for (const QAction* action : widget->actions()) {
            texts << action->text() << action->toolTip();
        }
    }
    return texts;
}

QStringList untranslatedAmong(const QStringList& texts) {
    static const QRegularExpression neutral(R"((^|\s)/\S+|\bGF\(|\b[0-9A-F]{2}\b)");
    static const QRegularExpression word("[A-Za-z]{2}");
    QStringList found;
    for (const QString& text : texts) {
        if (QString(text).remove(neutral).contains(word)) {
            found << text;
        }
    }
    found.removeDuplicates();
    return found;
}

} // namespace fivefold::test
