#include "ui/shell/main_window.h"

#include "core/service/client/background.h"
#include "ui/array_page/array_page.h"
#include "ui/classroom/classroom_page.h"
#include "ui/classroom/file_drop.h"
#include "ui/classroom/lessons/course_file.h"
#include "ui/classroom/presenter.h"
#include "ui/drives/drives_page.h"
#include "ui/reliability/reliability_page.h"
#include "ui/shell/sidebar.h"
#include "ui/shell/window_dialogs.h"
#include "ui/simulate/simulate_tab.h"
#include "ui/welcome/manual_page.h"
#include "ui/welcome/welcome_page.h"
#include "ui/widgets/file_chooser.h"
#include "ui/widgets/toast.h"
#include "ui/wizard/wizard.h"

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

MainWindow::MainWindow(Desktop desktop)
    : desktop_(std::move(desktop)), sidebar_(new Sidebar), stack_(new QStackedWidget), toast_(new Toast(this)) {
    setWindowIcon(QIcon(":/icons/fivefold.svg"));
    setLayout(makeRow({sidebar_, stack_}, 0));
    setMinimumSize(960, 600);
    if (!restoreGeometry(settings_.value("geometry").toByteArray())) {
        resize(QSize(1280, 800).boundedTo(screen()->availableSize()));
    }

    setWindowTitle(tr("Fivefold"));

    connect(sidebar_, &Sidebar::chosen, this, &MainWindow::choose);
    follow(arrays_);
    connect(&arrays_, &ArrayList::listed, this, &MainWindow::showRememberedPage);
    new QShortcut(QKeySequence::New, this, [this] { startWizard(arraysOf(currentKey_), ArrayKind::Sandbox); });
    new QShortcut(QKeySequence::Open, this, [this] { choose(Sidebar::kOpenFolder); });
    new QShortcut(QKeySequence("Ctrl+Q"), this, [this] { quit(); });
    new QShortcut(QKeySequence(Qt::Key_F1), this, [this] { choose(Sidebar::kHelp); });
    addRememberedServers();
    keepWatch(settings_.value("keepWatch").toBool());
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
    keepWatch(false);
    // Pages and dialogs refer to the links and the inventory, which go before the base class deletes its children.
    qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly));
    delete stack_;
}

void MainWindow::openDemo(Checksums checksums) {
    openWith(arrays_, PrepareDemo{checksums});
}

void MainWindow::openClassroom() {
    showPage(Sidebar::kClassroom);
}

void MainWindow::openArray(const QString& array) {
    openWith(arrays_, FindArray{array.toStdString()});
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

void MainWindow::openWith(ArrayList& arrays, const ArrayList::Finder& find) {
    const QString failure =
        std::holds_alternative<PrepareDemo>(find) ? tr("The demo could not be made.") : tr("No array was opened.");
    isPageChosen_ = true;
    setCursor(Qt::BusyCursor);
    arrays.open(find, [this, failure](const Result<QString>& key) {
        unsetCursor();
        showPage(key.value_or(currentKey_));
        if (!key) {
            toast_->announce(Tone::Danger, failure, qt(key.error().message));
        }
    });
}

void MainWindow::choose(const QString& key) {
    if (key.section('/', -1) == Sidebar::kNewArray) {
        startWizard(arraysOf(key), ArrayKind::Sandbox);
    } else if (key == Sidebar::kOpenFolder) {
        choosePath(this, PathKind::Folder, tr("Open the folder that holds an array's members"), {},
                   [this](const QString& folder) { openArray(folder); });
    } else if (key == Sidebar::kConnect) {
        askForServer();
    } else if (key == Sidebar::kPreferences) {
        showPreferences();
    } else if (key == Sidebar::kAbout) {
        auto* about = new AboutDialog(this);
        connect(about, &AboutDialog::manualWanted, this, [this] { showPage(Sidebar::kHelp); });
        about->open();
    } else {
        showPage(key);
    }
}

void MainWindow::startWizard(ArrayList& arrays, ArrayKind kind) {
    auto* wizard = new Wizard(arrays.machine(), kind, this);
    if (!arrays.machine().isLocal()) {
        // At every step, so that nobody erases drives on the wrong machine.
        wizard->body()->insertWidget(0, new Label(tr("On the server %1").arg(qt(arrays.machine().serverName())),
                                                  TextStyle::Strong, Tone::Accent));
    }
    connect(wizard, &Wizard::created, &arrays,
            [this, &arrays](const KnownArray& array) { showPage(arrays.add(array)); });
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
    if (servers_.contains(key)) {
        return makeServerPage(*serverOf(key));
    }
    if (const ArrayList::Entry* array = arraysOf(key).find(key)) {
        auto* page = new ArrayPage(array->known, *array->link, arraysOf(key).machine(), stack_);
        connect(page, &ArrayPage::forgetWanted, this, [this, key] { confirmForget(key); });
        presentOnF5(page, [page] {
            return page->currentTab() == ArrayPage::Tab::Simulate ? page->findChild<SimulateTab*>() : nullptr;
        });
        return page;
    }
    if (key == Sidebar::kWelcome) {
        auto* page = new WelcomePage(stack_);
        connect(page, &WelcomePage::demoWanted, this, [this] { openDemo(); });
        connect(page, &WelcomePage::newArrayWanted, this, [this] {
            const bool hasDrives =
                std::ranges::count_if(arrays_.machine().inventory().drives(), [](const DriveView& view) {
                    return view.refusal.empty() && view.contents.empty();
                }) > kParityCount;
            startWizard(arrays_, hasDrives ? ArrayKind::Drives : ArrayKind::Sandbox);
        });
        connect(page, &WelcomePage::classroomWanted, this, &MainWindow::openClassroom);
        return page;
    }
    if (key == Sidebar::kDrives) {
        auto* page = new DrivesPage(machine_.inventory(), stack_);
        connect(page, &DrivesPage::newArrayWanted, this, [this] { startWizard(arrays_, ArrayKind::Drives); });
        connect(page, &DrivesPage::arrayWanted, this, &MainWindow::openArray);
        return page;
    }
    if (key == Sidebar::kReliability) {
        auto* page = new ReliabilityPage(stack_);
        page->setArraySource([this] { return shapesOf(machine_.inventory().arrays()); });
        return page;
    }
    if (key == Sidebar::kHelp) {
        return new ManualPage(stack_);
    }
    return key == Sidebar::kClassroom ? new ClassroomPage(stack_) : nullptr;
}

void MainWindow::showRememberedPage() {
    if (isPageChosen_) {
        return;
    }
    // The start page is for those who have no array yet.
    const QString key = settings_.value("page").toString();
    if (ServerLink* server = serverOf(key); server != nullptr && key != server->key()) {
        showServer(*server, key);
        return;
    }
    showPage(key == Sidebar::kWelcome ? QString() : key);
    if (auto* tabs = pages_.at(currentKey_)->findChild<QTabBar*>(kPageTabsName);
        tabs != nullptr && currentKey_ == key) {
        tabs->setCurrentIndex(settings_.value("tab").toInt());
    }
}

void MainWindow::follow(ArrayList& arrays) {
    connect(&arrays, &ArrayList::added, this, &MainWindow::listArray);
    connect(&arrays, &ArrayList::removed, this, [this](const QString& key) {
        delete sidebar_->findChild<SidebarItem*>(key);
        dropPage(key);
    });
}

void MainWindow::listArray(const QString& key) {
    const ArrayList& arrays = arraysOf(key);
    SidebarItem* item = sidebar_->addArray(key, arrays.standingOf(key).title);
    item->setStanding(arrays.standingOf(key));
    connect(arrays.find(key)->link.get(), &ArrayLink::changed, item,
            [item, &arrays, key] { item->setStanding(arrays.standingOf(key)); });
}

void MainWindow::dropPage(const QString& key) {
    if (const auto page = pages_.extract(key)) {
        delete page.mapped();
    }
    if (key == currentKey_) {
        showPage(serverOf(key) != nullptr ? serverOf(key)->key() : QString());
    }
}

void MainWindow::confirmForget(const QString& key) {
    const QString name = qt(arraysOf(key).find(key)->known.name);
    if (arraysOf(key).volumesServed().contains(name)) {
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
        arraysOf(key).forget(key, [this](const Error& error) {
            toast_->announce(Tone::Danger, tr("The array is still listed."), qt(error.message));
        });
    });
    dialog->open();
}

} // namespace fivefold::ui
