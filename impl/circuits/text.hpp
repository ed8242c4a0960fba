#pragma once

#include <string>
#include <string_view>

namespace qmpc {

// A file's text as UTF-8 with \n for every kind of line end, no byte-order mark, and plain spaces.
// It takes UTF-8, UTF-16 and UTF-32. Other bytes are read as Latin-1: all that carries meaning in
// our files is ASCII, which legacy code pages share. Throws InputError for a file that is no text.
[[nodiscard]] std::string decode_text(std::string bytes);

// Enough of a word to recognise it, in quotes and without control characters.
[[nodiscard]] std::string excerpt(std::string_view word);

[[nodiscard]] std::string_view trimmed(std::string_view text);

}  // namespace qmpc
