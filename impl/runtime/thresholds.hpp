#pragma once

// Every threshold that the protocols use. They are templates so that the proofs under properties/
// can run these very expressions on Z3's integers.
namespace qmpc::threshold {

// f: the most corrupt seats in a good synchronous quorum of q.
template <class Int>
constexpr Int tolerated(const Int& q) {
  return (q - 1) / 3;
}

// The honest seats reach this many alone, and two such sets share an honest seat.
template <class Int>
constexpr Int overwhelming(const Int& q, const Int& f) {
  return q - f;
}

// This many seats include an honest one.
template <class Int>
constexpr Int some_honest(const Int& f) {
  return f + 1;
}

// How many members must say the same for their quorum to have said it.
template <class Int>
constexpr Int majority(const Int& q) {
  return q / 2 + 1;
}

// The most wrong points that leave one nearest polynomial. Needs points > degree.
template <class Int>
constexpr Int decoding_radius(const Int& points, const Int& degree) {
  return (points - degree - 1) / 2;
}

// The degree of the code for long broadcasts: the highest at which the honest seats decode at most
// two values between them.
template <class Int>
constexpr Int code_degree(const Int& f) {
  return (f + 1) / 3;
}

// The degree of the product of two sharings of degree f.
template <class Int>
constexpr Int product_degree(const Int& f) {
  return 2 * f;
}

// The threshold of a gadget in which this many quorums compute side by side.
template <class Int>
constexpr Int gadget_tolerated(const Int& quorums, const Int& f) {
  return quorums * f;
}

// f for a good asynchronous quorum, and for an asynchronous building block by itself.
template <class Int>
constexpr Int async_tolerated(const Int& q) {
  return (q - 1) / 8;
}
template <class Int>
constexpr Int async_block_tolerated(const Int& q) {
  return (q - 1) / 4;
}

// This many seats include f + 1 honest ones.
template <class Int>
constexpr Int mostly_honest(const Int& f) {
  return 2 * f + 1;
}

// The least C of a star, and the least that has f + 1 honest seats among any q - f that echo it.
template <class Int>
constexpr Int star_core(const Int& q, const Int& f) {
  return q - 2 * f;
}
template <class Int>
constexpr Int wide_core(const Int& f) {
  return 3 * f + 1;
}

// With this many proposals of a bit at one seat, the bit has a majority among any q - f at another.
template <class Int>
constexpr Int one_step(const Int& q, const Int& f) {
  return (q + 3 * f) / 2 + 1;
}

// How many shares must lie on one polynomial before it can be trusted, when more may never come.
template <class Int>
constexpr Int online_agreement(const Int& degree, const Int& f) {
  return degree + f + 1;
}

// For hearing a quorum (Section 4.2.1), and for the vote of Protocol 4.
template <class Int>
constexpr Int seven_eighths(const Int& q) {
  return (7 * q + 7) / 8;
}
template <class Int>
constexpr Int five_eighths(const Int& q) {
  return (5 * q + 7) / 8;
}

// A randomized agreement gives up after this many coins. With a good committee that has a chance
// below (3/4)^256 < 2^-106; with a bad one it keeps the run from going on for ever.
inline constexpr unsigned max_coins = 256;

}  // namespace qmpc::threshold
