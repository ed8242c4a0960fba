#include "runs/formats/given_values.hpp"

#include "runs/formats/bid_table.hpp"
#include "runs/formats/bristol.hpp"
#include "runs/formats/cells.hpp"
#include "runs/formats/input_table.hpp"
#include "runs/formats/json_text.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

std::string number_in(const nlohmann::json& json, const std::string& name) {
  if (json.is_boolean()) return json.get<bool>() ? "1" : "0";
  if (json.is_string()) return plain_number(json.get<std::string>(), false);
  if (const auto digits = whole_number_in(json)) return *digits;
  throw InputError(
      fmt::format("{} is {}, and no whole number; write one of over 64 bits as a string",
                  name.empty() ? "a value" : excerpt(name), json.dump()));
}

std::vector<GivenValue> flattened(const nlohmann::json& whole, const std::string& name) {
  std::vector<GivenValue> values;
  std::vector<std::pair<const nlohmann::json*, std::string>> pending{{&whole, name}};
  while (!pending.empty()) {
    const auto [json, at] = pending.back();
    pending.pop_back();
    if (at.size() > 256)
      throw InputError("the name " + excerpt(at) + " is above the limit of 256 bytes");
    if (values.size() + pending.size() + json->size() > max_numbers)
      throw InputError(fmt::format("it is above the limit of {} values", max_numbers));
    if (json->is_object()) {
      for (auto entry = json->rbegin(); entry != json->rend(); ++entry)
        pending.emplace_back(&*entry, at.empty() ? entry.key() : at + "." + entry.key());
    } else if (json->is_array()) {
      for (std::size_t k = json->size(); k-- > 0;)
        pending.emplace_back(&(*json)[k], at.empty() ? "" : fmt::format("{}[{}]", at, k));
    } else {
      values.push_back({at, number_in(*json, at)});
    }
  }
  return values;
}

// VALUE, NAME=VALUE, or either with a list such as [1,2].
std::vector<GivenValue> from_argument(const std::string& argument) {
  const std::size_t equals = argument.rfind('=');
  const std::string name = equals == std::string::npos ? "" : argument.substr(0, equals);
  const std::string text = argument.substr(equals + 1);
  if (equals == 0) throw InputError("input " + excerpt(argument) + " has no name before its =");
  if (!text.starts_with('[')) return {{name, plain_number(text, false)}};
  return read_json(text, [&](const nlohmann::json& json) { return flattened(json, name); });
}

std::string some_of(const std::vector<std::string>& items) {
  const auto first = std::span(items).first(std::min<std::size_t>(items.size(), 20));
  return fmt::format("{}{}", fmt::join(first, ", "),
                     items.size() > first.size() ? " and more" : "");
}

std::vector<GivenValue> by_name(const std::vector<GivenValue>& given,
                                const std::vector<std::string>& names,
                                const std::vector<std::size_t>& owners) {
  if (names.empty()) throw InputError("an input by name needs --circuit-info, which names them");
  std::map<std::string, std::size_t> places;
  for (std::size_t i = 0; i < names.size(); ++i) places[names[i]] = i;
  std::vector<GivenValue> values(names.size());
  for (const auto& [name, text] : given) {
    if (name.empty()) throw InputError("give every --input as NAME=VALUE, or none of them");
    // circom-2-arithc puts the number of the main component before each name.
    const auto found = places.find(places.contains(name) ? name : "0." + name);
    if (found == places.end())
      throw InputError(
          fmt::format("the circuit has no input {}; it has {}", excerpt(name), some_of(names)));
    GivenValue& value = values[found->second];
    if (!value.where.empty()) throw InputError("input " + excerpt(name) + " is given twice");
    value = {"input " + name, text};
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i].where.empty())
      throw InputError(fmt::format("input {} of party {} is missing", excerpt(names[i]),
                                   owners.empty() ? i + 1 : owners[i]));
  }
  return values;
}

// The order of the wires is nothing that the user can see.
std::string who_got_what(const std::vector<GivenValue>& values,
                         const std::vector<std::string>& names) {
  std::vector<std::string> pairs;
  for (std::size_t i = 0; i < std::min({values.size(), names.size(), std::size_t{21}}); ++i)
    pairs.push_back(fmt::format("{} = {}", excerpt(names[i]), excerpt(values[i].text)));
  return "the inputs were given without names, and so taken in the order of their wires: " +
         some_of(pairs);
}

// What follows the bracket that closes the line's first one, if any does.
std::optional<std::string_view> after_brackets(std::string_view line) {
  std::size_t depth = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if (c == '"') in_string = !in_string;
    if (in_string && c == '\\') ++i;
    if (in_string) continue;
    if (c == '[' || c == '{') ++depth;
    if ((c == ']' || c == '}') && --depth == 0) return trimmed(line.substr(i + 1));
  }
  return std::nullopt;
}

// A title or a header may start with a bracket too. What is no valid JSON is a table if it has a
// header, or if its first line is whole and is no JSON either. All else is broken JSON.
bool is_json(std::string_view text) {
  text = trimmed(text);
  if (!text.starts_with('{') && !text.starts_with('[')) return false;
  const std::string_view first = text.substr(0, text.find('\n'));
  if (first == text || nlohmann::json::accept(text)) return true;
  if (has_header(text)) return false;
  const std::optional<std::string_view> rest = after_brackets(first);
  return !rest || rest->starts_with(']') || rest->starts_with('}') || nlohmann::json::accept(first);
}

struct FileValues {
  std::vector<GivenValue>
      values;  // Each with its name, with nothing, or if `placed` with its line.
  bool placed = false;
  bool by_name = false;
};

FileValues values_in(const std::string& path, const Request& request,
                     const std::vector<std::string>& names, const std::vector<std::size_t>& owners,
                     std::vector<std::string>& notes) {
  const auto parse = [&](const std::string& text) {
    if (is_json(text)) return FileValues{read_json_inputs(text)};
    const InputTable table = request.circuit == "double-auction"
                                 ? read_bid_table(text, owners)
                                 : read_input_table(text, names, owners);
    if (table.by_party && request.input_files.size() > 1)
      throw InputError("a table with a column of parties must be the only file of inputs");
    FileValues found{{}, true, table.by_name};
    for (const auto& [line, number] : table.entries)
      found.values.push_back({fmt::format("{}: line {}", path, line), number});
    for (const std::string& note : table.notes) notes.push_back(fmt::format("{}: {}", path, note));
    return found;
  };
  return parse_file(path, parse, request.read);
}

}  // namespace

std::vector<GivenValue> read_json_inputs(std::string_view text) {
  std::vector<GivenValue> values =
      read_json(text, [](const nlohmann::json& json) { return flattened(json, ""); });
  if (values.empty()) throw InputError("it holds no values");
  return values;
}

std::vector<GivenValue> given_values(const Request& request, const std::vector<std::string>& names,
                                     const std::vector<std::size_t>& owners,
                                     std::vector<std::string>& notes) {
  std::vector<GivenValue> values;
  for (const std::string& argument : request.inputs)
    std::ranges::move(from_argument(argument), std::back_inserter(values));
  const auto have_names = [](const std::vector<GivenValue>& some) {
    return std::ranges::any_of(some, [](const GivenValue& value) { return !value.where.empty(); });
  };
  bool named = have_names(values);
  bool from_table = false;
  bool table_by_name = false;
  for (const std::string& path : request.input_files) {
    FileValues more = values_in(path, request, names, owners, notes);
    named = named || (!more.placed && have_names(more.values));
    from_table = from_table || more.placed;
    table_by_name = more.by_name;
    std::ranges::move(more.values, std::back_inserter(values));
  }
  if (named && from_table)
    throw InputError("of several files of inputs, all must give names or none");
  if (named) return by_name(values, names, owners);
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i].where.empty()) values[i].where = fmt::format("input {}", i + 1);
  }
  if (names.size() > 1 && values.size() == names.size() && !table_by_name)
    notes.push_back(who_got_what(values, names));
  return values;
}

}  // namespace qmpc
