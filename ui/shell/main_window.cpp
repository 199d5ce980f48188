#include "ui/shell/main_window.h"

#include "core/service/client/background.h"
#include "core/service/client/demo_setup.h"
#include "ui/array_page/array_page.h"
#include "ui/classroom/classroom_page.h"
#include "ui/classroom/file_drop.h"
#include "ui/classroom/lessons/course_file.h"
#include "ui/classroom/presenter.h"
#include "ui/drives/drives_page.h"
#include "ui/reliability/reliability_page.h"
#include "ui/shell/sidebar.h"
#include "ui/simulate/simulate_tab.h"
#include "ui/welcome/welcome_page.h"
#include "ui/widgets/file_chooser.h"
#include "ui/widgets/toast.h"
#include "ui/wizard/wizard.h"

#include <QCloseEvent>
#include <QScreen>
#include <QShortcut>
#include <QStackedWidget>
#include <QTimer>

namespace fivefold::ui {
namespace {

QList<ReliabilityPage::ArrayShape> shapesOf(const std::vector<KnownArray>& arrays) {
    QList<ReliabilityPage::ArrayShape> shapes;
    for (const KnownArray& array : arrays) {
        shapes.append({qt(array.name), array.geometry.dataCount(), array.geometry.memberBytes()});
    }
    return shapes;
}

} // namespace

MainWindow::MainWindow() : sidebar_(new Sidebar), stack_(new QStackedWidget), toast_(new Toast(this)) {
    setWindowIcon(QIcon(":/icons/fivefold.svg"));
    setLayout(makeRow({sidebar_, stack_}, 0));
    setMinimumSize(960, 600);
    if (!restoreGeometry(settings_.value("geometry").toByteArray())) {
        resize(QSize(1280, 800).boundedTo(screen()->availableSize()));
    }

    setWindowTitle(tr("Fivefold"));

    connect(sidebar_, &Sidebar::chosen, this, &MainWindow::choose);
    connect(&arrays_, &ArrayList::added, this, &MainWindow::listArray);
    connect(&arrays_, &ArrayList::removed, this, &MainWindow::unlistArray);
    connect(&arrays_, &ArrayList::listed, this, &MainWindow::showRememberedPage);
    new QShortcut(QKeySequence::New, this, [this] { choose(Sidebar::kNewArray); });
    new QShortcut(QKeySequence::Open, this, [this] { choose(Sidebar::kOpenFolder); });
    new QShortcut(QKeySequence("Ctrl+Q"), this, [this] { close(); });
    acceptDroppedFile(this, [this](const QString& path) { openPath(path); });
}

MainWindow::~MainWindow() {
    settings_.setValue("geometry", saveGeometry());
    if (const auto page = pages_.find(currentKey_); page != pages_.end()) {
        const auto* tabs = page->second->findChild<QTabBar*>(kPageTabsName);
        settings_.setValue("page", currentKey_);
        settings_.setValue("tab", tabs != nullptr ? tabs->currentIndex() : 0);
    }
    // Closing the arrays can wait on their members, and nobody should be left looking at a frozen window.
    hide();
    // Pages and dialogs refer to the links and the inventory, which go before the base class deletes its children.
    qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly));
    delete stack_;
}

void MainWindow::openDemo(Checksums checksums) {
    openWith([checksums] { return prepareDemo(checksums); }, tr("The demo could not be made."));
}

void MainWindow::openClassroom() {
    showPage(Sidebar::kClassroom);
}

void MainWindow::openArray(const QString& array) {
    openWith([array] { return findArray(array.toStdString()); }, tr("No array was opened."));
}

void MainWindow::openPath(const QString& path) {
    isPageChosen_ = true;
    runInBackground(
        this, [path] { return isForClassroom(path); },
        [this, path](bool isLesson) {
            if (isLesson) {
                openClassroom();
                static_cast<ClassroomPage*>(pages_.at(Sidebar::kClassroom))->openFile(path);
            } else {
                openArray(path);
            }
        });
}

void MainWindow::openWith(const std::function<Result<KnownArray>()>& find, const QString& failure) {
    isPageChosen_ = true;
    setCursor(Qt::BusyCursor);
    arrays_.open(find, [this, failure](const Result<QString>& key) {
        unsetCursor();
        showPage(key.value_or(currentKey_));
        if (!key) {
            toast_->announce(Tone::Danger, failure, qt(key.error().message));
        }
    });
}

void MainWindow::choose(const QString& key) {
    if (key == Sidebar::kNewArray) {
        startWizard(ArrayKind::Sandbox);
    } else if (key == Sidebar::kOpenFolder) {
        choosePath(this, PathKind::Folder, tr("Open the folder that holds an array's members"), {},
                   [this](const QString& folder) { openArray(folder); });
    } else {
        showPage(key);
    }
}

void MainWindow::startWizard(ArrayKind kind) {
    auto* wizard = new Wizard(inventory_, kind, this);
    connect(wizard, &Wizard::created, this, [this](const KnownArray& array) { showPage(arrays_.add(array)); });
    wizard->open();
}

void MainWindow::showPage(const QString& key) {
    isPageChosen_ = true;
    const bool isNew = !pages_.contains(key);
    if (isNew) {
        QWidget* page = makePage(key);
        if (page == nullptr) {
            showPage(arrays_.firstKey().isEmpty() ? Sidebar::kWelcome : arrays_.firstKey());
            return;
        }
        pages_[key] = page;
        stack_->addWidget(page);
    }
    currentKey_ = key;
    sidebar_->setCurrent(key);
    if (isNew) {
        QTimer::singleShot(kEventLoopPause, this, [this] { showPage(currentKey_); });
    } else {
        bringToFront(stack_, pages_[key]);
    }
}

QWidget* MainWindow::makePage(const QString& key) {
    if (const ArrayList::Entry* array = arrays_.find(key)) {
        auto* page = new ArrayPage(array->known, *array->link, inventory_, stack_);
        connect(page, &ArrayPage::forgetWanted, this, [this, key] { confirmForget(key); });
        presentOnF5(page, [page] {
            return page->currentTab() == ArrayPage::Tab::Simulate ? page->findChild<SimulateTab*>() : nullptr;
        });
        return page;
    }
    if (key == Sidebar::kWelcome) {
        auto* page = new WelcomePage(stack_);
        connect(page, &WelcomePage::demoWanted, this, [this] { openDemo(); });
        connect(page, &WelcomePage::newArrayWanted, this, [this] { choose(Sidebar::kNewArray); });
        connect(page, &WelcomePage::classroomWanted, this, &MainWindow::openClassroom);
        return page;
    }
    if (key == Sidebar::kDrives) {
        auto* page = new DrivesPage(inventory_, stack_);
        connect(page, &DrivesPage::newArrayWanted, this, [this] { startWizard(ArrayKind::Drives); });
        connect(page, &DrivesPage::arrayWanted, this, &MainWindow::openArray);
        return page;
    }
    if (key == Sidebar::kReliability) {
        auto* page = new ReliabilityPage(stack_);
        page->setArraySource([this] { return shapesOf(inventory_.arrays()); });
        return page;
    }
    return key == Sidebar::kClassroom ? new ClassroomPage(stack_) : nullptr;
}

void MainWindow::showRememberedPage() {
    if (isPageChosen_) {
        return;
    }
    // The start page is for those who have no array yet.
    const QString key = settings_.value("page").toString();
    showPage(key == Sidebar::kWelcome ? QString() : key);
    if (auto* tabs = pages_.at(currentKey_)->findChild<QTabBar*>(kPageTabsName);
        tabs != nullptr && currentKey_ == key) {
        tabs->setCurrentIndex(settings_.value("tab").toInt());
    }
}

void MainWindow::listArray(const QString& key) {
    const KnownArray& known = arrays_.find(key)->known;
    const ArrayLink* link = arrays_.find(key)->link.get();
    SidebarItem* item =
        sidebar_->addArray(key, known.isSandbox ? tr("%1 (sandbox)").arg(qt(known.name)) : qt(known.name));
    item->setStatus(Tone::Muted, tr("Opening…"));
    connect(link, &ArrayLink::changed, item, [item, link] {
        if (const std::optional<Error> error = link->error()) {
            item->setStatus(Tone::Danger, qt(error->message));
        } else if (const SnapshotPtr snapshot = link->snapshot()) {
            item->setStatus(toneOf(snapshot->headline.severity), qt(snapshot->headline.title));
        }
    });
}

void MainWindow::unlistArray(const QString& key) {
    delete sidebar_->findChild<SidebarItem*>(key);
    if (const auto page = pages_.extract(key)) {
        delete page.mapped();
    }
    if (key == currentKey_) {
        showPage({});
    }
}

void MainWindow::confirmForget(const QString& key) {
    const QString name = qt(arrays_.find(key)->known.name);
    if (arrays_.volumesServed().contains(name)) {
        toast_->announce(Tone::Warning, tr("Detach the volume first."),
                         tr("This window serves it, and would cut off whatever uses it."));
        return;
    }
    auto* dialog =
        new FormDialog(tr("Forget %1?").arg(name),
                       tr("It leaves this list, and this window stops looking after it. Its members, data and "
                          "history stay as they are. An array on attached drives, or one that a service "
                          "offers, is found again by itself."),
                       tr("Forget"), this);
    connect(dialog, &FormDialog::submitted, this, [this, dialog, key] {
        dialog->accept();
        arrays_.forget(key, [this](const Error& error) {
            toast_->announce(Tone::Danger, tr("The array is still listed."), qt(error.message));
        });
    });
    dialog->open();
}

void MainWindow::closeEvent(QCloseEvent* event) {
    if (const QStringList held = arrays_.volumesServed(); !held.isEmpty() && !mayClose_) {
        event->ignore();
        auto* dialog = new FormDialog(tr("A volume is still attached"),
                                      tr("This window serves the volume of %1. To close, it must unmount any "
                                         "filesystem on that volume, and detach it.")
                                          .arg(held.join(", ")),
                                      tr("Unmount and close"), this);
        connect(dialog, &FormDialog::submitted, this, [this, dialog] {
            dialog->setBusy(true);
            arrays_.detachVolumes(dialog, [this, dialog](const Result<Done>& detached) {
                dialog->setBusy(false);
                if (!detached) {
                    dialog->showMessage(Tone::Danger, tr("The window stays open."), qt(detached.error().message));
                    return;
                }
                dialog->accept();
                mayClose_ = true;
                close();
            });
        });
        dialog->open();
    }
}

} // namespace fivefold::ui
