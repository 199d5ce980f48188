#pragma once

#include "core/array/types/geometry.h"

#include <QLineEdit>
#include <QRadioButton>

#include <array>

namespace fivefold::ui {

enum class ArrayKind { Sandbox, Images, Drives };

/// The wizard's first step: a name, what the members are, and whether to keep checksums.
class KindForm : public QWidget {
    Q_OBJECT

public:
    explicit KindForm(ArrayKind kind, QWidget* parent = nullptr);

    [[nodiscard]] QString name() const { return name_->text().trimmed(); }
    [[nodiscard]] ArrayKind kind() const;
    [[nodiscard]] Checksums checksums() const;

signals:
    void changed();

private:
    QWidget* makeChecksumsCard();
    void suggestChecksums();

    QLineEdit* name_;
    std::array<QRadioButton*, 3> kinds_{};
    QRadioButton* withChecksums_ = nullptr;
    QRadioButton* withoutChecksums_ = nullptr;
    bool areChecksumsChosen_ = false; ///< Until the user chooses, they follow the kind.
};

} // namespace fivefold::ui
