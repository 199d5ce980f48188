#include "ui/classroom/lab/large_type.h"

#include <QVariant>

namespace fivefold::ui {

QSet<int> noteFontSizes(QWidget* root) {
    QSet<int> sizes;
    for (QWidget* widget : root->findChildren<QWidget*>() + QList{root}) {
        if (!widget->property("usualSize").isValid()) {
            widget->setProperty("usualSize", qRound(100 * widget->font().pointSizeF()));
        }
        sizes.insert(widget->property("usualSize").toInt());
    }
    return sizes;
}

QString largeTypeSheet(QWidget* root, double scale) {
    QString sheet;
    for (const int size : noteFontSizes(root)) {
        sheet += QStringLiteral("*[usualSize=\"%1\"] { font-size: %2pt; }").arg(size).arg(size * scale / 100);
    }
    return sheet;
}

void restoreFontSizes(QWidget* root) {
    for (QWidget* widget : QList{root} + root->findChildren<QWidget*>()) {
        const int usual = widget->property("usualSize").toInt();
        if (QFont font = widget->font(); usual > 0 && qRound(100 * font.pointSizeF()) != usual) {
            font.setPointSizeF(usual / 100.0);
            widget->setFont(font);
        }
    }
}

} // namespace fivefold::ui
