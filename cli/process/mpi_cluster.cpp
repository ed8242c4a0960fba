#include "cli/process/mpi_cluster.hpp"

#include <chrono>
#include <cstdlib>
#include <limits>
#include <thread>

#include "spec/error.hpp"

namespace qmpc::cli {

namespace {

// Where each part starts when they lie one after another, and last of all their total.
std::vector<int> starts_of(const std::vector<std::uint64_t>& sizes) {
  std::vector<int> starts{0};
  for (const std::uint64_t size : sizes) {
    if (size > static_cast<std::uint64_t>(std::numeric_limits<int>::max() - starts.back()))
      throw InputError("one round has over 2 GiB of messages for a rank; use more ranks");
    starts.push_back(starts.back() + static_cast<int>(size));
  }
  return starts;
}

}  // namespace

MpiCluster::MpiCluster() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  int rank = 0;
  int size = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  rank_ = static_cast<std::size_t>(rank);
  size_ = static_cast<std::size_t>(size);
  MPI_Comm_dup(MPI_COMM_WORLD, &ending_);
  // Not every transport has one-sided operations.
  MPI_Comm_set_errhandler(ending_, MPI_ERRORS_RETURN);
  std::uint64_t* counter = nullptr;
  const int result = MPI_Win_allocate(sizeof *counter, 1, MPI_INFO_NULL, ending_,
                                      static_cast<void*>(&counter), &jobs_);
  MPI_Comm_set_errhandler(ending_, MPI_ERRORS_ARE_FATAL);
  int has_counter = result == MPI_SUCCESS ? 1 : 0;
  if (has_counter == 1) *counter = 0;
  MPI_Allreduce(MPI_IN_PLACE, &has_counter, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  if (has_counter == 0) jobs_ = MPI_WIN_NULL;
}

MpiCluster::~MpiCluster() {
  if (jobs_ != MPI_WIN_NULL) MPI_Win_free(&jobs_);
  MPI_Comm_free(&ending_);
  MPI_Finalize();
}

std::vector<Bytes> MpiCluster::exchange(const std::vector<Bytes>& to_each) {
  std::vector<std::uint64_t> sending;
  Bytes out;
  for (const Bytes& part : to_each) {
    sending.push_back(part.size());
    out.insert(out.end(), part.begin(), part.end());
  }
  std::vector<std::uint64_t> coming(size_);
  MPI_Alltoall(sending.data(), 1, MPI_UINT64_T, coming.data(), 1, MPI_UINT64_T, MPI_COMM_WORLD);
  const std::vector<int> out_starts = starts_of(sending);
  const std::vector<int> in_starts = starts_of(coming);
  Bytes in(static_cast<std::size_t>(in_starts.back()));
  MPI_Alltoallv(out.data(), std::vector<int>(sending.begin(), sending.end()).data(),
                out_starts.data(), MPI_BYTE, in.data(),
                std::vector<int>(coming.begin(), coming.end()).data(), in_starts.data(), MPI_BYTE,
                MPI_COMM_WORLD);
  std::vector<Bytes> parts;
  parts.reserve(size_);
  for (std::size_t r = 0; r < size_; ++r)
    parts.emplace_back(in.begin() + in_starts[r], in.begin() + in_starts[r + 1]);
  return parts;
}

std::optional<std::size_t> MpiCluster::take_job(std::size_t count) {
  if (jobs_ == MPI_WIN_NULL) {
    const std::size_t job = rank_ + size_ * own_jobs_++;
    if (job < count) return job;
    own_jobs_ = 0;
    return std::nullopt;
  }
  const std::uint64_t one = 1;
  std::uint64_t taken = 0;
  MPI_Win_lock(MPI_LOCK_SHARED, 0, 0, jobs_);
  MPI_Fetch_and_op(&one, &taken, MPI_UINT64_T, 0, 0, MPI_SUM, jobs_);
  MPI_Win_unlock(0, jobs_);
  if (taken - first_job_ < count) return taken - first_job_;
  // Each rank takes one number too many.
  first_job_ += count + size_;
  return std::nullopt;
}

bool MpiCluster::all_finish(bool after_error) {
  using namespace std::chrono_literals;
  MPI_Request barrier{};
  MPI_Ibarrier(ending_, &barrier);
  int done = 0;
  for (auto waited = 0ms; done == 0 && (!after_error || waited < 5s); waited += 2ms) {
    std::this_thread::sleep_for(2ms);
    MPI_Test(&barrier, &done, MPI_STATUS_IGNORE);
  }
  return done != 0;
}

void MpiCluster::abort(int status) {
  MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

}  // namespace qmpc::cli
