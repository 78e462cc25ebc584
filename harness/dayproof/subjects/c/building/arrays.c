/* The arrays that a subject has announced in this call, so that the checks of checks/pointers.py
   can find which one a pointer is in. It is built together with runtime.c. */
#include <stdint.h>

/* Any more go unchecked. Date code has a handful, unless it recurses. */
enum { MAX_ARRAYS = 64 };

static struct { uintptr_t start, size; } arrays[MAX_ARRAYS];
static int count;

void dayproof_forget_arrays(void) { count = 0; }

void dayproof_remove_array(const void *start) {
    for (int i = 0; i < count; i++)
        if (arrays[i].start == (uintptr_t)start) arrays[i] = arrays[--count];
}

/* A static array in a function is announced each time that the function runs. */
void dayproof_add_array(const void *start, uint64_t size) {
    for (int i = 0; i < count; i++)
        if (arrays[i].start == (uintptr_t)start) return;
    if (count == MAX_ARRAYS) return;
    arrays[count].start = (uintptr_t)start;
    arrays[count++].size = size;
}

/* Gives the size of the array that holds an address and stores its start, or else gives 0. */
uint64_t dayproof_find_array(const void *address, const void **start) {
    for (int i = 0; i < count; i++)
        if ((uintptr_t)address - arrays[i].start < arrays[i].size) {
            *start = (const void *)arrays[i].start;
            return arrays[i].size;
        }
    return 0;
}
