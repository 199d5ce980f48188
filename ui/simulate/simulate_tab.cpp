#include "ui/simulate/simulate_tab.h"

#include "core/service/api/places.h"
#include "ui/array/bay_looks.h"
#include "ui/simulate/comparison_card.h"
#include "ui/simulate/drill_banner.h"
#include "ui/simulate/fault_tools.h"
#include "ui/simulate/sandbox_card.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/bay_view.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/protection_meter.h"

namespace fivefold::ui {
namespace {

QString fateHeadline(Fate fate) {
    const std::array words{SimulateTab::tr("The data survives."),
                           SimulateTab::tr("It survives, but past the guarantee."),
                           SimulateTab::tr("Reads fail until the admin confirms."), SimulateTab::tr("Data is lost."),
                           SimulateTab::tr("Wrong data goes unnoticed.")};
    return words.at(static_cast<std::size_t>(fate));
}

QString fatalNextText(const WhatIf& whatIf, int dataCount) {
    const auto fatal = std::ssize(whatIf.fatalNext);
    if (fatal == 0) {
        return whatIf.furtherLosses > 0 ? SimulateTab::tr("No single further loss would be fatal.") : QString();
    }
    if (fatal == 1) {
        return SimulateTab::tr("Losing %1 next would be fatal.").arg(rolesText(rolesOf(whatIf.fatalNext, dataCount)));
    }
    return fatal <= 6 ? SimulateTab::tr("Losing any of %1 next would be fatal.")
                            .arg(rolesText(rolesOf(whatIf.fatalNext, dataCount)))
                      : SimulateTab::tr("Losing any of %n member(s) next would be fatal.", nullptr, pluralCount(fatal));
}

/// Keeps what is promised apart from what merely happens to work out.
QString outlookText(const WhatIf& whatIf, int dataCount) {
    QStringList sentences;
    if (whatIf.mayBeLucky) {
        sentences << SimulateTab::tr("The guarantee is used up, so surviving another loss would take luck.");
    }
    sentences << fatalNextText(whatIf, dataCount);
    return sentences.join(' ').trimmed();
}

} // namespace

SimulateTab::SimulateTab(ArrayActions& actions, QWidget* parent)
    : ArrayTab(actions, parent),
      scheme_(actions.snapshot()->array.geometry.hasChecksums ? Scheme::Checksummed : Scheme::Fivefold),
      verdict_(new Banner), meter_(new ProtectionMeter), bayCard_(new Card(tr("What if?"))), bays_(new BayView),
      domain_(makeMenuButton(tr("Pull a domain"), "pullDomain", [this](QMenu* menu) { fillDomainMenu(menu); })),
      clear_(makeButton(tr("Clear marks"), "clearMarks", ButtonKind::Link)),
      drill_(makeButton(tr("Run a drill"), "drill", ButtonKind::Link)), drillResult_(new DrillBanner),
      comparison_(new ComparisonCard(scheme_)) {
    verdict_->addControl(meter_);
    verdict_->setMessage(Tone::Muted, tr("Working it out…"));
    drill_->setToolTip(plainToolTip(tr("Reads the array as if the marked drives were gone, and checks what it rebuilds "
                                       "against what they really hold. It writes nothing.")));
    setButtonKind(domain_, ButtonKind::Link);
    bayCard_->addToHeader(domain_);
    bayCard_->addToHeader(clear_);
    bayCard_->addToHeader(drill_);
    if (actions.snapshot()->array.isSandbox) {
        tools_ = new FaultTools;
        sandbox_ = new SandboxCard(actions);
        bayCard_->body()->addWidget(tools_);

        connect(tools_, &FaultTools::changed, this, &SimulateTab::refresh);
        connect(sandbox_, &SandboxCard::wasReset, this, &SimulateTab::clearMarks);
    }
    bayCard_->body()->addWidget(bays_);
    // The bays come first, so that they stay under the pointer while the verdict changes its length.
    column()->addWidget(bayCard_);
    column()->addWidget(verdict_);
    column()->addWidget(drillResult_);
    column()->addWidget(comparison_, 1);
    if (sandbox_ != nullptr) {
        column()->addWidget(sandbox_);
    }

    connect(bays_, &BayView::bayClicked, this, &SimulateTab::clickBay);
    connect(clear_, &QPushButton::clicked, this, &SimulateTab::clearMarks);
    connect(drill_, &QPushButton::clicked, this, &SimulateTab::startDrill);
    connect(comparison_, &ComparisonCard::pictureChosen, this, &SimulateTab::usePicture);
}

void SimulateTab::resizeEvent(QResizeEvent* /*event*/) {
    // In a low window the pictures need the room more.
    bays_->setCompact(height() < 780);
}

void SimulateTab::refresh() {
    display(*array().snapshot());
}

void SimulateTab::clearMarks() {
    marks_.clear();
    drillResult_->follow(0);
    refresh();
}

void SimulateTab::clickBay(int index) {
    const SnapshotPtr snapshot = array().snapshot();
    const Role role = snapshot->array.members.at(index).role;
    if (tools_ != nullptr && tools_->fault()) {
        const bool putsBack =
            tools_->fault() == FaultKind::Pull && allows(snapshot->members.at(index).allowed, Action::PutBack);
        marks_.erase(role);
        array().injectFault(putsBack ? FaultKind::PutBack : *tools_->fault(), role);
    } else if (snapshot->array.members.at(index).state != MemberState::Online) {
        array().announce(Tone::Accent, tr("%1 is really lost, so it counts as lost here.").arg(qt(role.name())));
    } else if (!marks_.contains(role)) {
        marks_[role] = Mark::Lost;
    } else if (marks_[role] == Mark::Lost) {
        marks_[role] = Mark::Lying;
    } else {
        marks_.erase(role);
    }
    refresh();
}

void SimulateTab::fillDomainMenu(QMenu* menu) {
    for (const Domain& domain : domainsOf(*array().snapshot())) {
        const QString entry = tr("%1 (%n member(s))", nullptr, pluralCount(domain.members.size()));
        menu->addAction(entry.arg(withoutMnemonic(qt(domain.name))), this,
                        [this, members = domain.members] { pullDomain(members); });
    }
}

/// It is real only while a sandbox's tool for pulling is chosen.
void SimulateTab::pullDomain(const std::vector<Role>& members) {
    const SnapshotPtr snapshot = array().snapshot();
    const bool isReal = tools_ != nullptr && tools_->fault() == FaultKind::Pull;
    for (const Role role : members) {
        const int index = role.index(snapshot->array.geometry.dataCount());
        if (isReal && allows(snapshot->members.at(index).allowed, Action::Pull)) {
            marks_.erase(role);
            array().injectFault(FaultKind::Pull, role);
        } else if (!isReal && snapshot->array.members.at(index).state == MemberState::Online) {
            marks_[role] = Mark::Lost;
        }
    }
    refresh();
}

Faults SimulateTab::faultsOf(const Snapshot& snapshot) const {
    Faults faults;
    for (int index = 0; index < std::ssize(snapshot.members); ++index) {
        const MemberStatus& member = snapshot.array.members.at(index);
        const MemberView& view = snapshot.members[index];
        const auto mark = marks_.find(member.role);
        if (member.state != MemberState::Online || (mark != marks_.end() && mark->second == Mark::Lost)) {
            faults.lost.push_back(index);
        } else if (mark != marks_.end() || view.isWrong || view.isSuspect || view.hasInjectedFault) {
            faults.lying.push_back(index);
        }
    }
    return faults;
}

void SimulateTab::display(const Snapshot& snapshot) {
    const bool isReal = tools_ != nullptr && tools_->fault();
    bayCard_->setTitle(isReal ? tr("Break it") : tr("What if?"));
    bayCard_->setNote(isReal ? tr("Click a drive. %1").arg(tools_->meaning())
                             : tr("Click a drive once for lost, twice for lying. Nothing is written."));
    domain_->setHidden(
        std::ranges::all_of(snapshot.members, [](const MemberView& view) { return placeOf(view).domain.empty(); }));
    domain_->setEnabled(!isReal || tools_->fault() == FaultKind::Pull);
    clear_->setEnabled(!marks_.empty());
    drill_->setEnabled(!marks_.empty() && allows(snapshot.allowed, Action::Drill));
    displayBays(snapshot);
    drillResult_->display(snapshot);
    if (sandbox_ != nullptr) {
        sandbox_->display(snapshot);
    }
    startTrial(snapshot.array.geometry.dataCount(), faultsOf(snapshot));
}

void SimulateTab::displayBays(const Snapshot& snapshot) {
    std::vector<BayLook> looks = bayLooksOf(snapshot);
    for (int index = 0; index < std::ssize(looks); ++index) {
        BayLook& look = looks[index];
        if (snapshot.array.members.at(index).state != MemberState::Online) {
            continue;
        }
        if (const auto mark = marks_.find(look.role); mark != marks_.end()) {
            look = mark->second == Mark::Lost ? BayLook{look.role, Tone::Danger, Glyph::Cross, tr("Lost")}
                                              : BayLook{look.role, Tone::Warning, Glyph::Triangle, tr("Lying")};
            look.figure = tr("what if");
            look.isEmpty = mark->second == Mark::Lost;
        } else if (look.tone == Tone::Good && hasMember(fatalNext_, index)) {
            look = {look.role,   Tone::Accent,     Glyph::Info,
                    tr("Vital"), tr("fatal next"), tr("Losing this member next would be fatal.")};
        } else if (look.tone == Tone::Good) {
            look.figure.clear();
        }
    }
    bays_->setBays(looks);
}

void SimulateTab::startTrial(int dataCount, const Faults& faults) {
    if (isTrying_ || tried_ == std::pair(dataCount, faults)) {
        return;
    }
    isTrying_ = true;
    tried_ = {dataCount, faults};
    runInBackground(
        this,
        [picture = picture_, dataCount, faults, fieldBits = array().snapshot()->array.geometry.fieldBits] {
            return runTrial(picture, dataCount, faults, fieldBits);
        },
        [this, dataCount](const Trial& trial) {
            isTrying_ = false;
            displayTrial(trial, dataCount);
            refresh();
        });
}

void SimulateTab::displayTrial(const Trial& trial, int dataCount) {
    const WhatIf& ours = trial.at(std::ranges::find(kComparedSchemes, scheme_) - kComparedSchemes.begin()).whatIf;
    fatalNext_ = ours.fatalNext;
    verdict_->setMessage(toneOf(ours.fate), fateHeadline(ours.fate),
                         qt(ours.summary) + ' ' + outlookText(ours, dataCount));
    meter_->setFaults(ruleOf(scheme_), static_cast<int>(ours.faults.lost.size()),
                      static_cast<int>(ours.faults.lying.size()));
    comparison_->display(trial);
}

void SimulateTab::startDrill() {
    StartDrill command{.limitBytesPerSecond = 3 * array().speedLimit()};
    for (const auto& [role, mark] : marks_) {
        command.members.push_back(role);
    }
    array().run(command, tr("The drill did not start."), [this](const JobStarted& job) {
        drillResult_->follow(job.id);
        refresh();
    });
}

void SimulateTab::usePicture(const QString& path) {
    runInBackground(
        this, [path] { return loadTrialPicture(path); },
        [this](const std::expected<QImage, QString>& picture) {
            if (picture) {
                picture_ = *picture;
                tried_.reset();
                refresh();
            } else {
                array().announce(Tone::Danger, tr("That picture cannot be read."), picture.error());
            }
        });
}

} // namespace fivefold::ui
