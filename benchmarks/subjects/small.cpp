// The functions of small.c, in C++.
#include <cstdint>

constexpr std::int32_t right(std::int32_t year, int month, int day) {
    if (month > 2) month -= 2; else month += 10, year -= 1;
    return 365 * year + year / 4 - year / 100 + year / 400 + 367 * month / 12 + day - 719499;
}

constexpr std::int32_t wrong(std::int32_t year, int month, int day) {
    if (month > 2) month -= 2; else month += 10, year -= 1;
    return 365 * year + year / 4 + 367 * month / 12 + day - 719514;
}
