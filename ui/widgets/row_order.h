#pragma once

#include "ui/widgets/table_model.h"

namespace fivefold::ui {

/// Ignores case, and reads a run of digits as a number, so that D2 comes before D10. QCollator does that only in some
/// locales.
std::weak_ordering compareNaturally(QStringView first, QStringView second);

/// The rows' indices, sorted by a column. Blank cells come last either way, and equal ones keep their order.
/// A negative column leaves the rows as they are.
std::vector<int> rowOrderOf(const std::vector<TableRow>& rows, int column, Qt::SortOrder order);

} // namespace fivefold::ui
