#include "ui/classroom/exercises/homework_dialog.h"

#include "core/service/api/units.h"
#include "core/service/client/background.h"
#include "core/service/system/saved_file.h"
#include "core/sim/homework/handouts.h"
#include "ui/classroom/exercises/worksheet.h"
#include "ui/language/text.h"

#include <QFile>
#include <QMessageAuthenticationCode>

namespace fivefold::ui {
namespace {

struct HomeworkOrder {
    int studentCount;
    std::string secret;
    std::vector<int> topics;
    std::optional<HandoutFormat> format; ///< PDF where there is none.
    std::string folder;
    bool mayReplace;
};

std::string hmacSha256(std::string_view key, std::string_view message) {
    return QMessageAuthenticationCode::hash(QByteArrayView(message).toByteArray(), QByteArrayView(key).toByteArray(),
                                            QCryptographicHash::Sha256)
        .toStdString();
}

/// Gives the name of the set.
std::expected<std::string, Message> carryOut(const HomeworkOrder& order) {
    const auto assignment = assign(order.studentCount, order.secret, order.topics, hmacSha256);
    if (!assignment) {
        return std::unexpected(assignment.error());
    }
    std::vector<Handout> handouts = makeHandouts(*assignment, order.format.value_or(HandoutFormat::Html),
                                                 [](const Message& message) { return qt(message).toStdString(); });
    for (Handout& handout : handouts) {
        if (!order.format) {
            handout.path.replace_extension("pdf");
            handout.contents = printToPdf(qt(handout.contents), "Fivefold " + qt(assignment->setName)).toStdString();
        }
    }
    const auto problem = saveHandouts(order.folder, assignment->setName, handouts, order.mayReplace,
                                      [](const std::string& path, std::string_view contents, unsigned mode) {
                                          const Status saved = saveFile(path, contents, mode);
                                          return saved ? std::nullopt : std::optional(saved.error().message);
                                      });
    if (problem) {
        return std::unexpected(*problem);
    }
    return assignment->setName;
}

} // namespace

HomeworkDialog::HomeworkDialog(QWidget* parent)
    : FormDialog(tr("Set homework"),
                 tr("Each student gets their own numbers, made from the secret. Keep it to make the same sheets again. "
                    "The keys, with the working, go into a folder of their own."),
                 tr("Save"), parent),
      students_(makeNumber("students", tr("Students"), 1, kMostStudents, 30)), secret_(new QLineEdit),
      format_(makeChoice("format", tr("Format"), {tr("PDF"), tr("LaTeX"), tr("HTML"), tr("Moodle XML")})),
      folder_(new PathField(PathKind::Folder, "folder", tr("Folder"))),
      replace_(new QCheckBox(tr("Replace other homework in that folder"))) {
    secret_->setObjectName("secret");
    secret_->setAccessibleName(tr("Secret"));
    secret_->setPlaceholderText(tr("A long phrase of your own. It is not saved anywhere."));
    replace_->setObjectName("replace");
    QFormLayout* form = makeForm();
    form->addRow(tr("Students"), students_);
    form->addRow(tr("Secret"), secret_);
    form->addRow(tr("Format"), format_);
    form->addRow(tr("Folder"), folder_);
    form->addRow(QString(), replace_);
    body()->addLayout(form);
    body()->addLayout(makeTopics());

    connect(secret_, &QLineEdit::textChanged, this, &HomeworkDialog::review);
    connect(folder_, &PathField::changed, this, &HomeworkDialog::review);
    connect(this, &FormDialog::submitted, this, &HomeworkDialog::save);
    review();
}

QLayout* HomeworkDialog::makeTopics() {
    auto* grid = new QGridLayout;
    grid->addWidget(new Label(tr("Topics"), TextStyle::Strong), 0, 0);
    for (const Exercise& exercise : makeExercises(1)) {
        const int index = static_cast<int>(topics_.size());
        QCheckBox* box = topics_.emplace_back(new QCheckBox(withoutMnemonic(qt(exercise.title))));
        box->setObjectName(qt(kExerciseTopics.at(index)));
        box->setChecked(true);
        grid->addWidget(box, 1 + index % 5, index / 5);
        connect(box, &QCheckBox::toggled, this, &HomeworkDialog::review);
    }
    return grid;
}

std::vector<int> HomeworkDialog::chosenTopics() const {
    std::vector<int> topics;
    for (int topic = 0; topic < topics_.size(); ++topic) {
        if (topics_[topic]->isChecked()) {
            topics.push_back(topic);
        }
    }
    return topics;
}

void HomeworkDialog::review() {
    const std::string secret = plainText(secret_->text().toStdString());
    setReady(!secret.empty() && !folder_->path().isEmpty() && !chosenTopics().empty());
    showMessage(Tone::Warning, !secret.empty() && secret.size() < kSafeSecretBytes
                                   ? tr("A secret this short can be found by trying.")
                                   : QString());
}

void HomeworkDialog::save() {
    const int format = format_->currentIndex();
    const HomeworkOrder order{students_->value(),
                              plainText(secret_->text().toStdString()),
                              chosenTopics(),
                              format == 0 ? std::nullopt : std::optional(static_cast<HandoutFormat>(format - 1)),
                              QFile::encodeName(folder_->path()).toStdString(),
                              replace_->isChecked()};
    const QString advice = order.format == HandoutFormat::Moodle
                               ? tr("Homework %1 is in %2. Import moodle.xml into the question bank.")
                               : tr("Homework %1 is in %2. Hand out “questions”, and keep “keys” to yourself.");
    setBusy(true);
    runInBackground(
        this, [order] { return carryOut(order); },
        [this, advice, folder = folder_->path()](const std::expected<std::string, Message>& setName) {
            setBusy(false);
            if (!setName) {
                showMessage(Tone::Danger, tr("The homework was not saved."), qt(setName.error()));
                return;
            }
            emit saved(advice.arg(qt(*setName), folder));
            accept();
        });
}

} // namespace fivefold::ui
