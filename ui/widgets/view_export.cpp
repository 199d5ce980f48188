#include "ui/widgets/view_export.h"

#include "core/service/client/background.h"
#include "core/service/system/saved_file.h"
#include "ui/language/text.h"
#include "ui/widgets/file_chooser.h"
#include "ui/widgets/toast.h"

#include <QAbstractButton>
#include <QAbstractScrollArea>
#include <QAbstractSpinBox>
#include <QBuffer>
#include <QComboBox>
#include <QFileInfo>
#include <QPainter>
#include <QScrollBar>
#include <QSvgGenerator>

namespace fivefold::ui {
namespace {

constexpr int kPictureMargin = 12;
constexpr int kLargestPictureSide = 5000;

struct ExportText {
    Q_DECLARE_TR_FUNCTIONS(fivefold::ui::Export)
};

/// Each round of events carries a change of size up one level of layouts.
void settleLayouts() {
    constexpr int deepest = 6;
    for (int level = 0; level < deepest; ++level) {
        QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
    }
}

/// Grows the view until nothing in it needs scrolling. Cards share the new room, so it takes several rounds.
/// What is too large for any picture, such as the table of a big field, stays as it is scrolled.
void expandScrollAreas(QWidget* view) {
    const auto rangeOf = [](const QScrollBar* bar) { return bar->isVisible() ? bar->maximum() : 0; };
    for (int round = 0; round < 24; ++round) {
        QSize hidden(0, 0);
        for (const auto* area : view->findChildren<QAbstractScrollArea*>()) {
            const QSize beyond(rangeOf(area->horizontalScrollBar()), rangeOf(area->verticalScrollBar()));
            // The file dialog is among the children too.
            if (area->window() == view->window() && beyond.width() + beyond.height() < kLargestPictureSide) {
                hidden = hidden.expandedTo(beyond);
            }
        }
        if (hidden.isNull()) {
            return;
        }
        const QSize extra(hidden.width() > 0 ? hidden.width() + 16 : 0, hidden.height() > 0 ? hidden.height() + 16 : 0);
        view->setMinimumSize((view->size() + extra).boundedTo({kLargestPictureSide, kLargestPictureSide}));
        settleLayouts();
    }
}

/// While it lives, the view has no buttons, and its lists and counters show only their values.
class FigureLook {
public:
    explicit FigureLook(QWidget* view) : focused_(view->window()->focusWidget()) {
        for (QWidget* widget : view->findChildren<QWidget*>()) {
            if (!widget->isVisible() || widget->window() != view->window()) {
                continue;
            }
            const QVariant wish = widget->property("inFigures");
            if (wish.isValid() ? !wish.toBool() : qobject_cast<QAbstractButton*>(widget) != nullptr) {
                hidden_.append(widget);
                widget->hide();
            } else if (qobject_cast<QComboBox*>(widget) != nullptr ||
                       qobject_cast<QAbstractSpinBox*>(widget) != nullptr) {
                flattened_.append(widget);
                widget->setStyleSheet("* { border-color: transparent; } *::down-arrow, *::up-arrow { image: none; }");
            }
        }
        if (QWidget* focused = view->window()->focusWidget()) {
            focused->clearFocus();
        }
        settleLayouts();
    }
    FigureLook(const FigureLook&) = delete;
    FigureLook& operator=(const FigureLook&) = delete;

    ~FigureLook() {
        for (QWidget* widget : std::as_const(hidden_)) {
            widget->show();
        }
        for (QWidget* widget : std::as_const(flattened_)) {
            widget->setStyleSheet({});
        }
        if (focused_ != nullptr) {
            focused_->setFocus();
        }
    }

private:
    QWidget* focused_;
    QWidgetList hidden_;
    QWidgetList flattened_;
};

void paintPicture(QWidget* view, QPaintDevice* device, QSize size) {
    QPainter painter(device);
    painter.fillRect(QRect({}, size), surfaces().page);
    view->render(&painter, {kPictureMargin, kPictureMargin}, {}, QWidget::DrawChildren);
}

FileContents pictureOf(QWidget* view, bool asSvg) {
    const FigureLook look(view);
    const QSize usualMinimum = view->minimumSize();
    expandScrollAreas(view);
    for (auto* area : view->findChildren<QAbstractScrollArea*>()) {
        // It drops a scroll bar that it no longer needs by a queued call.
        QCoreApplication::sendPostedEvents(area, QEvent::MetaCall);
    }
    const QSize size = view->size() + 2 * QSize(kPictureMargin, kPictureMargin);
    FileContents contents;
    if (asSvg) {
        QBuffer buffer;
        QSvgGenerator generator;
        generator.setOutputDevice(&buffer);
        generator.setResolution(view->logicalDpiX());
        generator.setSize(size);
        generator.setViewBox(QRect({}, size));
        generator.setTitle(QStringLiteral("Fivefold"));
        paintPicture(view, &generator, size);
        contents = [drawing = buffer.data()] { return drawing; };
    } else {
        QImage image(2 * size, QImage::Format_RGB32);
        image.setDevicePixelRatio(2);
        paintPicture(view, &image, size);
        contents = [image] {
            QBuffer buffer;
            image.save(&buffer, "PNG");
            return buffer.data();
        };
    }
    view->setMinimumSize(usualMinimum);
    settleLayouts();
    return contents;
}

} // namespace

void saveInBackground(const QString& path, const FileContents& contents, Toast* toast) {
    const auto write = [path, contents] {
        return saveFile(QFile::encodeName(path).toStdString(), contents().toStdString());
    };
    runInBackground(toast, write, [toast, path](const Status& saved) {
        if (saved) {
            toast->announce(Tone::Good, ExportText::tr("Saved"), path);
        } else {
            toast->announce(Tone::Danger, ExportText::tr("Nothing was saved"), qt(saved.error().message));
        }
    });
}

void exportPicture(QWidget* view, const QString& suggestedName, Toast* toast) {
    const QStringList filters{ExportText::tr("PNG picture (*.png)"), ExportText::tr("SVG drawing (*.svg)")};
    chooseWhereToSave(view, ExportText::tr("Export a picture"), suggestedName, filters,
                      [view, toast](const QString& path) {
                          const QString suffix = QFileInfo(path).suffix().toLower();
                          if (suffix != "png" && suffix != "svg") {
                              toast->announce(Tone::Danger, ExportText::tr("Nothing was saved"),
                                              ExportText::tr("A picture's name must end in .png or .svg."));
                              return;
                          }
                          saveInBackground(path, pictureOf(view, suffix == "svg"), toast);
                      });
}

} // namespace fivefold::ui
