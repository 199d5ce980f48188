#pragma once

#include "core/service/setup/task.h"

// How an unprivileged window gets root's help, one request at a time. Polkit asks for the password. Where it has nobody
// to ask, as over ssh, sudo is tried, if that needs no password. Every call blocks.
namespace fivefold {

/// A command that the array's service refuses to its group.
struct AdminCommand {
    KnownArray array;
    Command command;
};

/// As root where the task needs that. It also keeps this user's own catalogue in step.
Result<TaskReport> performTaskWithRights(AdminTask task);
Result<Reply> sendAsRoot(const AdminCommand& command);

/// What root's side does: `fivefoldctl internal admin`, with the request on standard input.
Status answerAdminRequest();

} // namespace fivefold
