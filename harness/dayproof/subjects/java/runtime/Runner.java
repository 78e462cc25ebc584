package dayproof;

import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Speaks the protocol of runners/protocol.py. A generated subclass calls the subject. */
public abstract class Runner {
    /** The values of Status in runners/loop_source.py. */
    public static final int OK = 0, RAISES = 1, NONE = 2, OTHER = 3, SLIPS = 4;

    private static final StringBuilder answer = new StringBuilder();
    private static OutputStream answers;
    private static byte[] marks;
    private static int positions;
    private static Object allocator;
    private static Method allocate;

    /** Calls the subject in one of its forms. words[0] is the request's verb. */
    protected abstract Object call(int form, String[] words) throws Throwable;

    protected void dayproof_scan(long[] request) {
        stop("this runner has no loop");
    }

    protected void dayproof_row(long[] request) {
        stop("this runner has no loop");
    }

    /** The arguments are the subclass, the form, the zone of results, and a class to load. */
    public static void main(String[] arguments) throws IOException {
        answers = new FileOutputStream(System.getenv("DAYPROOF_ANSWERS"));
        FileInputStream pipe = new FileInputStream(System.getenv("DAYPROOF_REQUESTS"));
        BufferedReader requests = new BufferedReader(new InputStreamReader(pipe, "US-ASCII"));
        Runner runner = null;
        try {
            Dates.useZone(arguments[2]);
            runner = (Runner) Class.forName(arguments[0]).getConstructor().newInstance();
            Class.forName(arguments[3]);
        } catch (Throwable error) {
            stop("it could not be loaded: " + describe(error));
        }
        answer.append("ready");
        flush();
        int form = Integer.parseInt(arguments[1]);
        for (String line; (line = requests.readLine()) != null; flush()) {
            String[] words = line.split(" ");
            if (words[0].equals("call")) {
                runner.answerCall(form, words);
            } else {
                runner.answerLoop(words);
            }
        }
        // The subject's own threads must not keep it alive.
        Runtime.getRuntime().halt(0);
    }

    private void answerCall(int form, String[] words) {
        Object value;
        int status;
        try {
            value = call(form, words);
            status = Result.read(value);
        } catch (Throwable error) {
            answer.append(statusOf(error) == SLIPS ? "slips" : "raises");
            dayproof_text(describe(error));
            return;
        }
        if (status == NONE) {
            answer.append("none");
        } else if (status == OTHER) {
            answer.append("other");
            for (String text : Others.describe(value)) {
                dayproof_text(text);
            }
        } else {
            answer.append("as");
            dayproof_text(Result.slots);
            for (int index = 0; index < Result.count; index++) {
                if (Result.text != null) {
                    dayproof_text(Result.text);
                } else if (Result.isReal(index)) {
                    dayproof_real(Result.real(index));
                } else {
                    dayproof_whole(Result.whole(index));
                }
            }
        }
    }

    private void answerLoop(String[] words) {
        long[] request = new long[words.length - 1];
        for (int index = 0; index < request.length; index++) {
            request[index] = Long.parseLong(words[index + 1]);
        }
        answer.append("ok");
        if (words[0].equals("row")) {
            dayproof_row(request);
            return;
        }
        marks = null;
        positions = (int) request[4];
        dayproof_scan(request);
        if (marks != null) {
            answer.append(" m").append(new String(marks, StandardCharsets.US_ASCII));
        }
    }

    /** What a loop makes of an exception. A class that is missing is no fault of the subject's. */
    protected static int statusOf(Throwable error) {
        if (error instanceof LinkageError) {
            stop("it could not be loaded (see --class-path): " + describe(error));
        }
        // Code that reads past the end of a table, or runs out of stack, has refused nothing.
        boolean isSlip = error instanceof ArrayIndexOutOfBoundsException;
        return isSlip || error instanceof VirtualMachineError ? SLIPS : RAISES;
    }

    /** Ends the run with an error. A subject's catch clause cannot hide it. */
    public static Error stop(String message) {
        answer.setLength(0);
        answer.append("error");
        dayproof_text(message);
        flush();
        Runtime.getRuntime().halt(1);
        return new AssertionError(message);
    }

    /** What is done to an object, for filled. */
    public interface Change<T> {
        void apply(T value) throws Throwable;
    }

    /** Lets an expression change an object and then give it. */
    public static <T> T filled(T value, Change<T> change) throws Throwable {
        change.apply(value);
        return value;
    }

    /** An object on which no constructor has run, for a method that reads none of its fields. */
    public static <T> T blank(Class<T> type) throws ReflectiveOperationException {
        if (allocate == null) {
            Field only = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
            only.setAccessible(true);
            allocator = only.get(null);
            allocate = only.getType().getMethod("allocateInstance", Class.class);
        }
        return type.cast(allocate.invoke(allocator, type));
    }

    private static String describe(Throwable error) {
        boolean isWrapper = error instanceof ExceptionInInitializerError;
        Throwable shown = isWrapper && error.getCause() != null ? error.getCause() : error;
        String name = shown.getClass().getSimpleName();
        try {
            return shown.getMessage() == null ? name : name + ": " + Others.cut(shown.getMessage());
        } catch (Throwable another) {
            return name;
        }
    }

    private static void flush() {
        try {
            answers.write(answer.append('\n').toString().getBytes(StandardCharsets.US_ASCII));
        } catch (IOException closed) {
            Runtime.getRuntime().halt(1);
        }
        answer.setLength(0);
    }

    protected static String textOf(String word) {
        byte[] bytes = new byte[word.length() / 2];
        for (int index = 0; index < bytes.length; index++) {
            bytes[index] = (byte) Integer.parseInt(word.substring(2 * index + 1, 2 * index + 3), 16);
        }
        return new String(bytes, StandardCharsets.UTF_8);
    }

    /** A whole number may be written as a float. */
    protected static long wholeOf(String word) {
        boolean isPlain = word.indexOf('.') < 0 && word.indexOf('e') < 0;
        return isPlain ? Long.parseLong(word) : (long) Double.parseDouble(word);
    }

    protected static void dayproof_whole(long value) {
        answer.append(' ').append(value);
    }

    protected static void dayproof_real(double value) {
        answer.append(' ').append(value);
    }

    protected static void dayproof_text(String value) {
        answer.append(" x");
        for (byte each : value.getBytes(StandardCharsets.UTF_8)) {
            answer.append(Character.forDigit(each >> 4 & 15, 16));
            answer.append(Character.forDigit(each & 15, 16));
        }
    }

    protected static void dayproof_mark(long index, int bits) {
        if (marks == null) {
            marks = new byte[positions];
            Arrays.fill(marks, (byte) '0');
        }
        marks[(int) index] |= bits;
    }

    protected static String dayproof_padded(long value, int width) {
        String digits = Long.toString(value);
        while (digits.length() < width) {
            digits = "0".concat(digits);
        }
        return digits;
    }
}
