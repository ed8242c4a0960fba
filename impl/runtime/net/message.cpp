#include "impl/runtime/net/message.hpp"

#include <map>

#include "spec/error.hpp"

namespace qmpc {
namespace {

// Written only before main starts.
std::map<std::uint32_t, MessageType>& registry() {
  static std::map<std::uint32_t, MessageType> types;
  return types;
}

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

// A clash of tags ends the program at start-up, which is the earliest that it can be seen.
// NOLINTNEXTLINE(bugprone-exception-escape)
bool detail::register_message(std::uint32_t tag, MessageType type) noexcept {
  const bool fresh = registry().emplace(tag, type).second;
  ensure(fresh, "message types have distinct names and tags");
  return fresh;
}

const MessageType* message_type(std::uint32_t tag) {
  const auto found = registry().find(tag);
  return found == registry().end() ? nullptr : &found->second;
}

const std::vector<std::uint32_t>& protocol_tags() {
  static const std::vector<std::uint32_t> tags = [] {
    std::vector<std::uint32_t> all;
    for (const auto& [tag, type] : registry()) {
      if (!type.name.starts_with("test.") && !type.name.starts_with("user.")) all.push_back(tag);
    }
    return all;
  }();
  return tags;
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
