#pragma once

#include "runs/words.hpp"

namespace qmpc {

// A file's text as UTF-8 with \n for every kind of line end, no byte-order mark, and plain spaces.
// It takes UTF-8, UTF-16 and UTF-32. Other bytes are read as Latin-1: all that carries meaning in
// our files is ASCII, which legacy code pages share. Throws InputError for a file that is no text.
[[nodiscard]] std::string decode_text(std::string bytes);

}  // namespace qmpc
