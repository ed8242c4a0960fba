#include "cli/html/plots.hpp"

#include <cmath>
#include <cstdio>
#include <memory>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "impl/paper/quorums/sizing.hpp"
#include "properties/costs/building.hpp"
#include "properties/costs/crossover.hpp"
#include "runs/count_run.hpp"
#include "runs/formats/request.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {

namespace {

constexpr double plotted_failure = 0x1p-40;
constexpr std::array<std::string_view, 4> colours{"#0072b2", "#d55e00", "#009e73", "#555555"};

// A gnuplot script, built up one curve at a time.
class Chart {
 public:
  explicit Chart(std::string settings) : script_(std::move(settings)) {}

  void add(const std::string& rows, const std::string& style, std::size_t colour,
           const std::string& title) {
    script_ += fmt::format("\n$d{} << END\n{}END", curves_.size(), rows);
    curves_.push_back(fmt::format("$d{} with {} lc rgb '{}' title '{}'", curves_.size(), style,
                                  colours.at(colour), title));
  }

  // The script goes through a file with no name, so that no path passes through a shell.
  [[nodiscard]] std::string svg(const std::string& name) const {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::tmpfile(), std::fclose);
    const std::string script = fmt::format(
        "set terminal svg size 760,420 dynamic font 'sans-serif,13' name '{}'\nset grid lc rgb "
        "'#cccccc'\n{}\nplot {}\n",
        name, script_, fmt::join(curves_, ", "));
    if (!file || std::fputs(script.c_str(), file.get()) < 0 ||
        std::fseek(file.get(), 0, SEEK_SET) != 0)
      throw InputError("cannot write a temporary file for gnuplot");
    std::FILE* const pipe = popen(
        fmt::format("gnuplot --default-settings /dev/fd/{}", fileno(file.get())).c_str(), "r");
    std::string text;
    for (int c = 0; pipe != nullptr && (c = std::fgetc(pipe)) != EOF;) text += static_cast<char>(c);
    if (pipe == nullptr || pclose(pipe) != 0 || text.find("<svg") == std::string::npos)
      throw InputError("--html needs gnuplot, which did not run; on Debian, install gnuplot-nox");
    return text.substr(text.find("<svg"));
  }

 private:
  std::string script_;
  std::vector<std::string> curves_;
};

const CountTree& figure_four() {
  static const CountTree tree(CountParameters::repaired(2048, 1232));
  return tree;
}

Plot load_plot(std::uint64_t seed) {
  constexpr std::size_t runs = 400;
  const NodeRange leaves = figure_four().leaves(0);
  std::vector<std::size_t> loads;
  for (std::size_t r = 0; r < runs; ++r) {
    const CountRun run = run_count(figure_four(), 1232, count_schedule(r), seed * runs + r);
    for (std::size_t k = 0; k < leaves.count; ++k) loads.push_back(run.flags_at[leaves.first + k]);
  }
  const double mean = 1232.0 / static_cast<double>(leaves.count);
  std::string measured;
  std::string bound;
  for (std::size_t load = 70; load <= 240; ++load) {
    const auto x = static_cast<double>(load);
    const auto beyond = std::ranges::count_if(
        loads, [&](std::size_t l) { return x < mean ? l <= load : l >= load; });
    if (beyond > 0)
      measured += fmt::format("{} {}\n", x,
                              static_cast<double>(beyond) / static_cast<double>(loads.size()));
    bound += fmt::format("{} {}\n", x, std::exp(x - mean + x * std::log(mean / x)));
  }
  Chart chart(
      "set logscale y; set format y '10^{%T}'; set yrange [1e-11:2]; set xrange [70:240]; set key "
      "bottom center\n"
      "set xlabel 'x, flags at one leaf'; set ylabel 'chance of a load as far out as x'");
  chart.add(bound, "lines lw 2", 1, "Chernoff bound (Theorem 5)");
  chart.add(measured, "points pt 7 ps 0.5", 0, "measured");
  chart.add(fmt::format("{0} 1e-11\n{0} 2\n\n{1} 1e-11\n{1} 2\n", mean / 2, 3 * mean / 2),
            "lines dt 2", 3, "limits of Lemma 10");
  return {"Load against the Chernoff bound",
          fmt::format("The {} leaves of the first collection subtree in {} runs of Thresh-Count, "
                      "with n = 2048 and 1232 flags. "
                      "Their loads lie from {} to {}.",
                      leaves.count, runs, std::ranges::min(loads), std::ranges::max(loads)),
          chart.svg("load")};
}

Plot tree_plot() {
  const CountTree& tree = figure_four();
  std::vector<double> xs(tree.size());
  std::vector<int> ys(tree.size());
  for (std::size_t node = 1; node < tree.size(); ++node)
    ys[node] = ys[tree[NodeId(node)].parent.value()] - 1;
  double next = 0;
  for (std::size_t j = 0; j < tree.parameters().subtrees.size(); ++j, ++next) {
    for (std::size_t k = 0; k < tree.leaves(j).count; ++k) xs[tree.leaves(j).first + k] = next++;
  }
  std::string edges;
  std::array<std::string, 3> nodes;
  for (std::size_t node = tree.size(); node-- > 1;) {
    const std::size_t parent = tree[NodeId(node)].parent.value();
    xs[parent] +=
        xs[node] / static_cast<double>(parent == 0 ? tree.parameters().subtrees.size() : 2);
  }
  for (std::size_t node = 0; node < tree.size(); ++node) {
    const std::size_t parent = tree[NodeId(node)].parent.value();
    edges += fmt::format("{} {}\n{} {}\n\n", xs[node], ys[node], xs[parent], ys[parent]);
    nodes.at(static_cast<std::size_t>(tree[NodeId(node)].role)) +=
        fmt::format("{} {}\n", xs[node], ys[node]);
  }
  Chart chart(
      "unset border; unset tics; unset grid; set offsets 0.5, 0.5, 0.3, 0.3; set key bottom right");
  chart.add(edges, "lines", 3, "");
  chart.add(nodes[0], "points pt 5 ps 1.6", 1, "root");
  chart.add(nodes[1], "points pt 7 ps 1.3", 0, "adding node");
  chart.add(nodes[2], "points pt 9 ps 1.6", 2, "collection node");
  return {"The count tree",
          "As the code builds it for n = 2048 and a threshold of 1232, which is Figure 4. Flags "
          "enter at the leaves "
          "on the left, and what a leaf does not keep goes to the next subtree.",
          chart.svg("tree")};
}

Plot size_plot() {
  Chart chart(
      "set logscale y; set key at graph 0.75, 0.97; set xlabel 't/n'; set ylabel 'seats in a "
      "quorum'");
  for (const Network network : {Network::sync, Network::async}) {
    for (const unsigned exponent : {10U, 20U, 30U}) {
      const std::size_t n = std::size_t{1} << exponent;
      std::string rows;
      for (std::size_t step = 1; step <= 28; ++step) {
        const double share =
            static_cast<double>(step) / static_cast<double>(32 * bad_fraction(network));
        rows += fmt::format(
            "{} {}\n", share,
            smallest_quorum_size({n, share_of(n, share), bad_fraction(network)}, plotted_failure)
                .value());
      }
      chart.add(rows, network == Network::sync ? "lines lw 2" : "lines lw 2 dt 2",
                exponent / 10 - 1,
                fmt::format("{}, n = 2^{{{}}}", name_of(network, network_names), exponent));
    }
  }
  return {"Quorum size against t/n",
          "Computed from the exact tail, for a chance of 2^-40 that any quorum is bad.",
          chart.svg("size")};
}

// With a share of 0 the quorums have 4 seats, which is small enough to run.
Plot cost_plot(const std::string& name, double share, std::uint64_t seed) {
  Chart chart(
      "set logscale x 2; set logscale y; set format x '2^{%L}'; set format y '10^{%T}'; set key "
      "top left Left reverse\n"
      "set xlabel 'n, and as many gates'; set ylabel 'elements that a party sends, on average'");
  const std::array<Design, 4> designs{{Seating::paper,
                                       Seating::lean,
                                       {Seating::lean, Cmpc::linear},
                                       {Seating::committee, Cmpc::linear}}};
  for (std::size_t colour = 0; colour < designs.size(); ++colour) {
    const Design& design = designs.at(colour);
    const bool baseline = !in_quorums(design.seating);
    std::vector<SweepPoint> points;
    std::string predicted;
    for (std::size_t n = 8; n <= std::size_t{1} << (share == 0 ? 10U : 30U); n *= 2) {
      const std::size_t t = share_of(n, share);
      const SweepPoint point{.n = n,
                             .gates = n,
                             .t = t,
                             .seating = design.seating,
                             .seed = seed,
                             .cmpc = design.cmpc,
                             .failure = plotted_failure};
      Figures cost;
      if (t == 0) {
        cost = predict_costs(point.profile(), n, point.q, point.design()).front().mean;
      } else {
        cost = (baseline ? baseline_costs(point, Conduct::honest).back()
                         : planned_cost(point, Conduct::honest))
                   .mean;
      }
      predicted += fmt::format("{} {}\n", n, cost.elements);
      if (t == 0) points.push_back(point);
    }
    const std::vector<SweepResult> results = sweep(points, 0.7);
    std::string measured;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (!results[i].measured.empty())
        measured += fmt::format("{} {}\n", points[i].n, results[i].measured.front().mean.elements);
    }
    const std::string label =
        baseline && share > 0
            ? "the best baseline"
            : name_of(design.seating, seating_names) + " with " + name_of(design.cmpc, cmpc_names);
    chart.add(predicted, "lines lw 1.5 dt 2", colour, label + ", predicted");
    if (share == 0) chart.add(measured, "points pt 7 ps 0.8", colour, label + ", measured");
  }
  return {share == 0
              ? "Cost per party, in quorums of 4"
              : "Cost per party, in quorums planned for t = n/10 and a failure bound of 2^-40",
          "Honest synchronous runs of n multiplications in 4 layers. Points are measured, and "
          "dashed lines come from the model. Build-Quorums is included where t > 0. The baseline "
          "is the least mean of one random committee, of 3t + 1 parties, and of all.",
          chart.svg(name)};
}

}  // namespace

std::vector<Plot> draw_plots(std::uint64_t seed) {
  Plot tree = tree_plot();  // The quickest shows whether gnuplot runs.
  return {load_plot(seed), std::move(tree), size_plot(), cost_plot("small", 0, seed),
          cost_plot("planned", 0.1, seed)};
}

}  // namespace qmpc::cli
