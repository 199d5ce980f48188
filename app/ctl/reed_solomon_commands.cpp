#include "app/ctl/reed_solomon_commands.h"

#include "app/ctl/output.h"
#include "app/ctl/typed_symbols.h"
#include "core/sim/codes/reed_solomon_steps.h"

#include <fmt/format.h>

namespace fivefold::ctl {
namespace {

/// Each round prints polynomials, so the explanation grows with the square of this.
constexpr int kMostExplainedParity = 254;

Result<ReedSolomon> chosenReedSolomon(const Arguments& arguments, bool isWord) {
    const Result<const Field*> field = chosenField(arguments);
    FIVEFOLD_TRY(field);
    const int room = (*field)->order();
    if (!arguments.has("--parity")) {
        return fail(ErrorCode::InvalidArgument,
                    std::string("Reed-Solomon needs --parity N, the number of parity values."));
    }
    const Result<std::uint64_t> parity = arguments.number("--parity", room - 1);
    if (!parity || *parity == 0) {
        return fail(ErrorCode::InvalidArgument, fmt::format("In {}, --parity takes a number from 1 to {}, not \"{}\".",
                                                            fieldName(**field), room - 1, arguments.text("--parity")));
    }
    const int parityCount = static_cast<int>(*parity);
    const int given = static_cast<int>(arguments.list("VALUE").size());
    const int dataCount = given - (isWord ? parityCount : 0);
    if (dataCount < 1) {
        return fail(ErrorCode::InvalidArgument,
                    fmt::format("Give the data values and then the parities: at least {} values, not {}.",
                                parityCount + 1, given));
    }
    if (dataCount + parityCount > room) {
        return fail(
            ErrorCode::InvalidArgument,
            fmt::format("{} has room for {} values, not {} of data and {} of parity. Give fewer, or a larger --field.",
                        fieldName(**field), room, dataCount, parityCount));
    }
    if (arguments.has("--explain") && parityCount > kMostExplainedParity) {
        return fail(ErrorCode::InvalidArgument,
                    fmt::format("--explain takes up to {} parities, not {}.", kMostExplainedParity, parityCount));
    }
    return ReedSolomon(**field, dataCount, parityCount);
}

QJsonValue reedSolomonStepsJson(const ReedSolomon& code, const std::vector<ReedSolomonStep>& steps) {
    return jsonOf(steps, [&](const ReedSolomonStep& step) {
        return QJsonObject{{"kind", jsonOf(std::string(step.kind))},
                           {"values", jsonOf(step.values)},
                           {"members", membersJson(code.dataCount(), step.members)},
                           {"title", jsonOf(step.text.title.english())},
                           {"formula", jsonOf(step.text.formula.english())},
                           {"reason", jsonOf(step.text.reason.english())}};
    });
}

void printReedSolomonSteps(const std::vector<ReedSolomonStep>& steps) {
    for (int number = 1; const ReedSolomonStep& step : steps) {
        printLine(fmt::format("{}. {}", number++, step.text.title.english()));
        const QString lines =
            QString::fromStdString(Message::join({step.text.formula, step.text.reason}, "\n").english());
        for (const QString& line : lines.split('\n')) {
            printLine("   " + line.toStdString());
        }
        printLine("");
    }
}

} // namespace

Result<Exit> runReedSolomonEncode(const Arguments& arguments) {
    const Result<ReedSolomon> code = chosenReedSolomon(arguments, false);
    FIVEFOLD_TRY(code);
    const Result<TypedSymbols> data = typedSymbols(arguments, code->field(), code->dataCount());
    FIVEFOLD_TRY(data);
    const std::vector<Symbol> codeword = code->encode(data->symbols);
    if (arguments.wantsJson()) {
        printJson({{"codeword", jsonOf(codeword)},
                   {"generator", jsonOf(std::vector(code->generator().rbegin(), code->generator().rend()))}});
    } else {
        printLine(fmt::format("{}", fmt::join(codeword, " ")));
    }
    return Exit::Done;
}

Result<Exit> runReedSolomonDecode(const Arguments& arguments) {
    const Result<ReedSolomon> code = chosenReedSolomon(arguments, true);
    FIVEFOLD_TRY(code);
    const Result<TypedSymbols> word = typedSymbols(arguments, code->field(), code->dataCount());
    FIVEFOLD_TRY(word);
    const bool explains = arguments.has("--explain");
    const ReedSolomonDecoding decoding = code->decode(word->symbols, word->lost, explains);
    const auto steps = explains ? describeDecoding(*code, decoding, word->lost) : std::vector<ReedSolomonStep>();
    const bool isDecoded = !decoding.codeword.empty();
    if (arguments.wantsJson()) {
        QJsonObject json{{"syndrome", jsonOf(decoding.syndromes)},
                         {"codeword", isDecoded ? jsonOf(decoding.codeword) : QJsonValue()},
                         {"wrong", membersJson(code->dataCount(), decoding.wrong)},
                         {"lost", membersJson(code->dataCount(), word->lost)}};
        if (explains) {
            json["steps"] = reedSolomonStepsJson(*code, steps);
        }
        printJson(json);
    } else {
        printReedSolomonSteps(steps);
        printLine(fmt::format("Syndrome  {}", fmt::join(decoding.syndromes, " ")));
        if (isDecoded) {
            printLine(fmt::format("Codeword  {}", fmt::join(decoding.codeword, " ")));
            printLine("Wrong     " +
                      (decoding.wrong.empty() ? "none" : nameMembers(decoding.wrong, code->dataCount())));
        }
    }
    if (std::ssize(word->lost) > code->parityCount()) {
        tell("What is left does not determine a codeword.");
    } else if (!isDecoded) {
        tell(fmt::format("No codeword lies within lost + 2 × wrong ≤ {}.", code->parityCount()));
    } else if (std::ssize(word->lost) == code->parityCount()) {
        tell("With as many lost as there are parities, nothing is left to check this by.");
    }
    return isDecoded ? Exit::Done : Exit::DataFailed;
}

} // namespace fivefold::ctl
