#pragma once

#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>

namespace cbm_defrag {

std::string join(std::initializer_list<std::string_view> parts);

/// "174,848"
std::string grouped(size_t number);

/// "1 block", "2 blocks"
std::string counted(size_t number, std::string_view noun);

}  // namespace cbm_defrag
