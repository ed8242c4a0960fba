#include "impl/runtime/net/message.hpp"

#include <map>

#include <boost/core/demangle.hpp>

#include "spec/error.hpp"

namespace qmpc {
namespace {

// Written only before main starts.
std::map<std::uint32_t, MessageType>& registry() {
  static std::map<std::uint32_t, MessageType> types;
  return types;
}

std::string& clash_of_tags() {
  static std::string complaint;
  return complaint;
}

std::string class_of(const MessageType& type) { return boost::core::demangle(type.type->name()); }

bool is_a_users(const MessageType& type) { return !class_of(type).starts_with("qmpc::"); }

class Printer final : public FieldVisitor {
 public:
  explicit Printer(const Field& field) : field_(&field) {}
  void open(const char* field) override { word(std::string(field) + "("); }
  void close() override { text_ += ')'; }
  void element(Element& value) override { word(std::to_string(value.residue)); }
  void number(std::uint32_t& value) override { word(std::to_string(value)); }
  void length(std::size_t& /*items*/) override {}
  void nested(Payload& value) override { word(describe(*field_, value)); }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  void word(const std::string& next) {
    if (!text_.empty() && text_.back() != '(') text_ += ' ';
    text_ += next;
  }
  const Field* field_;
  std::string text_;
};

}  // namespace

// Before main starts there is nobody to catch an error, so a clash is kept for the first run.
// NOLINTNEXTLINE(bugprone-exception-escape)
bool detail::register_message(std::uint32_t tag, MessageType type) noexcept {
  const auto [known, fresh] = registry().emplace(tag, type);
  if (!fresh) {
    clash_of_tags() = "the messages " + class_of(known->second) + " and " + class_of(type) +
                      " clash; give one of them another name than '" + std::string(type.name) + "'";
  }
  return fresh;
}

void require_distinct_tags() {
  if (!clash_of_tags().empty()) throw InputError(clash_of_tags());
}

const MessageType* message_type(std::uint32_t tag) {
  const auto found = registry().find(tag);
  return found == registry().end() ? nullptr : &found->second;
}

// Saved attacks pick from this list by position. So new types are named "qmpc.", which also keeps
// them from clashing with a user's, and stay out of it.
const std::vector<std::uint32_t>& protocol_tags() {
  static const std::vector<std::uint32_t> tags = [] {
    std::vector<std::uint32_t> all;
    for (const auto& [tag, type] : registry()) {
      const bool apart = type.name.starts_with("test.") || type.name.starts_with("user.") ||
                         type.name.starts_with("qmpc.");
      if (!apart && !is_a_users(type)) all.push_back(tag);
    }
    return all;
  }();
  return tags;
}

const std::vector<std::uint32_t>& tags_akin_to(std::uint32_t tag) {
  static const auto kin = [] {
    const auto family = [](std::string_view name) { return name.substr(0, name.find('.') + 1); };
    std::map<std::uint32_t, std::vector<std::uint32_t>> all;
    for (const auto& [one, type] : registry()) {
      if (!is_a_users(type)) continue;
      for (const auto& [other, its] : registry()) {
        if (family(its.name) == family(type.name) && is_a_users(its)) all[one].push_back(other);
      }
    }
    return all;
  }();
  const auto found = kin.find(tag);
  return found == kin.end() ? protocol_tags() : found->second;
}

std::string describe(const Field& field, const Payload& payload) {
  if (payload.empty()) return "-";
  const MessageType* type = message_type(payload.tag());
  Printer printer(field);
  if (type == nullptr || !type->rewrite(field, payload, printer)) {
    return "garbage{" + std::to_string(payload.size()) + " bytes}";
  }
  return std::string(type->name) + "{" + printer.text() + "}";
}

}  // namespace qmpc
