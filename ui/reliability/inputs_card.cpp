#include "ui/reliability/inputs_card.h"

#include "ui/widgets/controls.h"

#include <cmath>

namespace fivefold::ui {
namespace {

constexpr double kTerabyte = 1e12;
constexpr double kMegabyte = 1e6;

/// Keeps many decimals, for a sandbox's tiny members, but shows only those that it needs.
class TrimmedSpinBox : public QDoubleSpinBox {
protected:
    [[nodiscard]] QString textFromValue(double value) const override {
        QLocale plain = locale();
        plain.setNumberOptions(QLocale::OmitGroupSeparator);
        return plain.toString(value, 'f', QLocale::FloatingPointShortest);
    }
};

struct InputField {
    const char* name;
    QString label;
    QString suffix;
    InputRange range;
    double unit;
    int decimals;
    double step;
    QString prefix{};
};

} // namespace

InputsCard::InputsCard(QWidget* parent) : Card({}, {}, parent) {
    const InputRange exponents{-std::log10(kUnreadableRange.most), 20};
    const QList<InputField> fields{
        {"dataCount", tr("Data drives"), {}, kDataCountRange, 1, 0, 1},
        {"driveSize", tr("Size of each"), tr(" TB"), kDriveBytesRange, kTerabyte, 9, 1},
        {"failureRate", tr("Drives that fail"), tr("% a year"), kFailureRange, 1, 3, 0.5},
        {"rebuildSpeed", tr("Rebuild speed"), tr(" MB/s"), kRebuildRange, kMegabyte, 1, 10},
        {"unreadable", tr("Unreadable sectors"), tr(" bits"), exponents, 1, 1, 1, tr("1 in 10^")},
        {"silent", tr("Silently wrong blocks"), tr(" a drive-year"), kWrongBlocksRange, 1, 6, 0.01},
        {"scrubDays", tr("Scrub every"), tr(" days"), kScrubRange, 1, 2, 1},
        {"years", tr("Years ahead"), {}, kYearsRange, 1, 0, 1},
        {"shelfRate", tr("Shelves destroyed"), tr("% a year"), kFailureRange, 1, 6, 0.01},
        {"shelfDrives", tr("Drives on a shelf"), {}, kShelfDrivesRange, 1, 0, 1},
        {"batchRate", tr("Bad batch strikes"), tr("% a year"), kFailureRange, 1, 6, 0.1},
        {"batchKills", tr("A bad batch kills"), tr("% of drives"), kBatchKillRange, 1, 1, 5}};
    auto* grid = new QGridLayout;
    grid->setHorizontalSpacing(kCardSpacing);
    for (const InputField& field : fields) {
        const int index = static_cast<int>(boxes_.size());
        QDoubleSpinBox* box = boxes_.emplace_back(new TrimmedSpinBox);
        box->setObjectName(field.name);
        box->setAccessibleName(field.label);
        box->setDecimals(field.decimals);
        box->setRange(field.range.least / field.unit, field.range.most / field.unit);
        box->setSingleStep(field.step);
        box->setPrefix(field.prefix);
        box->setSuffix(field.suffix);
        box->setKeyboardTracking(false);
        box->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        grid->addLayout(makeColumn({new Label(field.label, TextStyle::Body, Tone::Muted), box}, 3), index / 4,
                        index % 4);
        grid->setColumnStretch(index % 4, 1);
        connect(box, &QDoubleSpinBox::valueChanged, this, &InputsCard::edited);
    }
    body()->addLayout(grid);
    setInputs({});
}

ReliabilityInputs InputsCard::inputs() const {
    const auto value = [this](int index) { return boxes_[index]->value(); };
    return {qRound(value(0)),
            std::max(value(1) * kTerabyte, kDriveBytesRange.least),
            value(2),
            value(3) * kMegabyte,
            std::min(std::pow(10, -value(4)), kUnreadableRange.most),
            value(5),
            value(6),
            qRound(value(7)),
            value(8),
            qRound(value(9)),
            value(10),
            value(11)};
}

void InputsCard::setInputs(const ReliabilityInputs& inputs) {
    const QSignalBlocker quiet(this);
    const std::array<double, 12> values{static_cast<double>(inputs.dataCount),
                                        inputs.driveBytes / kTerabyte,
                                        inputs.failurePercentPerYear,
                                        inputs.rebuildBytesPerSecond / kMegabyte,
                                        -std::log10(inputs.unreadablePerBit),
                                        inputs.wrongBlocksPerDriveYear,
                                        inputs.scrubDays,
                                        static_cast<double>(inputs.years),
                                        inputs.shelfPercentPerYear,
                                        static_cast<double>(inputs.shelfDrives),
                                        inputs.batchPercentPerYear,
                                        inputs.batchKillPercent};
    for (int index = 0; index < boxes_.size(); ++index) {
        boxes_[index]->setValue(values.at(index));
    }
}

} // namespace fivefold::ui
