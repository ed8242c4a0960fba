#include "properties/engine/event_log.hpp"

#include <fmt/format.h>

namespace qmpc {

// Stands between a party and the network, in both directions.
class EventLog::Watcher final : public Process, private Outbox {
 public:
  Watcher(EventLog& log, Process& party, std::function<void()> after)
      : log_(&log), party_(&party), after_(std::move(after)) {}

  void receive(Round sent, Envelope&& envelope) override {
    log_->hear(envelope);
    party_->receive(sent, std::move(envelope));
  }
  void step(Round now, Outbox& outbox) override {
    network_ = &outbox;
    party_->step(now, *this);
    if (after_) after_();
    log_->open_ = false;
  }
  [[nodiscard]] Round wake() const override { return party_->wake(); }

 private:
  void post(Envelope&& envelope, const Origin& origin) override {
    log_->send(envelope);
    network_->post(std::move(envelope), origin);
  }

  EventLog* log_;
  Process* party_;
  std::function<void()> after_;
  Outbox* network_ = nullptr;
};

Process& EventLog::watch(Process& party, std::function<void()> after) {
  return *watchers_.emplace_back(std::make_unique<Watcher>(*this, party, std::move(after)));
}

void EventLog::call(std::size_t seat, const std::string& words) {
  events_.push_back({seat, "call " + words});
  open_ = true;
}

void EventLog::hear(const Envelope& envelope) {
  const std::optional<Letter> letter = reader_(envelope);
  open_ = letter.has_value();
  if (!letter) return;
  const std::string kind = letter->from ? fmt::format("hear {} ", *letter->from) : "call ";
  events_.push_back({letter->to, kind + letter->words});
}

EventLog::Event& EventLog::current() {
  if (!std::exchange(open_, true)) events_.push_back({0, "nothing that the model has"});
  return events_.back();
}

void EventLog::send(const Envelope& envelope) {
  if (const std::optional<Letter> letter = reader_(envelope))
    current().sent += fmt::format("{}>{} {},", letter->from.value(), letter->to, letter->words);
}

void EventLog::output(const std::string& words) { current().outputs += words + ','; }

std::string EventLog::text() const {
  std::string lines;
  for (const Event& event : events_)
    lines += fmt::format("{}\t{}\t{}\t{}\n", event.seat, event.what, event.sent, event.outputs);
  return lines;
}

}  // namespace qmpc
