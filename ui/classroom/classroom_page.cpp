#include "ui/classroom/classroom_page.h"

#include "core/service/client/background.h"
#include "ui/classroom/bits/bit_view.h"
#include "ui/classroom/block/block_view.h"
#include "ui/classroom/bounds/bounds_view.h"
#include "ui/classroom/channel/channel_view.h"
#include "ui/classroom/exercises/exercise_view.h"
#include "ui/classroom/exercises/homework_dialog.h"
#include "ui/classroom/exercises/worksheet.h"
#include "ui/classroom/field/field_view.h"
#include "ui/classroom/file_drop.h"
#include "ui/classroom/lessons/course_file.h"
#include "ui/classroom/lessons/lesson_guide.h"
#include "ui/classroom/presenter.h"
#include "ui/classroom/reed_solomon/reed_solomon_view.h"
#include "ui/classroom/scenario/scenario_file.h"
#include "ui/classroom/stripe/stripe_view.h"
#include "ui/language/text.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_chooser.h"
#include "ui/widgets/toast.h"
#include "ui/widgets/view_export.h"

#include <QDir>
#include <QFileInfo>
#include <QMenu>
#include <QShortcut>
#include <QTabBar>

namespace fivefold::ui {
namespace {

constexpr int kExercisesTab = 4;
constexpr int kOtherCodesTab = 5;
/// Each view before this one has a tab to itself. The rest share the last.
constexpr int kFirstOtherCode = kOtherCodesTab - 1;

template <typename View>
LabView* makeLab(QWidget* parent) {
    return new View(parent);
}

} // namespace

ClassroomPage::ClassroomPage(QWidget* parent)
    : QWidget(parent), content_(new QWidget(this)), header_(new PageHeader),
      tabs_(makePageTabs(
          tr("Parts of the classroom"),
          {tr("Lessons"), tr("Stripe lab"), tr("Field explorer"), tr("Block lab"), tr("Exercises"), tr("Other codes")},
          content_)),
      codeTabs_(new QTabBar), present_(makeButton(tr("Present"), "present")), toast_(new Toast(content_)),
      guide_(new LessonGuide), viewColumn_(makeColumn({guide_}, kCardSpacing)), lessonScenario_(guide_->part().start) {
    codeTabs_->setObjectName("codeTabs");
    codeTabs_->setAccessibleName(tr("Labs on other codes"));
    codeTabs_->setExpanding(false);
    for (const QString& name : {tr("Parity and Hamming"), tr("Bounds"), tr("Reed-Solomon"), tr("Noisy channel")}) {
        codeTabs_->addTab(name);
    }
    QSizePolicy steady = guide_->picker()->sizePolicy();
    steady.setHorizontalPolicy(QSizePolicy::Ignored);
    steady.setRetainSizeWhenHidden(true);
    guide_->picker()->setSizePolicy(steady);

    present_->setToolTip(
        tr("Full screen, in large type (F5). Page Down and Page Up step through the decoder and the lesson."));
    header_->addControl(makeFileButton());
    header_->addControl(present_);

    QVBoxLayout* column = makeColumn({}, 4);
    content_->setLayout(column);
    column->addWidget(header_);
    QHBoxLayout* tabRow = makeRow({tabs_, nullptr}, 0);
    tabRow->addWidget(guide_->picker(), 100);
    column->addLayout(tabRow);
    column->addWidget(codeTabs_);
    column->addSpacing(4);

    column->addWidget(makeScrolled(viewColumn_), 1);
    column->setContentsMargins(kPageMargin, 16, kPageMargin, 16);
    setLayout(makeColumn({content_}));

    connect(tabs_, &QTabBar::currentChanged, this, &ClassroomPage::enterTab);
    connect(codeTabs_, &QTabBar::currentChanged, this, [this] { enterTab(tabs_->currentIndex()); });
    connect(present_, &QPushButton::clicked, this, &ClassroomPage::togglePresenting);
    connect(guide_, &LessonGuide::scenarioWanted, this, &ClassroomPage::showInLesson);
    connect(guide_, &LessonGuide::courseEnded, this, [this] { tabs_->setCurrentIndex(kExercisesTab); });
    connect(new QShortcut(Qt::Key_F5, this), &QShortcut::activated, this, &ClassroomPage::togglePresenting);
    // These keys are what a presenter's remote control sends.
    for (const auto& [key, direction] : {std::pair{Qt::Key_PageUp, -1}, std::pair{Qt::Key_PageDown, 1}}) {
        pageKeys_ << new QShortcut(key, content_, this, [this, direction] {
            if (!view_->step(direction) && isInLesson_) {
                guide_->turnPage(direction);
            }
        });
    }
    enterTab(0);
}

LabView* ClassroomPage::makeView(std::size_t index) {
    constexpr std::array makers{makeLab<StripeView>,      makeLab<FieldView>,  makeLab<BlockView>,
                                makeLab<ExerciseView>,    makeLab<BitView>,    makeLab<BoundsView>,
                                makeLab<ReedSolomonView>, makeLab<ChannelView>};
    LabView* view = makers.at(index)(viewColumn_->parentWidget());
    if (auto* exercises = qobject_cast<ExerciseView*>(view)) {
        connect(exercises, &ExerciseView::labWanted, this, &ClassroomPage::showInLab);
        connect(exercises, &ExerciseView::worksheetWanted, this, &ClassroomPage::askForWorksheet);
        connect(exercises, &ExerciseView::homeworkWanted, this, &ClassroomPage::askForHomework);
    }
    return view;
}

LabView* ClassroomPage::viewAt(std::size_t index) {
    LabView*& view = views_.at(index);
    if (view == nullptr) {
        view = makeView(index);
        view->hide();
        viewColumn_->addWidget(view, 1);
        connect(view, &LabView::changed, this, [this, index] {
            if (isInLesson_ && views_.at(index) == view_) {
                guide_->judge(view_->facts(), view_->isTyping());
            }
        });
    }
    return view;
}

QWidget* ClassroomPage::makeFileButton() {
    content_->addAction(tr("Open a scenario or a lesson…"), QKeySequence("Ctrl+Shift+O"), this,
                        &ClassroomPage::askToOpen);
    content_->addAction(tr("Save this as a scenario…"), QKeySequence::Save, this, &ClassroomPage::askToSave);
    content_->addAction(tr("Export a picture…"), QKeySequence("Ctrl+Shift+E"), this, &ClassroomPage::askToExport);
    content_->addAction(tr("Open a folder of lessons…"), this, &ClassroomPage::askForCourse);
    content_->addAction(tr("Open the built-in lessons"), this, [this] { showCourse(lessons()); });
    content_->addAction(tr("Set homework…"), this, &ClassroomPage::askForHomework);
    return makeMenuButton(tr("File"), "file", [this](QMenu* menu) { menu->addActions(content_->actions()); });
}

Scenario ClassroomPage::scenario() const {
    return view_->scenario();
}

void ClassroomPage::enterTab(int tab) {
    // Lessons borrow the labs' views, and give them back as they were.
    if (std::exchange(isInLesson_, tab == 0)) {
        lessonScenario_ = scenario();
        for (const Scenario& scenario : std::exchange(borrowed_, {})) {
            viewAt(scenario.scene.index())->load(scenario);
        }
    }
    for (QShortcut* key : std::as_const(pageKeys_)) {
        key->setEnabled(tab <= 1 || tab == kOtherCodesTab); // Elsewhere they scroll.
    }
    codeTabs_->setVisible(tab == kOtherCodesTab);
    guide_->setVisible(isInLesson_);
    guide_->picker()->setVisible(isInLesson_);
    if (isInLesson_) {
        showInLesson(lessonScenario_);
    } else {
        showView(tab == kOtherCodesTab ? kFirstOtherCode + codeTabs_->currentIndex() : tab - 1);
    }
}

void ClassroomPage::showView(std::size_t index) {
    view_ = viewAt(index);
    for (LabView* view : views_) {
        if (view != nullptr && view != view_) {
            view->hide();
        }
    }
    view_->setGuided(isInLesson_ && !guide_->part().needsEveryControl());
    view_->show();
    showTitle();
}

void ClassroomPage::showInLesson(const Scenario& scenario) {
    view_ = viewAt(scenario.scene.index());
    const auto isOfView = [&](const Scenario& other) { return other.scene.index() == scenario.scene.index(); };
    if (std::ranges::none_of(borrowed_, isOfView)) {
        borrowed_.append(view_->scenario());
    }
    view_->load(scenario);
    showView(scenario.scene.index());
}

void ClassroomPage::showInLab(const Scenario& scenario) {
    const int index = static_cast<int>(scenario.scene.index());
    tabs_->setCurrentIndex(std::min(index + 1, kOtherCodesTab));
    if (index >= kFirstOtherCode) {
        codeTabs_->setCurrentIndex(index - kFirstOtherCode);
    }
    view_->load(scenario);
}

void ClassroomPage::showCourse(const QList<Lesson>& course) {
    tabs_->setCurrentIndex(0);
    guide_->setCourse(course);
}

void ClassroomPage::showTitle() {
    const QStringList notes{tr("Lesson %1 of %2").arg(guide_->lessonIndex() + 1).arg(guide_->course().size()),
                            tr("Change anything, and follow the real decoder"),
                            tr("The arithmetic underneath"),
                            tr("Why arrays decode 4,096 bytes at a time"),
                            tr("Be the decoder"),
                            tr("From one parity bit to the code in a QR symbol")};
    header_->setTitle(isInLesson_ ? lessonText(guide_->course()[guide_->lessonIndex()].title)
                                  : tabs_->tabText(tabs_->currentIndex()));
    header_->setNote(notes[tabs_->currentIndex()]);
}

void ClassroomPage::openFile(const QString& path) {
    runInBackground(
        this, [path] { return readClassroomFile(path); },
        [this,
         name = QFileInfo(QDir::cleanPath(path)).fileName()](const std::expected<ClassroomFile, ScenarioError>& file) {
            if (!file) {
                toast_->announce(Tone::Danger, tr("%1 could not be opened").arg(name), file.error().message());
                return;
            }
            toast_->hide();
            if (const auto* scenario = std::get_if<Scenario>(&*file)) {
                showInLab(*scenario);
                header_->setNote(name);
            } else {
                showCourse(std::get<QList<Lesson>>(*file));
            }
        });
}

void ClassroomPage::askToOpen() {
    choosePath(content_, PathKind::ExistingFile, tr("Open a scenario or a lesson"), {},
               [this](const QString& path) { openFile(path); });
}

void ClassroomPage::askForCourse() {
    choosePath(content_, PathKind::Folder, tr("Open a folder of lessons"), {},
               [this](const QString& path) { openFile(path); });
}

void ClassroomPage::askToSave() {
    chooseWhereToSave(content_, tr("Save a scenario"), "scenario", {tr("Scenario (*.json)")},
                      [this](const QString& path) {
                          saveInBackground(path, [shown = scenario()] { return writeScenario(shown); }, toast_);
                      });
}

void ClassroomPage::askToExport() {
    exportPicture(view_, "classroom", toast_);
}

void ClassroomPage::askForWorksheet(int seed) {
    chooseWhereToSave(content_, tr("Save this set for practice"), "practice-" + QString::number(seed),
                      {tr("PDF document (*.pdf)")}, [this, seed](const QString& path) {
                          saveInBackground(path, [seed] { return printToPdf(worksheetHtml(seed)); }, toast_);
                      });
}

void ClassroomPage::askForHomework() {
    auto* dialog = new HomeworkDialog(content_);
    connect(dialog, &HomeworkDialog::saved, this,
            [this](const QString& summary) { toast_->announce(Tone::Good, tr("Saved"), summary); });
    dialog->open();
}

void ClassroomPage::togglePresenting() {
    if (presenter_) {
        presenter_->close();
        return;
    }
    // The presenter enlarges the type of the widgets that there are.
    for (std::size_t index = 0; index < views_.size(); ++index) {
        viewAt(index);
    }
    auto* presenter = new Presenter(content_);
    presenter_ = presenter;
    acceptDroppedFile(presenter, [this](const QString& path) { openFile(path); });
    present_->setText(tr("Leave (Esc)"));
    connect(presenter, &Presenter::ended, this, [this] {
        presenter_.clear();
        present_->setText(tr("Present"));
    });
}

} // namespace fivefold::ui
