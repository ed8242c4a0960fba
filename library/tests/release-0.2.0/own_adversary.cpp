// Write your own adversary, and run it against the MPC.
#include <iostream>

#include <qmpc/run.hpp>

namespace api = qmpc::api;

namespace {

// Whenever a corrupt party opens a share, it adds 1 to it.
class OffByOne final : public api::Adversary {
 public:
  std::vector<api::Message> replace(const api::Message& intended) override {
    api::Message message = intended;
    if (message.type == "vss.opening") {
      for (api::Element& share : message.elements) share = field_.add(share, {1});
    }
    return {message};
  }

 private:
  api::Field field_;
};

api::Outcome attack(const api::Setup& setup) {
  OffByOne adversary;
  api::Outcome outcome = api::run(setup, adversary);
  std::cout << setup.corrupt.size() << " of 7 corrupt: " << outcome.deviations << " lies, output "
            << outcome.outputs.at(0)
            << (outcome.match() ? ", as in the ideal world\n" : ", which is wrong\n");
  return outcome;
}

}  // namespace

int main() {
  api::Setup setup{.circuit = "product",
                   .inputs = {"1", "2", "3", "4", "5", "6", "7"},
                   .corrupt = {{2}, {5}},
                   .gadget = "flat"};
  const api::Outcome within = attack(setup);

  // The control: with one corrupt party too many, the same attack must work.
  setup.corrupt.insert({7});
  setup.beyond_threshold = true;
  const api::Outcome beyond = attack(setup);

  return within.match() && within.caught.size() == 2 && !beyond.match() ? 0 : 1;
}
