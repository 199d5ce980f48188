#pragma once

#include "core/service/machine/machine.h"
#include "ui/shell/standing.h"

#include <QStringList>

#include <map>

namespace fivefold::ui {

/// Keeps a link to every known array, under a key that lasts from one start to the next. Arrays are found, opened and
/// closed off the UI thread. The machine outlives it.
class ArrayList : public QObject {
    Q_OBJECT

public:
    using Finder = std::variant<FindArray, PrepareDemo>;

    struct Entry {
        KnownArray known;
        std::unique_ptr<ArrayLink> link;
        bool wasListed = false; ///< By the inventory, which can be a moment behind a new array.
    };

    /// Every key starts with `keyPrefix`.
    explicit ArrayList(Machine& machine, QString keyPrefix = {});
    /// Waits until every array on this computer is closed.
    ~ArrayList() override;

    [[nodiscard]] Machine& machine() const { return machine_; }
    /// By name.
    [[nodiscard]] QStringList keys() const;
    [[nodiscard]] Standing standingOf(const QString& key) const;
    /// Null where there is none.
    [[nodiscard]] const Entry* find(const QString& key) const;
    /// Of the first by name. Empty where there is none.
    [[nodiscard]] QString firstKey() const;
    /// The names of those whose volume this process serves.
    [[nodiscard]] QStringList volumesServed() const;
    /// Unmounts and detaches those volumes, and passes on the first refusal.
    void detachVolumes(QObject* context, const ArrayLink::Callback<Done>& done);

    /// Calls `then` when the list has first been filled, which may be now.
    void onceListed(QObject* context, const std::function<void()>& then) const;

    /// Returns the key.
    QString add(const KnownArray& known);
    /// Adds the array that the request gives, and passes on its key.
    void open(const Finder& request, const ArrayLink::Callback<QString>& done);
    /// Closes the array, and takes it out of the catalogue.
    void forget(const QString& key, const std::function<void(const Error&)>& failed);

signals:
    void added(const QString& key);
    /// Its link lasts until this returns.
    void removed(const QString& key);
    /// The list agrees with the inventory.
    void listed();

private:
    [[nodiscard]] QString keyOf(const KnownArray& array) const;
    [[nodiscard]] bool isServedHere(const Entry& entry) const;
    void followInventory();
    /// Returns the work of closing it, for another thread.
    std::function<void()> remove(const QString& key);

    Machine& machine_;
    QString keyPrefix_;
    bool wasListed_ = false;
    std::map<QString, Entry> entries_;
    int openings_ = 0; ///< While one is under way the list is left alone, since the demo is listed before it is filled.
    QStringList leaving_; ///< Being forgotten, and so not to be opened again.
};

} // namespace fivefold::ui
