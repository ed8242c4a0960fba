#!/usr/bin/env bash
# mistakes.sh COMPILER HEADERS: each of these mistakes stops the build with one error, which names it.
set -uo pipefail
errors=$("$1" -std=c++20 -fsyntax-only -I "$2" -x c++ - 2>&1 <<'END' | grep 'error:'
#include <qmpc/test.hpp>
using namespace qmpc::kit;
struct Plain { static constexpr const char* name = "plain"; Element value; };
struct Nameless { BOOST_HANA_DEFINE_STRUCT(Nameless, (Element, value)); };
struct Wide { static constexpr const char* name = "wide"; BOOST_HANA_DEFINE_STRUCT(Wide, (bool, bit), (std::vector<int>, value)); };
void play(Seat& me, Channel other) {
  me.send(SeatId(0), Plain{});
  static_cast<void>(me.expect<Plain>(SeatId(0)));
  other.send(SeatId(0), Nameless{});
  static_cast<void>(decode<Wide>(me.field(), encode(Wide{})));
}
const test::Protocol protocol = play;
END
)
echo "$errors"
for words in 'must be a Hana struct' 'needs a member' 'a field of a message must be' 'a protocol is Task'; do
  grep -qF "$words" <<<"$errors" || exit 1
done
(($(wc -l <<<"$errors") == 4))
