#include "tests/support/private_home.h"

namespace fivefold::test {

PrivateHome::PrivateHome() {
    const auto point = [this](const char* variable, const char* name, const std::string& prefix = {}) {
        qputenv(variable, QByteArray::fromStdString(prefix + path(name)));
    };
    QDir(folder_.path()).mkdir("run");
    QFile::setPermissions(folder_.filePath("run"), QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
    point("XDG_STATE_HOME", "state");
    point("XDG_DATA_HOME", "data");
    point("XDG_CONFIG_HOME", "config");
    point("XDG_RUNTIME_DIR", "run");
    point("FIVEFOLD_SERVICE_DIR", "services");
    point("FIVEFOLD_LINK_DIR", "links");
    point("FIVEFOLD_SYSTEM_ROOT", "system");
    point("FIVEFOLD_LOG_SOCKET", "log");
    point("FIVEFOLD_DRIVES", "no-drives");
    point("DBUS_SESSION_BUS_ADDRESS", "bus", "unix:path=");
    point("DBUS_SYSTEM_BUS_ADDRESS", "bus", "unix:path=");
}

std::string PrivateHome::path(const std::string& name) const {
    return folder_.path().toStdString() + "/" + name;
}

} // namespace fivefold::test
