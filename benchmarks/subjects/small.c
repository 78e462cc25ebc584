/* Day counts on `int`, as people write them. Both count from 1970-01-01. */

int right(int year, int month, int day) {
    if (month > 2) month -= 2; else month += 10, year -= 1;
    return 365 * year + year / 4 - year / 100 + year / 400 + 367 * month / 12 + day - 719499;
}

int wrong(int year, int month, int day) {
    if (month > 2) month -= 2; else month += 10, year -= 1;
    return 365 * year + year / 4 + 367 * month / 12 + day - 719514;
}
