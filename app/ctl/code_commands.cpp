#include "app/ctl/commands.h"
#include "app/ctl/output.h"
#include "app/ctl/reed_solomon_commands.h"
#include "app/ctl/typed_symbols.h"
#include "core/codec/decoder.h"
#include "core/codec/list_decoder.h"
#include "core/codec/step_text.h"
#include "core/service/api/units.h"

#include <QRegularExpression>

#include <fmt/format.h>

namespace fivefold::ctl {
namespace {

/// The list of three data members takes time in k², and can itself be that long.
constexpr int kMostListedData = 1024;

struct TypedWord {
    Code code;
    std::vector<Symbol> symbols;
    MemberSet lost;
};

/// Whether --code names Reed-Solomon rather than ours.
Result<bool> wantsReedSolomon(const Arguments& arguments) {
    const QString name =
        QString::fromStdString(plainText(arguments.text("--code"))).toLower().remove(QRegularExpression("[\\p{Pd}_ ]"));
    if (name == "reedsolomon" || name == "rs") {
        return true;
    }
    if (arguments.has("--code") && name != "fivefold") {
        return fail(ErrorCode::InvalidArgument,
                    fmt::format("--code takes fivefold or reed-solomon, not \"{}\".", arguments.text("--code")));
    }
    if (arguments.number("--parity", kParityCount, kParityCount).value_or(0) != kParityCount) {
        return fail(ErrorCode::InvalidArgument,
                    std::string("Fivefold always has 5 parities. For another --parity, add --code reed-solomon."));
    }
    return false;
}

template <auto RunOurs, auto RunReedSolomon>
Result<Exit> runChosenCode(const Arguments& arguments) {
    const Result<bool> isReedSolomon = wantsReedSolomon(arguments);
    FIVEFOLD_TRY(isReedSolomon);
    return *isReedSolomon ? RunReedSolomon(arguments) : RunOurs(arguments);
}

/// Reads k data values, followed by `parityCount` more.
Result<TypedWord> typedWord(const Arguments& arguments, int parityCount) {
    const Result<const Field*> field = chosenField(arguments);
    FIVEFOLD_TRY(field);
    const std::vector<std::string> texts = arguments.list("VALUE");
    const int dataCount = static_cast<int>(texts.size()) - parityCount;
    if (dataCount < 1) {
        return fail(ErrorCode::InvalidArgument,
                    fmt::format("Give the data values and then P1..P5: at least 6 values, not {}.", texts.size()));
    }
    if (dataCount > Code::maxDataCount(**field)) {
        return fail(ErrorCode::InvalidArgument,
                    fmt::format("{} has room for {} data values, not {}. Give fewer, or a larger --field.",
                                fieldName(**field), Code::maxDataCount(**field), dataCount));
    }
    const Result<TypedSymbols> typed = typedSymbols(arguments, **field, dataCount);
    FIVEFOLD_TRY(typed);
    return TypedWord{Code(**field, dataCount), typed->symbols, typed->lost};
}

Result<Exit> runEncode(const Arguments& arguments) {
    const Result<TypedWord> data = typedWord(arguments, 0);
    FIVEFOLD_TRY(data);
    const std::vector<Symbol> codeword = data->code.encode(data->symbols);
    if (arguments.wantsJson()) {
        printJson({{"codeword", jsonOf(codeword)}});
    } else {
        printLine(fmt::format("{}", fmt::join(codeword, " ")));
    }
    return Exit::Done;
}

QJsonValue stepsJson(const Code& code, const Trace& trace) {
    return jsonOf(trace, [&](const Step& step) {
        const StepText text = describe(code, step);
        return QJsonObject{{"kind", jsonOf(std::string(stepName(step.kind)))},
                           {"values", jsonOf(step.values)},
                           {"members", membersJson(code.dataCount(), step.members)},
                           {"title", jsonOf(text.title.english())},
                           {"formula", jsonOf(text.formula.english())},
                           {"reason", jsonOf(text.reason.english())}};
    });
}

void printSteps(const Code& code, const Trace& trace) {
    for (int number = 1; const StepText& text : describe(code, trace)) {
        printLine(fmt::format("{}. {}", number++, text.title.english()));
        printLine("   " + text.formula.english());
        printLine("   " + text.reason.english());
        printLine("");
    }
}

Result<Exit> runDecode(const Arguments& arguments) {
    const Result<TypedWord> word = typedWord(arguments, kParityCount);
    FIVEFOLD_TRY(word);
    const auto& [code, symbols, lost] = *word;
    const CheckVector syndrome = code.syndrome(symbols, lost);
    Trace trace;
    const auto errors = decodeSyndrome(code, syndrome, lost, arguments.has("--explain") ? &trace : nullptr);
    const auto codeword = errors ? std::optional(corrected(symbols, lost, *errors)) : std::nullopt;
    const MemberSet wrong = errors ? wrongMembersOf(*errors, lost) : MemberSet{};

    if (arguments.wantsJson()) {
        QJsonObject json{{"syndrome", jsonOf(std::vector(syndrome.begin(), syndrome.end()))},
                         {"codeword", codeword ? jsonOf(*codeword) : QJsonValue()},
                         {"wrong", membersJson(code.dataCount(), wrong)},
                         {"lost", membersJson(code.dataCount(), lost)}};
        if (arguments.has("--explain")) {
            json["steps"] = stepsJson(code, trace);
        }
        printJson(json);
    } else {
        printSteps(code, trace);
        printLine(fmt::format("Syndrome  {}", fmt::join(syndrome, " ")));
        if (codeword) {
            printLine(fmt::format("Codeword  {}", fmt::join(*codeword, " ")));
            printLine("Wrong     " + (wrong.empty() ? "none" : nameMembers(wrong, code.dataCount())));
        }
    }
    if (!codeword) {
        tell(lost.size() < kCorrectionBudget
                 ? "No codeword lies within lost + 2 × wrong ≤ 4. `fivefoldctl code list` gives the candidates."
                 : "What is left does not determine a codeword.");
    } else if (lost.size() == kParityCount) {
        tell("With five lost, nothing is left to check this by.");
    }
    return codeword ? Exit::Done : Exit::DataFailed;
}

Result<Exit> runListDecoder(const Arguments& arguments) {
    const Result<TypedWord> word = typedWord(arguments, kParityCount);
    FIVEFOLD_TRY(word);
    const Code& code = word->code;
    if (code.dataCount() > kMostListedData || word->lost.size() >= kCorrectionBudget) {
        return fail(ErrorCode::InvalidArgument,
                    fmt::format("Lists are made for up to {} data values and 3 lost members, not {} and {}.",
                                kMostListedData, code.dataCount(), word->lost.size()));
    }
    const CheckVector syndrome = code.syndrome(word->symbols, word->lost);
    const std::vector<ErrorPattern> list = listPastBound(code, syndrome, word->lost);
    QJsonArray explanations;
    for (const ErrorPattern& errors : list) {
        QJsonObject json;
        std::vector<std::string> terms;
        for (const SymbolError& error : errors) {
            json[QString::fromStdString(code.name(error.member))] = error.value;
            terms.push_back(fmt::format("{}={}", code.name(error.member), error.value));
        }
        explanations.append(json);
        if (!arguments.wantsJson()) {
            printLine(fmt::format("{}", fmt::join(terms, " ")));
        }
    }
    if (arguments.wantsJson()) {
        printJson({{"explanations", explanations}});
    } else if (list.empty()) {
        tell(fmt::format("There is no explanation with exactly {} wrong.",
                         wrongCountPastBound(static_cast<int>(word->lost.size()))));
    }
    if (decodeSyndrome(code, syndrome, word->lost)) {
        tell("Fewer wrong members explain this word: see `fivefoldctl code decode`.");
    }
    return Exit::Done;
}

} // namespace

CommandSpecs codeCommands() {
    using enum Parameter::Count;
    const Parameter field{"--field", "M", "Work in GF(2^M), for M from 2 to 16; 8 unless given"};
    const Parameter word{"VALUE", "", "The data values and then the parities, in decimal or 0x hex; _ marks a lost one",
                         AtLeastOne};
    const Parameter code{"--code", "NAME", "fivefold or reed-solomon; fivefold unless given"};
    const Parameter parity{"--parity", "N",
                           "How many parities Reed-Solomon has; its generator's roots are g^0 to g^(N-1)"};
    return {{"code", "Encode and decode single stripes by hand", "fivefoldctl code encode 72 105", {}},
            {"code encode",
             "Append the parities to data values",
             "fivefoldctl code encode --field 4 3 14 7 0 9 12",
             {{"VALUE", "", "The data values, in decimal or 0x hex", AtLeastOne}, field, code, parity},
             runChosenCode<runEncode, runReedSolomonEncode>},
            {"code decode",
             "Correct a word, where lost + 2 × wrong ≤ 4, or ≤ N for Reed-Solomon",
             "fivefoldctl code decode --field 4 --explain 3 11 7 0 2 12 15 5 14 10 11",
             {word, field, code, parity, {"--explain", "", "Show each step that the decoder takes"}},
             runChosenCode<runDecode, runReedSolomonDecode>},
            {"code list",
             "List every explanation by three wrong members; by two with 1 or 2 lost, by one with 3",
             "fivefoldctl code list --field 4 3 11 0 0 2 12 15 5 14 10 11",
             {word, field},
             runListDecoder}};
}

} // namespace fivefold::ctl
