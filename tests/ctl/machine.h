#pragma once

#include "core/device/descriptor.h"
#include "tests/ctl/shell.h"

// Loop devices, mounts and servers that a test makes for itself. Each goes with its object.
namespace fivefold::test {

bool canUseLoops();
bool canUseFuse();

/// The loop device that `tank` is served on.
QString loopOf(const Shell& shell);
/// What `status` says is wrong with the volume.
QString volumeProblem(const Shell& shell);
/// Its entry in `drives --json`, or null.
QJsonValue driveAt(const Shell& shell, const QString& path);
/// Null unless it opened.
Descriptor openFile(const Shell& shell, const QString& name, int flags);
/// Zero, or the errno.
int fsyncError(const Descriptor& file);

/// They become the only drives that Fivefold sees.
class Loops {
public:
    explicit Loops(const Shell& shell) : shell_(shell) {}
    ~Loops();

    /// On a new image in the folder `disks`.
    QString add(qint64 bytes, const QString& options = {});
    QString attach(const QString& file, const QString& options = {});
    /// Their paths, joined by spaces.
    QString addMany(int count, qint64 bytes);
    /// Detaches them all, and attaches their images again in the reverse order.
    void reverse();

    QStringList devices;

private:
    void detachAll();

    const Shell& shell_;
    QStringList images_;
};

class Mounted {
public:
    /// `source` may have options for mount(8) in front.
    Mounted(const Shell& shell, const QString& source, const QString& folder);
    ~Mounted();

    bool isMounted = false;

private:
    const Shell& shell_;
    QString folder_;
};

/// A bus at the address that PrivateHome gives for both the session's and the system's. Null where it did not start.
ProcessPtr startPrivateBus(const Shell& shell);

} // namespace fivefold::test
