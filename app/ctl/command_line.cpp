#include "app/ctl/command_spec.h"
#include "app/ctl/output.h"

#include <CLI/CLI.hpp>

#include <span>

namespace fivefold::ctl {
namespace {

void declare(CLI::App& command, const Parameter& parameter) {
    if (parameter.isOption() && parameter.valueName.empty()) {
        command.add_flag(parameter.name, parameter.help)->disable_flag_override();
        return;
    }
    CLI::Option* option = command.add_option(parameter.name, CLI::callback_t(), parameter.help);
    option->type_name(parameter.valueName)->required(parameter.isRequired());
    if (parameter.isRepeated()) {
        option->take_all();
    }
    if (parameter.isRepeated() && !parameter.isOption()) {
        option->expected(1, -1)->allow_extra_args();
    }
}

CLI::App* declare(CLI::App& program, const CommandSpec& spec) {
    const std::size_t space = spec.name.find(' ');
    CLI::App* parent = space == std::string::npos ? &program : program.get_subcommand(spec.name.substr(0, space));
    CLI::App* command = parent->add_subcommand(spec.name.substr(space + 1), spec.summary);
    command->footer("Example:\n  " + spec.example);
    command->add_flag("--json")->description("Print the result as JSON");
    if (spec.run == nullptr) {
        command->require_subcommand(1);
    }
    for (const Parameter& parameter : spec.parameters) {
        declare(*command, parameter);
    }
    return command;
}

Arguments argumentsOf(const CLI::App& command, const CommandSpec& spec, bool wantsJson) {
    std::map<std::string, std::vector<std::string>> values;
    for (const Parameter& parameter : spec.parameters) {
        if (const CLI::Option* option = command.get_option(parameter.name); option->count() > 0) {
            values[parameter.name] = option->results();
        }
    }
    if (wantsJson) {
        values["--json"] = {""};
    }
    return Arguments(std::move(values));
}

/// As the parser saw it: the word could also be the value of an option.
bool hasJsonFlag(const CLI::App* command) {
    return command != nullptr && (command->count("--json") > 0 || hasJsonFlag(command->get_parent()));
}

Exit reportError(const Error& error, bool wantsJson) {
    tell(error.message.english());
    if (wantsJson) {
        printJson({{"error", jsonOf(error.message.english())}});
    }
    using enum ErrorCode;
    const std::array dataFailures{Io, Gone, NoSpace, Uncorrectable, WritesLost};
    return std::ranges::count(dataFailures, error.code) > 0 ? Exit::DataFailed : Exit::Refused;
}

std::string usageProblem(const CLI::App& program, const CLI::ParseError& error) {
    std::string command = "fivefoldctl";
    const CLI::App* deepest = &program;
    while (!deepest->get_subcommands().empty()) {
        deepest = deepest->get_subcommands().front();
        command += " " + deepest->get_name();
    }
    const bool isUnknown = deepest->get_require_subcommand_min() > 0 && !deepest->remaining().empty();
    const std::string problem = isUnknown ? "There is no command \"" + deepest->remaining()[0] + '"' : error.what();
    return problem + ". See `" + command + " --help`.";
}

/// CLI11 wants them in reverse. It would give `--option=` the next word, so the empty value becomes a word of its own.
std::vector<std::string> wordsForParser(int argc, char** argv) {
    std::vector<std::string> words;
    bool isPastOptions = false;
    for (const std::string_view word : std::span(argv, argc).subspan(1)) {
        isPastOptions = isPastOptions || word == "--";
        if (!isPastOptions && word.starts_with("--") && word.find('=') == word.size() - 1) {
            words.emplace_back(word.substr(0, word.size() - 1));
            words.emplace_back();
        } else {
            words.emplace_back(word);
        }
    }
    std::ranges::reverse(words);
    return words;
}

} // namespace

int runCommandLine(const CommandSpecs& commands, int argc, char** argv) {
    CLI::App program("Creates, watches and repairs disk arrays with five parity drives.", "fivefoldctl");
    program.set_version_flag("--version", "fivefoldctl " FIVEFOLD_VERSION);
    program.add_flag("--json")->description("Print the result as JSON");
    program.require_subcommand(1);
    std::vector<CLI::App*> declared;
    declared.reserve(commands.size());
    for (const CommandSpec& spec : commands) {
        declared.push_back(declare(program, spec));
    }
    program.footer("ARRAY is a name, a UUID or a folder of members. MEMBER is a role, such as D3 or P2.\n"
                   "Exit status: 0 done; 1 needs attention; 2 refused; 3 some data could not be read or written.\n\n"
                   "Example:\n  fivefoldctl create tank --data 8 --size 1G --images ~/tank");

    try {
        program.parse(wordsForParser(argc, argv));
    } catch (const CLI::Success& success) {
        return program.exit(success);
    } catch (const CLI::ParseError& error) {
        const bool wantsJson = std::count(argv, argv + argc, std::string_view("--json")) > 0;
        return static_cast<int>(reportError({ErrorCode::InvalidArgument, usageProblem(program, error)}, wantsJson));
    }
    for (std::size_t index = 0; index < commands.size(); ++index) {
        if (commands[index].run != nullptr && declared[index]->parsed()) {
            const bool wantsJson = hasJsonFlag(declared[index]);
            const Result<Exit> exit = commands[index].run(argumentsOf(*declared[index], commands[index], wantsJson));
            if (const int number = outputErrno(); exit && number != 0) {
                tell(failFromErrno(number, Message::plain("write the result to standard output"))
                         .error()
                         .message.english());
                return static_cast<int>(Exit::DataFailed);
            }
            return static_cast<int>(exit ? *exit : reportError(exit.error(), wantsJson));
        }
    }
    return static_cast<int>(Exit::Refused);
}

} // namespace fivefold::ctl
