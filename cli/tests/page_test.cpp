#include "cli/html/page.hpp"

#include "cli/common/markup.hpp"
#include "cli/tests/support.hpp"
#include "runs/examples.hpp"

namespace qmpc {

namespace {

std::vector<std::string> all_after(const std::string& page, const std::string& start) {
  std::vector<std::string> found;
  for (std::size_t at = 0; (at = page.find(start, at)) != std::string::npos;) {
    at += start.size();
    found.push_back(page.substr(at, page.find('"', at) - at));
  }
  return found;
}

TEST(Page, HasItsPlotsAndNoLinkLeavesIt) {
  const std::string path = scratch_path(".html");
  ASSERT_EQ(qmpc("audit --only lemma-1,receive-rule --no-proofs --html FILE", path).status, 0);
  const std::string page = read_file(path);
  EXPECT_EQ(all_after(page, "<svg").size(), 5U);
  EXPECT_TRUE(all_after(page, " src=").empty() && all_after(page, "<script").empty());
  const std::vector<std::string> ids = all_after(page, " id=\"");
  const std::vector<std::string> links = all_after(page, " href=\"");
  EXPECT_EQ(std::ranges::count(links, "#impl/blocks/sync/quorum_message.cpp"), 1);
  for (const std::string& link : links)
    EXPECT_TRUE(link.starts_with("data:") || std::ranges::count(ids, link.substr(1)) == 1) << link;
  EXPECT_NE(page.find("In the synchronous model take the majority"), std::string::npos);
  EXPECT_TRUE(is_refused(qmpc("audit --html /no/such/folder/a.html"), "cannot write /no/such"));
}

TEST(Page, EscapesAllTextAndShowsAFailure) {
  const std::string hostile = "<script>\"'&";
  Scenario scenario = Example().scenario();
  scenario.circuit_name = hostile;
  Audit audit;
  audit.findings[hostile] = {
      Evidence::sampled, false, hostile, 1, {}, {{hostile, false, hostile, scenario}}, scenario};
  audit.rulings.push_back(
      rule(Claim(hostile.c_str(), hostile.c_str()).with({hostile, true, hostile, {{hostile, {}}}}),
           audit.findings));
  audit.errata.emplace_back(Erratum{hostile, hostile, {}, 1, Kind::error, 1, hostile},
                            Demonstration{true, hostile, false, hostile});
  const std::string page = cli::audit_page(audit, {}, {{hostile, hostile, ""}});
  EXPECT_EQ(page.find("<script"), std::string::npos);
  EXPECT_NE(page.find("&#60;script&#62;&#34;&#39;&#38;"), std::string::npos);
  EXPECT_NE(page.find("A check failed"), std::string::npos);
  EXPECT_EQ(cli::from_markdown("see [a](a.md), `b<`"), "see a, <code>b&#60;</code>");
}

}  // namespace

}  // namespace qmpc
