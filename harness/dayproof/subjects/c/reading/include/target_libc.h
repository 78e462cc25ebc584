/* The parts of a C library that date code uses, for a target whose own library is not at hand.
   The types are avr-libc's on an AVR and newlib's on an ARM. */
#ifndef DAYPROOF_TARGET_LIBC_H
#define DAYPROOF_TARGET_LIBC_H
#include <limits.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __AVR__
typedef uint32_t time_t;
struct tm {
    int8_t tm_sec, tm_min, tm_hour, tm_mday, tm_wday, tm_mon;
    int16_t tm_year, tm_yday, tm_isdst;
};
/* An AVR's double is the PC's float. */
#define DAYPROOF_DOUBLE(name) __builtin_##name##f
#else
typedef int64_t time_t;
struct tm {
    int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
};
#define DAYPROOF_DOUBLE(name) __builtin_##name
#endif

#define DAYPROOF_UNARY(name) \
    static inline float name##f(float x) { return __builtin_##name##f(x); } \
    static inline double name(double x) { return DAYPROOF_DOUBLE(name)(x); }
DAYPROOF_UNARY(floor)
DAYPROOF_UNARY(ceil)
DAYPROOF_UNARY(trunc)
DAYPROOF_UNARY(round)
DAYPROOF_UNARY(fabs)
static inline float fmodf(float x, float y) { return __builtin_fmodf(x, y); }
static inline double fmod(double x, double y) { return DAYPROOF_DOUBLE(fmod)(x, y); }
static inline double modf(double x, double *whole) { return x - (*whole = trunc(x)); }
static inline long lround(double x) { return (long)round(x); }

typedef struct { int quot, rem; } div_t;
typedef struct { long quot, rem; } ldiv_t;
static inline div_t div(int a, int b) { div_t both = {a / b, a % b}; return both; }
static inline ldiv_t ldiv(long a, long b) { ldiv_t both = {a / b, a % b}; return both; }
static inline int abs(int x) { return x < 0 ? -x : x; }
static inline long labs(long x) { return x < 0 ? -x : x; }
static inline long long llabs(long long x) { return x < 0 ? -x : x; }

static inline void *memset(void *to, int c, size_t n) { return __builtin_memset(to, c, n); }
static inline void *memcpy(void *to, const void *from, size_t n) {
    return __builtin_memcpy(to, from, n);
}

#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
void __assert_fail(const char *condition, const char *file, uint32_t line);
#define assert(condition) ((condition) ? (void)0 : __assert_fail(#condition, __FILE__, __LINE__))
#endif

#ifdef __cplusplus
}
/* Not the rounding functions: in std they are overloaded for float. */
namespace std {
using ::int8_t, ::int16_t, ::int32_t, ::int64_t, ::uint8_t, ::uint16_t, ::uint32_t, ::uint64_t;
using ::size_t, ::ptrdiff_t, ::time_t, ::tm, ::memset, ::memcpy;
}
#endif
#endif
