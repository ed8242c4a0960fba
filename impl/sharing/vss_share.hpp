#pragma once

#include "impl/sharing/rows.hpp"
#include "impl/toolbox.hpp"

namespace qmpc {

// VSS-Share (Section 3) after Ben-Or, Goldwasser and Wigderson, perfectly secure for f < q/3.
// A dealer passes its polynomials as `mine`. Members get their rows; guests get nothing.
Task<Dealt> vss_share(Seat& me, Toolbox& tools, const Sharing& sharing,
                      const std::vector<Bivariate>& mine);

[[nodiscard]] Round vss_share_rounds(const Toolbox& tools, const Committee& committee);

}  // namespace qmpc
