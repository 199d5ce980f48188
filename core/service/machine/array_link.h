#pragma once

#include "core/service/api/commands.h"
#include "core/service/client/background.h"
#include "core/service/client/transfer.h"
#include "core/service/machine/transport.h"

namespace fivefold {

/// The window's hold on one array: as its owner where it has none, and otherwise over the owner's socket. It changes
/// from one to the other by itself, and keeps trying while the array cannot be opened.
/// It lives on the UI thread, where no call waits on I/O and every signal and callback arrives.
class ArrayLink : public QObject {
    Q_OBJECT

public:
    template <typename T>
    using Callback = std::function<void(const Result<T>&)>;

    /// `array` is a name, a UUID or a folder.
    explicit ArrayLink(const std::string& array, std::shared_ptr<Transport> transport = localTransport());
    /// Waits until the array is closed, if this process owns it.
    ~ArrayLink() override;

    /// Null until the first arrives. An array with no member in reach still has one, in the state Failed.
    [[nodiscard]] SnapshotPtr snapshot() const;
    /// Why there are no fresh snapshots, and what to do about it.
    [[nodiscard]] std::optional<Error> error() const;

    /// Commands run in the order sent, and queries beside them. By the time that `done` is called, snapshot() shows the
    /// command's effect. It is not called once `context` is gone.
    template <typename C>
    void send(C command, QObject* context, Callback<typename C::Reply> done) {
        post(std::move(command), context,
             [done = std::move(done)](const Result<Reply>& reply) { done(replyTo<C>(reply)); });
    }

    /// Copies a disk image to the start of the volume, or `length` bytes of it to a file, where zero means all.
    /// The result is the bytes copied.
    void importFile(const std::string& path, QObject* context, Callback<std::uint64_t> done);
    void exportFile(const std::string& path, std::uint64_t length, QObject* context, Callback<std::uint64_t> done);
    /// As exportFile(), but it goes on past what a read refuses.
    void salvageFile(const std::string& path, std::uint64_t length, QObject* context, Callback<SalvageReport> done);
    /// Writes every event that matches as CSV, oldest first. The result is their number.
    void exportHistory(const EventFilter& filter, const std::string& path, QObject* context,
                       Callback<std::uint64_t> done);
    void cancelTransfer();

signals:
    /// snapshot() or error() is new. About ten times a second, or twice for an array on a server.
    void changed();
    void transferProgressed(quint64 doneBytes, quint64 totalBytes);

private:
    void post(Command command, QObject* context, Callback<Reply> done);

    struct State;
    std::unique_ptr<State> state_;
};

} // namespace fivefold
