#pragma once

#include "impl/net/envelope.hpp"
#include "impl/seating/gadget.hpp"
#include "properties/costs/census.hpp"

namespace qmpc {

// Doubles, since the flat seating passes 2^64 long before n = 2^30. They are exact up to 2^53.
struct Figures {
  double elements = 0;
  double bytes = 0;
  double messages = 0;
  double operations = 0;
  void add(const Figures& more, double times = 1);
  void raise_to(const Figures& other);
  void serialize(auto& archive) { archive(elements, bytes, messages, operations); }
};

inline constexpr std::array<std::pair<std::string_view, double Figures::*>, 4> measures{
    {{"elements", &Figures::elements},
     {"bytes", &Figures::bytes},
     {"messages", &Figures::messages},
     {"operations", &Figures::operations}}};

// What each seat of one instance sends and computes when all are honest. It is worked out from the
// sizes alone, step by step beside the protocols, and runs none of their code.
class Bill {
 public:
  // Each seat of `from` sends this much to each seat of `to`.
  struct Flow {
    SeatRange from;
    SeatRange to;
    Figures each;
  };
  struct Work {
    SeatRange seats;
    double operations = 0;
  };

  // The owners sit from seat `first` on.
  static Bill of_input(const Committee& quorum, std::size_t first,
                       const std::vector<Census::Owners>& owners, Domain domain);
  static Bill of_gadget(const Committee& quorum, Seating seating, GateKind kind);
  static Bill of_flat_gates(const Committee& all, const Census& census);
  static Bill of_opening(const Committee& quorum, std::size_t wires);
  // From a quorum of q to the seats after it.
  static Bill of_relay(std::size_t q, std::size_t receivers, std::size_t values,
                       const std::vector<std::size_t>& numbers);

  [[nodiscard]] const std::vector<Flow>& flows() const { return flows_; }
  [[nodiscard]] const std::vector<Work>& work() const { return work_; }
  [[nodiscard]] Round rounds() const { return rounds_; }
  [[nodiscard]] Round last_arrival() const { return last_arrival_; }

 private:
  // Seats that each deal, or announce, this many values.
  struct Group {
    SeatRange seats;
    double values = 0;
  };

  void send(SeatRange from, SeatRange to, double elements, double skeleton);
  void compute(SeatRange seats, double operations) { work_.push_back({seats, operations}); }
  void broadcast(const Committee& committee, const std::vector<Group>& senders);
  void vss_share(const Committee& committee, const std::vector<Group>& dealers);
  void open(const Committee& committee, double count);
  void multiply(const Committee& committee, double products);
  void evaluate(const Committee& committee, std::size_t gates,
                const std::vector<std::size_t>& products, std::size_t outputs);

  std::vector<Flow> flows_;
  std::vector<Work> work_;
  Round rounds_ = 0;
  Round last_arrival_ = 0;
};

[[nodiscard]] Gadget gadget_of(const Committee& quorum, Seating seating, GateKind kind);

}  // namespace qmpc
