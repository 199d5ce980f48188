#include "core/sim/homework/assignment.h"

#include <fmt/format.h>

#include <set>

namespace fivefold {
namespace {

/// PBKDF2, for one block. Its cost slows down anyone who guesses at the secret.
std::string stretchSecret(std::string_view secret, const KeyedHash& hash) {
    constexpr int rounds = 50'000;
    using namespace std::string_view_literals;
    std::string link = hash(secret, "fivefold-homework-1\0\0\0\1"sv);
    std::string key = link;
    for (int round = 1; round < rounds; ++round) {
        link = hash(secret, link);
        std::ranges::transform(key, link, key.begin(), std::bit_xor<char>());
    }
    return key;
}

std::uint64_t leadingNumber(std::string_view digest) {
    std::uint64_t number = 0;
    for (const char byte : digest.substr(0, sizeof number)) {
        number = number << 8 | static_cast<unsigned char>(byte);
    }
    return number;
}

std::string numbersOf(const Exercise& exercise) {
    std::string numbers = exercise.question.english();
    for (const Given& given : exercise.given) {
        numbers += ' ' + given.value.english();
    }
    return numbers;
}

/// Empty for a name that is neither a topic nor a group.
std::vector<int> topicsCalled(const std::string& name) {
    constexpr auto lastOfOurs = std::ranges::find(kExerciseTopics, "two-liars") - kExerciseTopics.begin();
    std::vector<int> topics;
    for (int topic = 0; topic < kExerciseCount; ++topic) {
        if (name == kExerciseTopics.at(topic) || name == "all" ||
            (name == "fivefold" && topic >= 1 && topic <= lastOfOurs) ||
            (name == "reed-solomon" && kExerciseTopics.at(topic).starts_with(name))) {
            topics.push_back(topic);
        }
    }
    return topics;
}

} // namespace

std::expected<std::vector<int>, Message> parseTopics(const std::vector<std::string>& lists) {
    std::set<int> topics;
    std::string name;
    for (const char sign : fmt::format("{},", fmt::join(lists, ","))) {
        if (!std::string_view(",; \t\r\n").contains(sign)) {
            name += sign == '_' ? '-' : sign >= 'A' && sign <= 'Z' ? static_cast<char>(sign + 32) : sign;
        } else if (const std::vector<int> named = topicsCalled(name); named.empty() && !name.empty()) {
            return std::unexpected(Message::tr("There is no topic “{}”. The topics are {}, and the groups are {}.",
                                               name, fmt::format("{}", fmt::join(kExerciseTopics, ", ")),
                                               std::string_view("fivefold, reed-solomon, all")));
        } else {
            topics.insert(named.begin(), named.end());
            name.clear();
        }
    }
    return std::vector(topics.begin(), topics.end());
}

std::expected<Assignment, Message> assign(int studentCount, std::string_view secret, const std::vector<int>& topics,
                                          const KeyedHash& hash) {
    if (studentCount < 1 || studentCount > kMostStudents) {
        return std::unexpected(
            Message::tr("The number of students must be from 1 to {}, not {}.", kMostStudents, studentCount));
    }
    if (secret.empty() || secret.size() > 1024) {
        return std::unexpected(Message::tr("The secret must not be empty, or longer than 1,024 bytes."));
    }
    if (topics.empty()) {
        return std::unexpected(Message::tr("Choose at least one topic."));
    }
    const std::string key = stretchSecret(secret, hash);
    Assignment assignment{fmt::format("{:06}", leadingNumber(hash(key, "set")) % 1'000'000), topics, {}};
    assignment.students.resize(studentCount);
    for (const int topic : topics) {
        std::set<std::string> taken;
        for (int student = 0; student < studentCount; ++student) {
            constexpr int mostDraws = 200;
            for (int draw = 0;; ++draw) {
                if (draw == mostDraws) {
                    taken.clear();
                }
                const std::string label = fmt::format("{} {} {}", kExerciseTopics.at(topic), student + 1, draw);
                if (Exercise exercise = makeExercise(topic, leadingNumber(hash(key, label)));
                    taken.insert(numbersOf(exercise)).second) {
                    assignment.students[student].push_back(std::move(exercise));
                    break;
                }
            }
        }
    }
    return assignment;
}

} // namespace fivefold
