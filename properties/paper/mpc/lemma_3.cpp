#include "properties/paper/mpc/statements.hpp"

namespace qmpc {
namespace {

Finding gen_rand_views(const Effort& effort) {
  const Example e{.subject = "gen-rand"};
  return ViewCheck(Evidence::exact, effort)
      .at_each_size(e)
      .against(Family{"gen-rand", 4, 5}, 30)
      .against(Family{"gen-rand", 7, 8}, 10)
      .rejects(e, flaws::degree_too_low())
      .rejects(e, flaws::zero_masks())
      .rejects_one_seat_more(e)
      .done();
}

Finding async_gen_rand_views(const Effort& effort) {
  const Example e = async_example("gen-rand", 5);
  return ViewCheck(Evidence::exact, effort)
      .against(e, async_adversaries(effort, {"random", "bad-dealer", "starve", "split-votes"}))
      .against(async_family("gen-rand", 5, 5), 5)
      .rejects(e, flaws::zero_masks())
      .rejects_one_seat_more(e)
      .done();
}

// Every comparison above replaces the honest tapes by chosen ones, so the seeded tapes of a run
// need a check of their own: no draw may come twice, whether at one party or at two.
std::size_t repeated_draws(const Conditions& conditions, const Flaw& flaw = {}) {
  Values drawn;
  const auto draw = [&](Tape& tape) {
    Values some(100);
    tape.draw(Use::mask, some);
    if (flaw.spoil_draw) flaw.spoil_draw(Use::mask, some);
    drawn.insert(drawn.end(), some.begin(), some.end());
  };
  const auto roster = std::make_shared<const Roster>(everybody(conditions.n));
  const auto program = [&](AsyncParty& party) {
    const Channel me = party.settle({}, roster, SeatId(party.id().value() - 1));
    draw(me.tape());
    draw(me.for_coin().tape());
  };
  World(conditions, {}).run_async(program, conditions.n);
  return drawn.size() - std::set(drawn.begin(), drawn.end()).size();
}

Finding separate_tapes(const Effort& effort) {
  const Conditions conditions{.n = 100, .seed = effort.seed};
  Finding finding{Evidence::sampled, true, {}, 200 * conditions.n};
  finding.require(repeated_draws(conditions) == 0, "a draw came twice");
  finding.conclude(
      "no two draws of 100 parties are equal; uniform ones would be with chance below 1e-10");
  finding.controls.push_back(
      {flaws::zero_masks().name, repeated_draws(conditions, flaws::zero_masks()) > 0});
  return finding;
}

// Protocol 3 as far as it goes: each member adds up the first q - f sharings that finish for it.
class FirstComeGenRand final : public AsyncToolbox {
  Future<std::vector<Share>>& gen_rand(const Channel& me, const Committee& quorum,
                                       std::size_t /*count*/) override {
    auto& result = me.make<Future<std::vector<Share>>>();
    auto& sum = me.make<std::pair<Share, std::size_t>>();
    for (const SeatId dealer : quorum.members()) {
      AsyncSharing& sharing = avss(me.child(dealer.value()), quorum, {dealer, 1});
      sharing.rows.then([&, me, enough = quorum.overwhelming()] {
        sum.first = {me.field().add(sum.first.value, sharing.rows.get().share(0).value)};
        if (++sum.second == enough) result.set({sum.first});
      });
      if (dealer == me.id())
        sharing.deal({Bivariate::hiding(me.tape().element(Use::mask), quorum.f, me.tape())});
    }
    return result;
  }
};

Demonstration gen_rand_sets(const Effort& effort) {
  constexpr std::size_t runs = 200;
  FirstComeGenRand printed;
  std::array<std::size_t, 2> broken{};
  for (std::uint64_t run = 0; run < runs; ++run) {
    const Scenario s = async_example("gen-rand", 5, {}, effort.seed_of(run)).scenario();
    broken[0] += check(s, {.async_tools = &printed}).faults.size();
    broken[1] += check(s).faults.size();
  }
  return {broken[0] > 0,
          fmt::format(
              "with no cheating at all, the sums lie on no polynomial in {} of {} runs at q = 5",
              broken[0], runs),
          broken[1] == 0, fmt::format("with a common subset that happens in {}", broken[1])};
}

// After a dispute, a seat tells everybody its rows.
class Gossip final : public Toolbox {
  Task<Dealt> vss_share(Seat& me, const Sharing& sharing,
                        const std::vector<Bivariate>& mine) override {
    const Round start = me.now();
    const Dealt dealt = co_await Toolbox::vss_share(me, sharing, mine);
    const bool disputed = me.now() == start + vss_rounds(sharing.committee);
    if (disputed && !dealt.empty() && dealt.front())
      me.send(sharing.committee.members(), encode(CrossCheck{dealt.front()->coefficients()}));
    co_return dealt;
  }
};

// The monitor runs in every generated attack. This shows that it can fail, and that outputs cannot.
Finding privacy_monitor(const Effort& effort) {
  const Family family{.subject = "gen-rand", .max_q = 8, .small_fields = false};
  Finding finding = outputs_of("", family, 100).run({effort.seed + 1, effort.deep, true});
  const Field field;
  const Flaw gossip{
      "rows that are passed on after a dispute", {}, [] { return std::make_unique<Gossip>(); }};
  for (const Flaw& flaw : {gossip, flaws::degree_too_low(), flaws::zero_masks()}) {
    Checked last;
    const auto passes = [&](const Scenario& s) {
      SeededTape tape(field, Stream(s.conditions.seed, "flaw"));
      with_flaw(flaw, tape, [&](const World::Probes& probes) { last = check(s, probes); });
      return last.faults.empty() || last.faults != last.report.monitor_faults;
    };
    // A run in which the flaw also spoils the outputs does not count.
    const bool found = search(family, 2000, effort.seed, passes, false).counterexample.has_value();
    finding.controls.push_back({flaw.name, found, found ? last.faults.front() : ""});
  }
  return finding;
}

}  // namespace

const Check gen_rand_views_check = testable(
    {"gen-rand-views", gen_rand_views},
    {Judge::exact_views, {{"gen-rand", 4, 7}}, {"degree-too-low", "zero-masks", one_seat_more}});
const Check gen_rand_outputs_check = outputs_of("gen-rand-outputs", {"gen-rand", 4, 10}, 1000);
const Check async_gen_rand_views_check =
    testable({"async-gen-rand-views", async_gen_rand_views},
             {Judge::exact_views, {async_family("gen-rand", 5, 5)}, {"zero-masks", one_seat_more}});
const Check async_gen_rand_outputs_check =
    async_outputs("async-gen-rand-outputs", "gen-rand", 5, 200);
const Erratum gen_rand_sets_erratum{"gen-rand-sets", "Section 4.2, change 4", gen_rand_sets, 10,
                                    Kind::gap};

Claim lemma_3() {
  Claim claim("lemma-3", "Gen-Rand is secure");
  claim
      .proved(
          "synchronously, Gen-Rand always ends with the output of F_Gen-Rand, and blames no honest "
          "seat",
          every_size, {"gen_rand_secure"}, model_replay_check)
      .proved("synchronously, one simulator gives every adversary's view of Gen-Rand", every_size,
              {"gen_rand_secure"}, model_replay_check)
      .proved("synchronously, the sharing, broadcast and reconstruction that it uses are secure",
              every_size,
              {"phase_king_secure", "coded_agreement_secure", "broadcast_secure",
               "vss_share_secure", "vss_reconst_secure"},
              model_replay_check);
  return universally_composable(claim, "gen_rand_secure", model_replay_check)
      .checked(the_code_itself, "", {gen_rand_outputs_check, gen_rand_views_check})
      .checked("asynchronously, Gen-Rand computes F_Gen-Rand", "", {async_gen_rand_outputs_check},
               {gen_rand_sets_erratum})
      .checked("asynchronously, the adversary's view can be simulated", "",
               {async_gen_rand_views_check})
      .with(asynchronously_composable())
      .supported_by({vss_views_check,
                     vss_outputs_check,
                     avss_views_check,
                     async_vss_share_outputs_check,
                     avss_every_tape_check,
                     {"privacy-monitor", privacy_monitor},
                     {"separate-tapes", separate_tapes}})
      .erratum(gen_rand_sets_erratum);
}

}  // namespace qmpc
