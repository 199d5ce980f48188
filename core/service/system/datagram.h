#pragma once

#include <string>

namespace fivefold {

/// To a Unix socket, whose name is abstract if it starts with "@". It never waits, and nobody need be listening.
void sendDatagram(const std::string& path, std::string_view message);

} // namespace fivefold
