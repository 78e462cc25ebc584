/* Calendar helpers for the real-time clock and the SD card log. */
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint16_t year;  /* full year, e.g. 2024 */
    uint8_t month;  /* 1-12 */
    uint8_t day;    /* 1-31 */
    uint8_t hour;
    uint8_t minute;
    uint8_t second;
} rtc_time_t;

typedef struct {
    uint16_t year;
    uint8_t month;
    uint8_t day;
} rtc_date_t;

/* The clock chip's date registers, in BCD. The year is 00-99, for 2000-2099. */
typedef struct {
    uint8_t date;
    uint8_t month;
    uint8_t year;
} rtc_regs_t;

static const uint8_t month_days[12] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};

bool rtc_is_leap(uint16_t year)
{
    return (year % 4 == 0 && year % 100 != 0) || year % 400 == 0;
}

/* month: 1 = January */
uint8_t rtc_days_in_month(uint16_t year, uint8_t month)
{
    if (month == 2 && rtc_is_leap(year))
        return 29;
    return month_days[month - 1];
}

/* Seconds since 1970-01-01 00:00:00 UTC. */
uint32_t rtc_to_unix(const rtc_time_t *t)
{
    uint32_t days = t->day - 1;
    for (uint16_t y = 1970; y < t->year; y++)
        days += rtc_is_leap(y) ? 366 : 365;
    for (uint8_t m = 1; m < t->month; m++)
        days += rtc_days_in_month(t->year, m);
    return ((days * 24 + t->hour) * 60 + t->minute) * 60 + t->second;
}

void rtc_from_epoch(uint32_t epoch, rtc_time_t *t)
{
    uint32_t days = epoch / 86400UL;
    uint32_t rest = epoch % 86400UL;
    t->hour = rest / 3600;
    t->minute = rest % 3600 / 60;
    t->second = rest % 60;
    t->year = 1970;
    while (days >= (rtc_is_leap(t->year) ? 366u : 365u)) {
        days -= rtc_is_leap(t->year) ? 366 : 365;
        t->year++;
    }
    t->month = 1;
    while (days >= rtc_days_in_month(t->year, t->month)) {
        days -= rtc_days_in_month(t->year, t->month);
        t->month++;
    }
    t->day = days + 1;
}

bool rtc_date_valid(const rtc_date_t *d)
{
    if (d->month < 1 || d->month > 12)
        return false;
    return d->day >= 1 && d->day <= rtc_days_in_month(d->year, d->month);
}

/* Called at midnight. */
void rtc_next_day(rtc_date_t *d)
{
    if (d->day < rtc_days_in_month(d->year, d->month)) {
        d->day++;
    } else if (d->month < 12) {
        d->day = 1;
        d->month++;
    } else {
        d->day = 1;
        d->month = 1;
        d->year++;
    }
}

/* FAT directory entry: bits 15-9 year from 1980, 8-5 month, 4-0 day. */
uint16_t fat_pack_date(uint16_t year, uint8_t month, uint8_t day)
{
    return (uint16_t)((year - 1980) << 9 | month << 5 | day);
}

void fatDateToYMD(uint16_t fatDate, int *year, int *month, int *day)
{
    *year = 1980 + (fatDate >> 9);
    *month = (fatDate >> 5) & 0x0F;
    *day = fatDate & 0x1F;
}

static uint8_t bcd2bin(uint8_t v)
{
    return (v >> 4) * 10 + (v & 0x0F);
}

void rtc_decode_bcd(const rtc_regs_t *regs, rtc_date_t *out)
{
    out->year = 2000 + bcd2bin(regs->year);
    out->month = bcd2bin(regs->month);
    out->day = bcd2bin(regs->date);
}

/* Days since 2000-01-01, from the BCD registers. */
uint16_t bcd_date_to_days(uint8_t bcd_year, uint8_t bcd_month, uint8_t bcd_day)
{
    uint8_t y = bcd2bin(bcd_year);
    uint16_t days = y * 365 + (y + 3) / 4 + bcd2bin(bcd_day) - 1;
    for (uint8_t m = 1; m < bcd2bin(bcd_month); m++)
        days += rtc_days_in_month(2000 + y, m);
    return days;
}
