#include "cli/process/mpi_cluster.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cstdlib>
#include <thread>

namespace qmpc::cli {

namespace {

// MPI counts in int. So long parts travel in slices, and one pass moves at most this much to a
// rank.
constexpr std::size_t bytes_a_pass = std::size_t{1} << 24U;

struct Slices {
  std::vector<int> sizes;
  std::vector<int> starts;
  Bytes bytes;

  Slices(const std::vector<std::uint64_t>& whole_sizes, std::size_t from, std::size_t most) {
    int total = 0;
    for (const std::uint64_t size : whole_sizes) {
      starts.push_back(total);
      total += sizes.emplace_back(static_cast<int>(std::min(size - std::min(size, from), most)));
    }
    bytes.resize(static_cast<std::size_t>(total));
  }
  [[nodiscard]] std::span<std::uint8_t> of(std::size_t rank) {
    return std::span(bytes).subspan(static_cast<std::size_t>(starts[rank]),
                                    static_cast<std::size_t>(sizes[rank]));
  }
};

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
  pool_jobs();
}

void MpiCluster::pool_jobs() {
  MPI_Comm machine{};
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  // Not every set-up has windows.
  MPI_Comm_set_errhandler(machine, MPI_ERRORS_RETURN);
  std::uint64_t* own = nullptr;
  const int result = MPI_Win_allocate_shared(sizeof *own, 1, MPI_INFO_NULL, machine,
                                             static_cast<void*>(&own), &window_);
  int shared = result == MPI_SUCCESS ? 1 : 0;
  if (shared == 1) *own = 0;
  MPI_Allreduce(MPI_IN_PLACE, &shared, 1, MPI_INT, MPI_MIN, machine);
  const std::uint64_t me = rank_;
  pooling_ = {me};
  if (shared == 1) {
    MPI_Aint bytes = 0;
    int count = 0;
    MPI_Win_shared_query(window_, 0, &bytes, &count, static_cast<void*>(&counter_));
    MPI_Comm_size(machine, &count);
    pooling_.resize(static_cast<std::size_t>(count));
    MPI_Allgather(&me, 1, MPI_UINT64_T, pooling_.data(), 1, MPI_UINT64_T, machine);
  } else {
    window_ = MPI_WIN_NULL;
  }
  MPI_Comm_free(&machine);
}

MpiCluster::~MpiCluster() {
  if (window_ != MPI_WIN_NULL) MPI_Win_free(&window_);
  MPI_Comm_free(&ending_);
  MPI_Finalize();
}

std::vector<Bytes> MpiCluster::exchange(const std::vector<Bytes>& to_each) {
  // Each rank also tells all others its longest part, so that they agree on the number of passes.
  const std::uint64_t own_longest = std::ranges::max_element(to_each, {}, &Bytes::size)->size();
  std::vector<std::uint64_t> sending;
  std::vector<std::array<std::uint64_t, 2>> told;
  told.reserve(size_);
  for (const Bytes& part : to_each)
    told.push_back({sending.emplace_back(part.size()), own_longest});
  MPI_Alltoall(MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, told.data(), 2, MPI_UINT64_T, MPI_COMM_WORLD);
  std::vector<std::uint64_t> coming;
  std::uint64_t longest = 0;
  for (const auto& [size, their_longest] : told) {
    coming.push_back(size);
    longest = std::max(longest, their_longest);
  }
  std::vector<Bytes> parts(size_);
  const std::size_t slice = std::max<std::size_t>(bytes_a_pass / size_, 1);
  for (std::size_t from = 0; from < longest; from += slice) {
    Slices out(sending, from, slice);
    Slices in(coming, from, slice);
    for (std::size_t r = 0; r < size_; ++r) {
      if (from < sending[r]) std::copy_n(&to_each[r][from], out.sizes[r], out.of(r).begin());
    }
    MPI_Alltoallv(out.bytes.data(), out.sizes.data(), out.starts.data(), MPI_BYTE, in.bytes.data(),
                  in.sizes.data(), in.starts.data(), MPI_BYTE, MPI_COMM_WORLD);
    for (std::size_t r = 0; r < size_; ++r) {
      parts[r].reserve(coming[r]);
      parts[r].insert(parts[r].end(), in.of(r).begin(), in.of(r).end());
    }
  }
  return parts;
}

std::optional<std::size_t> MpiCluster::take_job(std::size_t count) {
  const auto job = [&](std::uint64_t k) {
    return k / pooling_.size() * size_ + pooling_[k % pooling_.size()];
  };
  const std::uint64_t taken = std::atomic_ref(*counter_).fetch_add(1) - first_job_;
  if (job(taken) < count) return job(taken);
  std::uint64_t pooled = taken;
  while (pooled > 0 && job(pooled - 1) >= count) --pooled;
  // Each rank takes one number too many.
  first_job_ += pooled + pooling_.size();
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
