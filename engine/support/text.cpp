#include "text.h"

namespace cbm_defrag {

std::string join(std::initializer_list<std::string_view> parts) {
  std::string text;
  for (const std::string_view part : parts) text += part;
  return text;
}

std::string grouped(size_t number) {
  std::string digits = std::to_string(number);
  for (size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
  return digits;
}

std::string counted(size_t number, std::string_view noun) {
  return join({grouped(number), " ", noun, number == 1 ? "" : "s"});
}

}  // namespace cbm_defrag
