#pragma once

#include "ui/dialogs/array_dialog.h"
#include "ui/widgets/latest_request.h"

class QCheckBox;
class QProgressBar;

namespace fivefold::ui {

class PathField;

/// Copies a file to the start of the volume, or the volume to a file.
class TransferDialog : public ArrayDialog {
    Q_OBJECT

public:
    /// `direction` is Import or Export.
    TransferDialog(ArrayContext& context, Action direction);

    /// Stops a copy that is running.
    void reject() override;

private:
    struct FileFacts {
        bool exists = false;
        bool isFolder = false;
        std::uint64_t sizeBytes = 0;
    };

    void inspect();
    void previewImport(const FileFacts& file);
    void previewExport(const FileFacts& file);
    [[nodiscard]] Result<std::uint64_t> length() const;
    void start();
    void finish(const Result<std::uint64_t>& copied);
    void finishSalvage(const Result<SalvageReport>& report);
    void setCopying(bool isCopying);

    bool isImport_;
    PathField* file_;
    QLineEdit* length_;
    QCheckBox* salvage_;
    QProgressBar* progress_;
    LatestRequest request_;
    bool isCopying_ = false;
};

} // namespace fivefold::ui
