#pragma once

// What the file of a statement is written with.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "adversaries/corruption.hpp"
#include "impl/runtime/circuits/builtins.hpp"
#include "properties/engine/correctness.hpp"
#include "properties/engine/flaws.hpp"
#include "properties/engine/likely.hpp"
#include "properties/engine/tails.hpp"
#include "properties/engine/view_check.hpp"
#include "runs/evaluation.hpp"
#include "runs/scripted.hpp"
