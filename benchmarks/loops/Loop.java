// loop.c, in Java.

class Loop {
    public static void main(String[] words) {
        int[] lengths = {0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
        long last = Long.parseLong(words[0]), n = 0, failures = 0;
        for (long y = 1; y <= last; y++) {
            boolean leap = y % 4 == 0 && (y % 100 != 0 || y % 400 == 0);
            for (int m = 1; m <= 12; m++) {
                int length = m == 2 && leap ? 29 : lengths[m];
                for (int d = 1; d <= length; d++) if (Days.days(y, m, d) != ++n) failures++;
            }
        }
        System.out.println(n + " " + failures);
    }
}
