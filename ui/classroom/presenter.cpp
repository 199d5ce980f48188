#include "ui/classroom/presenter.h"

#include "ui/classroom/lab/large_type.h"
#include "ui/widgets/controls.h"

#include <QScreen>
#include <QShortcut>

namespace fivefold::ui {

Presenter::Presenter(QWidget* content) : QWidget(content->parentWidget(), Qt::Window), content_(content) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Fivefold"));
    const QRect screenArea = parentWidget()->screen()->geometry();
    // The classroom fits this size at its usual type, so it fits the screen at the ratio between them.
    constexpr QSizeF snug(824, 660);
    constexpr double leastScale = 1.15;
    const double fit = std::min(screenArea.width() / snug.width(), screenArea.height() / snug.height());
    setStyleSheet(largeTypeSheet(content, std::max(leastScale, fit)));
    setLayout(makeColumn({content}));
    connect(new QShortcut(QKeySequence::Cancel, this), &QShortcut::activated, this, &QWidget::close);
    connect(new QShortcut(Qt::Key_F5, this), &QShortcut::activated, this, &QWidget::close);
    setGeometry(screenArea);
    showFullScreen();
    activateWindow();
}

void Presenter::closeEvent(QCloseEvent* event) {
    parentWidget()->layout()->addWidget(content_);
    restoreFontSizes(content_);
    parentWidget()->activateWindow();
    emit ended();
    QWidget::closeEvent(event);
}

void presentOnF5(QWidget* page, const std::function<QWidget*()>& viewInFront) {
    new QShortcut(Qt::Key_F5, page, page, [viewInFront] {
        // Once a presenter has borrowed the contents, the view has none of its own.
        if (const QWidget* view = viewInFront(); view != nullptr) {
            if (auto* contents = view->findChild<QScrollArea*>({}, Qt::FindDirectChildrenOnly)) {
                new Presenter(contents);
            }
        }
    });
}

} // namespace fivefold::ui
