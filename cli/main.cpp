#include <iostream>

#include "cli/command_line.hpp"

int main(int argc, char** argv) {
  const std::span<char*> words(argv, static_cast<std::size_t>(argc));
  return qmpc::cli::run({words.begin() + 1, words.end()}, std::cout, std::cerr);
}
