#pragma once

namespace roadlint::core {

class DataNode;

/// Throws InputError for a number of a user's pack that is out of all proportion to the built-in
/// one in its place, as a percentage is to a fraction. Such a slip could pass every road.
void require_same_scale(const DataNode& changes, const DataNode& built_in);

}  // namespace roadlint::core
