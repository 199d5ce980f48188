#include "ui/widgets/row_order.h"

#include <numeric>

namespace fivefold::ui {
namespace {

/// Takes the digits at the start of the text, and returns them without their leading zeros.
QStringView takeDigits(QStringView& text) {
    const auto* end = std::ranges::find_if_not(text, [](QChar letter) { return letter.isDigit(); });
    const auto* first = std::find_if(text.begin(), end, [](QChar digit) { return digit.digitValue() != 0; });
    text = QStringView(end, text.end());
    return {first, end};
}

bool isBlankCell(const TableCell& cell) {
    return !cell.value && (cell.text.isEmpty() || cell.text == u"–");
}

bool isCellBefore(const TableCell& first, const TableCell& second) {
    return first.value || second.value ? first.value < second.value : compareNaturally(first.text, second.text) < 0;
}

} // namespace

std::weak_ordering compareNaturally(QStringView first, QStringView second) {
    while (!first.isEmpty() && !second.isEmpty()) {
        std::weak_ordering order = std::weak_ordering::equivalent;
        if (first.front().isDigit() && second.front().isDigit()) {
            const QStringView one = takeDigits(first);
            const QStringView other = takeDigits(second);
            order = one.size() != other.size() ? one.size() <=> other.size() : one.compare(other) <=> 0;
        } else {
            order = first.front().toCaseFolded().unicode() <=> second.front().toCaseFolded().unicode();
            first = first.sliced(1);
            second = second.sliced(1);
        }
        if (order != 0) {
            return order;
        }
    }
    return first.size() <=> second.size();
}

std::vector<int> rowOrderOf(const std::vector<TableRow>& rows, int column, Qt::SortOrder order) {
    std::vector<int> indices(rows.size());
    std::iota(indices.begin(), indices.end(), 0);
    if (column < 0) {
        return indices;
    }
    std::ranges::stable_sort(indices, [&](int one, int other) {
        const TableCell& first = rows[one].cells.at(column);
        const TableCell& second = rows[other].cells.at(column);
        if (isBlankCell(first) || isBlankCell(second)) {
            return !isBlankCell(first);
        }
        return order == Qt::AscendingOrder ? isCellBefore(first, second) : isCellBefore(second, first);
    });
    return indices;
}

} // namespace fivefold::ui
