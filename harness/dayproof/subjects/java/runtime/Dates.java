package dayproof;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.TimeZone;

/** The types that hold a moment, made from a date and a time of day in one zone. */
public final class Dates {
    private static String zoneName;
    private static ZoneId zone;
    private static TimeZone timeZone;
    private static GregorianCalendar scratch;

    /** An empty name is the machine's zone. */
    static void useZone(String name) {
        zoneName = name;
        // The JDK has its own zone data, and takes a name that this lacks for GMT.
        String machine = System.getProperty("user.timezone", "UTC");
        if (!machine.equals("UTC") && !TimeZone.getTimeZone(machine).getID().equals(machine)) {
            Runner.stop("this JDK has no data for the zone " + machine + ": use a later JDK");
        }
    }

    public static ZoneId zone() {
        if (zone == null) {
            zone = timeZone().toZoneId();
        }
        return zone;
    }

    public static TimeZone timeZone() {
        if (timeZone == null) {
            timeZone = zoneName.isEmpty() ? TimeZone.getDefault() : named(zoneName);
        }
        return (TimeZone) timeZone.clone();
    }

    /** Only ZoneId knows a name such as +08:00, and only TimeZone one such as PST. */
    private static TimeZone named(String name) {
        try {
            return TimeZone.getTimeZone(ZoneId.of(name).normalized());
        } catch (DateTimeException unknown) {
            return TimeZone.getTimeZone(name);
        }
    }

    public static ZonedDateTime zoned(int y, int m, int d, int hour, int minute, int second) {
        return LocalDateTime.of(y, m, d, hour, minute, second).atZone(zone());
    }

    public static GregorianCalendar calendar(int y, int m, int d, int hour, int minute, int second) {
        return set(new GregorianCalendar(timeZone()), y, m, d, hour, minute, second);
    }

    /** Before 1900, TimeZone and ZoneId disagree, so a Date is made as Calendar makes it. */
    public static Date date(int y, int m, int d, int hour, int minute, int second) {
        return set(scratch(), y, m, d, hour, minute, second).getTime();
    }

    static Calendar fieldsOf(Date date) {
        scratch().setTime(date);
        return scratch;
    }

    static LocalDateTime fieldsOf(Instant instant) {
        return LocalDateTime.ofInstant(instant, zone());
    }

    private static GregorianCalendar scratch() {
        if (scratch == null) {
            scratch = new GregorianCalendar(timeZone());
        }
        return scratch;
    }

    private static GregorianCalendar set(
            GregorianCalendar calendar, int y, int m, int d, int hour, int minute, int second) {
        calendar.clear();
        calendar.set(y, m - 1, d, hour, minute, second);
        // As in a calendar that setTime has filled, every field is worked out.
        calendar.get(Calendar.ERA);
        return calendar;
    }
}
