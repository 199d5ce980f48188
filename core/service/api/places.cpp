#include "core/service/api/places.h"

#include "core/device/nbd_device.h"
#include "core/service/api/units.h"
#include "core/service/api/wording.h"

#include <QRegularExpression>
#include <QUrl>

namespace fivefold {
namespace {

QString comparablePlaceText(const std::string& text) {
    return QString::fromStdString(plainText(text)).simplified().toCaseFolded();
}

} // namespace

Result<std::string> checkedPlaceText(const std::string& typed) {
    // The marks that turn the direction of text would garble the sentence around it.
    static const QRegularExpression kUnfit(R"([\p{Cc}\p{Zl}\p{Zp}\x{202A}-\x{202E}\x{2066}-\x{2069}])");
    const QString whole = QString::fromStdString(typed);
    const QString text = whole.trimmed();
    if (!QByteArrayView(typed).isValidUtf8() || text.contains(kUnfit)) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("A bay or a domain is one line of UTF-8 text, with no control characters."));
    }
    if (const qsizetype length = text.toUcs4().size(); length > kMaxPlaceCharacters) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("A bay or a domain has at most {} characters, and this one has {}.",
                                kMaxPlaceCharacters, length));
    }
    return plainText(typed).empty() ? std::string() : text.toStdString();
}

bool isSamePlaceText(const std::string& first, const std::string& second) {
    return first == second || comparablePlaceText(first) == comparablePlaceText(second);
}

Place defaultPlaceOf(const LastSeen& drive) {
    if (!isNbdUri(drive.path)) {
        return {drive.slot, drive.enclosure};
    }
    // What listens on a Unix socket may be a tunnel to anywhere.
    const QUrl server(QString::fromStdString(drive.path));
    if (server.scheme().contains('+')) {
        return {};
    }
    return {.domain = server.host().isEmpty() ? "localhost" : server.host().toStdString()};
}

Place placeOf(const MemberView& view) {
    const Place fallback = defaultPlaceOf(view.drive);
    return {view.place.bay.empty() ? fallback.bay : view.place.bay,
            view.place.domain.empty() ? fallback.domain : view.place.domain};
}

std::vector<Domain> domainsOf(const Snapshot& snapshot) {
    std::vector<Domain> domains;
    std::map<std::string, std::size_t> bySpelling;
    std::map<QString, std::size_t> byMeaning;
    for (std::size_t index = 0; index < snapshot.members.size(); ++index) {
        const std::string name = placeOf(snapshot.members[index]).domain;
        if (name.empty()) {
            continue;
        }
        // The window asks at every snapshot, and folding text is slow.
        if (!bySpelling.contains(name)) {
            const auto [entry, isNew] = byMeaning.try_emplace(comparablePlaceText(name), domains.size());
            bySpelling[name] = entry->second;
            if (isNew) {
                domains.push_back({name});
            }
        }
        domains[bySpelling[name]].members.push_back(snapshot.array.members[index].role);
    }
    return domains;
}

Result<Domain> findDomain(const Snapshot& snapshot, const std::string& name) {
    FIVEFOLD_TRY(checkKnowsPlaces(snapshot));
    std::vector<Message> names;
    for (Domain& domain : domainsOf(snapshot)) {
        if (isSamePlaceText(domain.name, name)) {
            return std::move(domain);
        }
        names.push_back(Message::compose("\"{}\"", domain.name));
    }
    return fail(ErrorCode::NotFound,
                joinSentences(Message::tr("No member is in the domain \"{}\".", name),
                              names.empty() ? Message::tr("No member has a domain yet.")
                                            : Message::trn("The only domain is {}.", "The domains are {}.",
                                                           names.size(), Message::list(names))));
}

std::vector<Message> warningsOf(const Snapshot& snapshot) {
    std::vector<Message> warnings;
    if (!snapshot.placesProblem.empty()) {
        warnings.push_back(snapshot.placesProblem);
    }
    for (const Domain& domain : domainsOf(snapshot)) {
        if (std::ssize(domain.members) > kCorrectionBudget && domain.members.size() < snapshot.members.size()) {
            warnings.push_back(Message::tr("The domain \"{}\" holds {}, and the array is sure to survive the loss of "
                                           "only {}. If that domain fails, the array may fail with it.",
                                           domain.name, nameOrCount(domain.members), kCorrectionBudget));
        }
    }
    return warnings;
}

Status checkKnowsPlaces(const Snapshot& snapshot) {
    if (snapshot.knowsPlaces) {
        return {};
    }
    return fail(ErrorCode::InvalidArgument,
                Message::tr("The array is open in process {}, an earlier release of Fivefold that cannot blink a "
                            "drive or record its place. Restart that service or window.",
                            snapshot.ownerProcess));
}

} // namespace fivefold
