#pragma once

#include <clocale>

namespace roadlint::core {

/// Gives this thread the C library's plain locale while it lives. A Qt host calls setlocale, after
/// which printf may write a decimal comma, system errors are translated, and in Turkish GDAL cannot
/// match "I" with "i". Every call of the API and every thread that it starts holds one.
class PlainLocale {
 public:
  PlainLocale() : previous_(uselocale(plain())) {}
  ~PlainLocale() { uselocale(previous_); }
  PlainLocale(const PlainLocale&) = delete;
  PlainLocale& operator=(const PlainLocale&) = delete;

 private:
  /// In UTF-8 if the system can, as a host's progress function runs under it too.
  static locale_t plain() {
    static locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    static locale_t chosen = utf8 != nullptr ? utf8 : newlocale(LC_ALL_MASK, "C", nullptr);
    return chosen;
  }

  locale_t previous_;
};

}  // namespace roadlint::core
