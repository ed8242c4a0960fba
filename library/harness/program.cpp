// Ties properties to GoogleTest, and to the command line of the program that they are in.
#include <filesystem>
#include <iostream>
#include <sstream>

#include "library/harness/supervisor.hpp"
#include "library/harness/tester.hpp"
#include "runs/formats/files.hpp"
#include "runs/words.hpp"

namespace qmpc::test {
namespace {

// What the properties of one program share.
struct Session {
  std::optional<Options> options;  // Set by test::main.
  std::vector<cli::Tested> results;
  std::vector<std::string> errors;
  std::optional<cli::Report> replayed;
};

Session& session() {
  static Session only;
  return only;
}

// The properties of one test are told apart by a count, which GoogleTest's XML also gets.
std::string next_name() {
  const ::testing::TestInfo* const test = ::testing::UnitTest::GetInstance()->current_test_info();
  if (test == nullptr) throw InputError("test::holds must be called within a TEST");
  int count = 1;
  for (int k = 0; k < test->result()->test_property_count(); ++k) {
    const ::testing::TestProperty& noted = test->result()->GetTestProperty(k);
    if (noted.key() == std::string_view("qmpc_properties")) count += std::stoi(noted.value());
  }
  ::testing::Test::RecordProperty("qmpc_properties", count);
  return fmt::format("{}.{}{}", test->test_suite_name(), test->name(),
                     count == 1 ? "" : fmt::format("#{}", count));
}

// Throws InputError, with the reason, if the property cannot take the options.
Subject as_asked(Property property, const Options& options) {
  if (options.parties) property.min_parties = property.max_parties = *options.parties;
  if (options.network)
    property.network = named<Network>(*options.network, network_names, "network");
  return Subject::of(std::move(property)).broken_by(options.test.control);
}

::testing::AssertionResult verdict_on(bool passed, const std::string& text,
                                      const Options& options) {
  if (!passed) return ::testing::AssertionFailure() << "\n" << text;
  if (!options.json) std::cout << text << std::flush;
  return ::testing::AssertionSuccess();
}

::testing::AssertionResult replay(const Subject& subject, const std::string& name,
                                  const Options& options) {
  const Counterexample saved = parse_file(*options.replay, Counterexample::from);
  if (saved.property != name) return ::testing::AssertionSuccess();
  if (std::error_code error;
      options.html && std::filesystem::equivalent(*options.html, *options.replay, error))
    throw InputError("--html would write over the file that is replayed");
  cli::Report& report = session().replayed.emplace();
  const bool passed = Tester(subject.broken_by(saved.control), name, options)
                          .replay(saved, report, options.json ? std::cerr : std::cout);
  return verdict_on(passed, report.table(), options);
}

::testing::AssertionResult run_property(const Property& property) {
  const Options options = session().options ? *session().options : Options::from("", {});
  const std::string name = next_name();
  const Subject written = Subject::of(property);
  if (options.replay) return replay(written, name, options);
  cli::Tested tested{name};
  std::optional<Subject> subject;
  try {
    subject = as_asked(property, options);
  } catch (const InputError& error) {
    tested.skipped = error.what();
    [&] { GTEST_SKIP() << tested.skipped; }();
  }
  if (subject) tested = Tester(*subject, name, options).test();
  session().results.push_back(tested);
  return verdict_on(tested.passed(), tested.text(), options);
}

void choose_tests(const Options& options) {
  std::vector<std::string> patterns;
  patterns.reserve(options.only.size());
  for (const std::string& word : options.only)
    patterns.push_back(word.find_first_of("*?") == std::string::npos ? "*" + word + "*" : word);
  if (options.replay) {
    const std::string name = parse_file(*options.replay, Counterexample::from).property;
    patterns.push_back(name.substr(0, name.find('#')));
  }
  if (!patterns.empty()) GTEST_FLAG_SET(filter, fmt::to_string(fmt::join(patterns, ":")));
}

int run_tests(const Options& options) {
  if (options.test.junit) check_writable(*options.test.junit);
  if (options.network)
    static_cast<void>(named<Network>(*options.network, network_names, "network"));
  if (options.test.gates)
    std::cerr << "qmpc: note: --gates has no effect here: a protocol has its own circuit\n";
  choose_tests(options);
  ::testing::UnitTest& all = *::testing::UnitTest::GetInstance();
  if (options.json) delete all.listeners().Release(all.listeners().default_result_printer());
  const int status = RUN_ALL_TESTS();
  if (GTEST_FLAG_GET(list_tests)) return status;

  const auto& [given, results, errors, replayed] = session();
  if (!errors.empty()) throw InputError(errors.front().substr(0, errors.front().find('\n')));
  if (options.replay && !replayed)
    throw InputError(*options.replay + ": this program has no such property");
  if (!options.only.empty() && all.test_to_run_count() == 0)
    throw InputError("no test matches; --gtest_list_tests shows the names");
  // CTest runs one test at a time, and there a skip is no error.
  if (!results.empty() && std::ranges::count(results, "", &cli::Tested::skipped) == 0 &&
      std::getenv("QMPC_OPTIONS") == nullptr)
    throw InputError(fmt::format("none of these can run so; of {}: {}", results.front().id,
                                 results.front().skipped));
  if (options.json && replayed) replayed->print(std::cout, true);
  if (options.json && !replayed) std::cout << cli::tests_json(results, options.seed);
  if (options.test.junit) write_file(*options.test.junit, cli::junit_xml(results));
  return status;
}

}  // namespace

::testing::AssertionResult holds(const Property& property) {
  try {
    return run_property(property);
  } catch (...) {
    return ::testing::AssertionFailure()
           << "qmpc: " << session().errors.emplace_back(current_complaint());
  }
}

int main(int argc, char** argv) {
  // GoogleTest would answer --help itself.
  const bool help = std::any_of(
      argv, argv + argc, [](std::string_view word) { return word == "--help" || word == "-h"; });
  if (!help) ::testing::InitGoogleTest(&argc, argv);
  try {
    const Options& options = session().options.emplace(
        Options::from(argv[0], help ? std::vector<std::string>{"--help"}
                                    : std::vector<std::string>(argv + 1, argv + argc)));
    std::cout << options.help;
    return help ? 0 : run_tests(options);
  } catch (const InputError& error) {
    std::cerr << "qmpc: " << printable(error.what()) << '\n';
    return 2;
  }
}

}  // namespace qmpc::test
