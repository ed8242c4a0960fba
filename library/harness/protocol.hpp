#pragma once

// What a protocol is written with: the very types that the paper's protocols use.
// docs/own-protocols.md lists the names that later releases keep.

#include "impl/blocks/async/avss_reconst.hpp"
#include "impl/blocks/async/blocks.hpp"
#include "impl/blocks/sync/broadcast.hpp"
#include "impl/blocks/sync/cmpc.hpp"
#include "impl/blocks/sync/vss_reconst.hpp"
#include "impl/runtime/circuits/gates.hpp"

// Just those names, for `using namespace`. The namespace qmpc has many more, and gets new ones.
namespace qmpc::kit {

using qmpc::AsyncBlocks, qmpc::AsyncBroadcast, qmpc::AsyncAgreement, qmpc::AsyncSharing,
    qmpc::AvssReconst;
using qmpc::Blocks, qmpc::Topic, qmpc::Dealer, qmpc::Sharing, qmpc::Bivariate, qmpc::Rows,
    qmpc::Dealt;
using qmpc::Circuit, qmpc::WireId, qmpc::Computation, qmpc::AsyncTask, qmpc::AsyncComputation;
using qmpc::Element, qmpc::Share, qmpc::Values, qmpc::Field, qmpc::Tape, qmpc::Use;
using qmpc::Payload, qmpc::encode, qmpc::decode, qmpc::tag_of;
using qmpc::Polynomial, qmpc::random_polynomial, qmpc::Interpolation;
using qmpc::SeatId, qmpc::SeatRange, qmpc::Committee, qmpc::point_of, qmpc::seats_of;
using qmpc::Task, qmpc::Seat, qmpc::Channel, qmpc::Handler, qmpc::Future, qmpc::Voters, qmpc::Tally;
namespace gates = qmpc::gates;

// The blocks' own functions, and `evaluate`, are found through their arguments.

}  // namespace qmpc::kit
