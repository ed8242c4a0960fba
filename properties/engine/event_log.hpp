#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <string>

#include "impl/runtime/net/process.hpp"

namespace qmpc {

// What happened to the honest seats of an asynchronous run, event by event, as the text that
// proofs/async/replay/replayer.ml reads.
class EventLog {
 public:
  // A message in the words of the model.
  struct Letter {
    std::optional<std::size_t> from;  // A message from no seat is a call.
    std::size_t to = 0;
    std::string words;
  };
  // Gives nothing for a message that the model does not have. That must then change nothing.
  using Reader = std::function<std::optional<Letter>(const Envelope&)>;

  explicit EventLog(Reader reader) : reader_(std::move(reader)) {}

  // What the network is to run in the place of an honest party. `after` follows each of its steps.
  Process& watch(Process& party, std::function<void()> after = {});
  // Starts an event. All that is sent or output until the next one belongs to it.
  void call(std::size_t seat, const std::string& words);
  void output(const std::string& words);

  // One line an event.
  [[nodiscard]] std::string text() const;

 private:
  class Watcher;
  struct Event {
    std::size_t seat = 0;
    std::string what;
    std::string sent{};
    std::string outputs{};
  };
  void hear(const Envelope& envelope);
  void send(const Envelope& envelope);
  Event& current();

  Reader reader_;
  std::deque<Event> events_;
  bool open_ = false;  // The last event is still going on.
  std::vector<std::unique_ptr<Process>> watchers_;
};

}  // namespace qmpc
