#include "ui/welcome/manual_view.h"

#include "ui/widgets/theme.h"

#include <QDesktopServices>
#include <QFile>
#include <QRegularExpression>
#include <QTextBlock>
#include <QTextTable>

namespace fivefold::ui {
namespace {

/// As the manual's links spell it, since Qt gives headings no anchors.
QString anchorOfHeading(const QString& heading) {
    static const QRegularExpression punctuation(R"([^\w -])");
    return heading.toLower().remove(punctuation).replace(' ', '-');
}

void restyleManualText(QTextCursor& cursor) {
    constexpr int kPictureWidth = 680;
    QTextCharFormat format = cursor.charFormat();
    if (format.isImageFormat()) {
        format.setProperty(QTextFormat::ImageWidth, kPictureWidth);
    } else if (format.isAnchor()) {
        format.setForeground(ink(Tone::Accent));
    } else if (format.fontFixedPitch()) {
        format.setFont(themeFont(TextStyle::Mono));
    } else {
        return;
    }
    cursor.setCharFormat(format);
}

void restyleManualBlock(const QTextBlock& block) {
    QList<QTextCursor> pieces;
    for (auto part = block.begin(); !part.atEnd(); ++part) {
        QTextCursor& piece = pieces.emplace_back(block);
        piece.setPosition(part.fragment().position());
        piece.setPosition(piece.position() + part.fragment().length(), QTextCursor::KeepAnchor);
    }
    std::ranges::for_each(pieces, restyleManualText);
    QTextCursor cursor(block);
    QTextBlockFormat format = block.blockFormat();
    if (format.nonBreakableLines()) {
        format.setNonBreakableLines(false);
        cursor.setBlockFormat(format);
    }
    if (format.headingLevel() > 0) {
        format.setTopMargin(block.previous().isValid() ? 20 : 0);
        format.setBottomMargin(6);
        cursor.setBlockFormat(format);
        QTextCharFormat anchor;
        anchor.setAnchor(true);
        anchor.setAnchorNames({anchorOfHeading(block.text())});
        cursor.movePosition(QTextCursor::NextCharacter, QTextCursor::KeepAnchor);
        cursor.mergeCharFormat(anchor);
    }
}

} // namespace

ManualView::ManualView(QWidget* parent) : QTextBrowser(parent) {
    setObjectName("manual");
    setAccessibleName(tr("Manual"));
    setFrameShape(QFrame::NoFrame);
    setOpenLinks(false);
    // Otherwise the Tab key stops at every link of a long page.
    setTextInteractionFlags(Qt::TextSelectableByMouse | Qt::LinksAccessibleByMouse);
    setFocusPolicy(Qt::StrongFocus);
    connect(this, &QTextBrowser::anchorClicked, this, &ManualView::follow);
    // Going back does not pass through doSetSource().
    connect(this, &QTextBrowser::sourceChanged, this, &ManualView::restyle);
}

void ManualView::follow(const QUrl& link) {
    if (link.scheme().startsWith("http")) {
        QDesktopServices::openUrl(link);
    } else if (const QUrl page = source().resolved(link); QFile::exists(':' + page.path())) {
        setSource(page);
    }
}

void ManualView::doSetSource(const QUrl& page, QTextDocument::ResourceType /*type*/) {
    QTextBrowser::doSetSource(page, QTextDocument::MarkdownResource);
    if (page.hasFragment()) {
        scrollToAnchor(page.fragment());
    }
}

void ManualView::restyle() {
    QTextCursor edit(document());
    edit.beginEditBlock();
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
        restyleManualBlock(block);
    }
    for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
        if (auto* table = qobject_cast<QTextTable*>(frame)) {
            QTextTableFormat format = table->format();
            format.setBorderCollapse(true);
            format.setBorder(1);
            format.setBorderStyle(QTextFrameFormat::BorderStyle_Solid);
            format.setBorderBrush(surfaces().line);
            format.setCellPadding(5);
            format.setTopMargin(6);
            format.setBottomMargin(10);
            table->setFormat(format);
        }
    }
    edit.endEditBlock();
}

} // namespace fivefold::ui
