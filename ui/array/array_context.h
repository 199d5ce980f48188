#pragma once

#include "core/service/machine/machine.h"
#include "ui/array/wording.h"

namespace fivefold::ui {

class Toast;

/// What the tabs and dialogs of one array share: its link, and a place to report how commands went. The link, the
/// machine and the page outlive it. Use it only once the link has a snapshot.
class ArrayContext : public QObject {
    Q_OBJECT

public:
    ArrayContext(ArrayLink& link, Machine& machine, bool isDemo, QWidget* page);

    [[nodiscard]] ArrayLink& link() const { return link_; }
    /// The one that the array is on.
    [[nodiscard]] Machine& machine() const { return machine_; }
    [[nodiscard]] const Inventory& inventory() const { return machine_.inventory(); }
    [[nodiscard]] SnapshotPtr snapshot() const { return link_.snapshot(); }
    [[nodiscard]] QString arrayName() const { return qt(snapshot()->array.name); }
    [[nodiscard]] QWidget* page() const { return page_; }
    [[nodiscard]] bool isDemo() const { return isDemo_; }
    /// The speed limit for long work that the window starts. In the demo it takes a few seconds, so that it can be
    /// watched.
    [[nodiscard]] std::uint64_t speedLimit() const;

    /// The length of the file that this window stored last, to offer when reading it back. Zero for none.
    [[nodiscard]] std::uint64_t storedBytes() const { return storedBytes_; }
    void setStoredBytes(std::uint64_t bytes) { storedBytes_ = bytes; }

    void announce(Tone tone, const QString& headline, const QString& detail = {});
    /// Says what happened, why, and how the data stands.
    void reportFailure(const QString& headline, const Error& error);

    /// Sends the command, and reports a failure under this headline.
    template <typename C>
    void run(C command, const QString& failure, std::function<void(const typename C::Reply&)> done = {}) {
        link_.send(std::move(command), this,
                   [this, failure, done = std::move(done)](const Result<typename C::Reply>& reply) {
                       if (!reply) {
                           reportFailure(failure, reply.error());
                       } else if (done) {
                           done(*reply);
                       }
                   });
    }

private:
    ArrayLink& link_;
    Machine& machine_;
    bool isDemo_;
    QWidget* page_;
    Toast* toast_;
    std::uint64_t storedBytes_ = 0;
};

} // namespace fivefold::ui
