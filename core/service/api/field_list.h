#pragma once

// A loop over at most 42 macro arguments: each rescan unfolds one more.
#define FIVEFOLD_PARENTHESES ()
#define FIVEFOLD_RESCAN(...) FIVEFOLD_RESCAN16(FIVEFOLD_RESCAN16(__VA_ARGS__))
#define FIVEFOLD_RESCAN16(...) FIVEFOLD_RESCAN4(FIVEFOLD_RESCAN4(FIVEFOLD_RESCAN4(FIVEFOLD_RESCAN4(__VA_ARGS__))))
#define FIVEFOLD_RESCAN4(...) FIVEFOLD_RESCAN1(FIVEFOLD_RESCAN1(FIVEFOLD_RESCAN1(FIVEFOLD_RESCAN1(__VA_ARGS__))))
#define FIVEFOLD_RESCAN1(...) __VA_ARGS__
#define FIVEFOLD_VISIT_AGAIN() FIVEFOLD_VISIT
#define FIVEFOLD_VISIT(field, ...)                                                                                     \
    visitor(#field, value.field);                                                                                      \
    __VA_OPT__(FIVEFOLD_VISIT_AGAIN FIVEFOLD_PARENTHESES(__VA_ARGS__))
