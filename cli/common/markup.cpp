#include "cli/common/markup.hpp"

#include <fmt/format.h>

namespace qmpc::cli {

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : text) {
    if (std::string_view("&<>\"'").find(c) == std::string_view::npos) {
      safe += c;
    } else {
      safe += fmt::format("&#{};", static_cast<int>(c));
    }
  }
  return safe;
}

std::string from_markdown(std::string_view text) {
  std::string html = escaped(text);
  for (std::size_t middle = 0; (middle = html.find("](")) != std::string::npos;) {
    html.erase(middle, html.find(')', middle) + 1 - middle);
    html.erase(html.rfind('[', middle), 1);
  }
  bool open = false;
  for (std::size_t at = 0; (at = html.find('`')) != std::string::npos; open = !open)
    html.replace(at, 1, open ? "</code>" : "<code>");
  return html;
}

std::string json_data_url(std::string_view json) {
  std::string url = "data:application/json,";
  for (const char c : json) {
    const bool plain = (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z');
    url += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return url;
}

}  // namespace qmpc::cli
