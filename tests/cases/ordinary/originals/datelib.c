#include <stdint.h>
#include <stdio.h>
#include <time.h>

struct date {
    int year, month, day;
};

static int leap(int y)
{
    return y % 4 == 0 && (y % 100 != 0 || y % 400 == 0);
}

static int last_day(int y, int m)
{
    if (m == 2)
        return 28 + leap(y);
    return m == 4 || m == 6 || m == 9 || m == 11 ? 30 : 31;
}

long daysFromCivil(int y, int m, int d)
{
    if (m <= 2) {
        y -= 1;
        m += 12;
    }
    return 365L * y + y / 4 - y / 100 + y / 400 + (153 * (m - 3) + 2) / 5 + d - 719469;
}

/* Like timegm(), but leaves its argument alone. */
int64_t tm_to_seconds(const struct tm *tm)
{
    int64_t days = daysFromCivil(tm->tm_year + 1900, tm->tm_mon + 1, tm->tm_mday);
    return days * 86400 + tm->tm_hour * 3600 + tm->tm_min * 60 + tm->tm_sec;
}

/* Modified Julian Date to calendar date. */
struct date mjd_to_date(long mjd)
{
    long z = mjd + 678881;
    long century = (4 * z + 3) / 146097;
    long doc = z - 146097 * century / 4;
    long yoc = (4 * doc + 3) / 1461;
    long doy = doc - 1461 * yoc / 4;
    long mp = (5 * doy + 2) / 153;
    struct date out;
    out.day = doy - (153 * mp + 2) / 5 + 1;
    out.month = mp < 10 ? mp + 3 : mp - 9;
    out.year = 100 * century + yoc + (mp >= 10);
    return out;
}

/* Returns 1 for Monday through 7 for Sunday. */
int getDayOfWeek(int year, int month, int day)
{
    int r = (daysFromCivil(year, month, day) + 3) % 7;
    if (r < 0)
        r += 7;
    return r + 1;
}

int yday(int year, int month, int day)
{
    return 275 * month / 9 - (month + 9) / 12 * (2 - leap(year)) + day - 30;
}

int isoWeek(int year, int month, int day)
{
    int thursday = yday(year, month, day) - getDayOfWeek(year, month, day) + 4;
    if (thursday < 1)
        thursday += 365 + leap(year - 1);
    else if (thursday > 365 + leap(year))
        return 1;
    return (thursday + 6) / 7;
}

/* Adds n months, which may be negative. The day is cut back to the end of the month. */
void date_add_months(struct date *d, int n)
{
    int total = d->year * 12 + d->month - 1 + n;
    d->year = total / 12;
    d->month = total % 12 + 1;
    if (d->day > last_day(d->year, d->month))
        d->day = last_day(d->year, d->month);
}

long date_diff(struct date a, struct date b)
{
    return daysFromCivil(a.year, a.month, a.day) - daysFromCivil(b.year, b.month, b.day);
}

/* Age in completed years. */
int ageInYears(int birthYear, int birthMonth, int birthDay, int year, int month, int day)
{
    int age = year - birthYear;
    if (month < birthMonth || (month == birthMonth && day < birthDay))
        age--;
    return age;
}

/* Returns 0 if the date exists, and -1 if not. */
int check_date(int day, int month, int year)
{
    if (month < 1 || month > 12)
        return -1;
    if (day < 1 || day > last_day(year, month))
        return -1;
    return 0;
}

/* Writes YYYY-MM-DD. */
void format_iso_date(char *buf, size_t size, int year, int month, int day)
{
    snprintf(buf, size, "%04d-%02d-%02d", year, month, day);
}

/* Reads YYYY-MM-DD. Returns 0 on success. */
int parse_date(const char *text, struct date *out)
{
    char extra;
    if (sscanf(text, "%4d-%2d-%2d%c", &out->year, &out->month, &out->day, &extra) != 3)
        return -1;
    return check_date(out->day, out->month, out->year);
}
