#include "library/harness/supervisor.hpp"

#include "library/harness/trial.hpp"
#include "runs/words.hpp"

namespace qmpc::test {
namespace {

std::string brief(const Conditions& conditions, const Payload& payload) {
  const std::string text = describe(Field(conditions.prime), payload);
  return text.substr(0, text.find('{'));
}

// Leaves code that sends without ever waiting.
struct OutOfSteps {};

}  // namespace

std::string current_complaint() {
  try {
    throw;
  } catch (const std::exception& error) {
    return error.what();
  } catch (const rc::detail::CaseResult& result) {
    return result.description;
  } catch (...) {
    return "something that is no std::exception";
  }
}

void Supervisor::attach(World::Probes& probes) {
  probes.guard = [this](PartyId id, Process& party) -> Process& {
    return guards_.emplace_back(*this, id, party);
  };
  probes.stop = &stop_;
  probes.patience = max_steps_ / 16;
}

void Supervisor::Guard::receive(Round sent, Envelope&& e) {
  if (halted_) return;
  const AsyncSeat* const seat = party_->seat_for(e);
  if (seat != nullptr && seat->handlers.find(e.channel) == nullptr && honest() &&
      supervisor_->conditions_->honest(e.from) && supervisor_->unheard_.empty()) {
    supervisor_->unheard_ =
        fmt::format("{} from P{} reached P{} on a channel that had no handler",
                    brief(*supervisor_->conditions_, e.payload), e.from.value(), e.to.value());
  }
  party_->receive(sent, std::move(e));
}

void Supervisor::Guard::step(Round now, Outbox& outbox) {
  if (halted_) return;
  now_ = now;
  outbox_ = &outbox;
  supervisor_->restless_.erase(id_);
  const std::size_t deafened = Handler::deafened;
  try {
    // A delivery is counted where it is sent, so that the adversary cannot use up the steps.
    if (supervisor_->conditions_->network == Network::sync) count_step();
    party_->step(now, *this);
  } catch (const OutOfSteps&) {
    halt({});
  } catch (...) {
    halt("threw: " + current_complaint());
  }
  if (Handler::deafened != deafened)
    halt("destroyed a handler that still listens; make it with me.make<T>(...)");
}

Round Supervisor::Guard::wake() const {
  if (halted_) return never;
  return supervisor_->restless_.contains(id_) ? now_ + 1 : party_->wake();
}

void Supervisor::Guard::post(Envelope&& e, const Origin& origin) {
  count_step();
  if (honest() && e.channel == 0) {
    told_in_.resize(std::max(told_in_.size(), e.receiver.value() + 1), never);
    if (std::exchange(told_in_[e.receiver.value()], now_) == now_) {
      halt(fmt::format("sent P{} a second message in round {}, {}, and only the first is heard",
                       e.to.value(), now_, brief(*supervisor_->conditions_, e.payload)));
    }
  }
  outbox_->post(std::move(e), origin);
}

void Supervisor::Guard::count_step() {
  if (++(honest() ? supervisor_->steps_ : steps_) > supervisor_->max_steps_) throw OutOfSteps{};
}

void Supervisor::Guard::halt(const std::string& mistake) {
  halted_ = true;
  if (!honest() || std::exchange(supervisor_->stop_, true)) return;
  if (!mistake.empty()) supervisor_->mistake_ = party_in(seat_of(id_)) + " " + mistake;
}

}  // namespace qmpc::test
