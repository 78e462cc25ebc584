package dayproof;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Results that are no standard type: arrays, lists, calendar pages and objects of any class. */
final class Others {
    private static final int WEEK = 7, MAX_DETAIL = 200, MAX_DEPTH = 8;
    /** A wrong page may be a row too short or too long. */
    private static final int MIN_ROWS = 3, MAX_ROWS = 8;
    /** The getters of a date in Joda-Time and other libraries: the first of each row is taken. */
    private static final String[][] GETTERS = {
        {"year", "getYear"},
        {"month", "getMonthOfYear", "getMonthValue", "getMonth"},
        {"day", "getDayOfMonth", "getDay"},
        {"hour", "getHourOfDay", "getHour"},
        {"minute", "getMinuteOfHour", "getMinute"},
        {"second", "getSecondOfMinute", "getSecond"},
    };
    private static final Map<Class<?>, Map<String, Object>> readers = new HashMap<>();

    /** The values within a result, and their names if they have any. */
    static final class Parts {
        final List<String> names = new ArrayList<>();
        final List<Object> values;

        Parts(List<?> items) {
            values = new ArrayList<>(items);
        }
    }

    /** Those of an array or a collection; else null. */
    static List<?> itemsOf(Object value) {
        if (value instanceof Collection) {
            return new ArrayList<>((Collection<?>) value);
        } else if (value == null || !value.getClass().isArray()) {
            return null;
        }
        List<Object> items = new ArrayList<>();
        for (int index = 0; index < Array.getLength(value); index++) {
            items.add(Array.get(value, index));
        }
        return items;
    }

    /** A map's entries; an object's date by its getters; or else its fields. */
    static Parts partsOf(Object value) throws Exception {
        Parts parts = new Parts(new ArrayList<>());
        boolean isMap = value instanceof Map;
        Map<?, ?> sources = isMap ? (Map<?, ?>) value : readersOf(value.getClass());
        for (Map.Entry<?, ?> entry : sources.entrySet()) {
            Object source = entry.getValue();
            parts.names.add(String.valueOf(entry.getKey()).replace(',', ' '));
            parts.values.add(isMap ? source
                    : source instanceof Field ? ((Field) source).get(value)
                    : ((Method) source).invoke(value));
        }
        return parts;
    }

    private static Map<String, Object> readersOf(Class<?> type) {
        if (!readers.containsKey(type)) {
            Map<String, Object> getters = gettersOf(type);
            boolean isDate = getters.containsKey("year") && getters.containsKey("month");
            readers.put(type, isDate ? getters : fieldsOf(type));
        }
        return readers.get(type);
    }

    private static Map<String, Object> gettersOf(Class<?> type) {
        Map<String, Object> found = new LinkedHashMap<>();
        for (String[] row : GETTERS) {
            for (int index = 1; index < row.length && !found.containsKey(row[0]); index++) {
                try {
                    Method getter = type.getMethod(row[index]);
                    getter.setAccessible(true);
                    found.put(row[0], getter);
                } catch (NoSuchMethodException | RuntimeException absent) {
                    continue;
                }
            }
        }
        return found;
    }

    /** An enum's constant is its place. The JDK does not open the fields of its own classes. */
    private static Map<String, Object> fieldsOf(Class<?> type) {
        Map<String, Object> found = new LinkedHashMap<>();
        try {
            if (Enum.class.isAssignableFrom(type)) {
                found.put("", Enum.class.getMethod("ordinal"));
                return found;
            }
            for (; type != Object.class; type = type.getSuperclass()) {
                for (Field field : type.getDeclaredFields()) {
                    if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic()) {
                        field.setAccessible(true);
                        found.put(field.getName(), field);
                    }
                }
            }
        } catch (NoSuchMethodException | RuntimeException closed) {
            found.clear();
        }
        return found;
    }

    /** Such as "0 0 1 2 3 4 5 / 6 7...", with 0 for any kind of blank; null if it is no page. */
    static String pageText(List<?> items) {
        List<List<?>> rows = new ArrayList<>();
        boolean isFlat = items.isEmpty() || itemsOf(items.get(0)) == null;
        for (int at = 0; at < items.size() && rows.size() <= MAX_ROWS; at += isFlat ? WEEK : 1) {
            int end = Math.min(at + WEEK, items.size());
            rows.add(isFlat ? items.subList(at, end) : itemsOf(items.get(at)));
        }
        if (rows.size() < MIN_ROWS || rows.size() > MAX_ROWS || rows.contains(null)) {
            return null;
        }
        List<String> weeks = new ArrayList<>();
        for (List<?> row : rows) {
            List<String> cells = new ArrayList<>();
            // A first week may leave out its blanks.
            while (weeks.isEmpty() && cells.size() + row.size() < WEEK) {
                cells.add("0");
            }
            for (Object cell : row) {
                cells.add(cellText(cell));
            }
            if (cells.contains(null)) {
                return null;
            }
            weeks.add(String.join(" ", cells));
        }
        return String.join(" / ", weeks);
    }

    private static String cellText(Object cell) {
        String text = cell == null ? "" : cell.toString().trim();
        if (cell instanceof LocalDate) {
            return text;
        }
        try {
            return text.isEmpty() ? "0" : Integer.toString(Integer.parseInt(text));
        } catch (NumberFormatException noDay) {
            return null;
        }
    }

    /** A short text of a value; then, if there is one, a text that equal values share. */
    static String[] describe(Object value) {
        try {
            String whole = wholeText(value, 0);
            return new String[] {cut(whole), whole};
        } catch (Throwable error) {
            return new String[] {"<" + value.getClass().getSimpleName() + ">"};
        }
    }

    /** Object's own toString has an address, which would make equal answers look different. */
    private static String wholeText(Object value, int depth) throws Exception {
        List<?> items = itemsOf(value);
        if (value == null || items == null && hasOwnText(value)) {
            return String.valueOf(value);
        }
        items = items == null ? partsOf(value).values : items;
        if (depth > MAX_DEPTH || items.isEmpty() && itemsOf(value) == null) {
            throw new IllegalArgumentException("it has no text");
        }
        List<String> texts = new ArrayList<>();
        for (Object item : items) {
            texts.add(wholeText(item, depth + 1));
        }
        return texts.toString();
    }

    private static boolean hasOwnText(Object value) throws NoSuchMethodException {
        return value.getClass().getMethod("toString").getDeclaringClass() != Object.class;
    }

    static String cut(String text) {
        return text.substring(0, Math.min(text.length(), MAX_DETAIL));
    }
}
