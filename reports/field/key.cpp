#include "reports/field/tables.h"

namespace roadlint::core::field {

Table key_table() {
  return {
      "ll",
      {tr("Symbol"), tr("Meaning")},
      {{"SA, SS", tr("The largest steering-wheel angle and steering speed on the curve.")},
       {"IS1, IS2", tr("The angle at the start and at the end of the curve, over SA. Ideally 0.")},
       {"IS3, IS4, IS5", tr("The angle at the start of the arc, at its end, and its mean there, "
                            "over SA. Ideally 1.")},
       {"IS6, IS7, IS8", tr("The mean steering speed over the largest, on the entry, the exit and "
                            "the arc. Ideally 1, 1 and 0.")},
       {"AccX", tr("The mean size of the longitudinal acceleration, over 0.8 m/s².")},
       {"SP", tr("The speed lost on the entry and gained on the exit; on the arc, the mean speed "
                 "over the highest.")},
       {"Λ, Ψ, Δ", tr("The length and the shift of the clothoid that was driven, and its furthest "
                      "distance from the lane's axis.")},
       {"RMS", tr("The root mean square of the difference from the ideal driver.")}}};
}

}  // namespace roadlint::core::field
