/* A false clock for a compiled subject, which also notices being read. The linker sends the
   subject's own calls here, so the rest of the process keeps the true time. */
#include <stdint.h>
#include <sys/time.h>
#include <time.h>

/* In seconds since 1970. */
int64_t dayproof_now;
int dayproof_clock_was_read;

static int64_t now(void) {
    dayproof_clock_was_read = 1;
    return dayproof_now;
}

time_t __wrap_time(time_t *result) { return result ? *result = now() : now(); }

int __wrap_gettimeofday(struct timeval *result, void *zone) {
    if (zone && gettimeofday(&(struct timeval){0}, zone)) return -1;
    if (result) *result = (struct timeval){.tv_sec = now()};
    return 0;
}

int __wrap_clock_gettime(clockid_t clock, struct timespec *result) {
    int is_time_of_day = clock == CLOCK_REALTIME;
#ifdef CLOCK_REALTIME_COARSE
    is_time_of_day |= clock == CLOCK_REALTIME_COARSE;
#endif
    if (!is_time_of_day) return clock_gettime(clock, result);
    *result = (struct timespec){.tv_sec = now()};
    return 0;
}

int __wrap_timespec_get(struct timespec *result, int base) {
    if (base != TIME_UTC) return timespec_get(result, base);
    *result = (struct timespec){.tv_sec = now()};
    return base;
}

/* std::chrono::system_clock::now, in nanoseconds. */
int64_t __wrap__ZNSt6chrono3_V212system_clock3nowEv(void) {
    return (int64_t)((uint64_t)now() * 1000000000);
}

/* Set unless the dates that the subject is given are in UTC, which has no summer time. */
int dayproof_has_zone;

/* What `localtime` would put in tm_isdst beside these fields. */
int dayproof_is_summer_time(int year, int month, int day, int hour, int minute) {
    struct tm date = {.tm_year = year, .tm_mon = month, .tm_mday = day,
                      .tm_hour = hour, .tm_min = minute, .tm_isdst = -1};
    return dayproof_has_zone && (mktime(&date), date.tm_isdst > 0);
}
