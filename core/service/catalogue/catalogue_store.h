#pragma once

#include "core/service/catalogue/catalogue.h"

// The catalogue's files: one array.json in each array's state folder.
namespace fivefold {

/// Without copies, and without files that cannot be read: the labels can replace those.
std::vector<KnownArray> loadCatalogue();
/// The paths of those that cannot be read.
std::vector<std::string> unreadableEntries();
/// What is saved under the same UUID and copy tag.
std::optional<KnownArray> loadEntry(const KnownArray& key);
/// Atomic. Writes nothing where nothing has changed. Drives are saved by their stable paths.
/// An array gets its rank when it is first saved, so that it never takes a name from one that was known before.
Status saveEntry(const KnownArray& entry);

/// The form in which names are compared.
std::string plainName(const std::string& name);
/// The rank that comes after those of the arrays with this name. Zero where none has it.
int nextNameRank(const std::string& name, const std::vector<KnownArray>& arrays);

} // namespace fivefold
