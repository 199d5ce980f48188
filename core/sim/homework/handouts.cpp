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

std::string contentsOf(const std::filesystem::path& path) {
    // Far more than the bank of the largest class.
    constexpr std::uintmax_t kMostBytes = 256 << 20;
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(path, error);
    std::string found(error ? 0 : std::min(size, kMostBytes), '\0');
    std::ifstream(path, std::ios::binary).read(found.data(), std::ssize(found));
    return found;
}

/// A PDF has the name in its title, as UTF-16.
bool isOfSet(const std::string& contents, const std::string& setName) {
    std::string wide;
    for (const char letter : setName) {
        wide += {'\0', letter};
    }
    return contents.contains(setName) || contents.contains(wide);
}

/// The homework in the folder, of any format, that these handouts would not overwrite.
std::vector<std::filesystem::path> othersIn(const std::filesystem::path& folder, const std::vector<Handout>& handouts) {
    std::vector<std::filesystem::path> paths{"moodle.xml"};
    for (std::size_t student = 0; student < kMostStudents; ++student) {
        for (const char* suffix : {"tex", "html", "pdf"}) {
            paths.emplace_back(fmt::format("questions/{}.{}", studentName(student), suffix));
            paths.emplace_back(fmt::format("keys/{}-key.{}", studentName(student), suffix));
        }
    }
    std::erase_if(paths, [&](const std::filesystem::path& path) {
        std::error_code ignored;
        return !exists(folder / path, ignored) || std::ranges::count(handouts, path, &Handout::path) > 0;
    });
    return paths;
}

Message alreadyThere(const std::filesystem::path& path) {
    return Message::tr("{} is already there, with other contents. Nothing was written. "
                       "Choose another folder, or ask to replace what is there.",
                       path.string());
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

std::optional<Message> saveHandouts(const std::filesystem::path& folder, const std::string& setName,
                                    const std::vector<Handout>& handouts, bool mayReplace, const HandoutSaver& save) {
    for (const Handout& handout : handouts) {
        const std::filesystem::path path = folder / handout.path;
        if (std::error_code ignored; !mayReplace && exists(path, ignored) && contentsOf(path) != handout.contents) {
            return alreadyThere(path);
        }
    }
    // Another set's sheets, or those of a larger class, would be handed out with the new ones.
    std::vector<std::filesystem::path> outdated = othersIn(folder, handouts);
    std::erase_if(outdated, [&](const std::filesystem::path& path) {
        const bool isPastTheLast = mayReplace && path.extension() == handouts.back().path.extension();
        return !isPastTheLast && isOfSet(contentsOf(folder / path), setName);
    });
    if (!mayReplace && !outdated.empty()) {
        return alreadyThere(folder / outdated.front());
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
    for (const std::filesystem::path& path : outdated) {
        if (std::error_code error; std::filesystem::remove(folder / path, error), error) {
            return Message::tr("Could not remove the old sheet {}: {}.", (folder / path).string(), error.message());
        }
    }
    return std::nullopt;
}

} // namespace fivefold
