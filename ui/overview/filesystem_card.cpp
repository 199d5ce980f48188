#include "ui/overview/filesystem_card.h"

#include "ui/widgets/controls.h"
#include "ui/widgets/note_list.h"

#include <QDesktopServices>
#include <QProgressBar>
#include <QUrl>

namespace fivefold::ui {
namespace {

constexpr QLatin1StringView kSetUpKey("setUp");
constexpr QLatin1StringView kEnlargeKey("enlarge");

QString amountsText(const MountedFilesystem& mounted) {
    return FilesystemCard::tr("%1 used, %2 free").arg(sizeText(mounted.usedBytes), sizeText(mounted.availableBytes));
}

std::vector<Note> notesOnMounts(const FilesystemStatus& status) {
    constexpr std::size_t kMostListed = 4;
    std::vector<Note> notes;
    for (std::size_t index = 0; index < std::min(status.mounted.size(), kMostListed); ++index) {
        const MountedFilesystem& mounted = status.mounted[index];
        if (index > 0) {
            notes.push_back(
                {Tone::Good,
                 FilesystemCard::tr("Also mounted on %1: %2.").arg(qt(mounted.path), amountsText(mounted))});
        }
        if (mounted.isReadOnly) {
            notes.push_back({Tone::Warning, FilesystemCard::tr("%1 is mounted read-only.").arg(qt(mounted.path))});
        } else if (mounted.availableBytes < mounted.totalBytes / 20) {
            notes.push_back({Tone::Warning, FilesystemCard::tr("%1 is nearly full.").arg(qt(mounted.path))});
        }
    }
    if (status.canEnlarge) {
        notes.push_back({Tone::Accent, FilesystemCard::tr("The volume has room that the filesystem does not use yet."),
                         FilesystemCard::tr("Enlarge the filesystem…"), kEnlargeKey});
    }
    return notes;
}

std::vector<Note> notesOnNoMount(const FilesystemStatus& status, const Snapshot& snapshot) {
    if (!status.setUpAt.empty()) {
        return {
            {Tone::Warning,
             FilesystemCard::tr("It is set up to be mounted on %1, and is not mounted now.").arg(qt(status.setUpAt)),
             snapshot.array.state == ArrayState::Failed ? QString() : FilesystemCard::tr("Mount…"), kSetUpKey}};
    }
    // A sandbox is for play, and a volume that is attached is being used in some other way.
    const bool isBlank = snapshot.array.writtenBytes == 0;
    if (snapshot.array.isSandbox || snapshot.array.state == ArrayState::Failed ||
        (!isBlank && !snapshot.volume.file.empty())) {
        return {};
    }
    return {{Tone::Accent,
             isBlank ? FilesystemCard::tr("The volume is blank. Give it a filesystem and a folder to start using it.")
                     : FilesystemCard::tr("The volume is not mounted."),
             FilesystemCard::tr("Set up for files…"), kSetUpKey}};
}

} // namespace

FilesystemCard::FilesystemCard(ArrayActions& actions)
    : actions_(actions), mountRow_(new QWidget), place_(new ElidedLabel({}, TextStyle::Strong)),
      fill_(new QProgressBar), amounts_(new Label({}, TextStyle::Body, Tone::Muted)),
      open_(makeButton(tr("Open the folder"), "openMountPoint")), notes_(new NoteList) {
    fill_->setAccessibleName(tr("How full the filesystem is"));
    fill_->setTextVisible(false);
    fill_->setFixedSize(140, 8);
    QHBoxLayout* row = makeRow({place_, fill_, amounts_, open_}, 12);
    row->setStretch(0, 1);
    mountRow_->setLayout(row);
    body()->addWidget(mountRow_);
    body()->addWidget(notes_);
    hide();
    connect(open_, &QPushButton::clicked, this, &FilesystemCard::openFolder);
    connect(notes_, &NoteList::activated, this,
            [&actions](const QString& key) { key == kEnlargeKey ? actions.enlargeFilesystem() : actions.setUp(); });
}

void FilesystemCard::display(const Snapshot& snapshot) {
    const std::optional<FilesystemStatus>& status = actions_.filesystems().status();
    if (!status) {
        return;
    }
    const bool isMounted = !status->mounted.empty();
    displayFirstMount(isMounted ? &status->mounted.front() : nullptr);
    notes_->setNotes(isMounted ? notesOnMounts(*status) : notesOnNoMount(*status, snapshot));
    notes_->setHidden(notes_->notes().empty());
    setVisible(isMounted || !notes_->notes().empty());
}

void FilesystemCard::displayFirstMount(const MountedFilesystem* mounted) {
    mountRow_->setVisible(mounted != nullptr);
    if (mounted == nullptr) {
        return;
    }
    const bool isEncrypted = actions_.filesystems().status()->isEncrypted;
    place_->setText((isEncrypted ? tr("Mounted on %1  ·  %2, encrypted") : tr("Mounted on %1  ·  %2"))
                        .arg(qt(mounted->path), qt(mounted->type)));
    const std::uint64_t usableBytes = mounted->usedBytes + mounted->availableBytes;
    fill_->setVisible(usableBytes > 0);
    fill_->setValue(usableBytes > 0 ? static_cast<int>(mounted->usedBytes * 100 / usableBytes) : 0);
    amounts_->showText(usableBytes > 0 ? amountsText(*mounted) : QString());
    open_->setVisible(actions_.machine().isLocal());
}

void FilesystemCard::openFolder() {
    const std::vector<MountedFilesystem>& mounted = actions_.filesystems().status()->mounted;
    if (!mounted.empty() && !QDesktopServices::openUrl(QUrl::fromLocalFile(qt(mounted.front().path)))) {
        actions_.announce(Tone::Warning, tr("No file manager took the folder."), qt(mounted.front().path));
    }
}

} // namespace fivefold::ui
