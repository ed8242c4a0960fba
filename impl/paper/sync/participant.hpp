#pragma once

#include "impl/paper/sync/toolbox.hpp"
#include "impl/runtime/net/archive.hpp"
#include "impl/runtime/net/party.hpp"

namespace qmpc {

// One party, as Protocol 1 directs it: it joins some instances, which start together and have
// nothing to do with each other, and then waits for the round by which they have all ended.
class Participant {
 public:
  // One seat's role, and the place for its result.
  class Job {
   public:
    virtual ~Job() = default;
    virtual Task<> play(Seat& me, Toolbox& tools) = 0;
    // Under MPI another process may play the seat. These carry its result across.
    virtual void save(cereal::BinaryOutputArchive& archive) const = 0;
    virtual void load(cereal::BinaryInputArchive& archive) = 0;
  };

  virtual ~Participant() = default;
  [[nodiscard]] virtual PartyId id() const = 0;

  // `role(me, tools)` gives a Task. After the next wait its value is in `result`, unless that is
  // null.
  template <class Role,
            class T = decltype(std::declval<std::invoke_result_t<Role, Seat&, Toolbox&>>()
                                   .await_resume())>
  void join(InstanceId instance, Roster roster, SeatId seat, std::type_identity_t<T>* result,
            Role role) {
    take(instance, std::move(roster), seat,
         std::make_unique<JobOf<Role, T>>(std::move(role), result));
  }
  virtual Task<> wait(Round rounds) = 0;

 private:
  template <class Role, class T>
  class JobOf final : public Job {
   public:
    JobOf(Role role, T* result) : role_(std::move(role)), result_(result) {}
    Task<> play(Seat& me, Toolbox& tools) override {
      T value = co_await role_(me, tools);
      if (result_ != nullptr) *result_ = std::move(value);
    }
    void save(cereal::BinaryOutputArchive& archive) const override {
      if (result_ != nullptr) archive(*result_);
    }
    void load(cereal::BinaryInputArchive& archive) override {
      if (result_ != nullptr) archive(*result_);
    }

   private:
    Role role_;
    T* result_;
  };

  virtual void take(InstanceId instance, Roster roster, SeatId seat, std::unique_ptr<Job> job) = 0;
};

// A party of a network, which plays all its seats side by side.
class NetworkParticipant final : public Participant {
 public:
  NetworkParticipant(Party& party, Toolbox& tools) : party_(&party), tools_(&tools) {}
  [[nodiscard]] PartyId id() const override { return party_->id(); }
  Task<> wait(Round rounds) override {
    co_await party_->until(party_->now() + rounds);
    jobs_.clear();
  }

 private:
  void take(InstanceId instance, Roster roster, SeatId seat, std::unique_ptr<Job> job) override {
    party_->join(instance, std::move(roster), seat,
                 [this, &own = *jobs_.emplace_back(std::move(job))](Seat& me) {
                   return own.play(me, *tools_);
                 });
  }

  Party* party_;
  Toolbox* tools_;
  std::vector<std::unique_ptr<Job>> jobs_;
};

}  // namespace qmpc
