#include <stdbool.h>
#include <stdint.h>

uint8_t ring_next(uint8_t index)
{
    return (index + 1) % 7;
}

/* Which of the seven log files an entry goes to. */
unsigned slot_for(unsigned long sequence)
{
    return sequence % 7;
}

bool is_aligned(uint32_t n)
{
    return n % 4 == 0;
}

int add(int a, int b)
{
    return (int)((unsigned)a + (unsigned)b);
}

uint8_t bin2bcd(uint8_t value)
{
    return value + 6 * (value / 10);
}

uint32_t hms_to_seconds(uint8_t h, uint8_t m, uint8_t s)
{
    return h * 3600UL + m * 60UL + s;
}

int64_t days_to_seconds(int32_t days)
{
    return (int64_t)days * 86400;
}

int32_t celsiusToFahrenheit(int16_t c)
{
    return (int32_t)c * 9 / 5 + 32;
}

uint16_t rgb565(uint8_t r, uint8_t g, uint8_t b)
{
    return (r >> 3) << 11 | (g >> 2) << 5 | b >> 3;
}

uint32_t date_hash(uint16_t year, uint8_t month, uint8_t day)
{
    return ((year * 31u + month) * 31u + day) * 2654435761u;
}

/* Day number in a bond calendar of twelve 30-day months. */
long serial_30_360(int year, int month, int day)
{
    return 360L * year + 30L * (month - 1) + (day > 30 ? 30 : day);
}

/* Whether European summer time is in force at noon. */
bool is_summer_time(uint16_t year, uint8_t month, uint8_t day)
{
    int shift = year + year / 4 - year / 100 + year / 400;
    if (month == 3)
        return day >= 31 - (shift + 5) % 7;
    if (month == 10)
        return day < 31 - (shift + 2) % 7;
    return month > 3 && month < 10;
}

/* Persian (Jalali) calendar, by the 33-year rule. */
int jalaliMonthDays(int year, int month)
{
    if (month <= 6)
        return 31;
    return month < 12 || (25L * year + 11) % 33 < 8 ? 30 : 29;
}
