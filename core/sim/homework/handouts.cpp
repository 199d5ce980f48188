#include "core/sim/homework/handouts.h"

#include "core/sim/homework/moodle.h"

#include <fmt/format.h>

#include <fstream>

namespace fivefold {
namespace {

std::string studentName(std::size_t index) {
    return fmt::format("student-{:03}", index + 1);
}

std::string questionBank(const Assignment& assignment, const Wording& word) {
    std::string questions;
    for (std::size_t index = 0; index < assignment.topics.size(); ++index) {
        const std::string topic(kExerciseTopics.at(assignment.topics[index]));
        questions += moodleCategory({"Fivefold " + assignment.setName, fmt::format("{:02} {}", index + 1, topic)});
        for (std::size_t student = 0; student < assignment.students.size(); ++student) {
            questions += moodleQuestion(topic + ' ' + studentName(student), assignment.students[student][index], word);
        }
    }
    return moodleQuiz(questions);
}

bool holdsSomethingElse(const std::filesystem::path& path, const std::string& contents) {
    std::error_code error;
    if (!std::filesystem::exists(path, error)) {
        return false;
    }
    if (std::filesystem::file_size(path, error) != contents.size()) {
        return true;
    }
    std::string found(contents.size(), '\0');
    std::ifstream(path, std::ios::binary).read(found.data(), std::ssize(found));
    return found != contents;
}

/// The sheets of a larger class would otherwise be handed out with the new ones.
std::optional<Message> removeLaterStudents(const std::filesystem::path& folder, const std::vector<Handout>& handouts) {
    const std::string suffix = handouts.back().path.extension().string();
    for (std::size_t student = 0; student < kMostStudents; ++student) {
        for (const std::filesystem::path path : {fmt::format("questions/{}{}", studentName(student), suffix),
                                                 fmt::format("keys/{}-key{}", studentName(student), suffix)}) {
            std::error_code error;
            if (std::filesystem::exists(folder / path, error) &&
                std::ranges::count(handouts, path, &Handout::path) == 0 &&
                !std::filesystem::remove(folder / path, error)) {
                return Message::tr("Could not remove the old sheet {}: {}.", (folder / path).string(), error.message());
            }
        }
    }
    return std::nullopt;
}

} // namespace

std::vector<Handout> makeHandouts(const Assignment& assignment, HandoutFormat format, const Wording& word) {
    const auto render = format == HandoutFormat::Latex ? latexSource : htmlPage;
    const std::string_view suffix = format == HandoutFormat::Latex ? "tex" : "html";
    std::vector<Handout> handouts;
    if (format == HandoutFormat::Moodle) {
        handouts.push_back({"moodle.xml", questionBank(assignment, word), true});
    }
    for (std::size_t student = 0; student < assignment.students.size(); ++student) {
        const std::vector<Exercise>& exercises = assignment.students[student];
        if (format != HandoutFormat::Moodle) {
            const Message title = Message::tr("Homework {}, student {}", assignment.setName, student + 1);
            handouts.push_back({fmt::format("questions/{}.{}", studentName(student), suffix),
                                render(questionSheet(title, exercises, word))});
        }
        const Message title = Message::tr("Answer key to homework {}, student {}", assignment.setName, student + 1);
        handouts.push_back({fmt::format("keys/{}-key.{}", studentName(student), suffix),
                            render(answerKey(title, exercises, word)), true});
    }
    return handouts;
}

std::optional<Message> saveHandouts(const std::filesystem::path& folder, const std::vector<Handout>& handouts,
                                    bool mayReplace, const HandoutSaver& save) {
    for (const Handout& handout : handouts) {
        if (!mayReplace && holdsSomethingElse(folder / handout.path, handout.contents)) {
            return Message::tr("{} is already there, with other contents. Nothing was written. "
                               "Choose another folder, or ask to replace what is there.",
                               (folder / handout.path).string());
        }
    }
    for (const Handout& handout : handouts) {
        const std::filesystem::path path = folder / handout.path;
        std::error_code error;
        if (std::filesystem::create_directories(path.parent_path(), error); error) {
            return Message::tr("Could not make the folder {}: {}.", path.parent_path().string(), error.message());
        }
        if (std::optional<Message> problem =
                save(path.string(), handout.contents, handout.holdsAnswers ? 0600 : 0666)) {
            return problem;
        }
    }
    return mayReplace ? removeLaterStudents(folder, handouts) : std::nullopt;
}

} // namespace fivefold
