#include "roadlint/roadlint.h"

namespace roadlint {

std::string_view version() {
  return ROADLINT_VERSION;
}

}  // namespace roadlint
