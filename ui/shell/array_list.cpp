#include "ui/shell/array_list.h"

#include "core/service/client/background.h"
#include "ui/array/wording.h"

#include <QThread>

#include <unistd.h>

#include <future>

namespace fivefold::ui {

namespace {

/// Threads inherit the priority of the one that starts them. Starting the link from one that has lowered its own puts
/// the whole engine below the UI thread, so that a scrub on every core does not hold up the window.
std::unique_ptr<ArrayLink> linkTo(const Machine& machine, const KnownArray& array) {
    const auto start = [&machine, &array, home = QThread::currentThread()] {
        std::ignore = ::nice(10);
        auto link = machine.linkTo(array.copyTag.empty() ? array.uuid.text() : array.folder);
        link->moveToThread(home);
        return link;
    };
    return std::async(std::launch::async, start).get();
}

} // namespace

ArrayList::ArrayList(Machine& machine, QString keyPrefix) : machine_(machine), keyPrefix_(std::move(keyPrefix)) {
    // Background work mostly waits for drives, and one that hangs must not hold up the rest.
    QThreadPool::globalInstance()->setMaxThreadCount(32);
    connect(&machine.inventory(), &Inventory::arraysChanged, this, &ArrayList::followInventory);
}

ArrayList::~ArrayList() {
    if (machine_.isLocal()) {
        QThreadPool::globalInstance()->waitForDone();
    }
}

QString ArrayList::keyOf(const KnownArray& array) const {
    return keyPrefix_ + qt(array.uuid.text() + array.copyTag);
}

const ArrayList::Entry* ArrayList::find(const QString& key) const {
    const auto entry = entries_.find(key);
    return entry == entries_.end() ? nullptr : &entry->second;
}

QStringList ArrayList::keys() const {
    QStringList keys;
    for (const auto& entry : entries_) {
        keys << entry.first;
    }
    std::ranges::stable_sort(keys, {}, [this](const QString& key) { return entries_.at(key).known.name; });
    return keys;
}

QString ArrayList::firstKey() const {
    return keys().value(0);
}

Standing ArrayList::standingOf(const QString& key) const {
    const Entry& entry = entries_.at(key);
    const SnapshotPtr snapshot = entry.link->snapshot();
    const QString name = qt(snapshot ? snapshot->array.name : entry.known.name);
    const QString title = entry.known.isSandbox ? tr("%1 (sandbox)").arg(name) : name;
    if (const std::optional<Error> error = entry.link->error()) {
        // An array whose server is out of reach may be perfectly well.
        const bool isStale = !machine_.isLocal() && error->code == ErrorCode::Gone;
        return {title, isStale ? Tone::Warning : Tone::Danger, qt(error->message)};
    }
    return snapshot ? Standing{title, toneOf(snapshot->headline.severity), qt(snapshot->headline.title)}
                    : Standing{title, Tone::Muted, tr("Opening…")};
}

void ArrayList::onceListed(QObject* context, const std::function<void()>& then) const {
    if (wasListed_) {
        then();
    } else {
        connect(this, &ArrayList::listed, context, then, Qt::SingleShotConnection);
    }
}

bool ArrayList::isServedHere(const Entry& entry) const {
    const SnapshotPtr snapshot = entry.link->snapshot();
    return machine_.isLocal() && snapshot && snapshot->ownerProcess == QCoreApplication::applicationPid() &&
           !snapshot->volume.file.empty();
}

QStringList ArrayList::volumesServed() const {
    QStringList names;
    for (const auto& [key, entry] : entries_) {
        if (isServedHere(entry)) {
            names << qt(entry.known.name);
        }
    }
    return names;
}

void ArrayList::detachVolumes(QObject* context, const ArrayLink::Callback<Done>& done) {
    struct Outcome {
        int waiting = 1;
        Result<Done> result;
    };
    const auto gather = [outcome = std::make_shared<Outcome>(), done](int change, const Result<Done>& result) {
        outcome->result = outcome->result ? result : outcome->result;
        outcome->waiting += change;
        if (outcome->waiting == 0) {
            done(outcome->result);
        }
    };
    for (const auto& [key, entry] : entries_) {
        if (isServedHere(entry)) {
            gather(1, Done());
            entry.link->send(DetachVolume{.unmount = true}, context,
                             [gather](const Result<Done>& result) { gather(-1, result); });
        }
    }
    gather(-1, Done());
}

QString ArrayList::add(const KnownArray& known) {
    QString key = keyOf(known);
    if (!entries_.contains(key)) {
        entries_[key] = {known, linkTo(machine_, known)};
        emit added(key);
    }
    entries_[key].known = known;
    if (std::ranges::count(machine_.inventory().arrays(), known) == 0) {
        machine_.inventory().refresh();
    }
    return key;
}

void ArrayList::open(const Finder& request, const ArrayLink::Callback<QString>& done) {
    ++openings_;
    const auto opened = [this, done](const Result<KnownArray>& array) {
        --openings_;
        followInventory();
        done(array ? Result<QString>(add(*array)) : std::unexpected(array.error()));
    };
    std::visit([&](const auto& given) { machine_.send(given, this, opened); }, request);
}

void ArrayList::forget(const QString& key, const std::function<void(const Error&)>& failed) {
    if (!entries_.contains(key)) {
        return;
    }
    const KnownArray known = entries_[key].known;
    leaving_ << key;
    const auto closeAndForget = [known, transport = machine_.transport(), close = remove(key)] {
        close();
        return known.copyTag.empty() ? transport->call(ForgetArray{known.uuid}) : Done();
    };
    runInBackground(this, closeAndForget, [this, key, failed](const Result<Done>& forgotten) {
        leaving_.removeOne(key);
        if (!forgotten) {
            failed(forgotten.error());
            followInventory();
        }
        machine_.inventory().refresh();
    });
}

std::function<void()> ArrayList::remove(const QString& key) {
    const auto entry = entries_.extract(key);
    emit removed(key);
    // With no thread it gets no more events, and any thread may delete it.
    ArrayLink* link = entry.mapped().link.release();
    link->moveToThread(nullptr);
    return [link] { delete link; };
}

void ArrayList::followInventory() {
    if (openings_ > 0) {
        return;
    }
    QStringList keys;
    for (const KnownArray& known : machine_.inventory().arrays()) {
        if (!leaving_.contains(keyOf(known))) {
            keys << add(known);
            entries_[keys.back()].wasListed = true;
        }
    }
    QStringList gone;
    for (const auto& [key, entry] : entries_) {
        if (entry.wasListed && !keys.contains(key)) {
            gone << key;
        }
    }
    for (const QString& key : gone) {
        QThreadPool::globalInstance()->start(remove(key));
    }
    wasListed_ = true;
    emit listed();
}

} // namespace fivefold::ui
