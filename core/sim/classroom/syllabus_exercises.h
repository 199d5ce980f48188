#pragma once

#include "core/sim/classroom/dice.h"
#include "core/sim/classroom/exercise.h"

// The exercises on codes other than ours.
namespace fivefold {

Exercise parityExercise(Dice& dice);
Exercise hammingExercise(Dice& dice);
Exercise boundsExercise(Dice& dice);
Exercise reedSolomonEncodingExercise(Dice& dice);
Exercise reedSolomonDecodingExercise(Dice& dice);

} // namespace fivefold
