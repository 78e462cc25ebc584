/* What the added checks call. This is put before preprocessed text, so it can use no macro.
   DAYPROOF_HELPER and DAYPROOF_AT_COMPILE_TIME are replaced to suit C or C++. */
typedef unsigned long long dayproof_size;

/* From runtime.c. */
__attribute__((noreturn)) void dayproof_undefined(const char *, const char *, dayproof_size);

/* Written for each subject by memory.py, from the statements of arrays.py. */
static inline dayproof_size dayproof_search(const volatile void *, const volatile void **);
static inline void dayproof_clean_up(const volatile void *);

DAYPROOF_HELPER dayproof_size dayproof_offset(const volatile void *start, const volatile void *at) {
    if (DAYPROOF_AT_COMPILE_TIME) return 0;
    return (dayproof_size)((const volatile char *)at - (const volatile char *)start);
}

DAYPROOF_HELPER void dayproof_require_set(const unsigned char *shadow, dayproof_size size,
                                          dayproof_size offset, const char *cause,
                                          const char *file, dayproof_size line) {
    if (DAYPROOF_AT_COMPILE_TIME) return;
    if (offset < size && shadow[offset]) dayproof_undefined(cause, file, line);
}

DAYPROOF_HELPER void dayproof_mark(unsigned char *shadow, dayproof_size size, dayproof_size offset,
                                   dayproof_size length, int unset) {
    if (DAYPROOF_AT_COMPILE_TIME || offset >= size) return;
    if (length <= size - offset) __builtin_memset(shadow + offset, unset, length);
    else shadow[offset] = unset; /* A variable that is one number has a shadow of one byte. */
}

DAYPROOF_HELPER void dayproof_require_within(const volatile void *start, dayproof_size size,
                                             const volatile void *at, dayproof_size length,
                                             const char *file, dayproof_size line) {
    if (DAYPROOF_AT_COMPILE_TIME || !size) return;
    if (length > size || dayproof_offset(start, at) > size - length)
        dayproof_undefined("access through an out-of-bounds pointer", file, line);
}

DAYPROOF_HELPER dayproof_size dayproof_find(const volatile void *at, const volatile void **start) {
    return DAYPROOF_AT_COMPILE_TIME ? 0 : dayproof_search(at, start);
}

DAYPROOF_HELPER int dayproof_holds(const volatile void *array, dayproof_size size,
                                   const volatile void *at, const volatile void **start) {
    if (at < array || (const volatile char *)at >= (const volatile char *)array + size) return 0;
    *start = array;
    return 1;
}

DAYPROOF_HELPER void dayproof_keep_bounds(const volatile void **start, dayproof_size *size,
                                          const volatile void *array, dayproof_size array_size) {
    if (!DAYPROOF_AT_COMPILE_TIME) *start = array, *size = array_size;
}

DAYPROOF_HELPER void dayproof_end_of_array(const volatile void *array) {
    if (!DAYPROOF_AT_COMPILE_TIME) dayproof_clean_up(array);
}
