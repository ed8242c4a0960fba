#pragma once

#include <qmpc/adversary.hpp>

#include "adversaries/custom_adversary.hpp"
#include "spec/error.hpp"

namespace qmpc::api {

// Between the installed types, which never change, and the inner ones, which may.

[[nodiscard]] qmpc::Values inward(const Values& values);
[[nodiscard]] Values outward(std::span<const qmpc::Element> values);

[[nodiscard]] Payload payload_of(const Message& message);

auto with_public_errors(const auto& action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw Error(error.what());
  }
}

class Bridge final : public CustomAdversary {
 public:
  Bridge(Adversary& adversary, PartySet corrupt)
      : adversary_(&adversary), corrupt_(std::move(corrupt)) {}
  void see(Round now, const Envelope& message) override;
  std::vector<Envelope> replace(Round now, const Envelope& intended) override;
  std::vector<Envelope> speak(Round now) override;
  bool holds_back(const Sighting& message) override;

 private:
  [[nodiscard]] std::vector<Envelope> checked(const std::vector<Message>& messages) const;

  Adversary* adversary_;
  PartySet corrupt_;
};

}  // namespace qmpc::api
