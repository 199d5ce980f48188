#pragma once

#include "core/service/api/known_array.h"
#include "core/service/system/paths.h"

#include <sys/types.h>

// Where Fivefold keeps things.
namespace fivefold {

/// Holds a folder for each known array.
std::string catalogueFolder();
/// For its catalogue entry and its history.
std::string stateFolderOf(const KnownArray& array);
std::string historyPathOf(const KnownArray& array);
/// For the bays and domains of its members.
std::string placesPathOf(const KnownArray& array);
std::string dataFolder();

/// Where services that run as root listen.
std::string serviceFolder();
/// Where this process listens. Fails where the folder is someone else's.
Result<std::string> makeRuntimeFolder();
/// Where the owner of an array might listen, whichever session started it.
std::vector<std::string> socketFolders();

/// Takes a name or a number. Unset for an empty name.
Result<std::optional<gid_t>> groupIdOf(const std::string& group);

/// `folder`/`stem`.img, with a number added where that is taken, or was by an image that is now pulled out.
std::string freeImagePath(const std::string& folder, const std::string& stem);
/// Where a sandbox keeps the images that are pulled out.
std::string pulledFolderOf(const std::string& folder);

} // namespace fivefold
