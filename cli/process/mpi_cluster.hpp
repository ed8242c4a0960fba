#pragma once

#include <mpi.h>

#include "impl/runtime/simulator/cluster.hpp"

namespace qmpc::cli {

// The ranks of an mpirun. MPI is started and stopped with this object.
class MpiCluster final : public Cluster {
 public:
  MpiCluster();
  MpiCluster(const MpiCluster&) = delete;
  MpiCluster& operator=(const MpiCluster&) = delete;
  MpiCluster(MpiCluster&&) = delete;
  MpiCluster& operator=(MpiCluster&&) = delete;
  ~MpiCluster() override;

  [[nodiscard]] std::size_t rank() const override { return rank_; }
  [[nodiscard]] std::size_t size() const override { return size_; }
  std::vector<Bytes> exchange(const std::vector<Bytes>& to_each) override;
  std::optional<std::size_t> take_job(std::size_t count) override;

  // Whether all ranks have come to the end. After an error this waits only a few seconds, since the
  // others may be waiting for this one in an exchange.
  [[nodiscard]] bool all_finish(bool after_error);
  [[noreturn]] void abort(int status);

 private:
  void pool_jobs();
  std::size_t rank_ = 0;
  std::size_t size_ = 1;
  // Jobs are dealt to the ranks in turn, and those that share memory pool theirs by a counter in
  // it. So no rank needs another to answer, which MPI does not promise of one that is busy.
  std::vector<std::uint64_t> pooling_;  // Those ranks.
  MPI_Win window_{};
  std::uint64_t own_counter_ = 0;
  std::uint64_t* counter_ = &own_counter_;
  std::uint64_t first_job_ = 0;
  MPI_Comm ending_{};
};

}  // namespace qmpc::cli
