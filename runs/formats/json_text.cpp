#include "runs/formats/json_text.hpp"

#include <cmath>
#include <set>

namespace qmpc {
namespace {

constexpr double most_exact = 1e15;  // A double keeps 15 digits.

// Reads the text for what the library would let pass. Its parser with a callback could do the same
// in one pass, but takes quadratic time.
class JsonGuard final : public nlohmann::json::json_sax_t {
 public:
  bool start_object(std::size_t /*size*/) override { return descend(); }
  bool start_array(std::size_t /*size*/) override { return descend(); }
  bool end_object() override { return ascend(); }
  bool end_array() override { return ascend(); }
  bool key(string_t& name) override {
    if (!keys_.back().insert(name).second)
      throw InputError("the key " + excerpt(name) + " is repeated");
    return true;
  }
  bool number_float(number_float_t value, const string_t& text) override {
    if (value != std::floor(value) || std::abs(value) >= most_exact) return true;
    const auto significant = [](std::string digits) {
      std::erase_if(digits, [](char c) { return c == '.' || c == '-'; });
      digits.erase(digits.find_last_not_of('0') + 1);
      return digits.erase(0, digits.find_first_not_of('0'));
    };
    if (significant(text.substr(0, text.find_first_of("Ee"))) !=
        significant(fmt::format("{:.0f}", value)))
      throw InputError(excerpt(text) + " is no whole number");
    return true;
  }

  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t /*value*/) override { return true; }
  bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
  bool string(string_t& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  // The second pass reports it.
  bool parse_error(std::size_t /*at*/, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) override {
    return false;
  }

 private:
  bool descend() {
    if (keys_.size() > 64) throw InputError("it is nested more than 64 deep");
    keys_.emplace_back();
    return true;
  }
  bool ascend() {
    keys_.pop_back();
    return true;
  }
  std::vector<std::set<std::string>> keys_;
};

}  // namespace

nlohmann::json parse_json(std::string_view text) {
  JsonGuard guard;
  nlohmann::json::sax_parse(text, &guard);
  return nlohmann::json::parse(text);
}

std::optional<std::string> whole_number_in(const nlohmann::json& json) {
  if (json.is_number_integer()) return json.dump();
  if (!json.is_number_float()) return std::nullopt;
  const auto value = json.get<double>();
  if (value != std::floor(value) || std::abs(value) >= most_exact) return std::nullopt;
  return std::to_string(static_cast<std::int64_t>(value));
}

}  // namespace qmpc
