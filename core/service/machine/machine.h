#pragma once

#include "core/service/machine/array_link.h"
#include "core/service/machine/inventory.h"

namespace fivefold {

/// The machine that the window is looking at: this computer, or a server. The window reaches its drives, its catalogue
/// and its arrays only through this. It lives on the UI thread, where no call waits on I/O.
class Machine {
public:
    explicit Machine(std::shared_ptr<Transport> transport = localTransport())
        : transport_(std::move(transport)), inventory_(transport_) {}

    /// Where it is not, its paths cannot be browsed or opened from here.
    [[nodiscard]] bool isLocal() const { return serverName().empty(); }
    /// As its user named it, such as "root@nas". Empty for this computer.
    [[nodiscard]] std::string serverName() const { return transport_->serverName(); }
    [[nodiscard]] std::string homeFolder() const { return transport_->homeFolder(); }

    [[nodiscard]] Inventory& inventory() { return inventory_; }
    [[nodiscard]] const Inventory& inventory() const { return inventory_; }
    /// `array` is a name, a UUID or a folder. Any thread may call this, and the link lives on that thread.
    [[nodiscard]] std::unique_ptr<ArrayLink> linkTo(const std::string& array) const {
        return std::make_unique<ArrayLink>(array, transport_);
    }

    /// Runs one of machine_requests.h on the machine, beside any others, and hands its reply to `done` on the UI
    /// thread. That is not called once `context` is gone.
    template <typename R>
    void send(R request, QObject* context, const ArrayLink::Callback<typename R::Reply>& done) const {
        runInBackground(
            context, [transport = transport_, request = std::move(request)] { return transport->call(request); }, done);
    }

    /// For background work of several steps, which may outlive this object.
    [[nodiscard]] std::shared_ptr<Transport> transport() const { return transport_; }

private:
    std::shared_ptr<Transport> transport_;
    Inventory inventory_;
};

} // namespace fivefold
