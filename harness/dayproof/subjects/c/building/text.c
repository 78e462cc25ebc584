/* Carries text into and out of one plain call. It is built together with runtime.c.

   A text's cell holds its length. Its bytes follow those of the text before it, in `incoming` or
   in `dayproof_outgoing`. Sizes are `long long`, which has one width on every target. */
#define _GNU_SOURCE
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

/* As in calling/text.py. BLOCK is also a whole number of memory pages on any machine. */
enum { MAX_TEXTS = 8, MAX_TEXT_BYTES = 1024, BLOCK = 65536, TOO_LONG = -1 };

/* ---- Buffers for the subject ---- */

/* Blocks that can be used, each followed by one that cannot. A buffer ends where its block does,
   so that the first access past its end is a fault, even in the C library. */
static char *blocks;
static int buffers_used;

/* Gives 0 if there is no memory for them. */
int dayproof_make_buffers(void) {
    if (blocks) return 1;
    char *all = mmap(NULL, MAX_TEXTS * 2 * BLOCK, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (all == MAP_FAILED) return 0;
    for (int i = 0; i < MAX_TEXTS; i++)
        if (mprotect(all + i * 2 * BLOCK, BLOCK, PROT_READ | PROT_WRITE)) return 0;
    blocks = all;
    return 1;
}

int dayproof_is_past_a_buffer(const void *address) {
    return blocks && (uintptr_t)address - (uintptr_t)blocks < MAX_TEXTS * 2 * BLOCK;
}

/* So many zero bytes. A few before them are cleared too, so that text[-1] is always the same. */
char *dayproof_buffer(long long size) {
    enum { MARGIN = 16 };
    char *start = blocks + buffers_used++ * 2 * BLOCK + BLOCK - size;
    memset(start - MARGIN, 0, MARGIN + size);
    return start;
}

/* ---- Arguments ---- */

static const char *incoming;

/* The next text argument and its terminator, in a buffer of at least `room` bytes. */
char *dayproof_take_text(long long length, long long room) {
    char *copy = memcpy(dayproof_buffer(length < room ? room : length + 1), incoming, length);
    incoming += length;
    return copy;
}

/* ---- Results ---- */

char dayproof_outgoing[MAX_TEXTS * MAX_TEXT_BYTES];
static char *next_result;
/* The length so far of the result that is being written, or TOO_LONG. */
static long long written;

static void append(const char *bytes, long long length) {
    if (written == TOO_LONG || length > MAX_TEXT_BYTES - written) {
        written = TOO_LONG;
    } else if (length) {
        memcpy(next_result + written, bytes, length);
        written += length;
    }
}

/* Ends a result, and gives its length. */
long long dayproof_end_text(void) {
    long long length = written;
    if (length != TOO_LONG) next_result += length;
    written = 0;
    return length;
}

long long dayproof_give_bytes(const char *bytes, long long length) {
    append(bytes, length);
    return dayproof_end_text();
}

/* The text ends at its terminator, or else after `size` bytes. */
long long dayproof_give_text(const char *text, long long size) {
    return dayproof_give_bytes(text, text ? strnlen(text, size) : 0);
}

void dayproof_begin_row(long long row) {
    if (row) append(" / ", 3);
}

/* snprintf would take most of the time of a call that gives a page. */
void dayproof_give_cell(long long column, long long value) {
    char digits[24], *end = digits + sizeof digits, *at = end;
    unsigned long long rest = value < 0 ? -(unsigned long long)value : (unsigned long long)value;
    do *--at = '0' + rest % 10; while (rest /= 10);
    if (value < 0) *--at = '-';
    if (column) *--at = ' ';
    append(at, end - at);
}

void dayproof_begin_texts(const char *arguments) {
    incoming = arguments, next_result = dayproof_outgoing;
    buffers_used = written = 0;
}
