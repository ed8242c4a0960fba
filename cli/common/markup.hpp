#pragma once

#include <string>
#include <string_view>

namespace qmpc::cli {

// Safe between tags and inside a quoted attribute.
[[nodiscard]] std::string escaped(std::string_view text);

// The manual's inline Markdown: `code` is kept, and a link becomes its text.
[[nodiscard]] std::string from_markdown(std::string_view text);

[[nodiscard]] std::string json_data_url(std::string_view json);

}  // namespace qmpc::cli
