#pragma once

#include <string>
#include <string_view>

namespace roadlint::core {

/// A warning or an error that was formatted in English, in the current language. It is matched
/// against the catalogue's patterns, part by part: "road.xml: line 12: Curve has no radius". What
/// matches none is kept, as are numbers, paths and names.
///
/// An argument that is itself a few words of ours, such as the name of a unit, is translated only
/// if the translation marks its slot: "letto in ~{}".
std::string tr_message(std::string_view english);

}  // namespace roadlint::core
