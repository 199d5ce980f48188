#include "core/array/assembly/assemble.h"

#include "core/array/assembly/ancestry.h"
#include "core/array/assembly/claims.h"

#include <filesystem>

namespace fivefold {
namespace {

using LabelPointers = std::vector<const FoundLabel*>;

Error whyNothingWasFound(const std::vector<FoundLabel>& found, const OpenOptions& options) {
    for (const FoundLabel& each : found) {
        if (!each.label && each.label.error().code != ErrorCode::NoLabel) {
            return each.label.error();
        }
    }
    return {ErrorCode::NotFound, options.uuid
                                     ? Message::tr("No member of the array {} was found.", options.uuid->text())
                                     : Message::tr("No member of any array was found.")};
}

Result<Uuid> chooseArray(const std::vector<FoundLabel>& found, const OpenOptions& options) {
    std::map<Uuid, int> memberCounts;
    for (const FoundLabel& each : found) {
        if (each.label || each.newerArray) {
            ++memberCounts[each.label ? each.label->arrayUuid : *each.newerArray];
        }
    }
    if (memberCounts.empty() || (options.uuid && !memberCounts.contains(*options.uuid))) {
        return std::unexpected(whyNothingWasFound(found, options));
    }
    if (options.uuid) {
        return *options.uuid;
    }
    const auto most = std::ranges::max_element(memberCounts, {}, [](const auto& entry) { return entry.second; });
    for (const auto& [uuid, count] : memberCounts) {
        if (count == most->second && uuid != most->first) {
            return fail(ErrorCode::Conflict,
                        Message::tr("These devices hold two arrays, {} and {}. Name one by its UUID.",
                                    most->first.text(), uuid.text()));
        }
    }
    return most->first;
}

/// The newest label of each history among `labels`, which come newest first.
LabelPointers headsOf(const LabelPointers& labels) {
    LabelPointers heads;
    for (const FoundLabel* each : labels) {
        if (std::ranges::none_of(heads,
                                 [&](const FoundLabel* head) { return isInHistory(*head->label, *each->label); })) {
            heads.push_back(each);
        }
    }
    return heads;
}

const FoundLabel* headOfTrusted(const LabelPointers& labels, const FoundLabel& trusted) {
    const auto head = std::ranges::find_if(
        labels, [&](const FoundLabel* each) { return ancestryOf(*each->label, *trusted.label) == Ancestry::Current; });
    return head == labels.end() ? &trusted : *head;
}

/// Where only one history has enough members to serve, the others cannot be what the admin wants.
Result<const FoundLabel*> chooseHead(const LabelPointers& heads, const std::vector<FoundLabel>& found) {
    LabelPointers usable;
    const FoundLabel* fullest = heads.front();
    int fewestLost = kMaxMemberCount + 1;
    for (const FoundLabel* head : heads) {
        const bool isDisowned = std::ranges::any_of(heads, [&](const FoundLabel* other) {
            return other != head && (std::ranges::count(other->label->disowned, head->label->epoch.id) != 0 ||
                                     ancestryOf(*other->label, *head->label) == Ancestry::Former);
        });
        if (isDisowned) {
            continue;
        }
        const Assembly trial = assignRoles(*head->label, found);
        const RoleSet lost = trial.lostRoles();
        if (trial.survives(lost)) {
            usable.push_back(head);
        }
        if (lost.size() < fewestLost) {
            fewestLost = lost.size();
            fullest = head;
        }
    }
    if (usable.size() > 1) {
        return fail(
            ErrorCode::Conflict,
            Message::tr("The array \"{}\" has been written to in two separate histories, which are never merged. "
                        "{} is from one and {} from the other. Choose one of those paths to trust.",
                        fullest->label->name, usable[0]->device->info().path, usable[1]->device->info().path));
    }
    return usable.empty() ? fullest : usable.front();
}

Result<Assembly> assembleNewest(const std::vector<FoundLabel>& found, const LabelPointers& labels) {
    if (const Label& newest = *labels.front()->label; newest.position.ballot == 0) {
        return fail(ErrorCode::NotFound,
                    Message::tr("Creating the array \"{}\" was cut short, before it held any data. Create it again.",
                                newest.name));
    }
    const LabelPointers heads = headsOf(labels);
    const Result<const FoundLabel*> head = heads.size() == 1 ? heads.front() : chooseHead(heads, found);
    FIVEFOLD_TRY(head);
    return assignRoles(*(*head)->label, found);
}

std::vector<std::string> identitiesOf(const Assembly& assembly) {
    std::vector<std::string> identities;
    for (const auto& [id, memberDevice] : assembly.devices) {
        if (memberDevice.device) {
            identities.push_back(memberDevice.device->info().identity);
        }
    }
    return identities;
}

Result<const FoundLabel*> findTrusted(const LabelPointers& labels, const std::string& path) {
    for (const FoundLabel* each : labels) {
        std::error_code ignored;
        if (each->device->info().path == path ||
            std::filesystem::equivalent(each->device->info().path, path, ignored)) {
            return each;
        }
    }
    return fail(ErrorCode::NotFound, Message::tr("{} is not among this array's devices.", path));
}

/// Records the admin's choice, so that the histories that lost are never preferred again.
void disownRivals(Label& chosen, const LabelPointers& labels) {
    LabelPointers rivals = labels;
    std::erase_if(rivals, [&](const FoundLabel* each) { return isInHistory(chosen, *each->label); });
    for (const FoundLabel* rival : headsOf(rivals)) {
        chosen.disowned.insert(chosen.disowned.begin(), rival->label->epoch.id);
    }
    chosen.disowned.resize(std::min(chosen.disowned.size(), kMaxDisowned));
}

Result<Assembly> assembleTrusted(const std::vector<FoundLabel>& found, const LabelPointers& labels,
                                 const std::string& path, std::vector<std::string> preferred) {
    const Result<const FoundLabel*> trusted = findTrusted(labels, path);
    FIVEFOLD_TRY(trusted);
    if (const std::optional<Doubt>& doubt = (*trusted)->doubt) {
        return fail(ErrorCode::Occupied,
                    Message::tr("{} It cannot be trusted, and nothing was changed.", doubt->reason));
    }
    preferred.insert(preferred.begin(), (*trusted)->device->info().identity);
    Assembly assembly = assignRoles(*headOfTrusted(labels, **trusted)->label, found, preferred);
    if (const RoleSet lost = assembly.lostRoles(); !assembly.survives(lost)) {
        return fail(
            ErrorCode::TooManyLost,
            Message::tr("The history that {} belongs to cannot be used, because it lacks {}.", path, lost.names()));
    }
    disownRivals(assembly.label, labels);
    return assembly;
}

} // namespace

Result<Assembly> assemble(const std::vector<FoundLabel>& found, const OpenOptions& options, const Assembly* serving) {
    const Result<Uuid> uuid = serving != nullptr ? serving->label.arrayUuid : chooseArray(found, options);
    FIVEFOLD_TRY(uuid);
    LabelPointers labels;
    LabelPosition highest = serving != nullptr ? serving->highest : LabelPosition();
    for (const FoundLabel& each : found) {
        if (each.newerArray == *uuid && serving == nullptr) {
            return std::unexpected(each.label.error());
        }
        if (each.label && each.label->arrayUuid == *uuid) {
            labels.push_back(&each);
            highest = {std::max({highest.ballot, each.label->position.ballot, each.label->proposedBallot}),
                       std::max(highest.sequence, each.label->position.sequence)};
        }
    }
    std::ranges::stable_sort(labels, std::greater(), [](const FoundLabel* each) { return each->label->position; });

    const std::vector<std::string> held = serving != nullptr ? identitiesOf(*serving) : std::vector<std::string>();
    Result<Assembly> assembly = !options.trustedPath.empty() ? assembleTrusted(found, labels, options.trustedPath, held)
                                : serving != nullptr         ? assignRoles(serving->landed, found, held)
                                                             : assembleNewest(found, labels);
    if (assembly) {
        assembly->highest = highest;
    }
    if (assembly && !options.readOnly) {
        setAsideWriteProtected(*assembly);
    }
    return assembly;
}

} // namespace fivefold
