#include "app/ctl/commands.h"
#include "app/ctl/output.h"
#include "core/service/api/units.h"
#include "core/service/system/saved_file.h"
#include "core/sim/homework/handouts.h"

#include <QMessageAuthenticationCode>

#include <fmt/format.h>

namespace fivefold::ctl {
namespace {

std::string homeworkHash(std::string_view key, std::string_view message) {
    return QMessageAuthenticationCode::hash(QByteArrayView(message).toByteArray(), QByteArrayView(key).toByteArray(),
                                            QCryptographicHash::Sha256)
        .toStdString();
}

std::optional<Message> saveHandout(const std::string& path, std::string_view contents, unsigned mode) {
    const Status saved = saveFile(path, contents, mode);
    return saved ? std::nullopt : std::optional(saved.error().message);
}

Result<HandoutFormat> chosenFormat(const Arguments& arguments) {
    const std::string name = QString::fromStdString(plainText(arguments.text("--format"))).toLower().toStdString();
    const auto* found = std::ranges::find(kHandoutFormatNames, name);
    if (found == kHandoutFormatNames.end()) {
        return fail(ErrorCode::InvalidArgument,
                    fmt::format("--format takes latex, html or moodle, not \"{}\". For PDF, compile the LaTeX, or use "
                                "the window's classroom.",
                                arguments.text("--format")));
    }
    return static_cast<HandoutFormat>(found - kHandoutFormatNames.begin());
}

Result<Assignment> chosenAssignment(const Arguments& arguments) {
    const Result<std::uint64_t> students = arguments.number("--students", kMostStudents);
    FIVEFOLD_TRY(students);
    std::vector<std::string> lists = arguments.list("--topics");
    std::ranges::copy(arguments.list("TOPIC"), std::back_inserter(lists));
    std::ranges::transform(lists, lists.begin(), plainText);
    if (arguments.has("TOPIC") && !arguments.has("--topics")) {
        return fail(ErrorCode::InvalidArgument,
                    std::string("Some words belong to no option. Put a secret or a folder that has spaces in quotes."));
    }
    const auto topics = parseTopics(lists.empty() ? std::vector<std::string>{"all"} : lists);
    if (!topics) {
        return fail(ErrorCode::InvalidArgument, topics.error());
    }
    auto assignment = assign(static_cast<int>(*students), plainText(arguments.text("--secret")), *topics, homeworkHash);
    if (!assignment) {
        return fail(ErrorCode::InvalidArgument, assignment.error());
    }
    return std::move(*assignment);
}

Result<Exit> runHomework(const Arguments& arguments) {
    const Result<HandoutFormat> format = chosenFormat(arguments);
    FIVEFOLD_TRY(format);
    const std::filesystem::path folder = arguments.text("--out");
    if (folder.empty()) {
        return fail(ErrorCode::InvalidArgument, std::string("--out takes the folder to write to."));
    }
    const Result<Assignment> assignment = chosenAssignment(arguments);
    FIVEFOLD_TRY(assignment);
    const std::vector<Handout> handouts = makeHandouts(*assignment, *format, &Message::english);
    if (const auto problem =
            saveHandouts(folder, assignment->setName, handouts, arguments.has("--replace"), saveHandout)) {
        return fail(ErrorCode::InvalidArgument, *problem);
    }
    if (plainText(arguments.text("--secret")).size() < kSafeSecretBytes) {
        tell("A secret this short can be found by trying. For marked work, use several random words.");
    }
    if (arguments.wantsJson()) {
        const auto fileJson = [&](const Handout& handout) {
            return QJsonObject{{"path", jsonOf((folder / handout.path).string())},
                               {"holds_answers", handout.holdsAnswers}};
        };
        printJson({{"set", jsonOf(assignment->setName)},
                   {"students", jsonOf(assignment->students.size())},
                   {"topics", jsonOf(assignment->topics,
                                     [](int topic) { return jsonOf(std::string(kExerciseTopics.at(topic))); })},
                   {"files", jsonOf(handouts, fileJson)}});
        return Exit::Done;
    }
    printLine(fmt::format("Homework {}. Students: {}. Exercises for each: {}.", assignment->setName,
                          assignment->students.size(), assignment->topics.size()));
    printLine(*format == HandoutFormat::Moodle ? "Import into Moodle: " + (folder / handouts[0].path).string()
                                               : "Hand out: " + (folder / "questions").string());
    printLine("Keep to yourself: " + (folder / "keys").string());
    return Exit::Done;
}

} // namespace

CommandSpecs homeworkCommands() {
    using enum Parameter::Count;
    return {{"homework",
             "Set exercises for a class, with each student's own numbers and keys apart",
             "fivefoldctl homework --students 30 --secret 'otter maple 7 lantern' --format latex --out week-3",
             {{"--students", "N", fmt::format("How many sheets to make, up to {}", kMostStudents), One},
              {"--secret", "TEXT", "What the numbers are made from; the same secret gives the same sheets", One},
              {"--format", "FORMAT", "latex, html or moodle", One},
              {"--out", "DIR", "The folder to write to", One},
              {"--topics", "LIST",
               fmt::format("Some of {}, or the groups fivefold and reed-solomon; all unless given",
                           fmt::join(kExerciseTopics, ", ")),
               Any},
              {"TOPIC", "", "More topics, where spaces separate those of --topics", Any},
              {"--replace", "", "Replace other homework that is in the folder"}},
             runHomework}};
}

} // namespace fivefold::ctl
