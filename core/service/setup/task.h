#pragma once

#include "core/service/api/commands.h"
#include "core/service/api/known_array.h"

// The work that reaches beyond an array into its machine, and so may need root. Each task can say what it would do.
namespace fivefold {

/// Starts the service, formats the volume if it is blank, and mounts it now and at boot.
struct SetUp {
    std::string filesystem = "ext4";
    std::string mountPoint;
    bool encrypts = false;
    bool asksAtBoot = false;  ///< Keeps no key file, so that the passphrase is needed at each boot.
    std::string passphrase;   ///< For a volume that is encrypted, or is to be.
    std::string group;        ///< Whose members may use the service. Empty to keep the array's setting.
    std::string owner;        ///< The user who gets the top folder of a new filesystem. Empty for root.
    std::string places;       ///< The caller's record of bays and domains, for a service that has none.
    bool isForCaller = false; ///< Fills those three in for the user who asks, so that their window keeps working.
};

/// Takes back what SetUp did to the machine. The filesystem and its files stay on the volume.
struct UndoSetup {};

/// Has the mounted filesystem take all of a volume that has grown.
struct EnlargeFilesystem {
    std::string passphrase; ///< For an encrypted volume with no key file.
};

struct Rename {
    std::string name;
};

/// Undoes the setup, and erases the members' labels.
struct Destroy {
    std::string confirmation; ///< The array's name.
    std::string folder;       ///< Set where the array was named by its folder. Nothing outside that is erased.
};

using TaskWork = std::variant<SetUp, UndoSetup, EnlargeFilesystem, Rename, Destroy>;

struct AdminTask {
    KnownArray array;
    TaskWork work;
    bool isDryRun = false;
};

struct TaskReport {
    std::vector<Message> steps; ///< What was done, or would be.
    std::vector<Message> warnings;
    /// What a dry run lets pass, and the task itself is refused for, such as a passphrase that is not given yet.
    Message obstacle;
    std::vector<Target> erased; ///< The drives that Destroy takes.
    std::string filesystem;     ///< These three are for SetUp.
    std::string mountPoint;
    bool formats = false;
    bool needsRoot = false;
    bool needsPassphrase = false;
};

/// With this process's own rights. If a step fails, those before it are taken back. It blocks.
Result<TaskReport> performTask(const AdminTask& task);

} // namespace fivefold
