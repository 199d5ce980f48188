#pragma once

#include "ui/array/array_context.h"
#include "ui/setup/filesystem_poll.h"

namespace fivefold::ui {

/// Turns the admin's choices for one array into commands, by way of a dialog where one is needed.
class ArrayActions : public ArrayContext {
    Q_OBJECT

public:
    using ArrayContext::ArrayContext;

    /// The words for a button or a menu.
    [[nodiscard]] QString labelOf(Action action, const std::vector<Role>& members = {}) const;
    void perform(Action action, const std::vector<Role>& members = {});
    void injectFault(FaultKind kind, Role member);
    /// Asks first: `path` is a device that was set aside.
    void trust(const std::string& path);
    void expand();
    void setUp();
    void enlargeFilesystem();
    [[nodiscard]] const FilesystemPoll& filesystems() const { return filesystems_; }

private:
    void performOnMembers(Action action, const std::vector<Role>& members);
    void replace(const std::vector<Role>& members);

    FilesystemPoll filesystems_{*this};
};

} // namespace fivefold::ui
