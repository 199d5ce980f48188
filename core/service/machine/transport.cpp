#include "core/service/machine/transport.h"

#include "core/service/api/results.h"
#include "core/service/client/session.h"

#include <QDir>

namespace fivefold {
namespace {

class LocalTransport final : public Transport {
public:
    Result<std::unique_ptr<CommandRunner>> openArray(const std::string& array) override {
        return mapped(findArray(array), [](KnownArray known) -> std::unique_ptr<CommandRunner> {
            return std::make_unique<Session>(std::move(known), OwnerOptions{.kind = OwnerKind::Window});
        });
    }

    [[nodiscard]] std::string serverName() const override { return {}; }
    [[nodiscard]] std::string homeFolder() const override { return QDir::homePath().toStdString(); }
    [[nodiscard]] std::chrono::milliseconds snapshotPause() const override { return std::chrono::milliseconds(100); }

private:
    Result<std::any> execute(const MachineRequest& request) override {
        return std::visit(
            [](const auto& given) {
                return mapped(given.run(), [](auto reply) { return std::any(std::move(reply)); });
            },
            request);
    }
};

} // namespace

std::shared_ptr<Transport> localTransport() {
    return std::make_shared<LocalTransport>();
}

} // namespace fivefold
