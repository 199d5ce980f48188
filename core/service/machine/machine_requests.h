#pragma once

#include "core/service/catalogue/creation.h"
#include "core/service/drives/drive_survey.h"
#include "core/service/setup/filesystem_status.h"
#include "core/service/setup/task.h"

/// Makes a struct a request to a Machine. It takes the struct's name, its reply, and all of its fields in order, whose
/// names become its keys on the wire. It also declares run(), which may block, and is called on that machine.
#define FIVEFOLD_REQUEST(Type, ReplyType, ...)                                                                         \
    FIVEFOLD_CALL(Type, ReplyType, __VA_ARGS__)                                                                        \
    [[nodiscard]] Result<Reply> run() const

// Everything that the window asks of a machine, apart from the commands to an open array. Paths are that machine's.
// To add one: declare it here, list it in MachineRequest, and define its run(). A new struct or enumeration in it or in
// its reply needs a line in machine_fields.h. The names are keys on the wire: add to them, and never rename one.
namespace fivefold {

struct ListArrays {
    std::vector<KnownArray> onDrives; ///< From FindArraysOnDrives, which is too slow to repeat each time.

    FIVEFOLD_REQUEST(ListArrays, std::vector<KnownArray>, onDrives);
};

struct FindArraysOnDrives {
    FIVEFOLD_REQUEST(FindArraysOnDrives, std::vector<KnownArray>);
};

/// Wakes no drive.
struct ListDrives {
    FIVEFOLD_REQUEST(ListDrives, std::vector<Drive>);
};

struct DriveSurvey {
    std::vector<Drive> drives; ///< As they were listed when the survey began.
    std::vector<DriveView> views;
};

/// Reads each drive's contents and health.
struct SurveyDrives {
    FIVEFOLD_REQUEST(SurveyDrives, DriveSurvey);
};

struct FindArray {
    std::string array; ///< A name, a UUID or a folder.

    FIVEFOLD_REQUEST(FindArray, KnownArray, array);
};

struct ForgetArray {
    Uuid uuid;

    FIVEFOLD_REQUEST(ForgetArray, Done, uuid);
};

struct SuggestImageFolder {
    std::string name;

    FIVEFOLD_REQUEST(SuggestImageFolder, std::string, name);
};

struct PreviewArray {
    ArrayPlan plan;

    FIVEFOLD_REQUEST(PreviewArray, ArrayPreview, plan);
};

struct CreateArray {
    ArrayPlan plan;

    FIVEFOLD_REQUEST(CreateArray, KnownArray, plan);
};

/// Where the task needs root, polkit asks for a password.
struct PerformTask {
    std::string array; ///< A name, a UUID or a folder.
    TaskWork work;
    bool isDryRun = true;

    FIVEFOLD_REQUEST(PerformTask, TaskReport, array, work, isDryRun);
};

struct InspectFilesystems {
    Uuid array;
    std::string volumeFile;
    std::uint64_t volumeBytes = 0;

    FIVEFOLD_REQUEST(InspectFilesystems, FilesystemStatus, array, volumeFile, volumeBytes);
};

/// For a command that a service refuses to its group: polkit asks for a password.
struct SendAsRoot {
    std::string array;
    Command command;

    FIVEFOLD_REQUEST(SendAsRoot, fivefold::Reply, array, command);
};

struct PrepareDemo {
    Checksums checksums = Checksums::Without;

    FIVEFOLD_REQUEST(PrepareDemo, KnownArray, checksums);
};

using MachineRequest =
    std::variant<ListArrays, FindArraysOnDrives, ListDrives, SurveyDrives, FindArray, ForgetArray, SuggestImageFolder,
                 PreviewArray, CreateArray, PrepareDemo, PerformTask, InspectFilesystems, SendAsRoot>;

} // namespace fivefold
