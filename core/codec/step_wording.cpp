#include "core/codec/step_wording.h"

namespace fivefold {
namespace {

/// In the order of StepKind.
const auto kStepWordings = std::to_array<StepWording>({
    {"syndrome-zero", Message::tr("All five checks pass"), Message::compose("s = {values}"),
     Message::tr("A zero syndrome means a codeword. It would take five wrong members, acting together, to fake one.")},
    {"syndrome-non-zero", Message::tr("Something is wrong"), Message::tr("s = {values} is not zero"),
     Message::tr("Each check adds up the data afresh and compares it with one parity member.")},
    {"only-parity-fires", Message::tr("Only parity is wrong"), Message::tr("errors: {errors}"),
     Message::tr(
         "A wrong data member would upset at least four checks, and any pair that includes one at least three.")},
    {"link-holds", Message::tr("The three linked parities agree"),
     Message::compose("s₂ + s₃ + s₅ = {value0} + {value1} + {value2} = {value3}"),
     Message::tr("P5 is P2 + P3 whatever the data, so wrong data cannot upset this sum. It clears P2, P3 and P5.")},
    {"link-broken", Message::tr("One of P2, P3 and P5 is wrong"),
     Message::compose("s₂ + s₃ + s₅ = {value0} + {value1} + {value2} = {value3}"),
     Message::tr(
         "P5 is P2 + P3 whatever the data, so only those three can upset this sum. That leaves room for one wrong data "
         "member.")},
    {"two-data-possible", Message::tr("One data member cannot explain it"),
     Message::tr("D = s₂² + s₁s₃ = {value0}, so σ₁ = {value1}, σ₂ = {value2}"),
     Message::tr("One wrong data member gives D = 0. Two give the sum of their locators, σ₁ = (s₂s₃ + s₁s₄)/D, and the "
                 "product, σ₂ "
                 "= (s₂s₄ + s₃²)/D.")},
    {"two-data-ruled-out", Message::tr("It is not two data members"),
     Message::compose("s₂² + s₁s₃ = {value0}, s₂s₃ + s₁s₄ = {value1}, s₂s₄ + s₃² = {value2}"),
     Message::tr("Two wrong data members would make all three of these non-zero.")},
    {"no-roots", Message::tr("The quadratic has no roots"),
     Message::tr("ζ² + {value0}·ζ + {value1} = 0 needs y² + y = {value2}, which has no solution"),
     Message::tr("Half of all quadratics have no roots in the field. No two data members give this syndrome.")},
    {"roots-unused", Message::tr("The roots are not both locators"),
     Message::compose("ζ² + {value0}·ζ + {value1} = 0  →  ζ = {value2}, {value3}"),
     Message::tr("The stripe has no pair of data members with these locators.")},
    {"roots-found", Message::tr("The roots name {members}"),
     Message::compose("ζ² + {value0}·ζ + {value1} = 0  →  ζ = {value2} ({member0}), {value3} ({member1})"),
     Message::tr("The two locators have sum σ₁ and product σ₂, so they are the roots of this quadratic.")},
    {"two-values", Message::tr("Find the error values"),
     Message::compose("e({member0}) = (s₁·{value1} + s₂)/({value0} + {value1}) = {value2},  e({member1}) = s₁ + "
                      "{value2} = {value3}"),
     Message::tr("With the members known, the first two checks are two linear equations in two unknowns.")},
    {"ratio-undefined", Message::tr("{nextSyndrome}/{syndrome} gives no locator"),
     Message::compose("{nextSyndrome} = {value0}, {syndrome} = {value1}"),
     Message::tr("A locator is never zero, so one wrong data member cannot leave a zero here.")},
    {"ratio-unused", Message::tr("{nextSyndrome}/{syndrome} names no member"),
     Message::tr("{nextSyndrome}/{syndrome} = {value0}/{value1} = {value2}, which is no locator"),
     Message::tr("Down a data member's column each entry is the one above times its locator, so a ratio of neighbours "
                 "gives the "
                 "locator.")},
    {"ratio-found", Message::tr("{nextSyndrome}/{syndrome} points to {member0}"),
     Message::tr("{nextSyndrome}/{syndrome} = {value0}/{value1} = {value2}, the locator of {member0}"),
     Message::tr("Down a data member's column each entry is the one above times its locator, so a ratio of neighbours "
                 "gives the "
                 "locator.")},
    {"column-fits", Message::tr("{member0} alone explains it"),
     Message::tr("{value0} × column of {member0} = {laterValues} = s"),
     Message::tr("The syndrome is a multiple of one column, and the multiple is the error.")},
    {"column-fits-but-one", Message::tr("{member0} explains all but the check of {member1}"),
     Message::tr("{value0} × column of {member0} = {laterValues}"),
     Message::tr(
         "This differs from s in one place only. A wrong parity member upsets its own check and no other, so the "
         "difference is its error.")},
    {"column-misses", Message::tr("{member0} does not fit"),
     Message::tr("{value0} × column of {member0} = {laterValues}"),
     Message::tr("This differs from s in more places than one wrong parity member could explain.")},
    {"syndrome-with-lost", Message::tr("Count {members} as zero"), Message::compose("s = {values}"),
     Message::tr("A lost member is an error whose place is known. Read as zero, its error is its true value.")},
    {"loss-dependent", Message::tr("Too much is lost"), Message::tr("the columns of {members} have rank {number}"),
     Message::tr("There are more unknowns than independent equations, so many stripes fit what is left.")},
    {"nothing-left-to-check", Message::tr("Five lost, and their columns are independent"),
     Message::tr("rank of {members} = 5"),
     Message::tr("Five equations give five unknowns. No check is left over, so a wrong member would go unnoticed.")},
    {"no-remainder", Message::tr("The loss accounts for everything"),
     Message::tr("s is a sum of multiples of the columns of {members}"),
     Message::tr("Each lost member uses up one check. The rest, {number} of 5, all pass.")},
    {"remainder", Message::tr("The loss does not account for it"),
     Message::tr("s, less the columns of {members}, leaves {values}"),
     Message::tr("No values for the lost members make every check pass, so a member that is present is wrong.")},
    {"no-room-for-wrong", Message::tr("Too few checks are left to say which"),
     Message::tr("{number} lost + 2 × 1 wrong > 4"),
     Message::tr("Naming a wrong member costs two checks: one for where it is, and one for its value.")},
    {"parity-fits", Message::tr("{member0} explains what is left"),
     Message::tr("the remainder is a multiple of the column of {member0}"),
     Message::tr("There are only five parity members, so each is simply tried.")},
    {"power-sums", Message::tr("No parity member fits, so look at the data"),
     Message::compose("t = {syndromes} = {values}"),
     Message::tr("Each of these adds up error × a power of the locator over the data members. A lost P2 or P3 is "
                 "bridged by s₂ + "
                 "s₃ = s₅.")},
    {"locator-cancelled", Message::tr("Cancel {member0} from the sums"),
     Message::tr("tⱼ ← tⱼ₊₁ + {value0}·tⱼ  gives  t = {laterValues}"),
     Message::tr("A lost member's term grows by its locator from each sum to the next, so this removes it whatever its "
                 "value.")},
    {"sums-undefined", Message::tr("No data member fits"), Message::tr("the ratio would divide by zero"),
     Message::tr(
         "With the lost members cancelled, one wrong data member would leave terms whose ratio is its locator.")},
    {"sums-unused", Message::tr("No data member fits"),
     Message::tr("{value0}/{value1} = {value2} is not the locator of a member that is present"),
     Message::tr(
         "With the lost members cancelled, one wrong data member would leave terms whose ratio is its locator.")},
    {"sums-found", Message::tr("The ratio names {member0}"),
     Message::tr("{value0}/{value1} = {value2}, the locator of {member0}"),
     Message::tr(
         "With the lost members cancelled, one wrong data member would leave terms whose ratio is its locator.")},
    {"three-checks-left", Message::tr("Work without {members}"),
     Message::tr("the locator is the ratio of {value0} to {value1}"),
     Message::tr("Without P3 and P5 it is s₂/s₁; without P2 and P5, s₄/s₃; without P2 and P3, (s₄ + s₅)/(s₁ + s₅), or "
                 "a cube root "
                 "of unity where that is 0/0.")},
    {"candidate-misses", Message::tr("{member0} fails the remaining check"),
     Message::tr("s is not a sum of multiples of the lost columns and that of {member0}"),
     Message::tr(
         "A ratio always gives some number. The check that was not used to find it shows whether it is right.")},
    {"values", Message::tr("Solve for the values"), Message::compose("{errors}"),
     Message::tr(
         "With the members known, H·e = s is a linear system. Any four columns of H are independent, so it has one "
         "solution.")},
    {"verified", Message::tr("Correct {members} and check"), Message::compose("H·e = {values} = s"),
     Message::tr(
         "Adding e to what was read gives a codeword. It is the one written, provided that lost + 2 × wrong ≤ 4.")},
    {"gave-up", Message::tr("No correction within the bound"),
     Message::tr("nothing with {number} lost + 2 × wrong ≤ 4 gives this syndrome"),
     Message::tr("The damage is detected, but the decoder will not guess.")},
    {"block-span", Message::tr("Look at all the bytes together"),
     Message::tr("their syndromes span a space of dimension {number}; columns in it: {members}"),
     Message::tr("Wrong members add multiples of the same columns to every byte, so over a block the syndromes fill "
                 "out the span "
                 "of those columns.")},
    {"cubic-found", Message::tr("The cubic names {members}"),
     Message::compose("ζ³ + {value0}·ζ² + {value1}·ζ + {value2} = 0  →  ζ = {value3}, {value4}, {value5}"),
     Message::tr(
         "Three independent syndromes give three linear equations, s₄ = σ₁s₃ + σ₂s₂ + σ₃s₁, for the coefficients.")},
    {"block-clean", Message::tr("The block is clean"), Message::tr("every byte passes the checks that are left"),
     Message::tr("Lost members are filled in from the others.")},
    {"block-located", Message::tr("Repair {members} throughout the block"),
     Message::tr("the block's syndromes span exactly the columns of {members}"),
     Message::tr(
         "Once named, wrong members are rebuilt just as lost ones are, and checks are left over to confirm it.")},
    {"block-scattered", Message::tr("Repair the block byte by byte"),
     Message::tr("every byte decodes within the bound; wrong: {members}"),
     Message::tr(
         "The span names no small set of members, but no byte has more damage than the code is sure to correct.")},
    {"block-suspects", Message::tr("Suspect {members}, but change nothing"), Message::tr("lost + suspects = 4"),
     Message::tr("The block's syndromes span exactly these columns, but only one check is left to confirm it. Repair "
                 "waits for the "
                 "admin's word.")},
    {"block-uncorrectable", Message::tr("The block cannot be corrected"),
     Message::tr("no small set of members explains every byte"),
     Message::tr("Nothing is changed, even where single bytes seem to decode: past the bound, they can be fooled.")},
});
static_assert(std::tuple_size_v<decltype(kStepWordings)> == static_cast<std::size_t>(StepKind::BlockUncorrectable) + 1);

} // namespace

const StepWording& wordingOf(StepKind kind) {
    return kStepWordings.at(static_cast<std::size_t>(kind));
}

} // namespace fivefold
