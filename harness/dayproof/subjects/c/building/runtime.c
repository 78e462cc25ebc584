/* What every compiled subject runs under: it turns traps and signals into return values, and
   walks the calendar. It does not depend on the subject, so it is built once. */
#define _GNU_SOURCE
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

/* From text.c. */
void dayproof_begin_texts(const char *arguments);
int dayproof_is_past_a_buffer(const void *address);

/* ---- Surviving a failure ---- */

enum { FINE, UNDEFINED, CRASH, RAISES };

static sigjmp_buf recovery;
static volatile sig_atomic_t subject_is_running;
static struct { int kind; const char *cause, *file; unsigned line; } failure;

static _Noreturn void fail(int kind, const char *cause, const char *file, unsigned line) {
    failure.kind = kind, failure.cause = cause, failure.file = file, failure.line = line;
    subject_is_running = 0;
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
void dayproof_empty_optional(void) { fail(RAISES, "returned an empty std::optional", NULL, 0); }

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

static void on_signal(int number, siginfo_t *info, void *context) {
    if (!subject_is_running) { /* There is nowhere to jump back to. */
        signal(number, SIG_DFL);
        raise(number);
    }
    if ((number == SIGSEGV || number == SIGBUS) && dayproof_is_past_a_buffer(info->si_addr))
        fail(UNDEFINED, "access past the end of a text or an array that it was given", NULL, 0);
    for (int i = 0; i < SIGNALS; i++)
        if (signals[i].number == number) fail(signals[i].kind, signals[i].cause, NULL, 0);
}

/* The handlers are ours only during a call or a run of calls, as Python and libFuzzer have their
   own. Holds may be nested, and only the outermost costs any system calls. */
static struct { struct sigaction actions[SIGNALS]; stack_t stack; } old;
static int holds;

void dayproof_hold_signals(void) {
    static char spare[1 << 17]; /* A subject may overflow the real stack. */
    if (holds++) return;
    struct sigaction ours = {.sa_sigaction = on_signal,
                             .sa_flags = SA_SIGINFO | SA_NODEFER | SA_ONSTACK};
    sigaltstack(&(stack_t){.ss_sp = spare, .ss_size = sizeof spare}, &old.stack);
    for (int i = 0; i < SIGNALS; i++) sigaction(signals[i].number, &ours, &old.actions[i]);
}

void dayproof_release_signals(void) {
    if (--holds) return;
    for (int i = 0; i < SIGNALS; i++) sigaction(signals[i].number, &old.actions[i], NULL);
    sigaltstack(&old.stack, NULL);
}

/* ---- One plain call ---- */

typedef union { int64_t whole; double real; } cell;
typedef void plain_call(const cell *arguments, cell *results);

/* A call that survives a trap or a signal. The signals must have been taken over already. */
int dayproof_guarded(plain_call *call, const cell *arguments, cell *results) {
    if (sigsetjmp(recovery, 0)) return failure.kind;
    subject_is_running = 1;
    call(arguments, results);
    subject_is_running = 0;
    return FINE;
}

int dayproof_attempt(plain_call *call, const cell *arguments, cell *results, const char *texts) {
    dayproof_begin_texts(texts);
    dayproof_hold_signals();
    int kind = dayproof_guarded(call, arguments, results);
    dayproof_release_signals();
    return kind;
}

/* Runs a sweep's loop, which makes guarded calls, with the signals taken over throughout. */
void dayproof_with_signals(void (*loop)(void *), void *argument) {
    dayproof_hold_signals();
    loop(argument);
    dayproof_release_signals();
}

const char *dayproof_detail(void) {
    static char text[600];
    if (!failure.file) return failure.cause;
    snprintf(text, sizeof text, "%s at %s:%u", failure.cause, failure.file, failure.line);
    return text;
}
