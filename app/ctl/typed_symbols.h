#pragma once

#include "app/ctl/command_spec.h"
#include "core/field/field.h"

#include <QJsonValue>

// What the `code` commands share, whichever the code.
namespace fivefold::ctl {

struct TypedSymbols {
    std::vector<Symbol> symbols;
    MemberSet lost;
};

Result<const Field*> chosenField(const Arguments& arguments);

/// Reads every VALUE. Where there are more than `dataCount`, it is a word, and _ marks a lost one.
Result<TypedSymbols> typedSymbols(const Arguments& arguments, const Field& field, int dataCount);

QJsonValue membersJson(int dataCount, const MemberSet& members);

} // namespace fivefold::ctl
