#pragma once

#include "core/array/engine/engine_host.h"

/// The admin's orders about members, as Array describes them. Each needs the host's exclusive lock.
namespace fivefold {

Status createMembers(EngineHost& host, const CreateOptions& options, const Devices& devices);

/// Has `assemble` carry out the admin's choice of a history or a duplicate. Where the trusted device is instead a
/// member that now holds something else, takes it back after assembling with no choice.
Status assembleWithTrust(EngineHost& host, const Devices& devices, const std::string& trustedPath,
                         const std::function<Status(const std::string&)>& assemble);

/// Needs no lock.
void forgiveRole(EngineHost& host, Role role);
Status takeOffline(EngineHost& host, Role role, bool force);
Status bringOnline(EngineHost& host, Role role);
/// Attaches the stale members that are present, ready for a rebuild; only those of `role`, where it is set.
Status attachStaleMembers(EngineHost& host, std::optional<Role> role = std::nullopt);

Status replaceMembers(EngineHost& host, std::vector<Replacement> replacements, bool overwriteLabels, Loss loss);
Status addSpareMember(EngineHost& host, const DevicePtr& device, bool overwriteLabels);
Status removeSpareMember(EngineHost& host, const Uuid& id);

Status checkNewDataMembers(EngineHost& host, const Devices& devices, bool overwriteLabels);
/// Their checksums and data must be zero, durably.
Status addDataMembers(EngineHost& host, const Devices& devices);

Status expandMembers(EngineHost& host);
Status renameArray(EngineHost& host, const std::string& name);

/// Attaches the members that a rebuild is to fill.
Status prepareRebuild(EngineHost& host);

} // namespace fivefold
