#include "core/service/delivery/backlog.h"

#include "core/service/system/places.h"
#include "core/service/system/saved_file.h"
#include "core/service/wire/fields.h"

#include <QFile>

namespace fivefold::wire {

FIVEFOLD_FIELDS(AlertReport, array, uuid, state, timeMs, key, severity, member, message, host, serial, bay);
FIVEFOLD_FIELDS(DeliveryBacklog, waiting, problem, deliveredMs);

} // namespace fivefold::wire

namespace fivefold {
namespace {

std::string backlogPathOf(const KnownArray& array, const DeliveryChannel& channel) {
    return stateFolderOf(array) + "/outbox-" + channel.name + ".cbor";
}

} // namespace

DeliveryBacklog DeliveryBacklog::load(const KnownArray& array, const DeliveryChannel& channel) {
    QFile file(QString::fromStdString(backlogPathOf(array, channel)));
    return file.open(QFile::ReadOnly)
               ? wire::fromBytes<DeliveryBacklog>(file.read(4 << 20).toStdString()).value_or(DeliveryBacklog())
               : DeliveryBacklog();
}

Status DeliveryBacklog::save(const KnownArray& array, const DeliveryChannel& channel) const {
    return saveFile(backlogPathOf(array, channel), wire::toBytes(*this), 0600);
}

bool DeliveryBacklog::add(AlertReport report) {
    // An alert is raised anew after a kill, and each time that a loose drive drops out.
    if (std::ranges::any_of(
            waiting, [&](const AlertReport& old) { return old.key == report.key && old.message == report.message; })) {
        return false;
    }
    waiting.push_back(std::move(report));
    if (waiting.size() <= kMaxWaiting) {
        return false;
    }
    waiting.erase(waiting.begin());
    return true;
}

DeliveryView DeliveryBacklog::view(const DeliveryChannel& channel, const CareSettings& care) const {
    return {channel.name, channel.shownTargetIn(care), waiting.size(), problem, deliveredMs};
}

std::vector<DeliveryView> savedDeliveries(const KnownArray& array) {
    std::vector<DeliveryView> views;
    for (const DeliveryChannel& channel : kDeliveryChannels) {
        if (!channel.targetIn(array.care).empty()) {
            views.push_back(DeliveryBacklog::load(array, channel).view(channel, array.care));
        }
    }
    return views;
}

void deliverOnce(const KnownArray& array, const std::vector<AlertReport>& reports) {
    for (const DeliveryChannel& channel : kDeliveryChannels) {
        const std::string target = channel.targetIn(array.care);
        if (target.empty()) {
            continue;
        }
        DeliveryBacklog backlog = DeliveryBacklog::load(array, channel);
        std::ranges::for_each(reports, [&](const AlertReport& report) { backlog.add(report); });
        if (backlog.waiting.empty()) {
            continue;
        }
        // A failure to save must not keep an alert from going out.
        std::ignore = backlog.save(array, channel);
        backlog.problem = {};
        while (!backlog.waiting.empty() && backlog.problem.empty()) {
            if (const Status sent = channel.send(target, backlog.waiting.front(), [] { return false; })) {
                backlog.waiting.erase(backlog.waiting.begin());
                backlog.deliveredMs = nowMs();
            } else {
                backlog.problem = sent.error().message;
            }
        }
        std::ignore = backlog.save(array, channel);
    }
}

} // namespace fivefold
