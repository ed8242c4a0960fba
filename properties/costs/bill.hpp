#pragma once

#include <cmath>
#include <map>

#include "impl/extensions/design.hpp"
#include "impl/extensions/linear/segment.hpp"
#include "impl/paper/gadget.hpp"
#include "impl/runtime/net/envelope.hpp"
#include "properties/costs/profile.hpp"
#include "properties/engine/tails.hpp"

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

// A number takes a byte for each seven bits.
inline double number_bytes(double number) {
  return number < 128 ? 1 : 1 + number_bytes(std::floor(number / 128));
}

// The worst is an upper bound on what an honest seat sends, whatever f corrupt seats do.
enum class Conduct : std::uint8_t { honest, worst };

// What each seat of one instance sends and computes. It is worked out from the sizes alone, step by
// step beside the protocols, and runs none of their code.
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

  explicit Bill(Conduct conduct = Conduct::honest, Cmpc cmpc = Cmpc::bgw)
      : worst_(conduct == Conduct::worst), cmpc_(cmpc) {}

  // Each adds a protocol to the bill. The owners sit from seat `first` on.
  using Owners = std::vector<Profile::Owners>;
  Bill& input_masks(const Committee& quorum, std::size_t first, const Owners& owners,
                    Domain domain);
  Bill& inputs(const Committee& quorum, std::size_t first, const Owners& owners, Domain domain);
  Bill& gen_rand(const Committee& quorum, std::size_t values = 1,
                 std::optional<std::size_t> dealers = {});
  Bill& preparation(const Committee& quorum, Seating seating, GateKind kind);
  Bill& gate(const Committee& quorum, Seating seating, GateKind kind);
  Bill& flat_gates(const Committee& all, const Profile& profile);
  Bill& open(const Committee& committee, double count);
  // From a quorum of q to the seats after it.
  Bill& relay(std::size_t q, std::size_t receivers, std::size_t values,
              const std::vector<std::size_t>& numbers);
  // Those of the linear CMPC. A move is to the seats from `first` on.
  Bill& stock(const Committee& committee, Order order);
  Bill& commit_prepared(const Committee& committee, std::size_t first, const Owners& owners,
                        Domain domain);
  Bill& multiply_prepared(const Committee& committee, std::size_t products);
  Bill& move(const Committee& committee, std::size_t first, std::size_t count);
  Bill& open_to_all(const Committee& committee, std::size_t n, std::size_t count);

  // In bytes, by the name of the type.
  [[nodiscard]] const std::map<std::string_view, double>& longest() const { return longest_; }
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

  struct Size {
    double elements = 0;
    double skeleton = 0;
  };

  static std::vector<Group> groups_of(std::size_t first, const Owners& owners);
  void send(std::string_view type, SeatRange from, SeatRange to, Size size, double times = 1);
  [[nodiscard]] Bill fresh() const {
    return Bill(worst_ ? Conduct::worst : Conduct::honest, cmpc_);
  }
  void repeat(const Bill& part, std::size_t times);
  void add_flow(SeatRange from, SeatRange to, const Figures& each, double times);
  void compute(SeatRange seats, double operations) { work_.push_back({seats, operations}); }
  void announce(const Committee& committee, const std::vector<Group>& senders);
  // An honest run announces the groups' values; `most` is what the topic admits.
  void broadcast(const Committee& committee, const std::vector<Group>& senders, Size most);
  void contested_broadcast(const Committee& committee, const std::vector<Group>& senders,
                           Size most);
  void vss_share(const Committee& committee, const std::vector<Group>& dealers, double corrupt);
  void multiply(const Committee& committee, double products);
  // As the one layer of a CMPC of either kind.
  void multiply_once(const Committee& committee, std::size_t products);

  void step(SeatRange from, SeatRange to, double values);
  void alarm(const Committee& committee);
  Bill& segment(const Committee& committee, Order columns);
  Bill& location(const Committee& committee, Order columns);
  Bill& open_batch(const Committee& committee, std::size_t count);
  void open_to(const Committee& committee, SeatRange to, double count);

  bool worst_;
  Cmpc cmpc_;
  std::map<std::string_view, double> longest_;
  std::vector<Flow> flows_;
  std::vector<Work> work_;
  Round rounds_ = 0;
  Round last_arrival_ = 0;
};

[[nodiscard]] Gadget gadget_of(const Committee& quorum, Seating seating, GateKind kind);

}  // namespace qmpc
