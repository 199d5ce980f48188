#include "ui/simulate/trial.h"

#include "core/service/sandbox/picture.h"
#include "core/sim/comparison.h"

#include <QImageReader>
#include <QPainter>

namespace fivefold::ui {
namespace {

// Four rows fit in a block, no row is padded, and each of 254 data members gets a row.
constexpr QSize kTrialSize(340, 255);
constexpr int kTrialRowBytes = 3 * kTrialSize.width();

QImage pictureFrom(const std::vector<std::uint8_t>& rgb) {
    return QImage(rgb.data(), kTrialSize.width(), kTrialSize.height(), kTrialRowBytes, QImage::Format_RGB888).copy();
}

/// Whole rows, or where there are more members than rows, an even part of one.
std::size_t pieceBytesFor(int dataCount) {
    const int rows = std::min(kTrialSize.height() / dataCount, 4);
    return rows > 0 ? kTrialRowBytes * rows : kTrialRowBytes * kTrialSize.height() / dataCount / 2 * 2;
}

} // namespace

Trial runTrial(const QImage& picture, int dataCount, const Faults& faults, int fieldBits) {
    const QImage stored =
        picture.isNull() ? pictureFrom(paintPicture(kTrialSize.width(), kTrialSize.height())) : picture;
    const ComparisonSetup setup{
        .dataCount = dataCount, .faults = faults, .pieceBytes = pieceBytesFor(dataCount), .fieldBits = fieldBits};
    Trial trial;
    for (std::size_t index = 0; index < trial.size(); ++index) {
        const Scheme scheme = kComparedSchemes.at(index);
        const SchemeReading read =
            storeAndRead(scheme, {stored.constBits(), static_cast<std::size_t>(stored.sizeInBytes())}, setup);
        const auto pieces = static_cast<double>(read.pieces.size());
        trial.at(index) = {analyse(scheme, dataCount, faults, fieldBits), pictureFrom(read.bytes),
                           static_cast<double>(read.unreadablePieces) / pieces,
                           static_cast<double>(read.corruptedPieces) / pieces};
    }
    return trial;
}

std::expected<QImage, QString> loadTrialPicture(const QString& path) {
    QImageReader reader(path);
    reader.setDecideFormatFromContent(true);
    reader.setAutoTransform(true);
    const QImage source = reader.read();
    if (source.isNull()) {
        return std::unexpected(QObject::tr("%1: %2. Try a PNG or a JPEG of at most %3 MiB when unpacked.")
                                   .arg(path, reader.errorString(), QString::number(QImageReader::allocationLimit())));
    }
    QRect kept({}, kTrialSize.scaled(source.size(), Qt::KeepAspectRatio).expandedTo({1, 1}));
    kept.moveCenter(source.rect().center());
    QImage picture(kTrialSize, QImage::Format_RGB888);
    picture.fill(Qt::white);
    QPainter(&picture).drawImage(picture.rect(),
                                 source.copy(kept).scaled(kTrialSize, Qt::IgnoreAspectRatio, Qt::SmoothTransformation));
    return picture;
}

} // namespace fivefold::ui
