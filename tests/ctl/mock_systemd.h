#pragma once

#include "tests/ctl/shell.h"

namespace fivefold::test {

/// A `systemctl` that really serves and mounts, from the files that `setup` writes under the folder `system`. The guest
/// test has the real one.
class MockSystemd {
public:
    explicit MockSystemd(const Shell& shell);
    ~MockSystemd();

    /// Every call whose arguments match this pattern of grep fails from now on. Empty for none.
    void failOn(const QByteArray& pattern) const;
    /// The names and contents of everything under `system`, and which units are enabled or active.
    [[nodiscard]] QByteArray machineState() const;

private:
    const Shell& shell_;
    QByteArray formerPath_;
};

} // namespace fivefold::test
