#pragma once

#include "core/service/machine/transport.h"

#include <QObject>

namespace fivefold {

/// Keeps the lists of arrays and drives fresh from a thread of its own: it sees hot-plug, and what commands do.
/// While a server is out of reach, its lists stay as they were.
/// It lives on the UI thread, where no call waits on I/O.
class Inventory : public QObject {
    Q_OBJECT

public:
    explicit Inventory(std::shared_ptr<Transport> transport = localTransport());
    ~Inventory() override;

    [[nodiscard]] const std::vector<KnownArray>& arrays() const;
    [[nodiscard]] const std::vector<DriveView>& drives() const;
    /// Looks again now, as after creating an array.
    void refresh();

signals:
    /// Each comes once after the first look, even where its list is empty.
    void arraysChanged();
    void drivesChanged();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace fivefold
