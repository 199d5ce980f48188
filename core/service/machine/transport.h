#pragma once

#include "core/service/client/command_runner.h"
#include "core/service/machine/machine_requests.h"

#include <any>
#include <chrono>

namespace fivefold {

/// How requests and commands reach a machine. Thread-safe. The UI thread uses it through Machine.
class Transport {
public:
    virtual ~Transport() = default;

    /// Blocks until the machine has run the request.
    template <typename R>
    Result<typename R::Reply> call(R request) {
        Result<std::any> reply = execute(std::move(request));
        FIVEFOLD_TRY(reply);
        return std::any_cast<typename R::Reply>(std::move(*reply));
    }

    /// Blocks. `array` is a name, a UUID or a folder. Where nobody owns it, the result does, as a window would.
    virtual Result<std::unique_ptr<CommandRunner>> openArray(const std::string& array) = 0;

    /// The server as its user named it. Empty for this computer.
    [[nodiscard]] virtual std::string serverName() const = 0;
    /// Of the user whom requests run as. No I/O.
    [[nodiscard]] virtual std::string homeFolder() const = 0;
    /// The pause between two snapshots of an array.
    [[nodiscard]] virtual std::chrono::milliseconds snapshotPause() const = 0;

protected:
    /// The value is of the request's Reply type.
    virtual Result<std::any> execute(const MachineRequest& request) = 0;
};

/// To this computer.
std::shared_ptr<Transport> localTransport();

} // namespace fivefold
