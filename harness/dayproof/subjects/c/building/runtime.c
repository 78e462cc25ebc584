/* What every compiled subject runs under: it turns traps and signals into return values, and
   walks the calendar. It does not depend on the subject, so it is built once. */
#define _GNU_SOURCE
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

/* ---- Surviving a failure ---- */

enum { FINE, UNDEFINED, CRASH, RAISES };

static sigjmp_buf recovery;
static struct { int kind; const char *cause, *file; unsigned line; } failure;

static _Noreturn void fail(int kind, const char *cause, const char *file, unsigned line) {
    failure.kind = kind, failure.cause = cause, failure.file = file, failure.line = line;
    siglongjmp(recovery, 1);
}

/* The compiler passes each handler a record that begins with the place in the source. */
struct place { const char *file; uint32_t line; };

#define HANDLE(check, cause) \
    void __ubsan_handle_##check(struct place *at) { fail(UNDEFINED, cause, at->file, at->line); }

HANDLE(add_overflow_abort, "signed overflow")
HANDLE(sub_overflow_abort, "signed overflow")
HANDLE(mul_overflow_abort, "signed overflow")
HANDLE(negate_overflow_abort, "signed overflow")
HANDLE(divrem_overflow_abort, "division by zero or overflow in a division")
HANDLE(shift_out_of_bounds_abort, "shift out of range")
HANDLE(out_of_bounds_abort, "index out of bounds")
HANDLE(type_mismatch_v1_abort, "access through a null or out-of-bounds pointer")
HANDLE(float_cast_overflow_abort, "floating-point value too large for an integer")
HANDLE(load_invalid_value_abort, "invalid value for a bool or an enum")
HANDLE(vla_bound_not_positive_abort, "array size not positive")
HANDLE(invalid_builtin_abort, "invalid argument to a builtin")
HANDLE(builtin_unreachable, "no return value, or unreachable code reached")
HANDLE(missing_return, "no return value")

static void fail_with(int kind, const char *what, const char *condition, const char *file,
                      unsigned line) {
    static char cause[200];
    snprintf(cause, sizeof cause, "%s: %s", what, condition);
    fail(kind, cause, file, line);
}

void __wrap___assert_fail(const char *condition, const char *file, unsigned line) {
    fail_with(CRASH, "assertion failed", condition, file, line);
}

/* std::__glibcxx_assert_fail */
void __wrap__ZSt21__glibcxx_assert_failPKciS0_S0_(const char *file, int line, const char *function,
                                                  const char *condition) {
    fail_with(UNDEFINED, "the C++ library requires", condition, NULL, 0);
}

/* For the checks that dayproof adds to a subject's text. */
void dayproof_undefined(const char *cause, const char *file, uint64_t line) {
    fail(UNDEFINED, cause, file, line);
}

void dayproof_wrong_memory(int is_in_flash) {
    fail(UNDEFINED, is_in_flash ? "a PROGMEM table is read without pgm_read_* or memcpy_P"
                                : "pgm_read_* or memcpy_P reads what is not in PROGMEM", NULL, 0);
}

/* The compiler fills an unset variable with one of two bytes. No real tm_isdst is made of them, so
   this also catches a struct that was copied, which the added checks cannot follow. */
time_t __wrap_mktime(struct tm *date) {
    if ((uint32_t)date->tm_isdst == 0xFEFEFEFE || (uint32_t)date->tm_isdst == 0xAAAAAAAA)
        fail(UNDEFINED, "tm_isdst is not set when mktime reads it", NULL, 0);
    return mktime(date);
}

void dayproof_no_result(void) { fail(RAISES, "returned no result (null)", NULL, 0); }

/* Called while an exception is being handled, which must end before `dayproof_raise` jumps. */
static char exception_text[200];
void dayproof_caught(const char *what) {
    snprintf(exception_text, sizeof exception_text, "C++ exception%s%s", *what ? ": " : "", what);
}
void dayproof_raise(void) { fail(RAISES, exception_text, NULL, 0); }

/* An instrumented build calls these too, and libFuzzer has no such hooks. */
void __sanitizer_cov_bool_flag_init(void) {}
void __sanitizer_cov_trace_cmpf(void) {}
void __sanitizer_cov_trace_cmpd(void) {}

static const struct { int number, kind; const char *cause; } signals[] = {
    {SIGILL, UNDEFINED, "trap"},          {SIGTRAP, UNDEFINED, "trap"},
    {SIGFPE, UNDEFINED, "arithmetic fault (SIGFPE)"},
    {SIGSEGV, CRASH, "segmentation fault (SIGSEGV)"},
    {SIGBUS, CRASH, "bus error (SIGBUS)"}, {SIGABRT, CRASH, "abort (SIGABRT)"},
};
enum { SIGNALS = sizeof signals / sizeof *signals };

static void on_signal(int number) {
    for (int i = 0; i < SIGNALS; i++)
        if (signals[i].number == number) fail(signals[i].kind, signals[i].cause, NULL, 0);
}

/* The handlers are ours only while a subject runs, as Python and libFuzzer have their own. */
struct handlers { struct sigaction actions[SIGNALS]; stack_t stack; };

static void take_signals(struct handlers *old) {
    static char spare[1 << 17]; /* A subject may overflow the real stack. */
    struct sigaction ours = {.sa_handler = on_signal, .sa_flags = SA_NODEFER | SA_ONSTACK};
    sigaltstack(&(stack_t){.ss_sp = spare, .ss_size = sizeof spare}, &old->stack);
    for (int i = 0; i < SIGNALS; i++) sigaction(signals[i].number, &ours, &old->actions[i]);
}

static void give_back_signals(const struct handlers *old) {
    for (int i = 0; i < SIGNALS; i++) sigaction(signals[i].number, &old->actions[i], NULL);
    sigaltstack(&old->stack, NULL);
}

/* ---- One plain call ---- */

typedef union { int64_t whole; double real; } cell;
typedef void plain_call(const cell *arguments, cell *results);

/* A call that survives a trap or a signal. The signals must have been taken over already. */
int dayproof_guarded(plain_call *call, const cell *arguments, cell *results) {
    if (sigsetjmp(recovery, 0)) return failure.kind;
    call(arguments, results);
    return FINE;
}

int dayproof_attempt(plain_call *call, const cell *arguments, cell *results) {
    struct handlers old;
    take_signals(&old);
    int kind = dayproof_guarded(call, arguments, results);
    give_back_signals(&old);
    return kind;
}

/* Runs a sweep's loop, which makes guarded calls, with the signals taken over throughout. */
void dayproof_with_signals(void (*loop)(void *), void *argument) {
    struct handlers old;
    take_signals(&old);
    loop(argument);
    give_back_signals(&old);
}

const char *dayproof_detail(void) {
    static char text[600];
    if (!failure.file) return failure.cause;
    snprintf(text, sizeof text, "%s at %s:%u", failure.cause, failure.file, failure.line);
    return text;
}

/* ---- Counting days. The layouts here are mirrored in scanner.py and kernel.py. ---- */

enum { NO_FACT, N, YEAR, MONTH, DAY, YDAY, LENGTH, LEAP, WEEKDAY, ISO_YEAR, ISO_WEEK, FACTS };
enum { BY_DAY, BY_MONTH, BY_YEAR };
enum { IGNORE, EQUAL, TRUTH };
enum { AT, WIDTH };

struct term { int64_t fact, scale, offset, half, real, test; };

/* Tries whole years, and stops at the first that is not clean. It keeps `progress` at the year,
   the day number and the cursor position of the 1 January that it has reached. */
typedef void fast_kernel(volatile int64_t *progress, int64_t end_year, volatile int64_t *cursor);

struct plan {
    plain_call *call;
    fast_kernel *kernel;
    const struct term *terms; /* For each instant: the arguments, then the results. */
    int64_t instants, arguments, results, grain, century_rule, first_weekday;
};

static int64_t mod7(int64_t n) { return (n % 7 + 7) % 7; }

static int is_leap(const struct plan *plan, int64_t year) {
    return year % 4 == 0 && (!plan->century_rule || year % 100 != 0 || year % 400 == 0);
}

static void enter_day(const struct plan *plan, int64_t *facts) {
    facts[WEEKDAY] = mod7(facts[N] - plan->first_weekday);
    /* A week belongs to the year of its Thursday. */
    int64_t year = facts[YEAR], thursday = facts[YDAY] + 3 - mod7(facts[N] - 1);
    if (thursday < 1) thursday += 365 + is_leap(plan, --year);
    else if (thursday > 365 + facts[LEAP]) thursday = 1, year++;
    facts[ISO_YEAR] = year, facts[ISO_WEEK] = (thursday + 6) / 7;
}

static void enter_month(const struct plan *plan, int64_t *facts) {
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    facts[LEAP] = is_leap(plan, facts[YEAR]);
    facts[LENGTH] = lengths[facts[MONTH] - 1] + (facts[MONTH] == 2 && facts[LEAP]);
}

static void advance(const struct plan *plan, int64_t *facts) {
    int64_t days = plan->grain == BY_DAY     ? 1
                   : plan->grain == BY_MONTH ? facts[LENGTH]
                                             : 365 + facts[LEAP];
    facts[N] += days, facts[YDAY] += days, facts[DAY] += days;
    if (facts[DAY] > facts[LENGTH]) {
        facts[DAY] = 1, facts[MONTH]++;
        if (facts[YDAY] > 365 + facts[LEAP]) facts[YEAR]++, facts[MONTH] = facts[YDAY] = 1;
        enter_month(plan, facts);
    }
    enter_day(plan, facts);
}

/* ---- Scanning ---- */

/* The product may wrap on the way, but the caller has checked that the value fits. */
static cell value_of(const struct term *term, const int64_t *facts) {
    int64_t whole = (uint64_t)term->scale * facts[term->fact] + term->offset;
    return term->real ? (cell){.real = whole + 0.5 * term->half} : (cell){.whole = whole};
}

static int is_right(const struct term *term, cell got, const int64_t *facts) {
    cell want = value_of(term, facts);
    if (term->test == IGNORE) return 1;
    if (term->test == EQUAL) return term->real ? got.real == want.real : got.whole == want.whole;
    return term->real ? got.real == got.real && !got.real == !want.real : !got.whole == !want.whole;
}

static int input_fails(const struct plan *plan, const int64_t *facts) {
    cell arguments[plan->arguments + 1], results[plan->results + 1];
    const struct term *term = plan->terms;
    int failed = 0;
    for (int instant = 0; instant < plan->instants; instant++, term += plan->results) {
        for (int i = 0; i < plan->arguments; i++) arguments[i] = value_of(term++, facts);
        if (dayproof_guarded(plan->call, arguments, results)) failed = 1;
        for (int i = 0; i < plan->results && !failed; i++)
            failed = !is_right(&term[i], results[i], facts);
    }
    return failed;
}

static void attempt_years(const struct plan *plan, volatile int64_t *progress, int64_t end_year,
                          volatile int64_t *cursor) {
    if (!sigsetjmp(recovery, 0)) plan->kernel(progress, end_year, cursor);
}

/* Runs the fast kernel from the 1 January in `facts`, and gives the position where it stopped. */
static int64_t skip_clean_years(const struct plan *plan, int64_t *facts, int64_t at,
                                int64_t end_year, volatile int64_t *cursor) {
    volatile int64_t progress[] = {facts[YEAR], facts[N], at};
    cursor[WIDTH] = plan->grain == BY_DAY ? 366 : plan->grain == BY_MONTH ? 12 : 1;
    attempt_years(plan, progress, end_year, cursor);
    facts[YEAR] = progress[0], facts[N] = progress[1];
    enter_month(plan, facts);
    enter_day(plan, facts);
    return progress[2];
}

/* Tries `count` inputs from the one in `facts`, which it leaves at the next, in `end_year`.
   Marks the failures in `mask`, and says whether there were any. */
int dayproof_scan(const struct plan *plan, int64_t *facts, int64_t count, int64_t end_year,
                  unsigned char *mask, volatile int64_t *cursor) {
    struct handlers old;
    int any = 0, last_year_failed = 0;
    take_signals(&old);
    enter_month(plan, facts);
    enter_day(plan, facts);
    for (int64_t at = 0; at < count;) {
        int suspect = 0, failed = 0;
        if (plan->kernel && facts[YDAY] == 1 && facts[YEAR] < end_year && !last_year_failed) {
            at = skip_clean_years(plan, facts, at, end_year, cursor);
            suspect = facts[YEAR] < end_year;
        }
        int64_t first = at, year = facts[YEAR];
        for (; at < count && facts[YEAR] == year; at++, advance(plan, facts)) {
            cursor[AT] = at, cursor[WIDTH] = 1;
            failed |= mask[at] = input_fails(plan, facts);
        }
        /* A failure that does not repeat is still not a pass. */
        if (suspect && !failed && first < count) failed = mask[first] = 1;
        any |= last_year_failed = failed;
    }
    give_back_signals(&old);
    return any;
}
