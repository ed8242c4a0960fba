#include <fmt/format.h>
#include <fmt/ranges.h>

#include "impl/runtime/net/message.hpp"
#include "library/api/bridge.hpp"

namespace qmpc::api {
namespace {

// Hands a blank message the given contents, depth first.
class Filler final : public FieldVisitor {
 public:
  Filler(std::string_view type, const std::vector<Content>& fields)
      : type_(type), open_{{fields}} {}
  void finish() {
    leave_finished_lists();
    if (!open_.empty())
      throw Error(fmt::format("{} has fewer fields than were given, after '{}'", type_, field_));
  }

  // The fields of a list's item are one more list.
  void open(const char* field) override {
    leave_finished_lists();
    if (!open_.empty() && open_.back().is_list)
      open_.push_back({list("a list of this record's fields").items});
    field_ = field;
  }
  void element(qmpc::Element& value) override {
    value = {next(&Content::element, "a field element").residue};
  }
  void number(std::uint32_t& value) override { value = next(&Content::number, "a number"); }
  void nested(Payload& value) override {
    const Message& inner = next(&Content::message, "a message");
    value = inner.type.empty() ? Payload() : payload_of(inner);
  }
  void length(std::size_t& items) override {
    const std::vector<Content>& given = list("a list").items;
    items = given.size();
    open_.push_back({given, true});
  }

 private:
  struct Rest {
    std::span<const Content> contents;
    bool is_list = false;
  };
  void leave_finished_lists() {
    while (!open_.empty() && open_.back().contents.empty()) open_.pop_back();
  }
  [[noreturn]] void refuse(const char* wanted) const {
    throw Error(fmt::format("{} needs {} for '{}'", type_, wanted, field_));
  }
  const Content& take(const char* wanted) {
    leave_finished_lists();
    if (open_.empty()) refuse(wanted);
    const Content& content = open_.back().contents.front();
    open_.back().contents = open_.back().contents.subspan(1);
    return content;
  }
  template <class T>
  const T& next(std::optional<T> Content::* kind, const char* wanted) {
    const std::optional<T>& value = take(wanted).*kind;
    if (!value) refuse(wanted);
    return *value;
  }
  const Content& list(const char* wanted) {
    const Content& content = take(wanted);
    if (content.number || content.element || content.message) refuse(wanted);
    return content;
  }

  std::string_view type_;
  std::string_view field_;
  std::vector<Rest> open_;
};

}  // namespace

std::vector<std::string> message_types() {
  std::vector<std::string> names;
  for (const std::uint32_t tag : protocol_tags()) names.emplace_back(message_type(tag)->name);
  std::ranges::sort(names);
  return names;
}

Message make_message(const std::string& type, const std::vector<Content>& fields) {
  const MessageType* const known = message_type(tag_named(type));
  if (known == nullptr || known->name != type)
    throw Error(fmt::format("unknown type of message '{}'; choose from {}", type,
                            fmt::join(message_types(), ", ")));
  Filler filler(type, fields);
  const Payload payload = known->rewrite(qmpc::Field(), {}, filler).value();
  filler.finish();
  Message message;
  message.type = type;
  message.elements = outward(payload.elements());
  message.skeleton.assign(payload.skeleton().begin(), payload.skeleton().end());
  return message;
}

}  // namespace qmpc::api
