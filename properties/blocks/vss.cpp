// The views and outputs of VSS-Share and VSS-Reconst, in both networks.

#include "properties/blocks/checks.hpp"

namespace qmpc {
namespace {

Finding vss_every_tape(const Effort& effort) {
  const Example e{.subject = "vss-share", .prime = 5};
  return ViewCheck(Evidence::exhaustive, effort)
      .against(e, every_adversary())
      .against(Family{"vss-share", 4, 4}, 40)
      .rejects(e, flaws::degree_too_low())
      .rejects(e, flaws::nonzero_coefficients())
      .done();
}

Finding vss_views(const Effort& effort) {
  const Example member{.subject = "vss-share"};
  const Example guest{.subject = "vss-share", .n = 12};
  return ViewCheck(Evidence::exact, effort)
      .at_each_size(member)
      .against(guest, every_adversary())
      .against(Family{"vss-share", 4, 9}, 150)
      // From f = 2 on, a dealer's answer to one accuser has room for more than it should reveal.
      .against(Family{.subject = "vss-share",
                      .min_q = 7,
                      .max_q = 10,
                      .always = {{Tactic::false_complaint, 70}},
                      .only_always = true},
               60)
      .rejects(member, flaws::degree_too_low())
      .done();
}

Finding avss_views(const Effort& effort) {
  const Example e = async_example("vss-share", 5);
  return ViewCheck(Evidence::exact, effort)
      .against(e, every_adversary(Network::async))
      .against(async_example("vss-reconst", 5), {"wrong-share"})
      .against(async_family("vss-share", 5, 10), 60)
      .rejects(e, flaws::degree_too_low())
      .done();
}

Finding avss_every_tape(const Effort& effort) {
  Example e = async_example("vss-share", 5);
  e.prime = 7;
  return ViewCheck(Evidence::exhaustive, effort)
      .against(e, {"reactive"})
      .against(async_family("vss-share", 5, 5), 8)
      .rejects(e, flaws::nonzero_coefficients())
      .done();
}

Finding reconst_views(const Effort& effort) {
  const Example e{.subject = "vss-reconst"};
  return ViewCheck(Evidence::exact, effort)
      .at_each_size(e)
      .against(Family{"vss-reconst", 4, 9}, 60)
      .rejects_another_input("another secret", e)
      .done();
}

}  // namespace

const Check vss_every_tape_check = testable(
    {"vss-every-tape", vss_every_tape},
    {Judge::exhaustive_views, {{"vss-share", 4, 4}}, {"degree-too-low", "nonzero-coefficients"}});
const Check vss_views_check =
    testable({"vss-views", vss_views},
             {Judge::exact_views, {{"vss-share", 4, 9}}, {"degree-too-low", one_seat_more}});
const Check vss_outputs_check = outputs_of("vss-outputs", {"vss-share", 4, 13}, 3000);
const Check avss_views_check =
    testable({"avss-views", avss_views},
             {Judge::exact_views, {async_family("vss-share", 5, 10)}, {"degree-too-low"}});
const Check async_vss_share_outputs_check =
    async_outputs("async-vss-share-outputs", "vss-share", 5, 3000);
const Check avss_every_tape_check = testable(
    {"avss-every-tape", avss_every_tape},
    {Judge::exhaustive_views, {async_family("vss-share", 5, 5)}, {"nonzero-coefficients"}});
const Check reconst_views_check =
    testable({"reconst-views", reconst_views},
             {Judge::exact_views, {{"vss-reconst", 4, 9}}, {one_seat_more}});
const Check reconst_outputs_check = outputs_of("reconst-outputs", {"vss-reconst", 4, 13}, 600);
const Check async_reconst_outputs_check =
    async_outputs("async-reconst-outputs", "vss-reconst", 5, 600);

}  // namespace qmpc
