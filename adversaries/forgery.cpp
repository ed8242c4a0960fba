#include "adversaries/forgery.hpp"

#include <numeric>

#include "adversaries/tampering.hpp"

namespace qmpc {
namespace {

enum class Part : std::uint8_t { element, seat, number, list, nested };

// One field of a message. Its value is a residue, a number or a length.
struct Found {
  Part part;
  std::string_view name;
  std::uint64_t value = 0;
};

class NamingVisitor : public FieldVisitor {
 public:
  void open(const char* field) final { name_ = field; }

 protected:
  std::string_view name_;
};

// Lists the fields of messages, those of nested ones too.
class Survey final : public NamingVisitor {
 public:
  explicit Survey(const Field& field) : field_(&field) {}
  void add(const Payload& payload) {
    if (!payload.empty()) static_cast<void>(rewritten(*field_, payload.tag(), payload, *this));
  }

  [[nodiscard]] bool only_reads() const override { return true; }
  void element(Element& value) override { found.push_back({Part::element, name_, value.residue}); }
  void number(std::uint32_t& value) override { found.push_back({Part::number, name_, value}); }
  void seat(std::uint32_t& value) override { found.push_back({Part::seat, name_, value}); }
  void length(std::size_t& items) override { found.push_back({Part::list, name_, items}); }
  void nested(Payload& value) override {
    found.push_back({Part::nested, name_});
    if (!value.empty()) inner.push_back(value);
    add(value);
  }

  std::vector<Found> found;
  std::vector<Payload> inner;

 private:
  const Field* field_;
};

// Fills in fields from what has been seen, from the names of seats, and from boundary values.
class Inventor final : public NamingVisitor {
 public:
  Inventor(const Material& material, Dice dice)
      : m_(&material), dice_(dice), seen_(material.field) {}
  void about(std::string_view name) { name_ = name; }

  void element(Element& value) override {
    const std::uint64_t p = m_->field.prime();
    value = {
        seen(Part::element, 40).value_or(any_of({0, 1, p - 1, dice_.below(p), dice_.below(p)}))};
  }
  void number(std::uint32_t& value) override {
    const std::size_t q = m_->origin.committee.size;
    const std::uint64_t small = any_of({0, 0, 1, 1, 2, dice_.below(q + 1)});
    const std::uint64_t edge = any_of({3, q - 1, q, q + 1, m_->scene.roster.size(), ~0U});
    value = static_cast<std::uint32_t>(
        seen(Part::number, 30).value_or(dice_.percent(85) ? small : edge));
  }
  void seat(std::uint32_t& value) override {
    const auto& own = m_->scene.own;
    const SeatId fellow =
        own.upper_bound(m_->sender) == own.end() ? *own.begin() : *own.upper_bound(m_->sender);
    const SeatId honest = m_->honest[dice_.below(m_->honest.size())];
    const std::uint64_t likely =
        any_of({m_->sender.value(), m_->sender.value(), m_->sender.value(), fellow.value(),
                m_->addressed.value(), m_->honest.front().value(), honest.value()});
    const std::uint64_t edge = any_of({m_->origin.committee.size, m_->scene.roster.size(), ~0U});
    value = static_cast<std::uint32_t>(dice_.percent(90) ? likely : edge);
  }
  void length(std::size_t& items) override {
    const Committee& c = m_->origin.committee;
    const auto& dealers = m_->origin.dealers;
    const std::size_t secrets = dealers.empty() ? 1 : dealers[dice_.below(dealers.size())].secrets;
    items = seen(Part::list, 45)
                .value_or(any_of({0, 1, 1, 2, secrets, secrets, c.f + 1, c.size - c.f, c.size}));
    items = std::min(items, room_);
    room_ -= items;
  }
  void nested(Payload& value) override {
    survey();
    value = {};
    if (depth_ > 1 || dice_.percent(10)) return;
    if (!seen_.inner.empty() && dice_.percent(m_->origin.topic == 0 ? 75 : 20)) {
      value = seen_.inner[dice_.below(seen_.inner.size())];
      return;
    }
    const auto& tags = protocol_tags();
    ++depth_;
    value = rewritten(m_->field,
                      m_->origin.topic != 0 ? m_->origin.topic : tags[dice_.below(tags.size())], {},
                      *this);
    --depth_;
  }

 private:
  std::uint64_t any_of(std::initializer_list<std::uint64_t> values) {
    return std::data(values)[dice_.below(values.size())];
  }

  void survey() {
    if (std::exchange(surveyed_, true)) return;
    seen_.add(m_->reply);
    for (int k = 0; k < 6 && m_->scene.specimens() > 0; ++k) {
      const Payload& payload =
          m_->scene.specimen(dice_.below(m_->scene.specimens())).message.payload;
      if (payload.size() < 4096) seen_.add(payload);
    }
  }

  // With this chance a value that such a field has had, under the same name if there is one.
  std::optional<std::uint64_t> seen(Part part, std::uint32_t chance) {
    if (!dice_.percent(chance)) return std::nullopt;
    survey();
    std::optional<std::uint64_t> value;
    const std::size_t count = seen_.found.size();
    for (std::size_t k = 0, start = dice_.below(count + 1); k < count; ++k) {
      const Found& found = seen_.found[(start + k) % count];
      if (found.part == part && found.name == name_) return found.value;
      if (found.part == part && part == Part::element) value = found.value;
    }
    return value;
  }

  const Material* m_;
  Dice dice_;
  Survey seen_;
  bool surveyed_ = false;
  std::size_t room_ = 4096;  // For the items of all lists.
  std::size_t depth_ = 0;
};

class Editor final : public NamingVisitor {
 public:
  // The target's value is its place among the fields of its kind.
  Editor(const Material& material, const Rule& rule, Inventor& inventor, Found target, Dice where,
         Dice what)
      : m_(&material),
        rule_(&rule),
        inventor_(&inventor),
        target_(target),
        where_(where),
        what_(what) {}

  void element(Element& value) override {
    if (!hit(Part::element)) return;
    const Field& field = m_->field;
    const std::size_t f = m_->origin.committee.f;
    const auto error = [&](std::size_t degree, SeatId at) {
      return evaluate(field, error_hidden_from(field, m_->honest, degree, what_),
                      {point_of(at).residue % field.prime()});
    };
    const auto theirs = m_->reply.elements();
    switch (rule_->source % 8) {
      case 0:
        value = field.add(value, error(0, m_->sender));
        break;
      case 1:
        value = field.add(value, error(f, m_->sender));
        break;
      case 2:
        value = field.add(value, error(f, m_->receiver));
        break;
      case 3:
        value = field.add(value, error(2 * f, rule_->source % 16 < 8 ? m_->sender : m_->receiver));
        break;
      case 4:
        value = field.add(value, value);
        break;
      case 5:
        value = theirs.empty() ? Element{} : theirs[(passed_ - 1) % theirs.size()];
        break;
      default:
        inventor_->element(value);
    }
  }
  void number(std::uint32_t& value) override {
    if (!hit(Part::number)) return;
    const std::array<std::uint32_t, 6> near{value ^ 1U, value + 1, value - 1, 0, 1, 2};
    if (const std::size_t k = rule_->source % 9; k < near.size()) {
      value = near[rule_->by_half || rule_->by_receiver ? 3 + Dice(what_).below(2 + k % 2) : k];
    } else {
      k == 6 ? inventor_->seat(value) : inventor_->number(value);
    }
  }
  void seat(std::uint32_t& value) override {
    if (hit(Part::seat)) inventor_->seat(value);
  }
  std::optional<std::vector<std::size_t>> arrange(std::size_t items) override {
    grows_ = false;
    if (!hit(Part::list)) return std::nullopt;
    const std::size_t how = rule_->source % 8;
    grows_ = items == 0 || how < 2;
    if (grows_) return std::nullopt;
    std::vector<std::size_t> order(items);
    std::iota(order.begin(), order.end(), 0);
    const std::size_t one = what_.below(items);
    const std::size_t copies = std::array<std::size_t, 3>{
        1, m_->origin.committee.f + 1, m_->origin.committee.size}[what_.below(3)];
    if (how == 2) order.insert(order.begin() + static_cast<std::ptrdiff_t>(one), copies, one);
    if (how == 3) std::ranges::fill(order, one);
    if (how == 4) std::erase(order, one);
    if (how == 5) order.resize(one);
    if (how == 6) std::swap(order[one], order[what_.below(items)]);
    if (how == 7) order[what_.below(items)] = one;
    return order;
  }
  void length(std::size_t& items) override {
    items += grows_ ? 1 + rule_->source % 2 * what_.below(3) : 0;
  }
  FieldVisitor& filler() override { return *inventor_; }
  void nested(Payload& value) override {
    if (hit(Part::nested)) {
      inventor_->nested(value);
    } else if (!value.empty()) {
      value = rewritten(m_->field, value.tag(), value, *this);
    }
  }

 private:
  bool hit(Part part) {
    if (part != target_.part) return false;
    inventor_->about(name_);
    const std::size_t at = passed_++;
    switch (rule_->spread) {
      case Rule::Spread::all:
        return true;
      case Rule::Spread::namesakes:
        return name_ == target_.name;
      case Rule::Spread::the_rest:
        return at >= target_.value;
      case Rule::Spread::half:
        return where_.at(at).percent(50);
      default:
        return at == target_.value;
    }
  }

  const Material* m_;
  const Rule* rule_;
  Inventor* inventor_;
  Found target_;
  Dice where_;
  Dice what_;
  std::size_t passed_ = 0;
  bool grows_ = false;
};

}  // namespace

Payload edited(const Material& material, const Payload& payload, const Rule& rule, Dice where,
               Dice what) {
  Survey survey(material.field);
  survey.add(payload);
  std::vector<Part> present;
  for (const Part part : {Part::element, Part::seat, Part::number, Part::list, Part::nested}) {
    if (std::ranges::count(survey.found, part, &Found::part) > 0) present.push_back(part);
  }
  if (present.empty()) return payload;
  const Part part = present[rule.part % present.size()];
  std::erase_if(survey.found, [&](const Found& found) { return found.part != part; });
  const std::size_t target = where.below(survey.found.size());
  Inventor inventor(material, what);
  Editor editor(material, rule, inventor, {part, survey.found[target].name, target}, where, what);
  return rewritten(material.field, payload.tag(), payload, editor);
}

Payload invented(const Material& material, std::uint32_t tag, Dice dice) {
  Inventor inventor(material, dice);
  return rewritten(material.field, tag, {}, inventor);
}

Polynomial error_hidden_from(const Field& field, std::span<const SeatId> seats, std::size_t degree,
                             Dice dice) {
  Values roots;
  for (const SeatId seat : seats.first(std::min(degree, seats.size()))) {
    if (point_of(seat).residue < field.prime()) roots.push_back(point_of(seat));
  }
  Polynomial error = multiply(field, vanishing_on(field, roots), {dice.nonzero(field)});
  error.resize(degree + 1);
  return error;
}

}  // namespace qmpc
