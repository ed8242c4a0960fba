#pragma once

// What a protocol is written with: the very types that the paper's protocols use.
// docs/own-protocols.md lists the names that later releases keep.

#include "impl/blocks/async/avss_reconst.hpp"
#include "impl/blocks/async/blocks.hpp"
#include "impl/blocks/sync/broadcast.hpp"
#include "impl/blocks/sync/cmpc.hpp"
#include "impl/blocks/sync/vss_reconst.hpp"
#include "impl/runtime/circuits/gates.hpp"
