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
  probes.blamed = [this, also = probes.blamed](Round round, const Envelope& e, Offence offence) {
    note_blame(round, e, offence);
    if (also) also(round, e, offence);
  };
  probes.stop = &stop_;
  probes.patience = max_steps_ / 16;
}

void Supervisor::note_blame(Round round, const Envelope& blame, Offence offence) {
  if (!conditions_->honest(blame.to) || !wrong_blame_.empty()) return;
  wrong_blame_ =
      fmt::format("{} blamed the honest P{} for {}{}", party_in(blame.sender), blame.to.value(),
                  name_of(offence, offence_names),
                  conditions_->network == Network::sync ? fmt::format(" in round {}", round) : "");
  if (offence == Offence::silence) wrong_blame_ += "\nnothing came from it in the round before";
  if (offence != Offence::malformed) return;
  wrong_blame_ += fmt::format(
      "\nits last message was {}\nthat must have the expected type, lie in the field, and fit "
      "`valid`, a Topic or a degree",
      describe(Field(conditions_->prime), latest_[link(blame.to, blame.from)]).substr(0, 200));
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
  if (honest()) supervisor_->latest_[supervisor_->link(e.from, id_)] = e.payload;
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
    // Here an invariant of the runtime is a rule for its user.
    constexpr std::string_view ours = "broken invariant: ";
    const std::string what = current_complaint();
    halt(what.starts_with(ours) ? "broke the rule that " + what.substr(ours.size())
                                : "threw: " + what);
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
  if (e.to == trusted_party && supervisor_->conditions_->idealised.empty())
    halt(fmt::format("sent to seat {}, and the seats count from 0", e.receiver.value()));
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
  if (!mistake.empty()) supervisor_->mistake_ = {seat_of(id_), mistake};
}

}  // namespace qmpc::test
