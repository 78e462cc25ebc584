/* The careful loop: it tries inputs one plain call at a time, and marks each that fails. Where
   there is a fast kernel, that takes it past the years in which nothing fails.

   It knows nothing of calendars. scanner.py writes, for each convention, the constants that come
   before this text and the functions that are only declared here. */

typedef long long integer;
typedef union { integer whole; double real; } cell;
struct date { dayproof_integer year, month, day, number; };

/* Move on to the next input. Gives the last day of its month, or 0 if that is not at hand. */
static dayproof_integer advance(struct date *date);
/* The arguments of an input, then its expected results, then whether it is part of the claim and
   whether it must be refused. */
void dayproof_row(const struct date *date, int variant, cell *row);
static int is_wrong(const cell *got, const cell *expected);
static int is_refusal(const cell *got);

/* How far a kernel has come: a year, its first day's number and its first input's place. */
struct progress { integer year, number, at, end_year; };

enum { AT, WIDTH, BEAT };
enum { ASKED = ARGUMENTS + RESULTS, REFUSED, CELLS };
/* As in runtime.c. */
enum { RAISES = 3 };

/* Mirrored in scanner.py. */
struct scan {
    /* `dayproof_guarded` of runtime.c: it calls a function of two pointers, and gives 0 unless
       that traps or crashes. Both the plain call and the kernel, which may be null, are such. */
    int (*guarded)(void *function, const volatile void *, volatile void *);
    void *plain_call, *fast_kernel;
    unsigned char *failed;
    volatile integer *cursor;
    /* It tries `count` inputs from `date`, and leaves that at the next, which is in `end_year`. */
    struct date date;
    integer count, end_year, any_failed;
};

static int input_fails(const struct scan *scan) {
    cell row[CELLS], got[RESULTS];
    int fails = 0;
    for (int variant = 0; variant < VARIANTS && !fails; variant++) {
        dayproof_row(&scan->date, variant, row);
        if (!row[ASKED].whole) continue;
        scan->cursor[BEAT] = variant;
        int failure = scan->guarded(scan->plain_call, row, got);
        if (!row[REFUSED].whole) fails = failure || is_wrong(got, row + ARGUMENTS);
        else fails = failure ? !(failure == RAISES && MAY_RAISE) : !is_refusal(got);
    }
    return fails;
}

/* Runs the kernel from the first day of a year. Gives the place of the year where it stopped. */
static integer skip_clean_years(struct scan *scan, integer at) {
    volatile struct progress progress = {scan->date.year, scan->date.number, at, scan->end_year};
    scan->cursor[WIDTH] = MOST_INPUTS_A_YEAR;
    scan->guarded(scan->fast_kernel, &progress, scan->cursor);
    scan->date.year = progress.year, scan->date.number = progress.number;
    return progress.at;
}

void dayproof_scan(struct scan *scan) {
    struct date *date = &scan->date;
    int last_year_failed = 0;
    for (integer at = 0; at < scan->count;) {
        int kernel_failed = 0, year_failed = 0;
        int whole_year = date->month == 1 && date->day == 1 && (integer)date->year < scan->end_year;
        if (scan->fast_kernel && whole_year && !last_year_failed) {
            at = skip_clean_years(scan, at);
            kernel_failed = (integer)date->year < scan->end_year;
        }
        integer first = at;
        dayproof_integer last_day = 0;
        for (dayproof_integer year = date->year; at < scan->count && date->year == year; at++) {
            scan->cursor[AT] = at, scan->cursor[WIDTH] = 1;
            year_failed |= scan->failed[at] = input_fails(scan);
            if (date->day < last_day) date->day++, date->number++;
            else last_day = advance(date);
        }
        /* A failure that does not repeat is still not a pass. */
        if (kernel_failed && !year_failed) year_failed = scan->failed[first] = 1;
        scan->any_failed |= last_year_failed = year_failed;
    }
}
