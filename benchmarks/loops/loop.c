/* The loop that an author writes by hand. Usage: loop LAST_YEAR. Prints the days and the failures. */
#include <stdio.h>
#include <stdlib.h>

#include "../subjects/calendar.c"

int main(int count, char **words) {
    static const int lengths[] = {0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    long last = atol(words[count - 1]), n = 0, failures = 0;
    for (long y = 1; y <= last; y++) {
        int leap = y % 4 == 0 && (y % 100 != 0 || y % 400 == 0);
        for (int m = 1; m <= 12; m++) {
            int length = lengths[m] + (m == 2 && leap);
            for (int d = 1; d <= length; d++) {
                n++;
#ifdef DATE
                long year;
                int month, day;
                date(n, &year, &month, &day);
                if (year != y || month != m || day != d) failures++;
#else
                if (days(y, m, d) != n) failures++;
#endif
            }
        }
    }
    printf("%ld %ld\n", n, failures);
}
