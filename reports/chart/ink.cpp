#include "reports/chart/ink.h"

namespace roadlint::core {

Pen pen_of(Ink ink) {
  switch (ink) {
    case Ink::text:
      return {"text", 0x1c2530, 1};
    case Ink::note:
      return {"note", 0x56616e, 0.7};
    case Ink::frame:
      return {"frame", 0x8b95a1, 0.8};
    case Ink::grid:
      return {"grid", 0xdfe3e8, 0.7};
    case Ink::shade:
      return {"shade", 0xf2f4f7};
    case Ink::paper:
      return {"paper", 0xffffff, 1.2};
    case Ink::symbol:
      return {"symbol", 0x1c2530};
    case Ink::equation:
      return {"equation", 0x00695c, 1, 9, 3};
    case Ink::trace:
      return {"trace", 0x17406d, 1.8};
    case Ink::second_trace:
      return {"second-trace", 0x0e8fa3, 1.6, 6, 2.5};
    case Ink::measured:
      return {"measured", 0x00968a, 1.2};
    case Ink::boundary:
      return {"boundary", 0x56616e, 0.7, 3, 2};
    case Ink::vertical_curve:
      return {"vertical-curve", 0x9cc7e8, 6};
    case Ink::v85:
      return {"v85", 0xc25e00, 1.8, 7, 3};
    case Ink::speed_limit:
      return {"speed-limit", 0x56616e, 1.6, 1.6, 2.6};
    case Ink::jump:
      return {"jump", 0x8e3b9e, 1.2, 2, 2};
    case Ink::jump_mark:
      return {"jump-mark", 0x8e3b9e};
    case Ink::fail_threshold:
      return {"fail-threshold", 0xb3202c, 1.1};
    case Ink::advice_threshold:
      return {"advice-threshold", 0xd48a00, 1.1, 6, 3};
    case Ink::unchecked:
      return {"unchecked", 0x8b95a1, 1.2};
    case Ink::pass:
      return {"pass", 0x1f6fb5, 2.6};
    case Ink::skipped:
      return {"skipped", 0x6b7580, 2.6, 2.6, 2};
    case Ink::advice:
      return {"advice", 0xe69f00, 5, 7, 2};
    case Ink::deviation:
      return {"deviation", 0x7a2f8a, 8, 2.4, 1.2};
    case Ink::fail:
      break;
  }
  return {"fail", 0xb3202c, 8};
}

}  // namespace roadlint::core
