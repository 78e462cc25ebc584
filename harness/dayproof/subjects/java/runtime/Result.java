package dayproof;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** The last value that the subject gave, as a row of numbers or as one text. */
public final class Result {
    /** No date has more parts, or a longer text. */
    static final int MAX_PARTS = 16, MAX_TEXT = 2000;
    /** The years of a Date or a Calendar, as in standard_types.py. */
    private static final int FIRST_OLD_YEAR = 1583, LAST_OLD_YEAR = 292_000_000;

    /** What it was, as standard_types.py reads it: a standard type, or NAME:TYPE for each part. */
    static String slots;
    static int count;
    public static String text;

    /** A part that is a float is kept as its bits, and has its own bit set in reals. */
    private static final long[] parts = new long[MAX_PARTS];
    private static int reals;

    /** Reads a value for a loop, which wants so many numbers, of which some may be floats. */
    public static int readNumbers(Object value, int wanted, int mayBeReal) throws Exception {
        int status = read(value);
        boolean fits = text == null && count == wanted && (reals & ~mayBeReal) == 0;
        return status != Runner.OK || fits ? status : Runner.OTHER;
    }

    public static int readText(Object value) throws Exception {
        int status = read(value);
        return status != Runner.OK || text != null ? status : Runner.OTHER;
    }

    public static long whole(int index) {
        return parts[index];
    }

    public static double real(int index) {
        return isReal(index) ? Double.longBitsToDouble(parts[index]) : parts[index];
    }

    static boolean isReal(int index) {
        return (reals >> index & 1) != 0;
    }

    static int read(Object value) throws Exception {
        text = null;
        count = reals = 0;
        if (value instanceof LocalDate) {
            LocalDate date = (LocalDate) value;
            return as("LocalDate", date.getYear(), date.getMonthValue(), date.getDayOfMonth());
        }
        Object held = unwrapped(value);
        if (held == null) {
            return Runner.NONE;
        } else if (held != value) {
            return read(held);
        } else if (value instanceof CharSequence) {
            return asText("String", value.toString());
        }
        slots = addNumber(value);
        if (slots == null && !readStandard(value)) {
            return readComposite(value);
        }
        boolean isOldType = value instanceof Date || value instanceof Calendar;
        boolean isHeld = !isOldType || parts[0] >= FIRST_OLD_YEAR && parts[0] <= LAST_OLD_YEAR;
        return isHeld ? Runner.OK : Runner.OTHER;
    }

    private static Object unwrapped(Object value) {
        if (value instanceof Optional) {
            return ((Optional<?>) value).orElse(null);
        } else if (value instanceof OptionalInt) {
            return ((OptionalInt) value).isPresent() ? ((OptionalInt) value).getAsInt() : null;
        } else if (value instanceof OptionalLong) {
            return ((OptionalLong) value).isPresent() ? ((OptionalLong) value).getAsLong() : null;
        } else if (value instanceof OptionalDouble) {
            OptionalDouble number = (OptionalDouble) value;
            return number.isPresent() ? number.getAsDouble() : null;
        }
        return value;
    }

    /** Adds one part, and gives the name of its type; or null if it is no number. */
    private static String addNumber(Object value) {
        if (value instanceof Integer) {
            return add("int", (Integer) value);
        } else if (value instanceof Long) {
            return add("long", (Long) value);
        } else if (value instanceof Boolean) {
            return add("boolean", (Boolean) value ? 1 : 0);
        } else if (value instanceof Short || value instanceof Byte) {
            return add(value instanceof Byte ? "byte" : "short", ((Number) value).longValue());
        } else if (value instanceof Double || value instanceof Float) {
            return addReal(value instanceof Float ? "float" : "double", (Number) value);
        } else if (value instanceof BigInteger && ((BigInteger) value).bitLength() < 64) {
            return add("BigInteger", ((BigInteger) value).longValue());
        } else if (value instanceof BigDecimal) {
            return addReal("BigDecimal", (Number) value);
        } else if (value instanceof DayOfWeek) {
            return add("DayOfWeek", ((DayOfWeek) value).ordinal());
        } else if (value instanceof Month) {
            return add("Month", ((Month) value).getValue());
        } else if (value instanceof Year) {
            return add("Year", ((Year) value).getValue());
        } else if (value instanceof Duration) {
            Duration length = (Duration) value;
            return addReal("Duration", (length.getSeconds() + length.getNano() / 1e9) / 86400);
        }
        return null;
    }

    private static boolean readStandard(Object value) {
        if (value instanceof LocalDateTime) {
            asTime("LocalDateTime", (LocalDateTime) value);
        } else if (value instanceof ZonedDateTime) {
            asTime("ZonedDateTime", ((ZonedDateTime) value).toLocalDateTime());
        } else if (value instanceof OffsetDateTime) {
            asTime("OffsetDateTime", ((OffsetDateTime) value).toLocalDateTime());
        } else if (value instanceof Instant) {
            asTime("Instant", Dates.fieldsOf((Instant) value));
        } else if (value instanceof GregorianCalendar) {
            asTime("Calendar", (Calendar) value);
        } else if (value instanceof Date) {
            asTime("Date", Dates.fieldsOf((Date) value));
        } else if (value instanceof YearMonth) {
            add(null, ((YearMonth) value).getYear());
            slots = add("YearMonth", ((YearMonth) value).getMonthValue());
        } else if (value instanceof MonthDay) {
            add(null, ((MonthDay) value).getMonthValue());
            slots = add("MonthDay", ((MonthDay) value).getDayOfMonth());
        }
        return count > 0;
    }

    private static int readComposite(Object value) throws Exception {
        List<?> items = Others.itemsOf(value);
        String page = items == null ? null : Others.pageText(items);
        if (page != null) {
            return asText("grid", page);
        }
        Others.Parts named = items == null ? Others.partsOf(value) : new Others.Parts(items);
        if (named.values.isEmpty() || named.values.size() > MAX_PARTS) {
            return Runner.OTHER;
        } else if (items == null && named.values.size() == 1 && isStandard(named.values.get(0))) {
            return read(named.values.get(0));
        }
        StringBuilder names = new StringBuilder();
        for (Object part : named.values) {
            names.append(named.names.isEmpty() ? "" : named.names.get(count)).append(':');
            String type = addNumber(part);
            if (type == null) {
                return Runner.OTHER;
            }
            names.append(type).append(',');
        }
        slots = names.toString();
        return Runner.OK;
    }

    private static boolean isStandard(Object value) {
        return value != null && value.getClass().getName().startsWith("java.time.");
    }

    private static void asTime(String type, LocalDateTime time) {
        as(type, time.getYear(), time.getMonthValue(), time.getDayOfMonth());
        as(type, time.getHour(), time.getMinute(), time.getSecond());
    }

    private static void asTime(String type, Calendar time) {
        int year = time.get(Calendar.YEAR);
        year = time.get(Calendar.ERA) == GregorianCalendar.BC ? 1 - year : year;
        as(type, year, time.get(Calendar.MONTH) + 1, time.get(Calendar.DAY_OF_MONTH));
        as(type, time.get(Calendar.HOUR_OF_DAY), time.get(Calendar.MINUTE), time.get(Calendar.SECOND));
    }

    private static int as(String type, int first, int second, int third) {
        add(type, first);
        add(type, second);
        slots = add(type, third);
        return Runner.OK;
    }

    private static int asText(String type, String value) {
        slots = type;
        text = value;
        count = 1;
        return value.length() > MAX_TEXT ? Runner.OTHER : Runner.OK;
    }

    private static String add(String type, long value) {
        parts[count++] = value;
        return type;
    }

    /** One that is whole is kept as such, so that a loop of integers can judge it. */
    private static String addReal(String type, Number value) {
        double real = value.doubleValue();
        if (real == Math.rint(real) && Math.abs(real) < 0x1p53) {
            return add(type, (long) real);
        }
        reals |= 1 << count;
        return add(type, Double.doubleToLongBits(real));
    }
}
