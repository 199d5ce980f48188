#include "ui/actions/array_tab.h"

#include "ui/widgets/controls.h"

namespace fivefold::ui {

ArrayTab::ArrayTab(ArrayActions& actions, QWidget* parent)
    : QWidget(parent), actions_(actions), column_(makeColumn({}, kCardSpacing)) {
    column_->setContentsMargins(kPageMargin, 0, kPageMargin, 12);
    setLayout(makeColumn({makeScrolled(column_)}));
}

} // namespace fivefold::ui
