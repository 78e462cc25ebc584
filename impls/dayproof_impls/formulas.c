/* Tony Finch's formulas, from "Counting the days" (2008). Day 1 is 0001-01-01.
 *
 * C's division truncates, so the day counts are wrong before 0000-03-01. The order of their terms
 * decides the year in which they overflow an int: do not rearrange them.
 */

/* The day count. March is month 1, so the leap day ends the year. */
int formula_a(int year, int month, int day)
{
    int y = month > 2 ? year : year - 1;
    int m = month > 2 ? month - 2 : month + 10;
    return 365 * y + y / 4 - y / 100 + y / 400 + 367 * m / 12 + day - 336;
}

/* The day count. March is month 4, which lines up a five-month pattern of 153 days. */
int formula_b(int year, int month, int day)
{
    int y = month > 2 ? year : year - 1;
    int m = month > 2 ? month + 1 : month + 13;
    return 365 * y + y / 4 - y / 100 + y / 400 + 153 * m / 5 + day - 428;
}

/* Formula B, with four years taken as 1,461 days. */
int formula_c(int year, int month, int day)
{
    int y = month > 2 ? year : year - 1;
    int m = month > 2 ? month + 1 : month + 13;
    return 1461 * y / 4 - y / 100 + y / 400 + 153 * m / 5 + day - 428;
}

static int february(int year)
{
    return year % 4 ? 28 : year % 100 ? 29 : year % 400 ? 28 : 29;
}

/* The length of a month. March is month 1 and February month 12. */
int formula_d(int year, int month)
{
    int m = month > 2 ? month - 2 : month + 10;
    return 367 * m % 12 > 4 ? 31 : m != 12 ? 30 : february(year);
}

/* The length of a month, with no renumbering. */
int formula_e(int year, int month)
{
    return 275 * month % 9 > 3 ? 31 : month != 2 ? 30 : february(year);
}
